"""Files of every released format must still open, whole. They are never rewritten."""

from pathlib import Path

import pytest

from icelib.cases import make_case
from icelib.errors import collect_warnings
from icelib.records import load_fit
from icelib.reports.case_files import read_cases
from icelib.reports.yaml_files import read_inputs
from icelib.studies.record import parse_record

STORED = Path(__file__).parent / "format_1"


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.stem)
def test_stored_results_give_back_every_input(path):
    case = make_case(path.stem, read_inputs(path, path.stem), STORED)
    assert case.parameters == parse_record(path.read_bytes())["inputs"]


@pytest.mark.parametrize(("name", "count"), [("cases.yaml", 12), ("cases.csv", 6)])
def test_stored_case_files_open(name, count):
    assert len(read_cases(STORED / name)) == count


def test_a_stored_fit_can_be_handed_on():
    with collect_warnings():
        fit = load_fit(STORED / "measured_extremes.json")
    assert (fit.family, fit.count, fit.unit) == ("gumbel", 30, "kN/m")
