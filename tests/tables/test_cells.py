"""A table read column by column gives what the same table gives as a record."""

import json

import numpy as np
import pytest

from icelib.errors import InputError
from icelib.navigation._cells import degrees, read_cells
from icelib.tables import decode_text, open_cells, open_table, parse_times

NAN = np.nan


def cells_of(text):
    return open_cells(text.encode())


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        ("leg;thickness [mm]\na;1.250,5\nb;9999\nc;300\n", [1.2505, NAN, 0.3]),
        ('leg,thickness_cm\na,"1,250.5"\nb,-999\nc,n/a\n', [12.505, NAN, NAN]),
        ("leg,thickness\n,cm\na,50\nb,70\nc,−1\n", [0.5, 0.7, -0.01]),
        ("leg,thickness (ft)\na,1\nb,2\nc,NaN\n", [0.3048, 0.6096, NAN]),
        ("leg,thickness [in]\na,10\nb,20\nc,-\n", [0.254, 0.508, NAN]),
    ],
)
def test_a_column_has_one_reading_as_a_record_and_as_ice(tmp_path, text, metres):
    (tmp_path / "t.csv").write_text(text, encoding="utf-8")
    record, cells = open_table(tmp_path / "t.csv"), cells_of(text)
    (column,) = cells.named("thickness")
    np.testing.assert_allclose(cells.quantity(column, "m"), metres)
    np.testing.assert_array_equal(cells.numbers(column), record.frame[column])
    assert cells.unit(column) == record.reading.units[column]
    assert cells.unused() == ["leg"]


def test_a_cells_own_unit_beats_the_headings():
    cells = cells_of("length_km,h\n10 nm,50 cm\n999,0.7\n5,2 ft\n")
    assert cells.quantity("length_km", "km", within=(0, 5e4)).tolist() == [18.52, 999, 5]
    assert cells.quantity("h", "m", assumed="m").tolist() == [0.5, 0.7, 0.6096]
    with pytest.raises(InputError, match="h has no unit"):
        cells.quantity("h", "m")
    with pytest.raises(InputError, match="line 2 has '5 kN'"):
        cells_of("a,h\n1,5 kN\n2,3\n").quantity("h", "m", assumed="m")


def test_a_doubtful_comma_is_settled_by_the_range_or_refused():
    cells = cells_of("a;h\n1;1,250\n2;2\n")
    assert cells.numbers("h", within=(0, 12)).tolist() == [1.25, 2]
    with pytest.raises(InputError, match="thousands or decimals"):
        cells.numbers("h", within=(0, 5e4))
    with pytest.raises(InputError, match="thousands separator"):
        cells.number("1,250")


def test_codes_and_rows_left_out_are_named():
    cells = cells_of("name,km\nA,1\n# B,2\nC,9999\nD,3\n")
    cells.numbers("km")
    left_out, coded = cells.notes()
    assert "line 3" in left_out and "9999" in coded


@pytest.mark.parametrize(
    ("rows", "names"),
    [
        ("A,1,2\n#2 strait,3,4\nB,5,6\n", ["A", "#2 strait", "B"]),
        ("#1,1,2\n#2,3,4\n#3,5,6\n", ["#1", "#2", "#3"]),
        ("#A,1,2\n#B,3,4\n", ["#A", "#B"]),
        ('A,1,2\n#2,3,"4,5"\nB,5,6\n', ["A", "#2", "B"]),
        ("A,1,2\n#2,3\nB,5,6\n", ["A", "#2", "B"]),
        ("A,1,2\n# 2 legs were cut\nB,5,6\n", ["A", "B"]),
    ],
)
def test_rows_that_start_with_a_hash_are_data_where_they_are_data(tmp_path, rows, names):
    (tmp_path / "t.csv").write_text("name,x,y\n" + rows)
    assert open_table(tmp_path / "t.csv").frame["name"].tolist() == names
    assert open_cells(tmp_path / "t.csv").frame["name"].tolist() == names


@pytest.mark.parametrize(
    "text",
    [
        "name,study,legs\nKemi route,v,200 km open water; 150 km 8/10 0.3 m\n"
        "Oulu route,v,100 km open water; 250 km 9/10 0.5 m\n",
        "name,study,class,sweep\nfirst bow,h,IA Super,400; 500\nsecond bow,h,IA,400; 600\n",
    ],
)
def test_spaces_within_cells_are_no_separator(text):
    cells = cells_of(text)
    assert list(cells.frame)[:2] == ["name", "study"] and len(cells.frame) == 2


CLOCKS = {
    "ERDDAP": "time,latitude,conc\nUTC,degrees_north,1\n2024-03-01T00:00:00Z,72,1\n"
    "2024-03-01T12:00:00Z,73,1\n",
    "Unix": "timestamp,lat\n1709251200,72\n1709294400,73\n",
    "milliseconds": "time,lat\n1709251200000,72\n1709294400000,73\n",
    "offset": "time,lat\n2024-02-29T19:00-05:00,72\n2024-03-01T07:00-05:00,73\n",
    "offset apart": "date,time,lat\n2024-02-29,19:00-05:00,72\n2024-03-01,07:00-05:00,73\n",
    "named zone": "time,lat\n2024-03-01 02:00 EET,72\n2024-03-01 14:00 EET,73\n",
    "zone in the heading": "Time (UTC+2),lat\n2024-03-01 02:00,72\n2024-03-01 14:00,73\n",
    "any name": "seen,lat\n2024-03-01 00:00 UTC,72\n2024-03-01 12:00 UTC,73\n",
    "AIS": "mmsi,msgtime,ETA\n1,2024-03-01T00:00Z,2024-04-01\n1,2024-03-01T12:00Z,2024-04-01\n",
    "commented heading": "# Timestamp,lat\n01.03.2024 00:00:00,72\n01.03.2024 12:00:00,73\n",
    "planned": "ETA,lat\n2024-03-01 00:00,72\n2024-03-01 12:00,73\n",
    "two clocks": "date,time local,time UTC\n2024-03-01,02:00,00:00\n2024-03-01,14:00,12:00\n",
    "parts": "year,month,day,hour,lat\n2024,3,1,0,72\n2024,3,1,12,73\n",
    "hhmm": "date,time,lat\n2024-03-01,0000,72\n2024-03-01,1200,73\n",
    "JSON": '[{"datetime": "2024-03-01 00:00", "at": {"y": 7}}, {"datetime": "2024-03-01 12:00"}]',
    "JSON lines": '{"time": 1709251200, "lat": 72}\n{"time": 1709294400, "lat": 73}\n',
}


@pytest.mark.parametrize("text", CLOCKS.values(), ids=CLOCKS)
def test_times_are_in_utc_however_they_are_written(text):
    assert cells_of(text).times().astype(str).tolist() == [
        "2024-03-01T00:00:00",
        "2024-03-01T12:00:00",
    ]


def test_times_without_a_date_are_named_as_unused():
    cells = cells_of("time,lat\n10:00,72\n11:00,73\n")
    assert cells.times() is None and "no date" in cells.notes()[0]
    angles = cells_of("Lat,Min,Sec\n72,1,0\n73,2,0\n")
    assert angles.times() is None and not angles.notes()


def test_other_dates_make_no_clock():
    assert cells_of("created,lat\n2024-03-02,72\n2024-03-01,73\n").times() is None
    two = cells_of("seen,sent\n2024-03-01,2024-04-01\n2024-03-02,2024-04-02\n")
    assert two.times() is None and "seen, sent" in two.notes()[0]


def test_typed_times_are_in_utc():
    times = parse_times(["2024-03-01T21:00:00-05:00", "2024030202", "1709344800000", "soon"])
    assert times.astype(str).tolist() == ["2024-03-02T02:00:00"] * 3 + ["NaT"]


def test_json_is_a_record_too(tmp_path):
    table = {
        "columnNames": ["n", "load"],
        "columnUnits": [None, "kN"],
        "rows": [[1, 1.234], [2, None]],
    }
    (tmp_path / "t.json").write_text(json.dumps({"table": table}))
    found = open_table(tmp_path / "t.json")
    np.testing.assert_array_equal(found.frame["load"], [1.234, NAN])
    assert found.reading.units == {"load": "kN"}
    with pytest.raises(InputError, match="not one list of records"):
        cells_of('{"a": 1}')


@pytest.mark.parametrize("name", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_text_is_the_same_in_any_unicode(name):
    assert decode_text("72°30′ −1 å\r\n".encode(name)) == "72°30′ −1 å\n"


@pytest.mark.parametrize(
    "line",
    [
        "1 72°30.0'N 065°00.0'W",
        "12 72 30.0N 065 00.0W",
        "#1 72 30.0N 065 00.0W",
        "1 72.5N 65.0W",
        "72 30.0N 065 00.0W",
        "72 30N 065W",
    ],
)
def test_a_waypoints_number_is_no_part_of_its_latitude(line):
    assert degrees(read_cells(line.encode()).frame["latitude"].tolist(), "NS").tolist() == [72.5]
