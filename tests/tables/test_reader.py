"""A file as people really save it gives the same table as a clean one."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from icelib.errors import IcelibWarning, InputError
from icelib.tables import MAX_BYTES, find_column, open_table, read_number, read_table

TIMES = pd.to_datetime(["2020-01-05 06:30", "2020-01-13 18:00", "2020-02-01 00:00"])
LOADS = [1234.5, -7.25, 80.0]
SITES = ["Luleå", "Kemi Ajos", "Oulu"]
ROWS = "2020-01-05 06:30,Luleå,1234.5\n2020-01-13 18:00,Kemi Ajos,-7.25\n2020-02-01 00:00,Oulu,80\n"
HEADER = "time,site,load\n"
CLEAN = HEADER + ROWS
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "record.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


SAME_TABLE = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "decomposed accents": CLEAN.replace("å", "a\u030a"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": GERMAN,
    "separator line": "sep=;\n" + GERMAN,
    "thousands by point": GERMAN.replace("1234", "1.234"),
    "thousands by space": GERMAN.replace("1234", "1\u00a0234"),
    "thousands by comma": CLEAN.replace("1234.5", '"1,234.5"'),
    "true minus": CLEAN.replace("-7", "−7"),
    "title": "Bow frame 134, starboard\nDepth,12\n\n" + CLEAN,
    "title of three parts": "Kemira, bow, 1985\n" + CLEAN,
    "padded title": "Loads,,\n,,\n" + CLEAN + ",,\n",
    "comments": '# a 12" gauge, port\n' + HEADER + "# restart\n" + ROWS,
    "commented header": "# loads\n# " + CLEAN,
    "units row": HEADER + "UTC,,kN/m\n" + ROWS,
    "bracketed units": HEADER + "[-],[-],[furlong]\n" + ROWS,
    "logger": '"TOA5","x","1","2","3"\n' + HEADER + '"TS","","kN/m"\n"","Smp","Max"\n' + ROWS,
    "blank rows": CLEAN.replace("\n", "\n\n"),
    "stray spaces": CLEAN.replace(",", " , "),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "all quoted": re.sub(r"([^,\n]+)", r'"\1"', CLEAN),
    "aligned": CLEAN.replace(",", "    "),
    "spaces": CLEAN.replace("Kemi Ajos", '"Kemi Ajos"').replace(",", " "),
    "header repeated": CLEAN.replace("2020-02", HEADER + "2020-02"),
    "units in cells": HEADER + ROWS.replace("\n", " kN\n"),
}


@pytest.mark.parametrize("content", SAME_TABLE.values(), ids=SAME_TABLE)
def test_every_spelling_gives_the_clean_table(saved, content):
    frame = read_table(saved(content))
    assert frame.to_dict("list") == {"time": list(TIMES), "site": SITES, "load": LOADS}


@pytest.mark.parametrize("kind", ["excel", "parquet"])
def test_excel_and_parquet_are_told_by_content(tmp_path, kind):
    frame = pd.DataFrame({"time": TIMES, "site": SITES, "load": [1.234, 12.5, 1e-7]})
    path = tmp_path / f"upload.{'xlsx' if kind == 'excel' else kind}"
    getattr(frame, f"to_{kind}")(path, index=False)
    assert read_table(path.rename(tmp_path / "upload")).to_dict("list") == frame.to_dict("list")


def test_a_workbook_passes_over_notes_and_names_other_tables(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    for name, size in (("Bow", 1), ("Stern", 2)):
        sheet = book.create_sheet(name)
        for row in (
            ["Loads"],
            [],
            [None, "year", "load"],
            *([None, 2000 + i, size] for i in range(3)),
        ):
            sheet.append(row)
    book.save(path := tmp_path / "loads.xlsx")
    with pytest.warns(IcelibWarning, match="Bow was read, not Stern"):
        assert read_table(path)["load"].tolist() == [1, 1, 1]
    stern = open_table(path, sheet="stern")
    assert (stern.frame["load"].tolist(), stern.lines.tolist()) == ([2, 2, 2], [4, 5, 6])


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%d %H:%M:%S.%f+02:00",
        "%Y/%m/%d %H:%M",
        "%d.%m.%Y %H.%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%y %H:%M",
        "%B %d, %Y %H:%M",
        "%Y%m%d%H%M",
        "%a, %d %b %Y %H:%M:%S GMT",
        "%Y-%m-%d-%H-%M",
    ],
)
def test_usual_date_spellings(saved, spelling):
    text = "time;x\n" + "".join(f"{time:{spelling}};1\n" for time in TIMES)
    assert read_table(saved(text))["time"].tolist() == list(TIMES)


def test_summer_time_offsets_are_turned_to_utc(saved):
    frame = read_table(saved("t,x\n2020-03-29T01:00+01:00,1\n2020-03-29T03:00+02:00,2\n"))
    assert frame["t"].diff().iloc[1] == pd.Timedelta(hours=1)


def test_serial_dates_count_from_the_spreadsheet_epoch(saved):
    assert read_table(saved("date,x\n43835.25,1\n"))["date"][0] == pd.Timestamp("2020-01-05 06:00")


@pytest.mark.parametrize(
    ("text", "option", "readings"),
    [
        ('x\n"1,234"\n"5,678"\n', "decimal", {",": 1.234, ".": 1234}),
        ("x;y\n1.234;1\n567;2\n", "decimal", {",": 1234, ".": 1.234}),
        ("1,5\n2,25\n", "decimal", {",": 1.5, ".": 1}),
        ("x,y\n01/02/2020,1\n", "day_first", {True: TIMES[2], False: pd.Timestamp(2020, 1, 2)}),
    ],
)
def test_what_is_ambiguous_is_refused_until_an_option_settles_it(saved, text, option, readings):
    with pytest.raises(InputError, match=f"set {option}"):
        read_table(saved(text))
    for choice, first in readings.items():
        assert read_table(saved(text), **{option: choice}).iloc[0, 0] == first


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("load\n1,5\n2,25\n3\n", {"load": [1.5, 2.25, 3]}),
        ("Ice load\n1.5\n2.5\n", {"Ice load": [1.5, 2.5]}),
        ("1.5\n2.5\n", {"column_1": [1.5, 2.5]}),
        ("1990 4.5\n1991 5\n", {"column_1": [1990, 1991], "column_2": [4.5, 5]}),
        ("year max\n1990 4,5\n1991 5,25\n", {"year": [1990, 1991], "max": [4.5, 5.25]}),
        ("x (m) y (m)\n0 1\n2 3\n", {"x (m)": [0, 2], "y (m)": [1, 3]}),
        ("x;y\n1,234;0,5\n", {"x": [1.234], "y": [0.5]}),
        ("x,y\n1.234,2\n", {"x": [1.234], "y": [2]}),
        ("x,x\n1,2\n", {"x": [1], "x (2)": [2]}),
        (",x\n0,2\n1,3\n", {"column_1": [0, 1], "x": [2, 3]}),
        ("year,1,2\n1990,3,4\n1991,5,6\n", {"year": [1990, 1991], "1": [3, 5], "2": [4, 6]}),
        ("Load, kN\n1,5\n2\n3,5\n4\n", {"Load, kN": [1.5, 2, 3.5, 4]}),
        ("#YY MM WVHT\n#yr mo m\n1996 01 1.5\n", {"YY": [1996], "MM": [1], "WVHT": [1.5]}),
        ("% x y\n1.0D+02 2\n", {"x": [100], "y": [2]}),
    ],
)
def test_small_and_bare_tables(saved, text, expected):
    assert read_table(saved(text)).to_dict("list") == expected


@pytest.mark.parametrize("first", ["NaN", "inf", "#DIV/0!", "about 9.5"])
def test_a_spoilt_first_value_is_not_taken_for_the_header(saved, first):
    frame = open_table(saved(f"load\n{first}\n1.5\n2.5\n")).frame
    np.testing.assert_array_equal(frame["load"], [np.nan, 1.5, 2.5])


def test_missing_coded_and_unreadable_cells_are_counted(saved):
    cells = ["1", "", "n/a", "-999", "9999", "2", "fault", "3", "4"]
    path = saved("i,x\n" + "".join(f"{i},{cell}\n" for i, cell in enumerate(cells)))
    column = open_table(path).reading.columns["x"]
    assert (column.missing, column.coded, column.unreadable) == (2, 2, 1)
    with pytest.warns(IcelibWarning) as caught:
        assert read_table(path)["x"].dropna().tolist() == [1, 2, 3, 4]
    assert "-999, 9999" in str(caught[0].message) and "'fault' on line 8" in str(caught[1].message)


def test_a_plausible_999_is_kept_and_pointed_out(saved):
    path = saved("x\n700\n999\n850\n")
    table = open_table(path)
    assert table.frame["x"].max() == 999 and "kept as measured" in table.reading.concerns()[0]
    assert open_table(path, missing_codes=[999]).frame["x"].max() == 850


def test_text_mode_keeps_cells_lines_and_the_decimal_mark(saved):
    text = 'Cases\nname;study;x\n\n007;"two\nlines";\nNA;b;1,5\nc;d;1,234\n'
    table = open_table(saved(text), text=True)
    rows = [["007", "two\nlines", ""], ["NA", "b", "1,5"], ["c", "d", "1,234"]]
    assert table.frame.to_numpy().tolist() == rows
    assert (table.lines.tolist(), table.reading.decimal) == ([4, 6, 7], ",")
    assert read_number("1,234", table.reading.decimal) == 1.234


def test_a_file_in_two_encodings_opens_with_a_warning(saved):
    content = "site,x\nLuleå,1\nLuleå,2\n".encode() + "Luleå,3\n".encode("cp1252")
    with pytest.warns(IcelibWarning, match="save it as UTF-8"):
        assert read_table(saved(content))["x"].tolist() == [1, 2, 3]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("x,y\n1,2\n3,4\n5,6,7\n8,9\n", "line 4 has more cells"),
        ("year,max\n1990,4,5\n1991,5,25\n1992,3,5\n", "line 2 has more cells"),
        ('x,y\n1,2\n3,"4\n5,6\n', "line 3 is not closed"),
        ("t,x\n13/01/2020,1\n14/01/2020,1\n01/15/2020,1\n", "day first"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not text"),
        (b"PK\x03\x04broken", "not a readable"),
        (b"PAR1broken", "not a Parquet"),
        (b"\xd0\xcf\x11\xe0", "save it as .xlsx"),
        ("," * 3000 + "1", "the limit is"),
    ],
)
def test_faults_are_named(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_table(saved(content))


def test_a_missing_file_a_folder_and_an_oversized_file_are_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    for name, message in (("big.csv", "1 GB"), ("none.csv", "no such file"), (".", "no such file")):
        with pytest.raises(InputError, match=message):
            read_table(tmp_path / name)


def test_columns_are_found_in_any_case_and_without_their_unit():
    columns = ["Time", "LOAD_KN_M", "Wave height (m)"]
    found = [find_column(columns, name) for name in ("time", "load", "wave_height_m")]
    assert found == columns
    with pytest.raises(InputError, match="could be h_m or h_cm"):
        find_column(["h_m", "h_cm"], "h")


PIECES = ["1", "2.5", "-999", "x", ",", ";", "\t", " ", "\n", "\n", '"', "#", "2020-01-13", "1e999"]


@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_any_text_gives_a_table_or_a_message(tmp_path_factory, pieces):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("".join(pieces))
    try:
        table = open_table(path)
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert len(table.frame) == len(table.lines) > 0


@pytest.mark.parametrize("marks", ["###", "A#B"])
def test_rows_named_with_a_number_sign_are_data(saved, marks):
    rows = "".join(f"{mark}{i},{load}\n" for i, mark, load in zip("123", marks, LOADS, strict=True))
    frame = read_table(saved(f"# 3 rams\nram,load\n{rows}# 2 gauges failed\n"))
    assert frame["load"].tolist() == LOADS


@pytest.mark.parametrize(
    ("more", "count"),
    [
        ("#2020-02-02 00:00,Oulu,900\n", 1),
        ("Total,,1307.25\n", 1),
        ("Total,,1307.25\nMean,,435.75\nMax,,1234.5\nMin,,-7.25\nSt. dev.,,693\n", 5),
    ],
)
def test_comments_and_totals_that_hold_numbers_are_left_out_and_told(saved, more, count):
    with pytest.warns(IcelibWarning, match=f"comments or totals: {count}, the first on line 5"):
        assert read_table(saved(CLEAN + more))["load"].tolist() == LOADS


def test_a_number_is_not_moved_into_the_empty_cell_before_it(saved):
    with pytest.raises(InputError, match="line 3 lacks a cell"):
        read_table(saved("a  b  c\n1  2  3\n4     6\n7  8  9\n"))


def test_years_can_head_the_columns(saved):
    frame = read_table(saved("station,2019,2020\nKemi,71,64\nOulu,58,49\n"))
    assert frame["2020"].tolist() == [64, 49]


def test_a_time_zone_name_leaves_the_clock_as_written(saved):
    assert read_table(saved(re.sub(r"(:\d\d),", r"\1 EET,", CLEAN)))["time"].tolist() == list(TIMES)


def test_codes_are_found_in_single_precision(tmp_path):
    pd.DataFrame({"load": np.float32([10.1, -999.9, 30])}).to_parquet(tmp_path / "record")
    with pytest.warns(IcelibWarning, match="-999.9"):
        assert read_table(tmp_path / "record")["load"].dropna().tolist() == [10.1, 30]


def test_a_flag_in_most_rows_leaves_the_column_one_of_numbers(saved):
    with pytest.warns(IcelibWarning, match="left out: 9"):
        frame = read_table(saved("load\n1\n2\n3\n" + "ERR\n" * 9 + "4\n5\n6\n"))
    assert frame["load"].sum() == 21


def test_a_repeated_lone_negative_number_may_be_a_code(saved):
    with pytest.warns(IcelibWarning, match="holds -9, kept as measured"):
        read_table(saved("load\n12\n-9\n30\n-9\n"))


def test_letters_of_another_code_page_are_warned_of(saved):
    path = saved("station,load\nДиксон,12\nТикси,30\n".encode("cp1251"))
    with pytest.warns(IcelibWarning, match="set encoding"):
        assert read_table(path)["load"].tolist() == [12, 30]
    assert read_table(path, encoding="cp1251")["station"].tolist() == ["Диксон", "Тикси"]
