import io
import itertools
from dataclasses import replace
from pathlib import Path

import pandas as pd
from nbformat.v4 import new_code_cell, new_notebook, new_output
from openpyxl import load_workbook

from icelib.cases import Case
from icelib.reports.export import report_html
from icelib.reports.summary import Row, summary_files
from icelib.views.theme import PALETTE

HEADLINES = [{"key": "beta", "label": "Safety index", "unit": "", "spec": ".2f"}]


def row(name, inputs, results, study="beam", **sweep):
    case = Case(name, study, Path(), inputs, **sweep)
    return Row(case, "folder", (), inputs, results, headlines=HEADLINES)


def test_a_columns_name_does_not_depend_on_the_other_cases():
    rows = [
        row("given", {"span_m": 2}, {"beta": 3}),
        row("computed", {}, {"span_m": 5}, study="frame"),
        row("both", {"span_m": 7}, {"span_m": 8}, study="plate"),
    ]
    summary = pd.read_csv(io.BytesIO(summary_files(rows)["summary.csv"]))
    assert list(summary.span_m) == [2, 5, 8]
    assert list(summary.input_span_m.fillna(0)) == [0, 0, 7]


def test_the_index_tells_fits_apart_and_survives_any_text():
    sweep = {"files": ("fit_file",), "group": "a\uffff", "swept": ("fit_file", "note")}
    rows = [
        row(
            "a\uffff", {"fit_file": f"/fits/{n}/results.json", "note": "\x01"}, {"beta": n}, **sweep
        )
        for n in (1, 2)
    ]
    files = summary_files(rows)
    page = files["index.html"].decode()
    assert "<td>2/results.json</td>" in page and ">2/results.json</text>" in page
    assert load_workbook(io.BytesIO(files["summary.xlsx"])).active["A2"].value == "a\ufffd"


def test_a_result_never_loses_its_unit():
    def index(*units):
        lines = [{"key": "level", "label": f"{n}-year", "unit": u, "spec": ""} for n, u in units]
        rows = [replace(row(a["label"], {}, {"level": 5}), headlines=[a]) for a in lines]
        return summary_files(rows)["index.html"].decode()

    assert "Level (MPa)</th>" in index((50, "MPa"), (100, "MPa"))
    mixed = index((50, "MPa"), (100, "kN"))
    assert "5 MPa</td>" in mixed and "5 kN</td>" in mixed and "<figure>" not in mixed


def test_a_result_is_not_listed_under_the_unit_of_another_case():
    def case(unit, key, **results):
        lines = [{"key": k, "label": k, "unit": unit, "spec": ""} for k in ("level", key)]
        return replace(row(unit, {}, results), headlines=lines)

    rows = [case("kN", "upper", level=5, upper=6), case("°C", "lower", level=-9, upper=-7)]
    page = summary_files(rows)["index.html"].decode()
    assert "upper (kN)</th>" in page and ">6</td>" in page and ">-7</td>" not in page


def grid(result, target=None, **values):
    rows = []
    for point in itertools.product(*values.values()):
        inputs = dict(zip(values, point, strict=True))
        made = row(str(point), inputs, {"beta": result(*point)}, group="g", swept=tuple(values))
        passed = target is None or result(*point) >= target
        judged = {"subject": "Plate", "passed": passed, "margin": "", "mend": "", "key": "beta"}
        criteria = [judged | {"target": target}]
        rows.append(replace(made, verdict="pass" if passed else "fail", criteria=criteria))
    return summary_files(rows)


def test_three_swept_inputs_share_one_chart_with_colours_panels_and_the_target():
    values = {"depth_m": [1, 2], "span_m": [1, 2, 3, 4], "width_m": [5, 6, 7]}
    page = grid(lambda depth, span, width: depth * width / span, 3.5, **values)[
        "index.html"
    ].decode()
    assert page.count("<figure>") == 1 and ">Safety index against span</text>" in page
    assert page.count(">Target 3.5</text>") == 2 and ">Depth (m): 2</text>" in page
    assert all(f'stroke="{colour}"' in page for colour in PALETTE[:3])
    idle = grid(lambda depth, span, width: width / span, **values)["index.html"].decode()
    assert "“Depth” has no effect" in idle and "Depth (m): 2" not in idle


def test_a_large_index_lists_a_sample_with_the_failures_and_the_summary_lists_all(monkeypatch):
    monkeypatch.setattr("icelib.reports._section._SAMPLE_ROWS", 10)
    files = grid(lambda span, depth: span + depth, 1, span_m=range(100), depth_m=[0, 1])
    page = files["index.html"].decode()
    assert page.count("<tr><td") == 11 and "11 of the 200 cases" in page
    assert "199 pass" in page and '<summary><span class="tag fail">' in page
    assert "40 of its 100 values" in page
    assert len(pd.read_csv(io.BytesIO(files["summary.csv"]))) == 200


def test_a_progress_bar_shows_its_last_state_only():
    texts = ["\r 10%", "\r\x1b[32m100%\x1b[0m", "\n"]
    outputs = [new_output("stream", name="stderr", text=text) for text in texts]
    widget = {"text/plain": "at 0%", "application/vnd.jupyter.widget-view+json": {}}
    cell = new_code_cell(outputs=[*outputs, new_output("display_data", widget)])
    page = report_html(new_notebook(cells=[cell]), "Bars")
    assert "<pre>100%\n</pre>" in page and "<pre>at 0%" not in page
