"""The time observed, on records in which it is known by construction."""

import numpy as np
import pandas as pd
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.records import take_extremes

RNG = np.random.default_rng(0)
TIMES = pd.date_range("2020-01-01", periods=60 * 144, freq="10min")
LOADS = RNG.gumbel(30, 5, TIMES.size).round(1)
ROW = np.arange(TIMES.size)


def taken(record, **choices):
    with collect_warnings() as raised:
        choices = {"threshold": 40, "decluster_hours": 0} | choices
        return take_extremes(record, **choices), " ".join(raised)


def at(*minutes):
    return np.isin(TIMES.minute, minutes)


@pytest.mark.parametrize(
    ("held", "days"),
    [
        (at(0), 60),
        (at(40, 50), 60),
        (at(10, 20, 40, 50), 60),
        (ROW % 2 == 1, 60),
        (at(0) & (TIMES.hour % 6 == 0), 60),
        (at(0) | (TIMES.month == 2), 60),
        (at(30) & ((TIMES.day <= 10) | (TIMES.day > 20)), 40),
        (at(40, 50) & ((TIMES.day <= 10) | (TIMES.day > 20)), 40),
        (at(0) & (TIMES.month == 2), 29),
        (RNG.random(ROW.size) < 0.7, 42),
        (RNG.random(ROW.size) < 0.4, 24),
        (TIMES.hour < 8, 20),
    ],
)
def test_a_slower_channel_is_observed_and_lost_values_are_not(read, held, days):
    record, _ = read({"time": TIMES, "wind": 5, "load": np.where(held, LOADS, np.nan)}, "load")
    assert taken(record, threshold=32)[0].observed_days == pytest.approx(days, rel=0.03)


@pytest.mark.parametrize("mark", ["<35", "< 35", "<=35", "≤35,0"])
def test_a_censored_cell_was_observed(read, mark):
    record, warnings = read({"time": TIMES, "load": np.where(LOADS < 35, mark, LOADS.astype(str))})
    sample, _ = taken(record)
    assert (sample.observed_days, warnings) == (60, "")
    assert sample.values.tolist() == LOADS[LOADS > 40].tolist()
    with pytest.raises(InputError, match="move it to 35"):
        taken(record, threshold=30)
    hourly = {"threshold": None, "decluster_hours": None, "block": "1h"}
    assert "known only to be milder" in taken(record, **hourly)[1]


@pytest.mark.parametrize(
    ("word", "warned"), [("calm", ""), ("<LOD", ""), ("Trace", ""), ("OVER", "largest loads")]
)
def test_a_word_for_too_little_or_too_much_was_observed(read, word, warned):
    record, warnings = read({"time": TIMES, "load": np.where(LOADS < 30, word, LOADS.astype(str))})
    assert taken(record)[0].observed_days == 60 and warned in warnings


@pytest.mark.parametrize(("extreme", "mark"), [("high", ">55"), ("low", "<-55")])
def test_a_cell_past_the_range_is_kept_at_its_limit_and_warned_of(read, extreme, mark):
    sign = 1 if extreme == "high" else -1
    cells = np.where(np.greater(LOADS, 55), mark, (sign * LOADS).astype(str))
    record, _ = read({"time": TIMES, "load": cells}, extreme=extreme)
    sample, warnings = taken(record, threshold=sign * 40)
    assert sample.values.tolist() == (sign * np.minimum(LOADS[LOADS > 40], 55)).tolist()
    assert "unsafe side" in warnings


SPEED = np.where(ROW // 50 % 4 == 0, 8.5, 2.5)
BESIDE = {
    "ship_speed_kn": SPEED,
    "ice": np.where(SPEED > 5, "old", "young"),
    "ramming": 1 * (SPEED > 5),
    "Kvalitet": np.where(SPEED > 5, "G", "Y"),
    "frame": np.where(ROW.size / 4 > ROW, 40, 41),
    "zone": np.where(ROW // 2160 == 1, "pack", "open"),
    "gust": np.where(SPEED > 5, "45", "<31"),
}


@pytest.mark.parametrize(
    ("condition", "days"),
    [
        ("ship_speed>5", 60),
        ("ice=old", 60),
        ("ramming=1", 60),
        ("load>38", 60),
        ("zone=pack", 60),
        ("gust>40", 60),
        ("gust<40", 60),
        ("Kvalitet=G", 15),
        ("frame=40", 15),
        ("time<2020-01-16", 15),
        ("time<2020-01-16; ship_speed>5", 15),
    ],
)
def test_a_filter_on_a_measurement_leaves_the_time_observed(read, condition, days):
    record, _ = read({"time": TIMES, "load": LOADS} | BESIDE, "load", filter=condition)
    sample, warnings = taken(record)
    assert sample.observed_days == pytest.approx(days, rel=0.02)
    assert ("count as time observed" in warnings) == (days == 60 or ";" in condition)


def test_a_filter_on_a_slower_channel_is_warned_of(read):
    columns = {"time": TIMES, "speed": np.where(at(0, 30), SPEED, np.nan), "load": LOADS}
    assert "cannot judge the 67%" in read(columns, "load", filter="speed>5")[1]


def test_years_that_a_filter_passes_over_are_still_years(read):
    columns = {"year": range(1980, 2020), "frost": np.arange(40) % 2 + 0.5, "load": LOADS[:40]}
    record, _ = read(columns, "load", filter="frost>1")
    sample, _ = taken(record, threshold=None, decluster_hours=None)
    assert (sample.values.size, sample.years) == (20, 40)


QUIET = np.where(ROW % 400 == 7, LOADS, 0)


@pytest.mark.parametrize(
    "columns",
    [
        {"season": 2000 + ROW // 1000, "load": LOADS},
        {"date": TIMES.date, "site": "A", "load": LOADS},
        {"time_s": ROW // 10, "load": QUIET},
    ],
)
def test_equal_values_on_a_coarse_clock_are_no_repeats(read, columns):
    assert read(columns)[0].values.size == ROW.size


def test_downloads_that_overlap_are_repeats_also_among_several_stations(read):
    both = pd.concat(pd.DataFrame({"time": TIMES, "station": s, "load": LOADS + s}) for s in (1, 2))
    record, warnings = read(pd.concat([both, both[:500]]))
    assert record.values.size == len(both) and "left out: 500" in warnings


def test_the_choices_are_checked_without_a_study(read):
    record, _ = read({"time": TIMES, "load": LOADS})
    for choices, words in (({"block": "fortnight"}, "unknown block"), ({"gap_days": -1}, "above")):
        with pytest.raises(InputError, match=words):
            take_extremes(record, **choices)
