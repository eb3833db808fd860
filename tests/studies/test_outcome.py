"""Conclusions, output files and the top of a first screen, as every study gets them."""

import json
import pickle
from pathlib import Path

import pytest

import icelib
from icelib.cases import make_case
from icelib.reports.single import run_alone
from icelib.resources import shipped
from icelib.studies import Check, Criterion, Outcome, StudyAnalysis, output_file, step
from icelib.views import fragments


@pytest.mark.parametrize(
    ("passed", "conclusion", "verdict"),
    [
        ((), None, None),
        ((True, True), "pass", "pass"),
        ((True, None), "inconclusive", "fail"),
        ((None, False), "fail", "fail"),
    ],
)
def test_an_inconclusive_case_keeps_the_released_verdict(passed, conclusion, verdict):
    outcome = Outcome("", {}, criteria=tuple(Criterion("Plate", one, "") for one in passed))
    assert (outcome.conclusion, outcome.verdict) == (conclusion, verdict)


def test_each_question_has_its_verdict_and_the_formulas_have_one_note():
    criteria = (
        Criterion("RIO", None, "", question="POLARIS"),
        Criterion("Plate", True, "", question="Shell"),
    )
    outcome = Outcome("", {}, criteria=criteria, unchecked=("the <web>", "the stem", "the stem"))
    page = fragments._first_screen(outcome, [])
    assert "POLARIS: inconclusive" in page and "Shell: pass" in page
    assert "formulas:</b> the &lt;web&gt;; the stem." in page


def test_the_first_screen_names_the_ship_with_the_particulars_that_were_used():
    ship = next(shipped("data", "ships").glob("*pc5*.yaml"))
    outcome = icelib.evaluate("ice_class_check", ship_file=ship, displacement_t=12345)
    assert outcome.subject.name in ship.read_text("utf-8")
    assert ("Displacement", "12,345 t") in outcome.subject.particulars
    assert "12,345 t" in outcome._repr_html_()


def test_a_file_is_listed_at_once_and_made_only_when_it_is_wanted():
    made = []

    class Analysis(StudyAnalysis):
        @step
        def outcome(self):
            return Outcome("", {})

        @output_file("deck.inp", when=lambda analysis: analysis.inputs)
        def deck(self):
            made.append(1)
            return "Å"

    assert list(Analysis(False).outcome.files) == []
    outcome = Analysis(True).quick_outcome
    assert list(outcome.files) == ["deck.inp"] and not made
    assert pickle.loads(pickle.dumps(outcome)).files == {"deck.inp": "Å".encode()}


def test_a_report_writes_its_files_and_shows_its_sliders_still(write_notebook):
    notebook = write_notebook(
        "area_m2 = 1.0",
        """
import altair as alt, ipywidgets, pandas as pd
from icelib.studies import Criterion, Outcome
from icelib.views.report import Report
report = Report("local_pressure", globals())
def draw(x):
    return alt.Chart(pd.DataFrame({"x": [x]})).mark_point().encode(x="x"), f"At {x} m."
report.explore(draw, x=ipywidgets.FloatSlider(2.5))
criteria = (Criterion("Plate", None, ""),)
report.finish(Outcome("So.", {}, criteria=criteria, files={"a.bin": bytes([0, 255])}))
""",
    )
    output = run_alone(make_case(str(notebook), {}, Path()), 300)
    assert not output.error and output.files["a.bin"] == bytes([0, 255])
    record = json.loads(output.files["results.json"])
    assert (record["conclusion"], record["verdict"]) == ("inconclusive", "fail")
    assert b"At 2.5 m." in output.files["report.html"]
    assert b"mark-symbol" in output.files["report.html"]


def test_a_check_that_never_ran_is_not_counted_as_a_miss():
    checks = [Check("A", "b", 1.0, value, no_evidence="No data.") for value in (float("nan"), 2.0)]
    assert [check.status for check in checks] == ["not checked here", "not reproduced"]
    assert fragments.verdict_counts(checks) == [0, 0, 1]
