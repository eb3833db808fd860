"""The example study of docs/adding-a-study.md, made from that page's own text."""

import re
import sys
from importlib import import_module
from pathlib import Path

import pytest

import icelib
import icelib.views
from icelib import studies
from icelib.shell import StiffenedPanel

PAGE = Path(__file__).parents[1] / "docs" / "adding-a-study.md"
NAME = "dent_check"


@pytest.fixture
def example(tmp_path, monkeypatch):
    files = re.findall(r"^```py\n# (\S+\.py)\n(.*?)^```", PAGE.read_text("utf-8"), re.S | re.M)
    for name, code in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(code, encoding="utf-8")
    for package in (studies, icelib.views):
        folder = tmp_path.joinpath(*package.__name__.split("."))
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    monkeypatch.setattr(studies, "STUDY_NAMES", (*studies.STUDY_NAMES, NAME))
    yield
    for name in [name for name in sys.modules if NAME in name]:
        del sys.modules[name]


def test_the_example_concludes_checks_and_draws(example):
    outcome = icelib.evaluate(NAME, plate_thickness_mm=12, line_load_kn_m=9000)
    expected = StiffenedPanel(12, "HP 260x10", 400, 2.0, 355).plate_capacity_kn_m(25)
    assert outcome.results == {"capacity_kn_m": expected}
    assert (outcome.conclusion, [one.code for one in outcome.warnings]) == ("fail", ["may-tear"])
    assert outcome.files["panel.txt"] == b"12 mm on HP 260x10\n"
    assert [check.verdict for check in studies.published_checks(NAME)] == ["reproduced"]

    views, inputs = import_module(f"icelib.views.{NAME}"), studies.get_study(NAME).parse({})
    assert views.panel(inputs).outcome.conclusion == "pass"
    assert "20 mm plate" in views.sketch(inputs)
