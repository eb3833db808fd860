from pathlib import Path

import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.loads.offshore.first_order import design_point
from icelib.resources import shipped
from icelib.studies.csa_load_factors import _summary, combinations, costs, forces
from icelib.studies.csa_load_factors.inputs import STUDY
from icelib.studies.csa_load_factors.observations import read_observations
from icelib.studies.csa_load_factors.site import build_site
from icelib.studies.definition import ReportInputs
from icelib.tables import published_table
from icelib.views.csa_load_factors import panel
from icelib.views.theme import chart_spec

EXAMPLE = str(shipped("data", "examples", "iceberg_observations.csv"))


def decide(**values):
    with collect_warnings() as warnings:
        return _summary.decide(build_site(STUDY.parse(values))), warnings


def results(**values):
    return _summary.summarise(decide(**values)[0]).results


@pytest.fixture(scope="module")
def default():
    chosen = decide()[0]
    masses = _summary.with_both_masses(chosen.combinations.site)
    return _summary.summarise(chosen, masses, forces.force_table(chosen.costs.forces))


def test_the_default_matches_an_independent_calculation_for_table_5_4(default):
    found = default.results
    assert found["rigid_force_100y_mn"] == pytest.approx(204.1, rel=0.005)
    assert found["rigid_force_10000y_mn"] == pytest.approx(1325, rel=0.02)
    assert found["form_rigid_force_10000y_mn"] == pytest.approx(1425, rel=0.01)
    assert found["ice_force_combination_factor"] == pytest.approx((2414 - 997) / 2870, abs=0.02)
    assert found["wave_load_100y_mn"] == 2870


def test_table_5_4s_first_curve_lowers_the_100_year_force_a_little():
    # Its pressure stays above the floor on a larger area than Eq. 11.11's, and takes more energy.
    impacts = decide(pressure_coefficient_mpa=10, pressure_exponent=0.4744)[0].costs.forces
    first = forces.force_table(impacts).iloc[0]
    assert first["sampled_force_mn"] == pytest.approx(202.6, rel=0.005)
    assert first["form_force_mn"] == pytest.approx(220, abs=0.5)


def test_another_site_matches_an_independent_calculation():
    bergs = {"speed_mean_m_s": 0.5, "speed_sd_m_s": 0.2, "size_mean_m": 90, "size_sd_m": 40}
    bergs |= {"draft_mean_m": 60, "draft_sd_m": 20, "mass_factor": 2, "impacts_per_year": 0.5}
    model = {"min_pressure_mpa": 3.5, "eccentricity": True, "model_error_sd": 0.3}
    impacts = decide(**bergs, **model, ice_wall_radius_m=30, water_depth_m=120)[0].costs.forces
    assert impacts.rigid.level_mn([1e-2, 1e-4], 0.5) == pytest.approx([1054, 3106], rel=0.015)
    assert impacts.walls[0].level_mn([1e-2, 1e-4], 0.5) == pytest.approx([925, 2500], rel=0.015)


def test_without_model_error_the_earthquake_load_is_table_12_5s_gumbel_quantile():
    site = decide(combination_error_sd=0)[0].combinations.site
    expected = 148.59 + 101.79 * np.sqrt(6) / np.pi * (np.log(0.03 / 1e-4) - np.euler_gamma)
    assert combinations.computed_earthquake_mn(site) == pytest.approx(expected, rel=0.003)


def reading_warnings(**values):
    result = decide(**values)[0].combinations
    with collect_warnings() as warnings:
        combinations.readings_table(result, resample=False)
    return warnings


def test_a_reading_that_passes_one_of_the_codes_factors_is_warned_of():
    # 0.57 on 2870 MN is 1.12 on 1457 MN, and (1962 - 628) / 2870 is 0.47.
    iceberg, earthquake = reading_warnings()
    assert "iceberg combination factor to 1.12, above the code's 0.8: wave load" in iceberg
    assert (
        "earthquake combination factor to 0.47, above the code's 0.4: earthquake load" in earthquake
    )
    assert not reading_warnings(wave_load_100y_mn=2870, earthquake_load_10000y_mn=None)


def test_the_source_s_target_hides_calm_water_impacts_where_storms_are_rare():
    (warning,) = reading_warnings(
        storm_days_per_year=1, mass_factor=4, wave_load_100y_mn=2870, earthquake_load_10000y_mn=None
    )
    assert "calm-water impacts" in warning


def test_the_warning_gives_the_dent_that_the_table_shows():
    chosen, warnings = decide(mass_factor=4, min_pressure_mpa=4, eccentricity=True)
    table = forces.force_table(chosen.costs.forces).set_index(["wall", "return_period_years"])
    dent_m = table["wall_dent_m"]["1.10", 10_000]
    assert any(f"weakest wall by about {dent_m:.1f} m" in warning for warning in warnings)


def test_sliding_is_warned_of_if_only_the_strongest_wall_misses_the_target():
    walls = decide()[0].costs.forces.walls
    weakest, strongest = (float(walls[i].level_mn(1e-5, 0.08)) for i in (0, -1))
    warnings = decide(sliding_resistance_mn=(weakest + strongest) / 2)[1]
    assert any("slides in calm water" in warning for warning in warnings)


def test_neither_decision_of_sections_7_and_13_changes_with_the_mass(default):
    found = default.results
    assert found["mass1_cheapest_load_factor"] == found["mass4_cheapest_load_factor"] == 1.10
    assert found["mass4_rigid_force_10000y_mn"] == pytest.approx(2 * 1325, rel=0.03)
    assert not found["load_factor_changes_with_mass"]
    assert not found["combination_verdict_changes_with_mass"]


def test_a_decision_that_changes_with_the_mass_is_said_to():
    chosen = decide(repair_cost_factor=60)[0]
    outcome = _summary.summarise(chosen, _summary.with_both_masses(chosen.combinations.site))
    assert outcome.results["load_factor_changes_with_mass"]
    assert outcome.results["mass4_cheapest_load_factor"] == 1.60


def test_the_choice_turns_at_the_break_even_cost(default):
    even = default.results["break_even_repair_factor"]
    assert results(repair_cost_factor=0.99 * even)["cheapest_load_factor"] == 1.10
    dearer = decide(repair_cost_factor=1.01 * even)[0]
    assert dearer.costs.cheapest() > 1.10
    assert dearer.costs.cheapest(7.5) == 1.10


def test_costs_at_another_rate_are_those_of_a_run_at_that_rate():
    at_ten = decide(discount_rate_percent=10)[0].costs.project_mcad()
    assert decide()[0].costs.project_mcad(10) == pytest.approx(at_ten)


def test_the_defaults_are_the_walls_of_eq_11_14_and_table_6_7():
    designs = decide()[0].combinations.site.designs
    assert [d.wall.onset_mn for d in designs] == [610, 750, 890]
    assert [d.wall.stiffness_mn_m for d in designs] == pytest.approx([1567, 1565, 1637], abs=1)
    capital = published_table("allyn1995_table_6_7")["capital_mcad"]
    assert [d.capital_mcad for d in designs] == list(capital)


def test_another_site_gets_its_own_100_year_wave_load():
    # Table 10.2's 1265 MN is the closed form on 100 m times 1.16², and Eq. 10.6 gives the largest.
    expected = 1265 / 1.16**2 * np.sqrt(np.log(2 * np.pi / 18 * 86_400) / 2)
    found = results(structure_diameter_m=100)["wave_load_100y_mn"]
    assert found == pytest.approx(expected, rel=0.01)


def test_sensitivities_match_solving_form_again():
    def beta(**values):
        model = decide(**values)[0].combinations.site.icebergs
        return design_point(model.load_mn, model.variables, 1400).beta

    table = forces.likeliest_impact(decide()[0].combinations.site, 1400).sensitivities
    table = table.set_index("input")
    again = (beta(size_sd_m=54 * 1.01) - beta(size_sd_m=54 * 0.99)) / 2
    assert table["beta_change"]["Size SD"] == pytest.approx(again, rel=0.03)
    # The force goes nearly as the root of the energy.
    assert table["force_change_percent"]["Mass factor"] == pytest.approx(0.5, abs=0.02)


def _another_value(spec):
    if spec.kind == "flag":
        return not spec.default
    if spec.choices:
        return spec.choices[-1]
    special = {"capital_costs_mcad": [90, 92, 101], "observations_file": EXAMPLE, "seed": 1}
    special |= {"pressure_offset": 0.2, "service_life_years": 30, "wave_load_100y_mn": 2000}
    special |= {"managed_share": 0.5, "resistance_cov": 0.1}
    return special.get(spec.name) or (0.9 * spec.default if spec.default else 15)


# The columns need a file, and the scatter of costs leaves their mean as it is.
@pytest.mark.parametrize(
    "name",
    sorted(
        STUDY.specs.keys()
        - {"speed_column", "size_column", "repair_cost_cov", *ReportInputs.model_fields}
    ),
)
def test_each_input_takes_effect_alone(name, default):
    changed = results(**{name: _another_value(STUDY.specs[name])})
    assert any(value != default.results[key] for key, value in changed.items())


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "outside the fitted range of the wave coefficients"),
        ({"water_depth_m": 120}, "a 116 m cylinder in 80 m"),
        ({"structure_diameter_m": 90, "wave_force_model": "published fit"}, "Use the closed form"),
        ({"impacts_per_year": 0.005}, "100-year iceberg load is zero"),
        ({"impacts_per_year": 2}, "above the ice wall's specified load"),
        ({"mass_factor": 4}, "more often than the target"),
        ({"mass_factor": 10, "min_pressure_mpa": 6}, "dents the weakest wall"),
        ({"design_load_mn": 50, "mass_factor": 4}, "largest force with a priced repair"),
        ({"design_load_mn": 700}, "values of capital_costs_mcad."),
        ({"structure_diameter_m": 90}, "sliding_resistance_mn and earthquake_mean_mn"),
        ({"speed_sd_m_s": 1}, "too fast for drift"),
        ({"managed_share": 0.5}, "hardest to tow"),
        ({"impacts_per_year": 0.015}, "means little"),
        ({"flux_per_km_year": 1, "impacts_per_year": 1}, "impacts_per_year has no effect"),
        ({"pressure_exponent": 0}, "min_pressure_mpa has no effect"),
        ({"pressure_exponent": 0, "pressure_offset": 0.2}, "while pressure_exponent is 0"),
        ({"observations_file": EXAMPLE}, "labelled synthetic"),
        ({"earthquake_mean_mn": 400}, "still the source's 1,500 MN"),
        ({"pressure_exponent": 0.1}, "not fallen to its floor"),
        ({"observations_file": EXAMPLE, "size_mean_m": 80}, "have no effect"),
        ({"observations_file": EXAMPLE}, "rest on a fitted tail"),
    ],
)
def test_warnings_come_on_every_run(values, words):
    for _ in range(2):
        assert any(words in warning for warning in decide(**values)[1])


@pytest.mark.parametrize("end", ["ge", "le"])
@pytest.mark.parametrize("group", sorted({spec.group for spec in STUDY.specs.values()}))
def test_the_corners_of_the_ranges_give_finite_numbers(group, end):
    specs = [s for s in STUDY.specs.values() if s.group == group and not s.name.startswith("draft")]
    chosen = decide(**{s.name: s.bounds[end] for s in specs if end in s.bounds})[0]
    impacts = chosen.costs.forces
    with collect_warnings():
        found = _summary.summarise(chosen, (), forces.force_table(impacts)).results
        spread = costs.spread_table(chosen.costs, costs.simulated_costs(chosen.costs))
        readings = combinations.readings_table(chosen.combinations)
    assert np.isfinite([value for value in found.values() if value is not None]).all()
    assert np.isfinite(spread.to_numpy()).all()
    factor = found["iceberg_combination_factor"]
    assert (
        readings["iceberg_factor"][0] == factor
        if factor is not None
        else readings.isna().iloc[0, 1]
    )


def test_a_sliding_probability_too_small_to_sample_is_an_upper_bound():
    found = results(sliding_resistance_mn=50_000)
    assert found["sliding_probability_is_upper_bound"]
    assert 0 < found["sliding_probability_per_year"] < 1e-10


def test_the_panel_gives_the_reports_numbers_and_keeps_its_chart_specifications(default):
    with collect_warnings():
        first, moved = (panel(STUDY.parse(v)) for v in ({}, {"storm_days_per_year": 9}))
    assert first.outcome.results.items() <= default.results.items()
    for before, after in zip(first.charts, moved.charts, strict=True):
        assert chart_spec(before)["encoding"] == chart_spec(after)["encoding"]


def test_the_synthetic_observations_give_nearly_the_forces_of_their_parents(default):
    found = results(observations_file=EXAMPLE)
    for key in ("rigid_force_100y_mn", "rigid_force_10000y_mn"):
        assert found[key] == pytest.approx(default.results[key], rel=0.2)


def write(tmp_path, header, rows=None):
    rows = rows or [f"{0.1 + i / 100:.2f},{20 + i * 7 % 40}" for i in range(40)]
    path = tmp_path / "bergs.csv"
    path.write_text("\n".join([header, *rows]))
    return str(path)


def test_a_changed_file_is_read_again(tmp_path, monkeypatch):
    monkeypatch.setattr("icelib.loads.offshore._target._DRAWS", 5)
    constant = {"pressure_exponent": 0, "pressure_coefficient_mpa": 2}
    slow, fast = (
        results(observations_file=write(tmp_path, header), **constant)["rigid_force_100y_mn"]
        for header in ("speed_knots,size", "speed_m_s,size")
    )
    assert slow / fast == pytest.approx(1852 / 3600, rel=0.01)


@pytest.mark.parametrize(
    ("header", "speed", "size"),
    [
        ("Drift Speed (cm/s),LENGTH [ft]", 0.02, 6.096),
        ("velocity_kts,diameter_m", 1.0289, 20),
        ("speed (km/h),size", 0.5556, 20),
        ("speed_mph,length_feet", 0.89408, 6.096),
        ("speed kph,Length in feet", 0.5556, 6.096),
        ("speed (m s-1),size (metres)", 2, 20),
    ],
)
def test_units_are_converted(tmp_path, header, speed, size):
    with collect_warnings():
        observed = read_observations(write(tmp_path, header, ["2,20"] * 40))
    first = observed["speed"].values[0], observed["size"].values[0]
    assert first == pytest.approx((speed, size), rel=1e-3)


def test_a_column_with_no_known_unit_is_said_to_be_read_in_metres(tmp_path):
    with collect_warnings() as warnings:
        read_observations(write(tmp_path, "speed_m_s,length_yd"))
    assert warnings == ["Column length_yd ends in no known unit, and is read as m."]


def test_gaps_codes_zeros_and_dependence_are_told(tmp_path):
    rows = [f"0{1 + i % 9}/02/2020,{0.1 + i / 100:.2f},{20 + i}" for i in range(40)]
    rows += ["01/03/2020,,30", "01/03/2020,-999,30", "01/03/2020,0,30"]
    with collect_warnings() as warnings:
        observed = read_observations(write(tmp_path, "date,speed,size", rows))
    assert (len(observed["speed"].values), len(observed["size"].values)) == (40, 43)
    told = " ".join(warnings)
    assert "3 of 43 rows" in told
    assert "rank correlation of 1.00" in told
    assert "missing_codes" not in told


@pytest.mark.parametrize("date", ["03/{}/2020", "{}/03/2020"])
def test_the_order_of_unused_dates_does_not_matter(tmp_path, date):
    rows = [f"{date.format(1 + i % 28)},0.3,50" for i in range(40)]
    assert (
        len(read_observations(write(tmp_path, "date,speed_m_s,size_m", rows))["size"].values) == 40
    )


def test_the_icebergs_own_speed_is_told_from_the_currents():
    found = results(observations_file=Path(__file__).parents[1] / "records/faults/bergs.csv")
    assert found["rigid_force_100y_mn"] == pytest.approx(322, rel=0.005)


def test_a_doubtful_column_can_be_done_without(tmp_path):
    path = write(tmp_path, "radar_speed_m_s,size_m")
    assert read_observations(path, speed_column="none").keys() == {"size"}


def test_a_wind_speed_is_not_taken_for_the_icebergs(tmp_path):
    with collect_warnings() as warnings:
        assert read_observations(write(tmp_path, "wind speed,size_m")).keys() == {"size"}
    assert "No speed column" in warnings[0]


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("a,b", None, "no column of speed or size"),
        ("length,diameter", None, "set size_column"),
        ("speed (ft/s),size", None, "give it in m/s"),
        ("speed,size", [f"0.3,{1 + i % 7}" for i in range(40)], "not class codes"),
        ("size,speed", None, "line 2 is 20 m/s"),
        ("speed,size", ["0.3,50"] * 10, "at least 30"),
        ("speed,size", ["0.3,large"] * 40, "does not hold numbers"),
    ],
)
def test_unusable_observations_are_refused(tmp_path, header, rows, words):
    with collect_warnings(), pytest.raises(InputError, match=words):
        read_observations(write(tmp_path, header, rows))
