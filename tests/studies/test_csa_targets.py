"""The impact rate, the calibrated load factor, the verdict, and what the fits must withhold."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from icelib.errors import collect_warnings
from icelib.loads.offshore._site import _population
from icelib.studies import analyse
from icelib.studies.csa_load_factors.inputs import STUDY
from icelib.views.csa_load_factors import sketch
from tests.studies.physics import cases, values

NAME = STUDY.name
IN_WAVES = ("iceberg_combination_factor", "iceberg_in_waves_sliding_force_mn")
SITE = cases(
    NAME,
    "structure_diameter_m",
    "wave_period_mode_s",
    "wave_period_scale_s",
    "wave_steepness_m_s2",
    "storm_days_per_year",
    "impacts_per_year",
    "target_per_year",
    "min_pressure_mpa",
    "wave_force_model",
    "resistance_cov",
)
# Within these ranges no case is refused: the icebergs float, and no sd is three times its mean.
AFLOAT = st.fixed_dictionaries(
    {
        "water_depth_m": st.floats(60, 300),
        "size_mean_m": st.floats(30, 120),
        "size_sd_m": st.floats(20, 90),
        "speed_mean_m_s": st.floats(0.1, 2),
    }
)


def run(**inputs):
    with collect_warnings() as warnings:
        study = analyse(NAME, STUDY.parse(inputs))
        return study.quick_outcome, " ".join(warnings)


def test_table_3_2s_flux_on_a_100_m_cylinder_gives_the_sources_rate():
    site = {"structure_diameter_m": 100, "flux_per_km_year": 0.49}
    assert run(**site)[0].results["impact_rate_per_year"] == pytest.approx(0.08, rel=0.002)
    managed = run(**site, managed_share=0.75)[0].results
    typed = run(structure_diameter_m=100, impacts_per_year=0.49 * 0.1635 / 4)[0].results
    assert managed == pytest.approx(typed)


def test_the_load_factor_is_the_ratio_of_two_independently_computed_forces():
    assert run(target_per_year=1e-4)[0].results["calibrated_load_factor"] == pytest.approx(
        1325 / 204.1, rel=0.02
    )
    assert run(target_per_year=1e-2)[0].results["calibrated_load_factor"] == pytest.approx(1)


def test_a_scattered_resistance_fails_as_often_as_the_target_in_plain_sampling():
    inputs = {"target_per_year": 1e-3, "resistance_cov": 0.4}
    outcome, warnings = run(**inputs)
    mean_mn = outcome.results["required_resistance_mn"]
    assert "does not include that scatter" in warnings
    model, rng = analyse(NAME, STUDY.parse({})).site.icebergs, np.random.default_rng(0)
    loads = np.sort(model.load_mn({name: rng.standard_normal(200_000) for name in model.variables}))
    resistances = stats.lognorm(np.log(1.16) ** 0.5, scale=mean_mn / 1.16**0.5)
    assert 0.08 * resistances.cdf(loads).mean() == pytest.approx(1e-3, rel=0.04)


def test_the_remedy_passes_and_a_little_less_fails():
    outcome = run(sliding_resistance_mn=2000)[0]
    assert outcome.verdict == "fail"
    mend_mn = float(outcome.criteria[0].mend.split()[-2].replace(",", ""))
    assert run(sliding_resistance_mn=mend_mn)[0].verdict == "pass"
    assert run(sliding_resistance_mn=mend_mn - 10)[0].verdict == "fail"
    assert [c.passed for c in run(earthquake_mean_mn=3000)[0].criteria] == [True, False]


@pytest.mark.parametrize(
    ("inputs", "why"),
    [
        ({"wave_period_mode_s": 6}, "grows as the waves shrink"),
        ({"size_sd_m": 180}, "grows as the waves shrink"),
        ({"structure_diameter_m": 30}, "one under 80 m"),
        ({"structure_diameter_m": 300}, "far from those on a plain cylinder"),
        ({"water_depth_m": 20}, "unbroken"),
        ({"wave_force_model": "published fit", "wave_period_mode_s": 6}, "choose the closed form"),
    ],
)
def test_an_invalid_fit_is_withheld_with_its_reason_and_never_passes(inputs, why):
    outcome, warnings = run(**inputs, sliding_resistance_mn=50_000)
    assert [outcome.results[key] for key in IN_WAVES] == [None, None]
    assert why in warnings
    assert outcome.conclusion == "inconclusive"
    assert why in outcome.criteria[0].mend
    assert outcome.results["calibrated_load_factor"] > 1


def test_a_factor_on_a_trifling_wave_load_is_withheld_but_the_combined_load_is_not():
    outcome, warnings = run(wave_load_100y_mn=100)
    assert outcome.results["iceberg_combination_factor"] is None
    assert f"{outcome.results['iceberg_in_waves_sliding_force_mn']:,.0f} MN" in warnings


def test_fewer_observations_widen_the_interval_and_raise_the_predictive_load(tmp_path):
    def observed(count):
        speeds = stats.lognorm(0.627, scale=0.296).ppf((np.arange(count) + 0.5) / count)
        (tmp_path / "speeds.csv").write_text(
            "\n".join(["speed_m_s", *map("{:.4f}".format, speeds)])
        )
        found = run(observations_file=tmp_path / "speeds.csv")[0].results
        keys = ("low_mn", "fitted_mn", "mn", "high_mn")
        return [found[f"required_resistance_{key}"] for key in keys]

    few, many = observed(40), observed(2000)
    assert few[0] < many[0] < 2304 < many[3] < few[3]
    assert few[2] / few[1] > 1.05 > many[2] / many[1] > 0.99


def test_the_interval_does_not_depend_on_what_was_run_in_between(tmp_path):
    (tmp_path / "sizes.csv").write_text("\n".join(["size_m", *map(str, range(20, 140, 3))]))
    inputs = STUDY.parse({"observations_file": tmp_path / "sizes.csv"})
    at_once, later = analyse(NAME, inputs), analyse(NAME, inputs)
    with collect_warnings():
        expected = at_once.quick_outcome.results["required_resistance_low_mn"]
        later.decisions  # noqa: B018
        _population.cache_clear()
        assert later.quick_outcome.results["required_resistance_low_mn"] == expected


@settings(max_examples=8)
@given(SITE, AFLOAT, st.data())
@pytest.mark.parametrize(
    ("name", "sign"),
    [("flux_per_km_year", 1), ("mass_factor", 1), ("managed_share", -1), ("target_per_year", -1)],
)
def test_more_exposure_or_mass_never_lowers_a_load(name, sign, site, afloat, data):
    site = site | afloat
    pair = sorted(data.draw(st.tuples(values(NAME, name), values(NAME, name))))
    low, high = (run(**site | {name: value})[0].results for value in pair[::sign])
    for key in ("required_resistance_mn", "rigid_force_100y_mn", "rigid_force_10000y_mn"):
        assert high[key] >= 0.995 * low[key]
    assert all(0 <= (found["iceberg_combination_factor"] or 0) <= 2 for found in (low, high))


@pytest.mark.parametrize(
    "site", [{}, {"size_mean_m": 150}, {"structure_diameter_m": 250}, {"water_depth_m": 35}]
)
def test_smaller_waves_never_raise_the_iceberg_load(site):
    found = (run(**site, wave_period_mode_s=mode_s)[0].results for mode_s in range(6, 21, 2))
    loads = list(filter(None, (each["iceberg_in_waves_ice_force_mn"] for each in found)))
    assert len(loads) >= 2
    assert loads == sorted(loads)


def test_the_sketch_is_drawn_from_the_inputs():
    svg = sketch(STUDY.parse({"structure_diameter_m": 77, "size_mean_m": 120}))
    assert "structure 77 m" in svg
    assert "mean iceberg 120 m" in svg


def test_the_first_screen_has_one_load_factor_and_says_what_the_walls_is_for():
    outcome = run()[0]
    assert "design it to a load factor of 11.3" in outcome.answer
    assert "1.10, only sets where repairable dents begin" in outcome.answer
    assert "cheapest_load_factor" not in [line.key for line in outcome.headlines]
