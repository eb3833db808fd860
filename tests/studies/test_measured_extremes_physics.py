"""Minima, the return period of a level, the intervals, and what must hold for any inputs."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import icelib
from icelib.errors import InputError
from tests.benchmarks.bench_intervals import TRUTHS, simulate
from tests.studies.physics import assert_never_falls, cases, idle_inputs, values

STUDY = "measured_extremes"
DAYS = pd.date_range("2000-01-01", periods=1461)
LOADS = np.random.default_rng(0).exponential(50, DAYS.size).round(2)
LEVELS = ["return_level", "return_level_lower", "return_level_upper"]
QUICK = {"bootstrap_samples": 200}


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    file = tmp_path_factory.mktemp("record") / "a.parquet"
    pd.DataFrame({"date": DAYS, "load": LOADS, "down": -LOADS, "more": 3 * LOADS + 7}).to_parquet(
        file
    )
    return {"file": file, "column": "load"} | QUICK


def results(inputs, **more):
    return icelib.evaluate(STUDY, **inputs | more).results


def test_minima_follow_scipys_gumbel_of_minima():
    file = Path(__file__).parents[1] / "records" / "faults" / "cold.csv"
    days = pd.read_csv(file, index_col=0, parse_dates=True)["min_temp_c"]["2000-08-01":]
    fit = stats.gumbel_l(*stats.gumbel_l.fit(days.resample("YS-AUG").min()))
    outcome = icelib.evaluate(STUDY, file=file, extreme="low", level=-25)
    found = outcome.results
    assert (found["location"], found["scale"]) == pytest.approx(fit.args)
    assert found["level_return_period_years"] == pytest.approx(1 / fit.cdf(-25))
    assert found["return_level_lower"] < fit.ppf(0.01) < found["return_level_upper"]
    assert found["smallest_observed"] == outcome.tables["extremes"]["value"][0] == days.min()


@pytest.mark.parametrize(
    "method",
    [{"block": "month", "distribution": "gev"}, {"threshold": 120}, {"method": "rayleigh"}],
)
def test_the_minima_of_a_mirrored_record_mirror_its_maxima(base, method):
    high = results(base | method, level=400)
    mirrored = {name: -value if name == "threshold" else value for name, value in method.items()}
    low = results(base | mirrored, column="down", extreme="low", level=-400)
    assert [low[key] for key in LEVELS] == [-high[LEVELS[i]] for i in (0, 2, 1)]
    same = [key for key in high if key.startswith(("level_", "scale", "shape"))]
    assert [low[key] for key in same] == [high[key] for key in same]


def test_an_exponential_tail_has_its_closed_forms(base):
    """Twice the sum of n excesses over their true mean is chi-squared with 2 n degrees."""
    excess = LOADS[LOADS > 150] - 150
    tail = {"threshold": 150, "distribution": "exponential", "decluster_hours": 0}
    found = results(base | tail, level=500, bootstrap_samples=10_000)
    exact = 2 * excess.sum() / stats.chi2.ppf([0.975, 0.025], 2 * excess.size)
    assert (found["scale_lower"], found["scale_upper"]) == pytest.approx(exact, rel=0.01)
    assert found["location_lower"] is found["shape_upper"] is None
    period = 4 / excess.size * math.exp(350 / excess.mean())
    assert found["level_return_period_years"] == pytest.approx(period)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"threshold": 150, "level": 100}, "milder than the threshold"),
        ({"block": "month", "level": 1e9}, "never reaches"),
    ],
)
def test_a_level_outside_the_fit_has_no_return_period(base, inputs, words):
    outcome = icelib.evaluate(STUDY, **base | inputs)
    assert outcome.results["level_return_period_years"] is None
    assert words in " ".join(outcome.warnings) and "outside the range" in outcome.answer


def test_a_family_that_starts_at_zero_is_refused_for_positive_minima(base):
    with pytest.raises(InputError, match="choose gev"):
        results(base, extreme="low", distribution="weibull")


@pytest.mark.parametrize("truth", [TRUTHS[0], TRUTHS[2]], ids=lambda truth: truth[0])
def test_intervals_from_thirty_values_hold_the_truth_95_times_in_100(truth):
    misses, _ = simulate(*truth, 30, records=300, samples=200, predict=False)
    # Of 300 records 5% should miss, with a deviation of 1.3%.
    assert all(0.02 < below + above < 0.09 for below, above in misses.values())


METHODS = st.sampled_from(
    [{"block": "month"}, {"threshold": 150}, {"method": "rayleigh", "threshold": 150}]
)
FITS = st.builds(
    dict.__or__, METHODS, cases(STUDY, "distribution", "estimator", "confidence", "seed")
)


@settings(max_examples=12)
@given(
    fit=FITS, name=st.sampled_from(["return_period_years", "days_in_ice_per_year"]), data=st.data()
)
def test_more_exposure_never_lowers_the_level(base, fit, name, data):
    pair = [data.draw(values(STUDY, name)) for _ in range(2)]
    assert_never_falls(STUDY, base | fit, name, pair, LEVELS)


@settings(max_examples=8)
@given(fit=FITS, name=st.sampled_from(["observed_days", "observed_years"]), data=st.data())
def test_the_same_extremes_in_more_time_never_raise_the_level(base, fit, name, data):
    pair = [data.draw(values(STUDY, name)) for _ in range(2)]
    assert_never_falls(
        STUDY, base | fit | {"return_period_years": 1e6}, name, pair, LEVELS, sign=-1
    )


@settings(max_examples=8)
@given(fit=FITS, pair=st.tuples(st.floats(150, 900), st.floats(150, 900)))
def test_a_higher_level_is_never_more_frequent(base, fit, pair):
    keys = [f"level_return_period{end}_years" for end in ("", "_lower", "_upper")]
    assert_never_falls(STUDY, base | fit, "level", pair, keys)


@settings(max_examples=10)
@given(fit=FITS, period=st.floats(1, 1e4))
def test_the_design_level_has_the_design_period_and_lies_in_its_interval(base, fit, period):
    found = results(base | fit, return_period_years=period)
    assert found["return_level_lower"] <= found["return_level"] <= found["return_level_upper"]
    back = results(base | fit, level=found["return_level"])
    assert back["level_return_period_years"] == pytest.approx(period, rel=1e-5)


@settings(max_examples=6)
@given(fit=cases(STUDY, "distribution", "estimator"))
def test_the_level_follows_a_change_of_unit(base, fit):
    plain = results(base | fit, threshold=150)
    scaled = results(base | fit, threshold=3 * 150 + 7, column="more")
    assert [scaled[k] for k in LEVELS] == pytest.approx(
        [3 * plain[k] + 7 for k in LEVELS], rel=1e-4
    )


def test_every_input_changes_something(tmp_path):
    # The first twelve days of each month, in thousandths: dates and numbers can be read two ways.
    days = DAYS[DAYS.day <= 12]
    frame = pd.DataFrame({"date": days.strftime("%d/%m/%Y"), "n": 5 * np.arange(days.size)})
    frame = frame.assign(
        **{
            "lö": [f"{1 + x / 100:.3f}" for x in LOADS[: days.size]],
            "b": LOADS[: days.size].round(),
        }
    )
    frame.to_csv(tmp_path / "a.csv", index=False, encoding="cp1252")
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        frame.to_excel(book, sheet_name="all", index=False)
        frame[:400].to_excel(book, sheet_name="part", index=False)
    base = {"file": tmp_path / "a.csv", "column": "lö", "day_first": True, "time_column": "date"}
    others = {
        "file": {"file": tmp_path / "a.xlsx"},
        "column": {"column": "b"},
        "unit": {"unit": "m"},
        "filter": {"filter": "b>9"},
        "time_column": {"time_column": "none"},
        "time_unit": {"time_column": "n", "time_unit": "days"},
        "level": {"level": 3},
        "missing_codes": {"missing_codes": [frame["lö"].max()]},
        "encoding": {"encoding": "latin-1"},
        "sheet": {"file": tmp_path / "a.xlsx", "sheet": "part"},
        "threshold": {"threshold": 2},
        "winter_start_month": {"winter_start_month": 3},
    }
    assert idle_inputs(STUDY, base | QUICK, others) == []
