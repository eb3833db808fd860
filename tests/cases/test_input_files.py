"""What an input file consists of, and what a batch checks before it runs."""

import hashlib
import subprocess
import sys
from pathlib import Path

import pytest

from icelib.cases import make_case
from icelib.errors import InputError, collect_warnings
from icelib.reports.case import fingerprint
from icelib.reports.case_files import read_cases
from icelib.studies import input_digests, input_parts

PARTS = ["c.dbf", "c.prj", "c.shp", "c.shx"]


@pytest.fixture
def charts(tmp_path):
    (folder := tmp_path / "charts").mkdir()
    for name in PARTS:
        (folder / name).write_text(name)
    return folder


def voyage(ice_file):
    return make_case("voyage_risk", {"ice_file": ice_file}, Path())


@pytest.mark.parametrize("given", ["c.shp", "c.shx", "c.prj"])
def test_any_part_of_a_shapefile_stands_for_all(charts, given):
    before = fingerprint(voyage(charts / given), {})
    (charts / "c.dbf").write_text("other ice")
    assert fingerprint(voyage(charts / given), {}) != before


def test_a_linked_chart_keeps_its_name_and_its_parts(charts, tmp_path):
    link = tmp_path / "ice_20240301.shp"
    link.symlink_to(charts / "c.shp")
    assert Path(voyage(link).parameters["ice_file"]).name == link.name
    assert sorted(input_parts(link)) == [name.replace("c.", "ice_20240301.") for name in PARTS]


def test_each_chart_is_named_with_its_hash_also_in_a_linked_folder(charts, tmp_path):
    (season := tmp_path / "season").mkdir()
    (season / "march").symlink_to(charts)
    (season / "back").symlink_to(season)
    expected = {f"march/{name}": hashlib.sha256(name.encode()).hexdigest() for name in PARTS}
    assert input_digests({"ice_file": season})["input_files"] == {"ice_file": expected}


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        (
            "name,study,legs\nKemi route,voyage_risk,200 km open water; 150 km 8/10 0.3 m\n"
            "Oulu route,voyage_risk,100 km open water; 250 km 9/10 0.5 m\n",
            "legs",
            ["200 km open water; 150 km 8/10 0.3 m", "100 km open water; 250 km 9/10 0.5 m"],
        ),
        (
            "name,study,ice_class,sweep_frame_spacing_mm\n"
            "first bow,hull_scantlings,IA Super,400; 500\nsecond bow,hull_scantlings,IA,400; 600\n",
            "frame_spacing_mm",
            [400, 500, 400, 600],
        ),
    ],
)
def test_semicolons_in_the_cells_of_a_case_sheet_are_no_separators(tmp_path, text, name, expected):
    (tmp_path / "cases.csv").write_text(text)
    assert [case.parameters[name] for case in read_cases(tmp_path / "cases.csv")] == expected


def test_a_case_that_is_commented_out_is_named(tmp_path):
    (tmp_path / "cases.csv").write_text("name,study\na,local_pressure\n#2 b,local_pressure\n")
    with collect_warnings() as raised:
        assert [case.name for case in read_cases(tmp_path / "cases.csv")] == ["a"]
    assert raised == ["cases.csv, row 3 (#2 b) starts with #, so it is left out."]


def test_bad_dates_legs_and_profiles_are_listed_with_their_lines(tmp_path):
    (tmp_path / "cases.yaml").write_text(
        "cases:\n"
        "- {name: good, study: local_pressure}\n"
        "- {name: date, study: voyage_risk, inputs: {departure: 1.3.2024}}\n"
        "- {name: legs, study: voyage_risk, inputs: {legs: lots of ice}}\n"
        "- {name: profile, study: voyage_risk, inputs: {profile: big}}\n"
        "- {name: frame, study: ice_class_check, inputs: {profile: big}}\n"
    )
    with pytest.raises(InputError) as refusal:
        read_cases(tmp_path / "cases.yaml")
    places = [line.split(":")[0].strip() for line in str(refusal.value).splitlines()[1:]]
    names = ["date", "legs", "profile", "frame"]
    assert places == [f"line {line}, case {name!r}" for line, name in enumerate(names, start=3)]


def test_evaluate_does_not_pass_through_reports():
    code = "import sys, icelib; icelib.evaluate; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "icelib.cases" in loaded and "icelib.reports" not in loaded
