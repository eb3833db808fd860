"""From a file to a design value, on records whose answers are known by construction."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib.errors import InputError, collect_warnings
from icelib.records import load_fit
from icelib.resources import shipped
from icelib.studies.measured_extremes import analysis, example
from icelib.studies.measured_extremes.inputs import STUDY
from icelib.studies.record import make_record


def study(**given):
    """The results, and all the warnings as one text."""
    inputs = STUDY.parse({"bootstrap_samples": 200} | given)
    with collect_warnings() as messages:
        results = analysis.summarise(inputs, analysis.analyse(inputs)).results
    return dict(results), " ".join(messages)


@pytest.fixture
def run(tmp_path):
    def on(columns, **given):
        pd.DataFrame(columns).to_csv(tmp_path / "record.csv", index=False)
        return study(file=tmp_path / "record.csv", **given)

    return on


def noise(count, seed=0):
    return np.random.default_rng(seed).gumbel(10, 1, count).round(3)


def half_missing(how):
    """Twenty years of days, of which ten are missing and ten hold 36 peaks over 50."""
    days = pd.date_range("2000-01-01", "2019-12-31")
    seen = days.year % 2 == 0 if how == "alternate years" else (days.year - 2005) // 10 != 0
    rng, loads = np.random.default_rng(1), noise(days.size)
    peaks = np.flatnonzero(seen)[50 + 101 * np.arange(36) + rng.integers(-45, 45, 36)]
    loads[peaks] = 50 + rng.exponential(9, 36)
    frame = pd.DataFrame({"date": days, "load": loads})
    fill = {"blank": np.nan, "coded": -999}.get(how)
    return frame[seen] if fill is None else frame.assign(load=np.where(seen, loads, fill))


@pytest.mark.parametrize("how", ["absent", "blank", "coded", "alternate years"])
def test_36_peaks_in_ten_observed_years_of_twenty_are_3_6_a_year(run, how):
    frame = half_missing(how)
    results, warnings = run(frame, threshold=50, distribution="exponential")
    assert results["extreme_count"] == 36
    assert results["extremes_per_year"] == pytest.approx(3.6, rel=1e-3)
    excess = frame["load"][frame["load"] > 50].mean() - 50
    assert results["return_level"] == pytest.approx(50 + excess * math.log(360), rel=1e-4)
    assert "has gaps" in warnings and "far past" in warnings


def test_a_bare_list_of_those_peaks_gives_nearly_the_same_rate_and_says_why(run):
    peaks = half_missing("absent").query("load > 50")
    results, warnings = run(peaks, threshold=50)
    assert results["extremes_per_year"] == pytest.approx(3.6, rel=0.05)
    assert "of the 20 years spanned" in warnings and "observed_years" in warnings
    assert run(peaks, threshold=50, observed_years=10)[0]["extremes_per_year"] == 3.6


def test_open_water_is_quiet_time_and_a_lost_winter_is_not(run):
    rng = np.random.default_rng(2)
    days = np.concatenate([365.25 * y + rng.uniform(0, 270, 300) for y in range(12) if y != 5])
    times = pd.Timestamp("2000-10-01") + pd.to_timedelta(days.round(4), "D")
    keels = {"time": times, "draft_m": noise(days.size)}
    assert run(keels, threshold=13)[0]["exposure_years"] == pytest.approx(11, rel=0.05)
    assert "cannot be told from a gap" in run(keels, threshold=13)[1]
    in_ice = run(keels, threshold=13, gap_days=30)[0]
    assert in_ice["observed_days"] == pytest.approx(11 * 270, rel=0.01)


def test_a_logger_that_slows_down_has_no_gap(run):
    hours = np.r_[np.arange(0, 2400), np.arange(2400, 4800, 3)]
    results, _ = run({"time_h": hours, "load": noise(hours.size)}, threshold=13)
    assert results["observed_days"] == pytest.approx(200, rel=1e-3)


def test_a_winter_spans_new_year_and_a_fragment_is_left_out(run):
    winters = [pd.date_range(f"{y}-11-01", f"{y + 1}-04-30", freq="7D") for y in range(1990, 2010)]
    days = pd.DatetimeIndex(np.concatenate([*winters, winters[-1][:2] + pd.Timedelta(days=365)]))
    frame = pd.DataFrame({"Date": days, "thickness_cm": noise(days.size)})
    frame.loc[len(frame) - 2 :, "thickness_cm"] = 1
    maxima = [frame["thickness_cm"][days.isin(winter)].max() for winter in winters]
    results, warnings = run(frame.sample(frac=1, random_state=0))
    assert (results["block"], results["extreme_count"], results["exposure_years"]) == (
        "winter",
        20,
        20,
    )
    assert (results["location"], results["scale"]) == pytest.approx(stats.gumbel_r.fit(maxima))
    assert "1 of 21 blocks" in warnings
    frame.loc[len(frame) - 1, "thickness_cm"] = 30
    assert run(frame)[0]["extreme_count"] == 21


def test_twelve_hour_maxima_come_twice_a_day_in_ice():
    results, warnings = study(block="12h", days_in_ice_per_year=17, return_period_years=25)
    assert (results["extreme_count"], results["extremes_per_day"]) == (720, 2)
    assert results["extremes_per_year"] == pytest.approx(34) and not warnings
    assert "12 days a season" in study(block="12h")[1]


@pytest.mark.parametrize("preset", STUDY.presets)
def test_every_method_brackets_the_true_level_of_the_example(preset):
    """Exponential hourly loads exceed mean * ln(hours) once in that many hours."""
    truth = example.MEAN_LOAD_KN_M * math.log(100 * 24 * example.DAYS_IN_ICE)
    results, warnings = study(**STUDY.presets[preset])
    assert results["return_level_lower"] < truth < results["return_level_upper"]
    assert (results["unit"], warnings) == ("kN/m", "")


def test_the_example_is_what_its_generator_writes():
    assert shipped("data", "examples", "ice_loads.csv").read_text() == example.example_text()


def test_storms_are_declustered_unless_that_is_switched_off(run):
    loads, rng = noise(24_000), np.random.default_rng(3)
    for start in range(100, 24_000, 600):
        loads[start : start + 6] = 30 + rng.exponential(5) * np.array([0.3, 0.6, 1, -9, 0.5, 0.2])
    record = {"time": pd.date_range("2001", periods=loads.size, freq="h"), "load": loads}
    results, warnings = run(record, threshold=30)
    assert results["extreme_count"] == 40 and "were declustered" in warnings
    results, warnings = run(record, threshold=30, decluster_hours=0)
    assert results["extreme_count"] == 200 and "not declustered" in warnings


def test_a_long_gap_ends_a_rayleigh_peak(run):
    record = {"t (s)": [0, 1, 2, 3, 4, 500, 501, 502, 503], "x": [0, 5, 1, 8, 9, 7, 1, 6, 0]}
    results, _ = run(record, method="rayleigh", distribution="exponential", threshold=2)
    assert (results["extreme_count"], results["scale"]) == (4, np.mean([5, 9, 7, 6]) - 2)


DAYS = pd.date_range("2001-01-01", periods=400, freq="6h")
CLOCKS = {
    "date and time": {"DATE": DAYS.date, "Time": DAYS.strftime("%H:%M")},
    "parts": {"Year": DAYS.year, "Month": DAYS.month, "Day": DAYS.day, "Hour": DAYS.hour},
    "elapsed": {"Time [min]": 360 * np.arange(400)},
    "since 1970": {"timestamp": 978_307_200 + 21_600 * np.arange(400)},
}


@pytest.mark.parametrize("clock", CLOCKS.values(), ids=CLOCKS)
def test_times_are_found_however_they_are_kept(run, clock):
    results, _ = run(clock | {"load": noise(400)}, block="day", estimator="moments")
    assert (results["extreme_count"], results["observed_days"]) == (100, 100)
    spread = noise(400).reshape(100, 4).max(axis=1).std(ddof=1)
    assert results["scale"] == pytest.approx(spread * math.sqrt(6) / math.pi)


YEARS = np.r_[1960:1975, 1985:2000]
ANNUAL = {
    "years": {"Vuosi": YEARS},
    "winters": {"winter": [f"{year}/{(year + 1) % 100:02}" for year in YEARS]},
    "dates": {"date": [f"{y - (y % 3 == 0)}-{12 if y % 3 == 0 else y % 3:02}-20" for y in YEARS]},
}


@pytest.mark.parametrize("clock", ANNUAL.values(), ids=ANNUAL)
def test_annual_maxima_come_once_a_year_whatever_years_are_missing(run, clock):
    results, warnings = run(clock | {"max": noise(30)})
    assert (results["method"], results["extremes_per_year"], warnings) == ("maxima", 1, "")
    assert results["return_level"] == pytest.approx(
        stats.gumbel_r(*stats.gumbel_r.fit(noise(30))).isf(0.01)
    )


def test_every_row_is_accounted_for(run):
    clean = pd.DataFrame({"year": YEARS.astype(str), "site": "A", "max": noise(30)})
    extra = [("2000", "A", -999), ("2001", "A", None), ("?", "A", 50), ("1960", "B", 40)]
    dirty = pd.concat([clean, pd.DataFrame(extra, columns=clean.columns), clean[:2]])
    results, warnings = run(dirty, filter="SITE = a")
    counts = [results[f"rows_{kind}"] for kind in ("filtered_out", "without_value", "without_time")]
    assert (*counts, results["rows_repeated"], results["rows_used"]) == (1, 2, 1, 2, 30)
    assert results["return_level"] == run(clean)[0]["return_level"]
    assert all(word in warnings for word in ("-999", "missing", "no readable time", "Duplicate"))
    assert "set filter to site=A" in run(dirty)[1]
    assert run(clean, filter="year>=1970; year<1990")[0]["rows_used"] == 10


@pytest.mark.parametrize(
    ("values", "warning"),
    [
        (noise(8), "only 8 extremes"),
        (noise(30) + np.arange(30) / 4, "rise with time"),
        (np.r_[noise(29), 30], "tail is too light"),
    ],
)
def test_a_doubtful_sample_is_warned_of(run, values, warning):
    assert warning in run({"year": YEARS[: values.size], "max": values})[1]


def test_maxima_without_times_need_their_exposure(run):
    maxima = {"load": noise(40)}
    assert "each row is taken as one year" in run(maxima)[1]
    assert run(maxima, block="12h", days_in_ice_per_year=10)[0]["extremes_per_year"] == 20
    assert run(maxima, observed_days=5, days_in_ice_per_year=10)[0]["extremes_per_year"] == 80


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"column": "lod"}, "did you mean 'load_kn_m'"),
        ({"column": "time"}, "holds no numbers"),
        ({"threshold": 5000}, "the largest is"),
        ({"return_period_years": 1}, "must be above 1"),
        ({"block": "10min"}, "shorter than the time between rows"),
        ({"method": "blocks", "time_column": "none"}, "needs times"),
        ({"method": "blocks", "separator": 0.3}, "separator has no effect"),
        ({"observed_years": 3, "observed_days": 3}, "give it alone"),
        ({"filter": "time>2100-01-01"}, "leaves no row"),
        ({"filter": "bow"}, "column=value"),
    ],
)
def test_bad_input_names_its_mend(given, message):
    with pytest.raises(InputError, match=message):
        study(**given)


@pytest.fixture
def fit_folder(tmp_path):
    results, _ = study(block="12h", distribution="gev", days_in_ice_per_year=12)
    record = make_record("measured_extremes", {}, results, ["Mind the gap."])
    (tmp_path / "results.json").write_text(json.dumps(record))
    return tmp_path, results


def test_a_fit_is_handed_on_in_the_unit_asked_for_with_its_warnings(fit_folder):
    folder, results = fit_folder
    with collect_warnings() as messages:
        fit = load_fit(folder, unit="MN/m")
    level = fit.distribution.isf(1 / (100 * fit.extremes_per_year))
    assert level == pytest.approx(results["return_level"] / 1000)
    assert (fit.block_hours, fit.extremes_per_day) == (12, 2)
    assert "synthetic" in fit.description and "synthetic" in messages[0]
    assert messages[1:] == ["From the fit: Mind the gap."]


def test_a_fit_of_another_quantity_or_another_file_is_refused(fit_folder):
    path = fit_folder[0] / "results.json"
    with pytest.raises(InputError, match="a fit in MPa is needed"):
        load_fit(path, unit="MPa")
    good = path.read_text()
    for text in ("[]", "load\n1\n", good.replace("measured_", ""), good.replace('"scale"', '"s"')):
        path.write_text(text)
        with pytest.raises(InputError, match="holds no fit"):
            load_fit(path)


def test_a_list_of_36_peaks_with_every_other_year_missing_gives_3_6_a_year(run):
    days = pd.date_range("2000-01-01", "2019-12-31")
    dates = np.random.default_rng(1).choice(days[days.year % 2 == 0], 36, replace=False)
    assert pd.DatetimeIndex(dates).year.nunique() == 10
    results, warnings = run({"date": dates, "load": noise(36)}, method="maxima")
    assert results["extremes_per_year"] == pytest.approx(3.6, rel=1e-3)
    assert "no event in 9 years" in warnings


def test_winters_halved_by_missing_calendar_years_are_not_counted_as_years(run):
    results, _ = run(half_missing("alternate years"))
    assert (results["block"], results["exposure_years"]) == ("year", 10)


def test_years_filled_with_zeros_are_warned_of(run):
    _, warnings = run(half_missing("blank").fillna(0), threshold=50)
    assert "stays at 0 for 10 years from line 1829" in warnings


def test_rows_two_years_apart_do_not_silently_cover_the_years_between(run):
    dates = pd.date_range("1990-02-01", periods=15, freq="24MS")
    assert "set observed_years" in run({"date": dates, "load": noise(15)})[1]


def test_drafts_measured_downwards_are_warned_of(run):
    assert "change their sign" in run({"draft_m": -noise(30)})[1]


def test_a_season_across_both_august_and_new_year_is_one_season(run):
    days = pd.date_range("2020-06-01", periods=240)
    assert "has 240 days a season" in run({"date": days, "load": noise(240)}, block="day")[1]
