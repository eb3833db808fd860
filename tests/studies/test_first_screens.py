"""What every study owes its reader: a short plain answer, a sketch, and its model in the open."""

import json
import re
import subprocess
import sys
from importlib import import_module
from xml.etree import ElementTree

import pytest

from icelib.errors import collect_warnings
from icelib.resources import shipped
from icelib.studies import STUDY_NAMES, analyse, get_study

# The reports of the slow studies are held to the same in tests/browser/test_reports.py.
QUICK = [name for name in STUDY_NAMES if not get_study(name).slow]
PRESETS = [(name, preset) for name in QUICK for preset in get_study(name).presets]


def jargon(text):
    """Input names, Greek letters and powers of ten."""
    return re.findall(r"\b[a-z]+_[a-z_0-9]+\b|[α-ωΑ-Ω]|\d[eE][-+]\d|\bnan\b|\bNone\b", text)


def sentences(text):
    return len(re.findall(r"(?<!\bal)[.!?](?:\s+(?=[A-Z0-9])|$)", text))


@pytest.mark.parametrize(("name", "preset"), PRESETS)
def test_the_first_screen_is_short_and_plain(name, preset):
    study = get_study(name)
    with collect_warnings():
        outcome = analyse(name, study.parse(study.presets[preset])).quick_outcome
    assert 1 <= sentences(outcome.answer) <= 2 and len(outcome.answer.split()) <= 60
    words = [outcome.answer]
    words += [f"{line.label} {line.quality}" for line in outcome.headlines]
    words += [f"{c.subject} {c.margin} {c.mend}" for c in outcome.criteria]
    assert jargon(" ".join(words)) == []
    assert all(c.margin for c in outcome.criteria)
    # Criteria of one question may share one remedy, which is then given once.
    unmet = {c.question for c in outcome.criteria if not c.passed}
    assert unmet <= {c.question for c in outcome.criteria if c.mend}


def test_jargon_is_recognised():
    assert jargon("β is 3.0e-07 at frame_spacing_mm") == ["β", "0e-0", "frame_spacing_mm"]
    assert sentences("It needs 28.2 mm. 34 mm costs least. So be it.") == 3


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_a_sketch_is_labelled_and_follows_the_inputs(name):
    study, sketch = get_study(name), import_module(f"icelib.views.{name}").sketch
    with collect_warnings():
        drawn = {str(sketch(study.parse(given))) for given in ({}, *study.presets.values())}
    assert len(drawn) > 1
    for svg in map(ElementTree.fromstring, drawn):
        assert svg.get("aria-label") and len(svg.findall(".//{*}text")) >= 3


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_a_notebook_opens_on_its_title_and_states_its_model(name):
    cells = json.loads(shipped("notebooks", f"{name}.ipynb").read_bytes())["cells"]
    assert cells[0]["source"][0].strip() == f"# {get_study(name).title}"
    (model,) = (cell for cell in cells if "model" in cell["metadata"].get("tags", []))
    assert len(model["source"]) <= 30


def test_no_analysis_imports_charts_or_jupyter():
    imports = "".join(f"import icelib.studies.{name}.analysis\n" for name in STUDY_NAMES)
    code = f"import sys, icelib\n{imports}icelib.evaluate('local_pressure')\nprint(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"altair", "IPython", "ipywidgets", "jupyter_client", "nbformat"} & set(loaded)
