"""A ship in service: her renewals, her dents, and the rest of her life."""

import pytest

from icelib.errors import InputError, code_of, collect_warnings
from icelib.resources import shipped
from icelib.shell import StiffenedPanel, read_ship
from icelib.studies import analyse, get_study
from icelib.studies.hull_survey import published
from icelib.studies.hull_survey.analysis import Analysis
from icelib.studies.hull_survey.inputs import STUDY

TANKER = shipped("data", "ships", "ia_super_tanker.yaml")
PC5 = shipped("data", "ships", "pc5_research_ship.yaml")


@pytest.fixture
def survey(tmp_path):
    def run(*rows, head="area,plate_thickness_mm,dent_mm", **values):
        file = tmp_path / "survey.csv"
        file.write_text("\n".join([head, *rows]))
        given = {"ship_file": TANKER, "survey_file": file, "years_in_service": 15} | values
        with collect_warnings():
            return Analysis(STUDY.parse(given)).conclude()

    return run


def codes(outcome):
    return set(map(code_of, outcome.warnings))


@pytest.mark.parametrize(("ship_file", "plate_mm"), [(TANKER, 22), (TANKER, 20), (PC5, 24)])
def test_a_new_ship_agrees_with_the_other_studies(survey, ship_file, plate_mm):
    """Whether her plate is entered as built or as net, the addition is deducted once."""
    given = {"ship_file": ship_file, "days_in_ice": 600, "escorted": False}
    found = survey(f"bow,{plate_mm},0", years_in_service=0, **given).results
    with collect_warnings():
        other = analyse("hull_scantlings", get_study("hull_scantlings").parse(given)).damage.results
    for key in ("shell_load_kn_m", "dent_probability", "frame_set_probability"):
        assert found[key] == pytest.approx(other[key], rel=1e-5)


def test_three_millimetres_lost_and_a_dent_of_twenty(survey):
    outcome = survey("bow,19,20")
    results = outcome.results
    gauged = StiffenedPanel(19, "HP 280x11", 400, 2.4, 1.1 * 355)
    assert results["largest_dent_load_kn_m"] == pytest.approx(gauged.plate_capacity_kn_m(20))
    # By hand: k = 14.49, cd = 0.605, and the rule's load is 5.6 MPa × cd × 0.35 m.
    assert results["rule_load_kn_m"] == pytest.approx(1186, abs=1)
    assert (results["renewal_count"], results["final_plate_mm"]) == (1, 19)
    assert [criterion.passed for criterion in outcome.criteria] == [False, True]
    assert survey("bow,19,0").results["dent_probability"] < results["dent_probability"] < 0.1


def test_the_years_left_follow_her_own_wear_to_her_societys_limit(survey):
    outcome = survey("bow,19,20", "bow,22,", allowed_wear_percent=20)
    assert outcome.conclusion == "pass"
    assert outcome.results["least_years_left"] == pytest.approx((19 - 17.6) / 0.2)
    assert outcome.results["final_plate_mm"] == pytest.approx(17.6)
    assert outcome.tables["thicknesses"].years_left.isna().tolist() == [False, True]
    slower = survey("bow,20.5,", allowed_wear_percent=20)
    assert slower.results["final_plate_mm"] == pytest.approx(19.5)


def test_a_polar_plate_is_renewed_half_a_millimetre_above_the_net_thickness(survey):
    net_mm = read_ship(PC5).check("bow").sheet["tn"]
    rows = f"bow,{net_mm + 0.45},", f"bow,{net_mm + 0.6},"
    outcome = survey(*rows, ship_file=PC5, allowed_wear_percent=30, target_probability=0.1)
    assert outcome.tables["thicknesses"].finding.tolist() == ["renew", "passes"]
    assert "exposure-not-given" in codes(outcome) and outcome.criteria[-1].passed is None
    assert "probability" not in outcome.answer


def test_a_dent_of_another_cause_is_repaired_but_says_nothing_of_the_ice(survey):
    head = "area,plate_thickness_mm,dent_mm,cause"
    by_tug, by_ice = survey("bow,21,90,tug", head=head), survey("bow,21,90,", head=head)
    assert by_tug.conclusion == "fail" and "line 2" in by_tug.criteria[1].mend
    assert by_tug.results["load_factor"] == survey("bow,21,0").results["load_factor"]
    assert "dent-unexplained" in codes(by_ice) - codes(by_tug)


def test_without_a_record_of_dents_the_load_is_not_updated(survey):
    results = survey("bow,20", head="area,plate_thickness_mm").results
    assert results["dent_probability"] == results["dent_probability_before"]


def test_without_a_gauged_thickness_she_does_not_pass(survey):
    assert survey("bow,12", head="area,dent_mm").conclusion == "inconclusive"


def test_a_dent_in_another_area_stands_on_the_first_screen(survey):
    outcome = survey("bow,21,", "midbody,19,24", target_probability=0.002)
    assert outcome.results["worst_area"] == "midbody"
    assert outcome.headlines[-1].key == "worst_dent_probability"
    assert outcome.criteria[-1].passed is False and "midbody" in outcome.criteria[-1].margin


def test_what_cannot_be_used_is_named(survey):
    outcome = survey("bow,12,", "bow,9,", "stern bottom,11,", years_in_service=30)
    assert {"unused-rows", "reading-doubtful", "life-reached", "area-not-surveyed"} <= codes(
        outcome
    )
    assert outcome.results["remaining_years"] == 5
    with pytest.raises(InputError, match="no reading can be used on line 2"):
        survey("stern bottom,11,")


def test_the_example_is_labelled_and_is_not_held_against_another_ship():
    example = Analysis(STUDY.parse({})).conclude()
    assert "synthetic-survey" in codes(example)
    other = Analysis(STUDY.parse({"ship_file": PC5})).conclude()
    assert other.conclusion is None and other.results["reading_count"] == 0


def test_oamens_dents_have_loads_near_haywards():
    dents = published.baltic_dents()
    assert len(dents) == 15
    # Hayward's formula gives 350 to 2,240 kN/m. The panel's capacity is fitted to finite elements.
    assert dents.dent_load_kn_m.agg(["min", "max"]).tolist() == pytest.approx([350, 2240], rel=0.3)
    assert (dents.midbody_high_mm < dents.bow_high_mm).all()
