import json

import numpy as np
import pytest

import icelib
from icelib.errors import InputError, collect_warnings
from icelib.strength.plate_design import PlateCosts, arctic_class
from icelib.studies.plate_optimisation import _comparisons, _summary, costs
from icelib.studies.plate_optimisation.design import design, shell, steel
from icelib.studies.plate_optimisation.inputs import STUDY, Inputs
from icelib.views.plate_optimisation import panel
from icelib.views.theme import chart_spec


def run(**values):
    inputs = STUDY.parse(values)
    with collect_warnings() as warnings:
        found = design(shell(inputs))
        methods = _comparisons.form_beside_exact(found)
        outcome = _summary.summarise(inputs, found, _comparisons.by_spacing(inputs), methods)
    return outcome.results, " ".join(warnings)


def test_the_default_is_the_case_of_tables_4_2_and_4_4():
    results, warnings = run()
    assert (results["minimum_thickness_mm"], results["optimal_thickness_mm"]) == (30, 34)
    assert (results["governing_limit_state"], results["best_frame_spacing_mm"]) == ("rupture", 400)
    assert not warnings


def test_the_cap_decides_the_thickness_and_the_order_of_the_spacings():
    assert run()[0]["uncapped_required_thickness_mm"] == pytest.approx(50.3, abs=0.05)
    results, _ = run(alpha_cap_mpa=None)
    assert results["required_thickness_mm"] == pytest.approx(50.3, abs=0.05)
    assert results["best_frame_spacing_mm"] == 800


@pytest.mark.parametrize("cap", [1.9, None])
def test_the_cap_is_compared_whichever_the_user_chose(cap):
    inputs = Inputs(alpha_cap_mpa=cap, compared_spacings_mm=(400,))
    table = _comparisons.cap_effect(inputs, _comparisons.by_spacing(inputs)).set_index("cap")
    # Rounded up from 28.16 and 50.3 mm.
    assert table.required_thickness_mm.to_dict() == {"1.9 MPa": 28.2, "none": 50.4}


def test_a_required_thickness_is_never_shown_rounded_down():
    # An independent quadrature gives 42.238 mm.
    shown = panel(Inputs(frame_spacing_mm=600))
    outcome, spacings = shown.outcome, shown.tables["spacings"].set_index("frame_spacing_mm")
    assert outcome.results["required_thickness_mm"] == pytest.approx(42.238, abs=1e-3)
    assert "needs 42.3 mm net: 44 mm is the thinnest that can be ordered" in outcome.answer
    assert outcome.results[outcome.headlines[1].key] == 44
    assert outcome.results[outcome.headlines[0].key] == spacings.required_thickness_mm[600] == 42.3


def test_a_warning_says_when_only_the_cheapest_spacing_rests_on_the_cap():
    with collect_warnings() as raised:
        results = panel(Inputs(frame_spacing_mm=800)).outcome.results
    assert (results["best_frame_spacing_mm"], results["best_spacing_thickness_mm"]) == (400, 34)
    assert any("400 mm, has a thin plate only because of the cap" in message for message in raised)


def test_an_untabulated_case_meets_its_target_exactly():
    case = {"frame_spacing_mm": 655, "rams_per_year": 333, "permanent_set_target_per_year": 1e-6}
    results, _ = run(**case)
    assert results["governing_limit_state"] == "permanent set"
    at_limit, _ = run(**case, plate_thickness_mm=results["required_thickness_mm"])
    assert at_limit["permanent_set_probability"] == pytest.approx(1e-6, rel=1e-5)


@pytest.mark.parametrize(
    "case",
    [
        {"thickness_step_mm": 0.1},
        {"thickness_step_mm": 0.5, "dent_cost_usd": 5000},
        {"loss_cost_musd": 0},
        {"rupture_target_per_year": 0.1, "permanent_set_target_per_year": 0.1, "loss_share": 0},
    ],
)
def test_the_optimum_is_that_of_trying_every_safe_step(case):
    found = design(shell(STUDY.parse(case)))
    steps = found.minimum_mm + found.shell.inputs.thickness_step_mm * np.arange(200)
    total = found.shell.assess(steps)["total_cost_musd"]
    assert (found.optimal_mm, found.optimal_cost_musd) == pytest.approx(
        (steps[total.argmin()], total.min())
    )


def test_eq_4_20_to_4_28_from_the_probabilities_of_an_independent_calculation():
    results, _ = run(plate_thickness_mm=30, dent_cost_usd=10)
    hinges, dent, tear = 0.7670, 1.083e-4, 3.304e-6
    worth, panels, plate_usd = 15.151 / 1.07, 500 / 0.24, 2.5 * 2.9729 * 0.03 * 7.85 * 771.6
    expected = {
        "no_damage_probability": 1 - hinges,
        "aesthetic_probability": hinges - dent,
        "repair_probability": dent - tear / 1000,
        "loss_probability": tear / 1000,
        "dents_musd": worth * panels * (hinges - dent) * 10 / 1e6,
        "repairs_musd": worth * 500 / 2.9729 * plate_usd * (1 - (1 - dent) ** 12.387) / 1e6,
        "loss_musd": worth * panels * tear,
        "rupture_form_probability": 3.422e-6,
    }
    assert {key: results[key] for key in expected} == pytest.approx(expected, rel=1e-3, abs=0)


def test_eq_4_30_also_holds_where_interest_equals_inflation():
    assert PlateCosts().present_worth_factor == pytest.approx(15.151, abs=5e-4)
    assert PlateCosts(interest_percent=7).present_worth_factor == 20


def test_framing_is_interpolated_scaled_or_the_users_own():
    assert costs.framing_cost_musd(Inputs(), 500) == pytest.approx((0.4757 + 0.4804) / 2)
    assert costs.framing_cost_musd(Inputs(bow_area_m2=1000), 400) == pytest.approx(2 * 0.4757)
    own = Inputs(compared_spacings_mm=(800, 400), framing_costs_musd=(1, 3))
    assert costs.framing_cost_musd(own, 500) == 2.5
    classes = [arctic_class(rams) for rams in (1, 10, 11, 1000, 1500, 1e6)]
    assert classes == ["CAC4", "CAC4", "CAC3", "CAC2", "CAC1", "CAC1"]


def test_steel_starts_from_table_4_1_and_moves_by_eq_4_14():
    assert steel(Inputs()).yield_mpa == 390.3
    cold = steel(Inputs(temperature_celsius=-40, mean_ultimate_mpa=600))
    assert (cold.yield_mpa, cold.ultimate_mpa) == pytest.approx(
        (390.3 * 1.30 / 1.16, 600), rel=1e-5
    )


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ({"frame_spacing_mm": 1200}, "concentrated load"),
        ({"frame_spacing_mm": 800}, "thinner plate (38.2 mm) than frames 605 mm apart"),
        ({"alpha_cap_mpa": None}, "Frames 800 mm apart get a thinner plate"),
        ({"mean_yield_mpa": 260}, "give mean_ultimate_mpa too"),
        ({"temperature_celsius": -40}, "12% more yield stress"),
        ({"compared_spacings_mm": [400, 2000]}, "spacing of 2000 mm"),
        ({"framing_costs_musd": 0.5}, "used for every spacing"),
        ({"frame_spacing_mm": 350}, "held constant"),
        ({"frame_spacing_mm": 250}, "curve is extrapolated"),
        ({"rams_per_year": 1e5}, "class CAC1 is used"),
        ({"rams_per_year": 0.01, "hit_ratio": 0.01}, "any plate meets"),
        ({"alpha_cap_mpa": None, "rams_per_year": 1e4}, "strength is extrapolated"),
        ({"specified_yield_mpa": 690}, "overpredicted"),
        ({"mean_yield_mpa": 400, "mean_ultimate_mpa": 500, "temperature_celsius": 0}, "no effect"),
    ],
)
def test_a_case_that_needs_care_warns(case, message):
    assert message in run(**case)[1]


@pytest.mark.parametrize(
    "case",
    [{"compared_spacings_mm": []}, {"compared_spacings_mm": [0.4]}, {"framing_costs_musd": [1, 2]}],
)
def test_bad_lists_are_refused(case):
    with pytest.raises(InputError, match=next(iter(case))):
        STUDY.parse(case)


# Their far ends admit no plate at all, which the next test covers.
HELD = {"alpha_cap_mpa", "x0_mpa", "mean_yield_mpa", "mean_ultimate_mpa", "specified_yield_mpa"}
HELD |= {"load_bias", "load_cov", "capacity_bias", "capacity_cov"}


@pytest.mark.parametrize("seed", range(12))
def test_corners_of_the_ranges_give_a_safe_plate(seed):
    rng = np.random.default_rng(seed)
    case = {
        name: rng.choice(list(spec.bounds.values()))
        for name, spec in STUDY.specs.items()
        if spec.bounds and name not in HELD and rng.random() < 0.5
    }
    results, _ = run(**case | {"plate_thickness_mm": None})
    json.dumps(results, allow_nan=False)
    inputs = STUDY.parse(case)
    assert results["rupture_probability"] <= inputs.rupture_target_per_year
    assert results["permanent_set_probability"] <= inputs.permanent_set_target_per_year
    outcomes = ("no_damage", "aesthetic", "repair", "loss")
    assert sum(results[f"{name}_probability"] for name in outcomes) == pytest.approx(1)


@pytest.mark.parametrize("end", ["ge", "le"])
@pytest.mark.parametrize("name", sorted(HELD - {"mean_yield_mpa", "mean_ultimate_mpa"}))
def test_each_end_of_the_load_and_the_steel_gives_a_safe_plate(name, end):
    found = design(shell(STUDY.parse({name: STUDY.specs[name].bounds[end]})))
    assert found.shell.assess(found.minimum_mm)["rupture_probability"] <= 1e-5


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ({"alpha_cap_mpa": 100, "alpha_coefficient_mpa": 5, "load_bias": 2}, "no plate"),
        ({"mean_yield_mpa": 1200, "mean_ultimate_mpa": 150}, "below the mean yield"),
    ],
)
def test_an_impossible_case_is_refused(case, words):
    with pytest.raises(InputError, match=words):
        run(**case)


def test_the_dashboard_gives_the_reports_results():
    with collect_warnings():
        shown, (results, _) = panel(Inputs(frame_spacing_mm=650)), run(frame_spacing_mm=650)
    assert shown.outcome.results == {key: results[key] for key in shown.outcome.results}
    assert all(chart_spec(chart)["datasets"] for chart in shown.charts)


def test_model_factors_against_direct_sampling():
    rng, n = np.random.default_rng(0), 400_000

    def lognormal(mean, cov):
        return mean / np.hypot(1, cov) * np.exp(np.sqrt(np.log1p(cov**2)) * rng.normal(size=n))

    factors = {"load_bias": 1.2, "load_cov": 0.25, "capacity_bias": 0.9, "capacity_cov": 0.1}
    results, _ = run(plate_thickness_mm=24, **factors)
    ratio = 24 * rng.normal(1.014, 0.01014, n) / rng.normal(400, 20, n)
    stresses = lognormal(390.3, 0.05) + lognormal(results["mean_ultimate_mpa"], 0.05)
    load = rng.gumbel(1.9 * np.log(400), 1.9, n) * lognormal(1.2, 0.25)
    sampled = np.mean(load > 0.515 * stresses * ratio * lognormal(0.9, 0.1))
    assert results["rupture_probability"] == pytest.approx(sampled, rel=4 / np.sqrt(n * sampled))


@pytest.mark.parametrize(("thickness_mm", "passed"), [(20, 0), (28, 1), (29, 2)])
def test_the_verdict_holds_a_plate_to_both_targets(thickness_mm, passed):
    outcome = icelib.evaluate("plate_optimisation", plate_thickness_mm=thickness_mm)
    met = [
        outcome.results["rupture_probability"] <= 1e-5,
        outcome.results["permanent_set_probability"] <= 1e-3,
    ]
    assert [criterion.passed for criterion in outcome.criteria] == met
    assert (sum(met), outcome.verdict) == (passed, "pass" if passed == 2 else "fail")
