"""Every value knows its origin, and a rerun replays only what the user gave."""

import json
import re
import shutil
from pathlib import Path

import pytest

from icelib.cases import conclude, make_case, rerun
from icelib.cli import run_command
from icelib.errors import collect_warnings
from icelib.resources import shipped
from icelib.studies import get_study, plain, run_record
from icelib.views import _parameters, fragments

PC5 = shipped("data", "ships", "pc5_research_ship.yaml")
TANKER = shipped("data", "ships", "ia_super_tanker.yaml")
STUDY = get_study("ice_class_check")


@pytest.fixture
def ship(tmp_path):
    return Path(shutil.copy(PC5, tmp_path / "ship.yaml"))


def make_heavier(ship):
    text = ship.read_text("utf-8").replace("ice_class: PC5", "ice_class: PC3")
    ship.write_text(re.sub(r"displacement_t: \d+", "displacement_t: 16000", text), "utf-8")


def stored(study, old=False, **given):
    inputs, outcome = conclude(study, make_case(study, given, Path()).parameters)
    record = json.loads(json.dumps(run_record(get_study(study), inputs, outcome, ())))
    return {k: v for k, v in record.items() if not (old and k == "input_origins")}


def values(study, given):
    return plain(get_study(study).parse(given).model_dump())


def test_each_kind_of_origin_is_stored_and_shown(ship):
    ship.write_text(re.sub(r".*effective_protection.*\n", "", TANKER.read_text("utf-8")), "utf-8")
    record = stored(STUDY.name, ship_file=ship, span_m=2.0)
    expected = {
        "span_m": "user",  # although it equals the default
        "displacement_t": "file",
        "bow_stations": "derived",
        "effective_protection": "default",
        "target_beta": "default",
    }
    assert {name: record["input_origins"][name] for name in expected} == expected
    assert record["input_supplied_by"].keys() & expected == {"displacement_t", "bow_stations"}
    rows = dict(
        re.findall(
            r'title="(\w+)".*?class="tag [^"]*">([^<]*)', fragments._run_inputs(STUDY, record)
        )
    )
    shown = ["user", "ship file", "derived from ship file", "default", "default"]
    assert [rows[name] for name in expected] == shown


@pytest.mark.parametrize("old", [False, True], ids=["with origins", "from 0.2"])
def test_a_rerun_reads_an_edited_ship_again_and_says_so(ship, old):
    record = stored("hull_scantlings", old, ship_file=ship, service_years=12)
    make_heavier(ship)
    case, changes = rerun("hull_scantlings", record, ship.with_name("results.json"), {})
    fresh = {"ship_file": str(ship), "service_years": 12}
    assert case.parameters == fresh
    assert conclude("hull_scantlings", case.parameters)[1].conclusion == "fail"
    assert "ship.yaml has changed" in changes[0] and "ice_class (PC5, now PC3)" in changes[1]
    assert bool(case.warnings) == old


@pytest.mark.parametrize("old", [False, True], ids=["with origins", "from 0.2"])
def test_a_rerun_with_another_ship_keeps_nothing_of_the_first(ship, old):
    record = stored(STUDY.name, old, ship_file=ship)
    case, _ = rerun(STUDY.name, record, Path("results.json"), {"ship_file": str(TANKER)})
    assert values(STUDY.name, case.parameters) == values(STUDY.name, {"ship_file": TANKER})


@pytest.mark.parametrize("old", [False, True], ids=["with origins", "from 0.2"])
def test_a_rerun_with_the_same_files_is_the_same_case_and_says_nothing(old):
    typed = {"span_m": STUDY.specs["span_m"].default, "power_kw": 7777.0, "ship_file": str(TANKER)}
    assert STUDY.supplied(typed)["span_m"] != typed["span_m"]
    record = stored(STUDY.name, old, **typed)
    case, changes = rerun(STUDY.name, record, Path("results.json"), {})
    assert (case.parameters, changes, case.warnings) == (typed, [], ())


def test_the_report_of_an_old_rerun_carries_what_changed(ship, tmp_path, capsys):
    path = tmp_path / "results.json"
    path.write_text(json.dumps(stored("plate_optimisation", True, ship_file=ship)))
    ship.write_text(ship.read_text("utf-8") + "# revised\n", "utf-8")
    out = tmp_path / "out"
    assert run_command(["run", "plate_optimisation", "-f", str(path), "--out", str(out)]) == 0
    record = json.loads((out / "results.json").read_bytes())
    assert any("ship.yaml has changed" in warning for warning in record["warnings"])
    assert "default_replaced" not in record["warning_codes"]
    assert [k for k, origin in record["input_origins"].items() if origin == "user"] == ["ship_file"]


def in_notebook(*cells):
    """The inputs and warnings after these cells, of which the first lists the defaults."""
    listing = "".join(f"{name} = {spec.default!r}\n" for name, spec in STUDY.specs.items())
    listing = listing.replace("ship_file = None", f"ship_file = {str(TANKER)!r}")
    history = [cell.replace("LISTING", listing) for cell in cells]
    parameters = {"_ih": history}
    for cell in history:
        exec(cell, parameters)
    with collect_warnings() as raised:
        inputs = STUDY.parse(_parameters._given(STUDY, parameters))
        _parameters.warn_of_replaced(STUDY, parameters, inputs)
    return inputs, " ".join(raised)


@pytest.mark.parametrize(
    "cells",
    [
        ["LISTING", "span_m = 2.0"],
        ["LISTING\nspan_m = 2"],
        ["LISTING", "# Parameters\nspan_m = 2.0"],
        [f"ship_file = {str(TANKER)!r}\nspan_m = 2.0"],
    ],
)
def test_a_default_that_is_surely_typed_wins_over_the_ship(cells):
    inputs, said = in_notebook(*cells)
    assert (inputs.span_m, inputs.origins["span_m"]) == (2.0, "user")
    assert "span_m" not in said and inputs.origins["displacement_t"] == "file"


def test_a_default_in_the_listing_gives_way_with_a_warning():
    inputs, said = in_notebook("span_m = 2.0", "LISTING")
    assert inputs.span_m == 2.4 and "span_m is 2.4" in said
