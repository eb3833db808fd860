"""However a time is split over columns, the clock is the one that was written."""

import numpy as np
import pandas as pd
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.records import open_record

T = pd.date_range("1999-12-20 00:00", periods=600, freq="130min")
LOAD = {"load": np.random.default_rng(0).gumbel(50, 5, T.size).round(2)}
MONTHS = {
    "German": "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
    "French": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "Finnish": "tammikuu helmikuu 3 4 5 6 7 8 9 10 marraskuu joulukuu",
}
MINUTES = 60 * T.hour + T.minute


def split(**formats):
    return {name: T.strftime(spelling) for name, spelling in formats.items()}


def headed(names, formats):
    return split(**dict(zip(names.split(","), formats.split(","), strict=True)))


def month(language):
    return np.array(MONTHS[language].split())[T.month - 1]


FIVE = "%Y,%m,%d,%H,%M"
SPLITS = {
    names: headed(names, formats)
    for names, formats in {
        "iyear,imonth,iday,ihour,imin": FIVE,
        "Year,Month,Day,Hour,Minute": FIVE,
        "yr,mo,dy,hr,mn": FIVE,
        "Y,m,d,h,min": FIVE,
        "År,Månad,Dag,Timme,Minut": FIVE,
        "År,Måned,Dag,Time,Minutt": FIVE,
        "Vuosi,Kuukausi,Päivä,Tunti,Minuutti": FIVE,
        "Jahr,Monat,Tag,Stunde,Minute": FIVE,
        "Année,Mois,Jour,Heure,Minute": FIVE,
        "YYYY,MM,DD,hh,mm": FIVE,
        "obs_year,obs_month,obs_day,Hour (UTC),obs_minute": FIVE,
        "YY,MM,DD,hh,mm": "%y,%m,%d,%H,%M",
        "d,m,y,h,min": "%d,%m,%Y,%H,%M",
        "JJ,MM,AA,Heure": "%d,%m,%y,%Hh%M",
        "JJ,MM,TT,Uhrzeit": "%y,%m,%d,%H:%M",
        "Vuosi,Kk,Pv,Klo": "%Y,%m,%d,%H:%M",
        "Year,m,d,Time": "%Y,%m,%d,%H:%M",
        "Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika]": "%Y,%m,%d,%H.%M",
        "Day,Month,Year,Time": "%d,%b,%Y,%I:%M %p",
        "Hour,Minute,Month,Day,Year": "%H,%M,%B,%d,%Y",
        "year,month,day,time": "%Y,%m,%d,%H%M",
        "year,doy,hhmm": "%Y,%j,%H%M",
        "Year_RTM,Day_RTM,Hour_Minute_RTM": "%Y,%j,%-H%M",
        "Year,Julian day,UTC": "%Y,%j,%H:%M",
        "Jahr,Tag des Jahres,Zeit": "%Y,%j,%H:%M:%S",
        "date,hour": "%Y-%m-%d,%H%M",
        "date,time(UTC)": "%Y%m%d,%H%M%S",
        "Dato,Klokkeslett": "%d.%m.%Y,%H.%M.%S",
        "Datum,Tid (UTC)": "%Y-%m-%d,%H:%M:%S",
        "pvm,klo": "%Y%m%d,%-H%M",
        "Time,Date": "%H:%MZ,%d.%m.%Y",
        "Date,Hour,Min": "%Y-%m-%d,%H,%M",
        "date,reading at": "%Y-%m-%d,%H:%M",
        "MESS_DATUM": "%Y%m%d%H%M",
        "AAAAMMJJHH,MN": "%Y%m%d%H,%M",
        "month,day,time": "%Y-%m,%d,%H:%M",
        "yyyymm,dd,hhmm": "%Y%m,%d,%H%M",
        "Date,Time": "%Y-%m-%d,%Y-%m-%d %H:%M",
        "Date/Time (LST),Year,Month,Day,Time (LST)": "%Y-%m-%d %H:%M,%Y,%m,%d,%H:%M",
        "date,time": "%Y-%m-%d,1899-12-30 %H:%M",
        "Years,Months,Days,Hours,Mins": FIVE,
        "gps_year,gps_month,gps_day,gps_hour,gps_minute": FIVE,
        "År,Mnd,Dato,Time,Min": FIVE,
        "Messjahr,Messmonat,Messtag,Stunden,Minuten": FIVE,
        "YEAR,MO,DA,HR,MN": FIVE,
        "Year,Month of year,Day of month,Hour of day,Minute of hour": FIVE,
        "Date,Time,AM/PM": "%F,%I:%M,%p",
        "Datum,Zeit": "%F,%H:%M Uhr",
        "YYMMDDHHMM": "%y%m%d%H%M",
        "Date (ddmmyy),hhmm": "%d%m%y,%H%M",
        "Year,mmdd,hhmm": "%Y,%m%d,%H%M",
        "Vuosi,Pvm,Kello": "%Y,%d.%m.,%H.%M",
        "Year,Date,Time": "%Y,%d %b,%H:%M",
        "Jahr,Datum,Zeit": "%Y,%d.%m,%H:%M",
        "Date,Time EST": "%F,%H%M",
        "Monat,Tag,Zeit": "%m.%Y,%d,%H:%M",
        "Month,Day,Time": "%m/%Y,%d,%H:%M",
        "logged": "%a %b %d %H:%M:%S %Y",
    }.items()
} | {
    "decimal hours": split(date="%F") | {"hour": (MINUTES / 60).to_numpy().round(7)},
    "fraction of a day": split(date="%F") | {"time": (MINUTES / 1440).to_numpy().round(9)},
    "seconds of the day": split(date="%F") | {"Time (s)": 60 * MINUTES},
    "minutes of the day": split(year="%Y", doy="%j") | {"minute": MINUTES},
    "seconds since the start": split(date="%F") | {"time_s": 7800 * np.arange(T.size)},
    "decimal day": split(year="%Y") | {"DOY": (T.day_of_year + MINUTES / 1440).to_numpy().round(9)},
    "German months": {"Datum": T.strftime("%d. ") + month("German") + T.strftime(" %Y %H:%M")},
    "French months": {"Date": T.strftime("%d ") + month("French") + T.strftime(" %Y %Hh%M")},
    "Finnish months": {"kk": month("Finnish")} | split(pv="%d", vuosi="%Y", klo="%H:%M"),
    "a winter": {"winter": "1999/00"} | split(month="%m", day="%d", time="%H:%M"),
    "a season": {"season": 1999} | split(month="%m", day="%d", time="%H:%M"),
    "milliseconds since 1970": {"timestamp": T.as_unit("ms").astype(int)},
}


def seconds(times):
    return (times - pd.Timestamp(0)).total_seconds().to_numpy()


@pytest.mark.parametrize("columns", SPLITS.values(), ids=SPLITS)
def test_every_split_gives_the_times_that_were_written(read, columns):
    record, warnings = read(columns | LOAD)
    assert (record.column, warnings) == ("load", "")
    np.testing.assert_allclose(record.clock.seconds, seconds(T), atol=0.01, rtol=0)


def test_a_workbook_keeps_its_times_of_day(tmp_path):
    pd.DataFrame({"Date": T.date, "Time": T.time} | LOAD).to_excel(tmp_path / "a.xlsx", index=False)
    assert (open_record(tmp_path / "a.xlsx").clock.seconds == seconds(T)).all()


def test_weeks_start_on_their_monday(read):
    mondays = pd.date_range("2019-11-04", periods=70, freq="7D")
    weeks = {"År": mondays.strftime("%G"), "Vecka": mondays.strftime("%V"), "is_cm": range(70)}
    assert (read(weeks)[0].clock.seconds == seconds(mondays)).all()


def test_seconds_and_milliseconds_are_added(read):
    times = pd.date_range("2024-02-01 23:59:50", periods=T.size, freq="250ms")
    columns = {"time": times.floor("min"), "sec": times.second, "ms": times.microsecond // 1000}
    assert (read(columns | LOAD)[0].clock.seconds == seconds(times)).all()


@pytest.mark.parametrize(
    "columns",
    [
        {"day": (T - T[0]).days, "hour": T.hour, "minute": T.minute},
        {"Day": (T - T[0]).days} | split(Time="%H:%M"),
        {"doy": (T - T[0]).days + 1} | split(time="%H%M"),
        split(doy="%j", time="%H:%M"),
        {"Zeit 1 - Standardmessrate [s]": 7800 * np.arange(T.size)},
    ],
)
def test_a_clock_without_a_year_keeps_its_steps(read, columns):
    clock = read(columns | LOAD)[0].clock
    assert not clock.dated and (np.diff(clock.seconds) == 7800).all()


def test_a_time_of_day_alone_runs_on_past_midnight(read):
    times = pd.date_range("2024-02-01 23:30", periods=T.size, freq="7s")
    for columns in (
        {"Time": times.time},
        {"hh": times.hour, "min": times.minute, "s": times.second},
    ):
        assert (np.diff(read(columns | LOAD, "load")[0].clock.seconds) == 7).all()


@pytest.mark.parametrize(("name", "first_month"), [("Water year", 10), ("Winter", 8), ("Year", 7)])
def test_a_year_that_is_named_after_its_spring_keeps_its_order(read, name, first_month):
    days = pd.date_range("2018-11-20", periods=T.size)
    columns = {name: days.year + (days.month >= first_month), "month": days.month, "day": days.day}
    assert (read(columns | LOAD)[0].clock.seconds == seconds(days)).all()


def test_hours_that_were_measured_are_no_time_of_day(read):
    days = pd.date_range("2020-01-01", periods=T.size // 3).repeat(3)
    lasted = np.random.default_rng(1).integers(1, 20, T.size)
    record, _ = read({"date": days, "ramming hours": lasted} | LOAD, "load")
    assert record.clock.columns == ("date",)


def test_the_hours_1_to_24_end_at_midnight(read):
    columns = {"date": np.repeat(["2020-01-01", "2020-01-02"], 24), "hour": [*range(1, 25)] * 2}
    assert (np.diff(read(columns | {"load": range(48)})[0].clock.seconds) == 3600).all()


@pytest.mark.parametrize(
    ("names", "column", "cell"),
    [
        ("Year,Month,Day,Hour,Minute", "Month", "13"),
        ("Year,Month,Day,Hour,Minute", "Hour", "25"),
        ("Year,Month,Day,Hour,Minute", "Minute", "60"),
        ("Y,m,d,h,min", "m", "0"),
        ("Y,m,d,h,min", "Y", "200"),
        ("Y,m,d,h,min", "d", "30"),
        ("Y,m,d,h,min", "h", "31"),
        ("year,doy,hhmm", "doy", "367"),
        ("year,doy,hhmm", "hhmm", "1275"),
        ("date,time(UTC)", "time(UTC)", "250000"),
        ("Datum,Tid (UTC)", "Tid (UTC)", "24:30:00"),
    ],
)
def test_a_part_out_of_range_is_refused_with_its_line(read, names, column, cell):
    frame = pd.DataFrame(SPLITS[names] | LOAD)
    frame.loc[500, column] = cell  # in February
    with pytest.raises(InputError, match=f"has {cell} on line 502, which is out of range"):
        read(frame, "load")


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        (split(year="%Y", hour="%H"), "hour looks like a part of the time"),
        (split(year="%Y", miesiac="%m", dzien="%d"), "miesiac looks like a part of the time"),
        (split(month="%m", day="%d", hour="%H"), "month looks like a part of the time"),
        ({"date": "2020-01-01", "time": np.arange(T.size) / 50}, "set time_unit"),
        (split(time="%y%m%d%H%M"), "put the spelling in its heading"),
        (split(date="%F", godzina="%H", minute="%M"), "minute looks like a part of the time"),
        ({"sampled": T, "analysed": T[::-1]}, "the time could be sampled or analysed"),
        ({"Time (s)": np.arange(T.size), "Elapsed (h)": np.arange(T.size)}, "the time could be"),
    ],
)
def test_a_clock_in_doubt_is_a_question(read, columns, words):
    with pytest.raises(InputError, match=words):
        read(columns | LOAD, "load")


def test_parts_of_any_name_can_be_listed(read):
    columns = headed("rok,miesiac,dzien,godzina,minuta", FIVE)
    record, warnings = read(columns | LOAD, time_column="rok + miesiac+dzien+godzina+minuta")
    assert (record.clock.seconds == seconds(T)).all() and not warnings
    assert "miesiac looks like a part" in read(columns | LOAD, "load", time_column="rok")[1]
    dated = split(date="%F", godzina="%H") | LOAD
    assert "set time_column to date+godzina" in read(dated, "load")[1]


@pytest.mark.parametrize(
    ("names", "formats"),
    [
        ("date,hh,mm", "%F,%H,%M"),
        ("Year,Month,Date,hr,mn", FIVE),
        ("Year,Date,Time", "%Y,%d.%m.,%R"),
    ],
)
def test_a_listed_part_is_read_by_its_place(read, names, formats):
    record, warnings = read(headed(names, formats) | LOAD, time_column=names.replace(",", "+"))
    assert (record.clock.seconds == seconds(T)).all() and not warnings


def test_a_measurement_with_a_short_name_is_no_part(read):
    days = pd.date_range("2020-01-01", periods=T.size)
    weather = {"date": days, "h": np.arange(T.size) % 90, "min": -3.5, "mm": 2} | LOAD
    record, warnings = read(weather, "load")
    assert (record.clock.columns, warnings) == (("date",), "")


@pytest.mark.parametrize("name", ["AR", "dy", "Tag"])
def test_a_name_that_is_a_time_in_another_language_needs_values_to_match(read, name):
    assert read({name: LOAD["load"][::-1] / 20} | LOAD, "load")[0].clock is None


def test_a_repeated_day_or_a_wind_direction_does_not_move_the_clock(read):
    fast = pd.date_range("2020-01-01", periods=3000, freq="40s")
    columns = {"time": fast, "Day": fast.day, "load": range(3000)}
    assert (read(columns)[0].clock.seconds == seconds(fast)).all()
    wind = SPLITS["Year,Month,Day,Hour,Minute"] | {"dd": np.arange(T.size) % 360} | LOAD
    assert (read(wind, "load")[0].clock.seconds == seconds(T)).all()


def test_a_file_without_a_header_has_its_dates_found(tmp_path):
    (tmp_path / "a.txt").write_text("".join(f"{t:%Y%m%d %H:%M} 1.5\n" for t in T))
    with collect_warnings():
        assert (open_record(tmp_path / "a.txt").clock.seconds == seconds(T)).all()


@pytest.mark.parametrize("heading", ["time [mm:ss]", "Elapsed (min:sec)", "mm:ss"])
def test_minutes_and_seconds_are_not_taken_for_hours_and_minutes(read, heading):
    cells = [f"{s // 60:02}:{s % 60:02}" for s in range(0, 7 * T.size, 7)]
    assert (np.diff(read({heading: cells} | LOAD)[0].clock.seconds) == 7).all()


def test_a_day_behind_a_month_that_never_changes_is_asked_about(read):
    times = pd.date_range("2020-01-01", periods=T.size, freq="h")
    with pytest.raises(InputError, match="Messtag looks like a part of the time"):
        read({"Jahr": times.year, "Messmonat": times.month, "Messtag": times.day} | LOAD, "load")


def test_signs_of_limits_in_a_column_of_their_own_are_warned_of(read):
    signs = np.where(LOAD["load"] > 60, ">", "")
    assert "The column op marks" in read({"time": T, "op": signs} | LOAD)[1]
