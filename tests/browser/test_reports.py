"""Every report: on fresh and on reused kernels, against its dashboard, and in a browser."""

import json
from contextlib import closing
from importlib import import_module
from pathlib import Path

import pytest

import icelib
from icelib.cases import make_case
from icelib.errors import collect_warnings
from icelib.reports.kernel import KernelPool
from icelib.reports.run import run_case
from icelib.reports.single import report_files
from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.record import plain
from tests.browser.driver import PHONE
from tests.studies.test_first_screens import jargon, sentences

# Not the defaults, which nbval runs; and two sets, so that one could leak into the other.
INPUTS = {
    "hull_survey": [{"years_in_service": 12}, {"allowed_wear_percent": 20}],
    "local_pressure": [{"area_m2": 8}, {"rams_per_year": 20}],
    "plate_optimisation": [{"frame_spacing_mm": 500}, {"rams_per_year": 300}],
    "baltic_reliability": [{"days_in_ice": 300}, {"plate_thickness_mm": 24}],
    "ridge_contours": [{"correlation": 0.25}, {"encounter_frequency": 0.1}],
    "agulhas_uncertainty": [
        {"full_study": False, "design_effort": 0.1} | case for case in ({"seed": 3}, {"c_l": 0.3})
    ],
    "csa_load_factors": [{"min_pressure_mpa": 4}, {"mass_factor": 4}],
    "measured_extremes": [{"return_period_years": 500}, {"distribution": "gev"}],
    "hull_scantlings": [{"ice_class": "PC6"}, {"ice_class": "IB"}],
    "voyage_risk": [{"ice_class": "IB"}, {"legs": "50 km open water"}],
    "fixed_structure": [{"cone_angle_deg": 50}, {"thickness_cov": 0.2}],
    "ice_class_check": [{"ice_class": "PC6"}, {"ice_class": "IB"}],
}
CROWDED_LABELS = """[...document.querySelectorAll("figure .role-axis-label")].flatMap((axis) => {
  const shown = [...axis.children].filter((t) => t.textContent && t.getAttribute("opacity") != "0");
  return shown.slice(1).filter((text, i) => {
    const [a, b] = [text, shown[i]].map((one) => one.getBoundingClientRect());
    const level = !/rotate/.test(text.getAttribute("transform")) && Math.abs(a.top - b.top) < 1;
    return level && a.left < b.right && b.left < a.right;
  }).map((text) => text.textContent);
})"""


def to_rounding(results):
    return {
        key: pytest.approx(value, rel=1e-6, abs=0) if isinstance(value, float) else value
        for key, value in plain(results).items()
    }


@pytest.fixture(scope="module")
def fresh():
    return {name: report_files(name, INPUTS[name][0]) for name in STUDY_NAMES}


def test_a_reused_kernel_gives_what_a_fresh_one_does_in_any_order(fresh):
    runs = [(name, which) for name in STUDY_NAMES for which in (0, 1)]
    # Backwards, each case follows other studies and then other inputs of its own.
    with closing(KernelPool()) as pool:
        for name, which in runs[::-1]:
            output = run_case(make_case(name, INPUTS[name][which], Path()), pool, 600)
            assert not output.error
            numbers = [file for file in fresh[name] if file.endswith((".json", ".csv"))]
            differing = [file for file in numbers if output.files.get(file) != fresh[name][file]]
            assert "results.json" in differing if which else not differing, (name, differing)


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_evaluate_gives_the_reports_results_warnings_and_tables(fresh, name):
    record = json.loads(fresh[name]["results.json"])
    outcome = icelib.evaluate(name, **INPUTS[name][0])
    assert record["results"] == to_rounding(outcome.results)
    assert (outcome.verdict, list(outcome.warnings)) == (record["verdict"], record["warnings"])
    written = {file.removesuffix(".csv") for file in fresh[name] if file.endswith(".csv")}
    assert set(outcome.tables) == written - {Path(file).stem for file in outcome.files}
    assert 1 <= sentences(outcome.answer) <= 2 and jargon(outcome.answer) == []


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_the_dashboard_computes_what_the_report_does(fresh, name):
    record = json.loads(fresh[name]["results.json"])
    with collect_warnings() as warnings:
        panel = import_module(f"icelib.views.{name}").panel(get_study(name).parse(INPUTS[name][0]))
    shown = to_rounding(panel.outcome.results)
    assert {key: record["results"][key] for key in shown} == shown
    assert set(warnings) <= set(record["warnings"])


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_a_report_shows_its_answer_charts_and_equations_offline(fresh, name, browser, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(fresh[name]["report.html"])
    page = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True)
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(path.as_uri())
    assert (requests, errors) == ([path.as_uri()], [])

    assert page.locator("figure svg .role-mark path").count() > 5
    assert page.locator("math[display=block]").first.bounding_box()["height"] > 10
    assert page.locator(".bad-maths").count() == 0
    assert page.locator("pre").count() > 0 and page.locator("pre:visible").count() == 0
    assert not {"\\", "$"} & set(page.locator("main").inner_text())
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    warnings = json.loads(fresh[name]["results.json"])["warnings"]
    assert page.locator(".warnings li").all_text_contents() == warnings
    assert page.locator(".sketch svg").count() == 1
    for part in page.locator(".answer, .sketch, .verdict, .headline, .warnings").all():
        assert part.bounding_box()["y"] < 768

    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    shrunk = "charts => charts.map(c => c.clientWidth / c.getAttribute('width'))"
    assert min(page.locator("figure > svg:visible").evaluate_all(shrunk)) > 0.79
    assert page.evaluate(CROWDED_LABELS) == []
    page.close()
