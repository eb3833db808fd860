"""The bow's line load, the plate's index, and the fit to a table of ridges."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

from icelib.errors import InputError, collect_warnings
from icelib.loads import BowContact, IceTable
from icelib.loads.ridges import RidgeBow, contact_ridges, paper_ridges, ridge_load
from icelib.probability.contours import iform_contour, worst_point
from icelib.resources import shipped
from icelib.shell import assess, modelled_load, read_ship
from icelib.strength.hayward import Plate, plate_capacity_kn_m, strip_capacity_kn_m
from icelib.studies import analyse
from icelib.studies.ridge_contours.inputs import STUDY
from tests.studies.physics import cases, idle_inputs, values

NAME = STUDY.name
EXAMPLE = str(shipped("data", "examples", "ridge_observations.csv"))
BOW = RidgeBow(13632, 21.7, 7.65, 12.91, 90 - 33.02, thrust_kn=1120)
SPEED_M_S = 8 * 1852 / 3600
# A thousand ridges in the return period, and five hundred in the life.
SHORT = {"distance_per_year_km": 20}


@pytest.fixture(autouse=True)
def warnings():
    with collect_warnings() as messages:
        yield messages


def study(**inputs):
    return analyse(NAME, STUDY.parse(inputs))


def results(**inputs):
    return study(**inputs).quick_outcome.results


def line_load(**ridge):
    return ridge_load(BOW, SPEED_M_S, **ridge).line_load_kn_m


def in_contact(ridges):
    """The paper's lognormal specimens, with their mean and a COV of 0.2, in closed form."""
    score, sigma = (np.log(ridges["crushing_mpa"]) - 0.644) / 0.55, np.log(1.04) ** 0.5
    return ridges | {"crushing_mpa": np.exp(0.644 + 0.55**2 / 2 + sigma * score - sigma**2 / 2)}


def test_the_critical_ridges_are_those_of_the_general_search():
    found = study(**SHORT)
    for worst, count in ((found.critical_without_keel, 3), (found.critical, 4)):
        expected = worst_point(
            iform_contour(found.ridges.model(count), 1e-3), lambda **x: line_load(**in_contact(x))
        )
        assert worst.response == pytest.approx(expected.response, rel=1e-3)
        assert worst.ridge == pytest.approx(in_contact(expected.point), rel=0.05)


@pytest.mark.parametrize(
    "name", ["layer_mean_m", "flexural_mean_mpa", "crushing_mean_mpa", "keel_mean_m"]
)
def test_each_of_the_four_variables_raises_the_load(name):
    # In thin layers, which break before she stops.
    base = {name: STUDY.specs[name].default} | {"layer_mean_m": 0.6}
    low, high = (results(**base | {name: k * base[name]}) for k in (0.7, 1))
    assert high["bow_line_load_kn_m"] > 1.001 * low["bow_line_load_kn_m"]


@pytest.mark.parametrize(
    ("framing", "capacity"),
    [("transverse", plate_capacity_kn_m), ("longitudinal", strip_capacity_kn_m)],
)
def test_the_quantile_and_the_index_are_those_of_plain_sampling(framing, capacity):
    """Every ridge is followed through its contact, against the capacity at each height."""
    rng = np.random.default_rng(0)
    ridges = in_contact(paper_ridges().to_physical(rng.standard_normal((4, 300_000))))
    found = results(**SHORT, framing=framing, net_plate_mm=15, load_cov=0.3, capacity_bias=1.1)
    expected = np.quantile(line_load(**ridges), 0.999)
    assert found["sampled_line_load_kn_m"] == pytest.approx(expected, rel=0.02)

    hard = {name: x[ridges["crushing_mpa"] > 2.7] for name, x in ridges.items()}
    steps = ridge_load(BOW, SPEED_M_S, **hard, highest_m=np.geomspace(0.1, 1.5, 20)[:, None])
    plate = Plate(15, 400, 2, np.maximum(steps.height_m, 0.01))
    needed_mpa = np.sort((steps.line_load_kn_m / capacity(plate, 25, 1)).max(axis=0))
    load, strength = (rng.lognormal(-v / 2, v**0.5, 100_000) for v in np.log([1.09, 1.01]))
    have_mpa = rng.normal(390.5, 30, 100_000) * 1.1 * strength / load
    above = (len(needed_mpa) - needed_mpa.searchsorted(have_mpa)) / 300_000
    beta = stats.norm.isf(np.mean(-np.expm1(-500 * above)))
    assert found["plate_beta"] == pytest.approx(beta, abs=0.06)


def test_the_verdict_is_the_shared_assessment_of_the_ice_between_the_ridges():
    ship = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
    ice = IceTable(1.6038 / 1.6, 0.5 * 5000 * 25, speed_knots=8, ice_type="arctic_first_year")
    expected = assess(ship.panel("bow"), modelled_load(ice, BowContact(12.91, 33.02, 13632)))
    outcome = study().quick_outcome
    assert outcome.results["dent_probability"] == pytest.approx(expected.dent_probability, rel=1e-3)
    assert [c.key for c in outcome.criteria] == ["dent_probability", "frame_set_probability"]
    assert outcome.headlines[0].key == "bow_critical_layer_m"


def test_the_required_sizes_pass_and_a_little_less_plate_does_not():
    found = results(**SHORT | {"distance_per_year_km": 2000})
    net_mm, profile = found["required_plate_as_built_mm"] - 2.5, found["profile_for_target"]
    enough, less = (
        study(distance_per_year_km=2000, net_plate_mm=mm, profile=profile).quick_outcome.conclusion
        for mm in (net_mm, net_mm - 0.3)
    )
    assert enough == "pass" != less


def test_a_specimens_scatter_does_not_set_the_pressure_on_a_square_metre():
    found = results()
    # The lognormal of mean 2.215 MPa and COV 0.2 reaches 5.26 MPa once in 250,000 ridges.
    assert 5 < found["bow_contact_pressure_mpa"] < 5.26 and found["bow_critical_crushing_mpa"] > 20
    wider = results(crushing_cov=0.8, correlation=0)["bow_line_load_kn_m"]
    assert wider == pytest.approx(results(correlation=0)["bow_line_load_kn_m"], rel=1e-4)
    contour = iform_contour(paper_ridges(), 1 / 250_000)
    even = worst_point(contour, lambda **x: line_load(**x | {"crushing_mpa": 2.215})).response
    assert study().critical_at_mean_strength.response == pytest.approx(even, rel=2e-3)


def test_specimens_that_scatter_less_than_the_contact_keep_their_own_scatter():
    pressure = contact_ridges(paper_ridges(), 1.5).marginals["crushing_mpa"]
    assert pressure.from_normal(np.array(4.4652)) == pytest.approx(22.195, abs=0.001)


def test_the_default_bow_is_the_example_ships_and_a_steeper_one_is_loaded_more():
    own, tanker = (
        results(ship_file=shipped("data", "ships", f"{name}.yaml"))["bow_line_load_kn_m"]
        for name in ("pc5_research_ship", "ia_super_tanker")
    )
    assert own == pytest.approx(results()["bow_line_load_kn_m"], rel=0.01)
    assert tanker > 1.2 * own


ANYWHERE = cases(
    NAME,
    "speed_knots",
    "displacement_t",
    "waterline_angle_deg",
    "normal_frame_angle_deg",
    "pressure_area_exponent",
    "framing",
    "frame_spacing_mm",
    "net_plate_mm",
    "permanent_set_mm",
    "layer_mean_m",
    "layer_cov",
    "crushing_cov",
    "crushing_distribution",
    "return_period_years",
)


@settings(max_examples=6)
@given(ANYWHERE, st.data())
@pytest.mark.parametrize(
    "name", ["ridges_per_km", "layer_mean_m", "crushing_mean_mpa", "speed_knots", "net_plate_mm"]
)
def test_more_ice_never_lowers_the_load_nor_more_steel_the_index(name, base, data):
    pair = sorted(data.draw(st.tuples(values(NAME, name), values(NAME, name))))
    try:
        low, high = (results(**base | {name: value}) for value in pair)
    except InputError:
        assume(False)
    assert high["bow_line_load_kn_m"] >= 0.999 * low["bow_line_load_kn_m"]
    if name == "net_plate_mm":
        assert high["plate_beta"] >= low["plate_beta"] - 1e-3
    else:  # within the error of sampling
        assert high["plate_pf"] >= 0.9 * low["plate_pf"] - 1e-9


def test_every_input_changes_something_or_is_warned_of(monkeypatch):
    # Where a quick result moves, the paper's slow checks need not be run.
    def evaluate(name, **inputs):
        found = study(**inputs)
        with collect_warnings() as raised:
            outcome = found.quick_outcome
        return replace(outcome, warnings=raised, tables=found.tables)

    monkeypatch.setattr("icelib.evaluate", evaluate)
    tanker = shipped("data", "ships", "ia_super_tanker.yaml")
    changes = {"ship_file": tanker, "observations_file": EXAMPLE}
    changes |= {f"{name}_column": "x" for name in ("layer", "flexural", "crushing", "keel")}
    changes |= {"profile": "HP 260x10"}
    changes |= {"layer_slices_m": [2], "keel_slices_m": [9]}
    idle = idle_inputs(NAME, SHORT, {name: {name: value} for name, value in changes.items()})
    # A fit needs a file and its variable together: test_ridge_contours.py tries those.
    assert set(idle) == {"fit_file", "fit_variable", "fit_ridges_per_value"}


def table(tmp_path, columns):
    pd.DataFrame(columns).to_csv(tmp_path / "ridges.csv", index=False)
    return {"observations_file": tmp_path / "ridges.csv"}


def test_a_long_table_with_gaps_gives_back_the_papers_model(tmp_path):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(paper_ridges().to_physical(rng.standard_normal((4, 6000))))
    frame = frame.mask(rng.random(frame.shape) < 0.3) * [100, 1000, 1, 1]
    frame.columns = [
        "Consolidated layer (cm)",
        "Bending strength [kPa]",
        "crushing_mpa",
        "Draft, m",
    ]
    found = study(**table(tmp_path, frame.assign(level_ice_thickness_m=1.0, keel_width_m=30.0)))
    fits = found.families.query("in_use")
    assert list(fits.family) == ["gamma", "weibull", "lognormal", "weibull"]
    assert list(fits["shape"]) == pytest.approx([2.97, 2.09, 0.55, 1.697], rel=0.05)
    location_m = stats.weibull_min.fit(frame.iloc[:, 3].dropna(), 1.7, loc=0.45, scale=9)[1]
    assert fits.location.iloc[3] == pytest.approx(location_m, abs=0.01)
    assert list(found.correlations.physical) == pytest.approx([0.5] * 3 + [0] * 3, abs=0.04)
    assert found.correlations.rows_with_both[0] == len(frame.iloc[:, :2].dropna())
    load = found.quick_outcome.results["bow_line_load_kn_m"]
    assert load == pytest.approx(results()["bow_line_load_kn_m"], rel=0.05)


def test_a_fit_is_scipys_and_its_paper_is_scipys_probability_plot():
    found = study(observations_file=EXAMPLE).families.set_index(["column", "family"])
    x = pd.read_csv(EXAMPLE, comment="#").flexural_strength_mpa.dropna()
    for name, family in (
        ("gamma", stats.gamma),
        ("weibull", stats.weibull_min),
        ("lognormal", stats.lognorm),
    ):
        row, fit = found.loc["flexural_strength_mpa", name], family.fit(x, floc=0)
        assert [row["shape"], row.scale] == pytest.approx(fit[::2], rel=1e-3)
        assert row.aic == pytest.approx(4 + 2 * family.nnlf(fit, x), abs=1e-3)
    assert row.paper_correlation == pytest.approx(stats.probplot(np.log(x))[1][2], abs=0.003)


def test_the_interval_and_the_band_cover_the_truth_about_nine_times_in_ten(tmp_path):
    truth, hits = study(), []
    load, thickest = truth.critical.response, truth.contour.layer_m[0]
    for seed in range(150):
        columns = paper_ridges().to_physical(np.random.default_rng(seed).standard_normal((4, 60)))
        del columns["keel_m"]
        found = study(**table(tmp_path, columns), observed_families="as stated")
        low, high, _ = found.contact_draws.limits(line_load, found.critical.direction, found.beta)
        band = found.contour_band.iloc[0]
        hits.append([low < load < high, band.inner_layer_m < thickest < band.outer_layer_m])
    # Fewer than 126 of 150 would come once in 130 trials.
    assert np.sum(hits, axis=0).min() >= 126


def test_a_family_that_fits_nearly_as_well_shares_in_the_interval(tmp_path):
    x = stats.gamma(5, scale=0.44).ppf((np.arange(30) + 0.5) / 30)
    given = table(tmp_path, {"crushing_mpa": x})
    free, fixed = study(**given), study(**given, crushing_distribution="gamma")
    fits = [(f, f.fit(x, floc=0)) for f in (stats.gamma, stats.weibull_min, stats.lognorm)]
    odds = np.exp([-family.nnlf(fit, x) for family, fit in fits])
    assert list(free.families.share_of_intervals) == pytest.approx(odds / odds.sum(), abs=1e-3)
    # The lognormal's extreme is twice the gamma's.
    extreme = stats.lognorm.isf(1 / 250_000, *fits[2][1])
    highs = [
        np.quantile(each.draws.quantiles["crushing_mpa"](np.full((200, 1), each.beta)), 0.95)
        for each in (fixed, free)
    ]
    assert highs[0] < extreme < highs[1]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"net_plate_mm": 70}, "70.0 mm is thicker than 15%"),
        ({"permanent_set_mm": 60}, "deeper than a tenth"),
        ({"pressure_area_exponent": 0}, "too high for Hayward's correction"),
    ],
)
def test_a_plate_beyond_its_formula_is_warned_of(inputs, words):
    assert any(words in caution for caution in study(**inputs).plate[1])


def test_a_short_table_raises_the_plate_and_widens_its_interval():
    found = results(observations_file=EXAMPLE)
    sizes = [found[f"design_thickness{end}_mm"] for end in ("_low", "_fitted", "", "_high")]
    assert sizes == sorted(set(sizes))
    assert found["bow_line_load_predictive_kn_m"] > found["bow_line_load_kn_m"]


def test_the_published_layers_are_read_and_their_few_keels_are_not(reference_data, warnings):
    found = study(observations_file=reference_data / "consolidated_layer.csv")
    assert found.quick_outcome.results["bow_line_load_kn_m"] > 0
    assert set(found.families.column) == {"consolidated_layer_m"}
    assert "keel_depth_m is not used" in warnings[0]
    assert warnings[0] not in found.bending[1]
    assert any("set mostly by the crushing strength" in warning for warning in warnings)


def test_other_properties_of_a_keel_are_not_its_draft_and_lost_large_values_are_named(
    tmp_path, warnings
):
    x = np.linspace(0.2, 0.4, 20)
    others = dict.fromkeys(["Keel porosity", "keel_angle", "keel_count", "layer_sd_m"], x)
    found = study(**table(tmp_path, others | {"crushing_mpa": [*(10 * x[1:]), ">5"]}))
    assert list(found.ridges.table.samples) == ["crushing_mpa"]
    assert any("too low a load" in warning for warning in warnings)


def test_correlations_from_different_rows_that_cannot_hold_together_are_weakened(
    tmp_path, warnings
):
    x, gap = np.linspace(0.5, 2, 20), np.full(20, np.nan)
    columns = {"layer_m": np.r_[x, x, gap], "flexural_mpa": np.r_[x, gap, x]}
    results(**table(tmp_path, columns | {"crushing_mpa": np.r_[gap, x, x[::-1]]}))
    assert any("cannot all hold at once" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"thickness_m": np.linspace(1, 2, 20)}, "set layer_column"),
        ({"layer_a_m": [1.0] * 20, "layer_b_m": [1.0] * 20}, "could be layer_a_m or layer_b_m"),
        ({"layer_m": [1.0, 2.0, 3.0]}, "no variable with 10 values"),
        ({"flexural_strength": np.linspace(300, 700, 20)}, "its unit"),
    ],
)
def test_an_unusable_table_is_refused(tmp_path, columns, words):
    with pytest.raises(InputError, match=words):
        results(**table(tmp_path, columns))
