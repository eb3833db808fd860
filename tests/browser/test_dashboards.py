"""Every dashboard, worked in Chromium as a reviewer would, and the server that they run on."""

import hashlib
import io
import json
import re
import zipfile
from http.client import HTTPConnection
from importlib import import_module
from uuid import uuid4

import numpy as np
import pandas as pd
import psutil
import pytest
import yaml
from scipy import stats

from icelib.errors import collect_warnings
from icelib.reports.serve.kernels import ABANDONED_S
from icelib.resources import shipped
from icelib.studies import STUDY_NAMES, get_study
from icelib.views.dashboard.cases import in_page_words
from icelib.views.dashboard.controls import slider_stops
from icelib.views.text import number
from tests.browser.driver import (
    LAPTOP,
    PATIENCE_S,
    PHONE,
    DashboardPage,
    kernel_process,
    running,
    wait_until,
)

CHANGES = {
    "local_pressure": ("area_m2", 1.37),
    "plate_optimisation": ("frame_spacing_mm", 615),
    "baltic_reliability": ("plate_thickness_mm", 17.5),
    "ridge_contours": ("return_period_years", 7),
    "agulhas_uncertainty": ("ice_thickness_m", 0.62),
    "csa_load_factors": ("impacts_per_year", 0.3),
    "measured_extremes": ("return_period_years", 25),
    "voyage_risk": ("voyages_per_year", 3),
    "ice_class_check": ("frame_spacing_mm", 520),
}
SHORT_RUNS = {"agulhas_uncertainty": "#design_effort=0.1&distance_m=300"}
# Lets a test bring on a page's repeating timers, in place of waiting for them.
TIMERS = """{
  const repeat = setInterval;
  window.timers = [];
  window.setInterval = (work, ms, ...more) => (timers.push([work, ms]), repeat(work, ms, ...more));
}"""
A_MINUTE = """timers.filter(([, ms]) => ms >= 1000).forEach(([work, ms]) => {
  for (let passed = ms; passed <= 60000; passed += ms) work();
})"""
# Once, for longer than the two seconds that anywidget and Jupyter's widgets allow.
STALL = """if (location.host && !sessionStorage.stalled) {
  const make = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    for (sessionStorage.stalled ??= Date.now(); Date.now() - sessionStorage.stalled < 2200; );
    return make(blob);
  };
}"""
# A kernel that is merely forgotten ends after ABANDONED_S, which must not pass for "at once".
AT_ONCE_S = ABANDONED_S - 10
# The server of these tests runs where scripts and style sheets count as plain text.
MISTYPED = """import mimetypes, sys
for suffix in (".js", ".mjs", ".css", ".json", ".svg", ".wasm"):
    mimetypes.add_type("text/plain", suffix)
from icelib.cli import main
sys.exit(main())"""


def change(study):
    """An input and another value for it: by default, the first slider five stops on."""
    sliders = (s for s in get_study(study).specs.values() if s.primary and slider_stops(s))
    spec = next(spec for spec in sliders if spec.default is not None or study in CHANGES)
    stops = slider_stops(spec)
    return CHANGES.get(study) or (spec.name, stops[(stops.index(spec.default) + 5) % len(stops)])


@pytest.fixture(scope="module")
def server(chromium):
    with running("-c", MISTYPED, "serve") as (address, process):
        yield address, process
        kernels = process.children(recursive=True)
    assert process.returncode == 0
    assert not psutil.wait_procs(kernels, timeout=PATIENCE_S)[1], "kernels outlived the server"


@pytest.fixture(scope="module")
def tab(browser, server):
    """One tab for all: it has the scripts compiled, and leaves no page running beside it."""
    with browser.new_context(viewport=LAPTOP, permissions=["clipboard-read"]) as context:
        context.add_init_script(TIMERS)
        yield DashboardPage(context, server[0], STUDY_NAMES[0])


@pytest.fixture
def visit(tab):
    def open_dashboard(study):
        if f"/{study}.ipynb" not in tab.page.url:
            tab.open(study, SHORT_RUNS.get(study, ""))
        if tab.root.locator(".reference").is_visible():
            tab.press("Stop comparing")
        if not get_study(study).slow and "#" in tab.page.url:
            tab.press("Reset all")
        assert tab.settle() == "current"
        return tab

    yield open_dashboard
    faults, tab.faults[:] = tab.faults[:], []
    assert faults == []


def library(study, **inputs):
    with collect_warnings() as warnings:
        panel = import_module(f"icelib.views.{study}").panel(get_study(study).parse(inputs))
    return panel, warnings


def figures(dashboard):
    return dashboard.root.locator(".headline .value").all_inner_texts()


def drawings(dashboard):
    return dashboard.root.locator(".results > .charts > div:not(.extra)").evaluate_all(
        "charts => charts.map(c => c.querySelector('canvas')?.toDataURL() ?? c.innerHTML)"
    )


def get(address, path, **headers):
    connection = HTTPConnection(address.removeprefix("http://"), timeout=PATIENCE_S)
    connection.request("GET", path, headers=headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


# The level-ice study comes last, since the next test goes on with its page.
@pytest.mark.parametrize("study", sorted(STUDY_NAMES, key=lambda name: name in SHORT_RUNS))
def test_change_download_error_and_upload(visit, study):
    dashboard, (name, value) = visit(study), change(study)
    specs = get_study(study).specs
    in_view = dashboard.root.locator(".control:visible")
    assert in_view.count() == sum(spec.primary for spec in specs.values())
    assert dashboard.root.locator(".control").count() == len(specs)
    first_figures, first_drawings = figures(dashboard), drawings(dashboard)

    dashboard.type(name, value)
    assert dashboard.run() == "current"
    assert figures(dashboard) != first_figures and drawings(dashboard) != first_drawings
    assert dashboard.root.locator(".summary .sketch svg").is_visible()
    assert dashboard.page.evaluate("document.documentElement.scrollWidth") <= LAPTOP["width"]
    assert "could not be drawn" not in dashboard.root.inner_text()
    if get_study(study).slow:  # the rest would simulate three times more
        return

    panel, warnings = library(study, **{name: value})
    for line in panel.outcome.headlines:
        expected = number(panel.outcome.results[line.key], line.spec)
        assert dashboard.headline(line.key).strip() == f"{expected} {line.unit}".strip()
    assert dashboard.root.locator(".summary .warnings li").all_inner_texts() == [
        in_page_words(get_study(study), warning)[0] for warning in warnings
    ]
    questions = {criterion.question for criterion in panel.outcome.criteria}
    assert dashboard.root.locator(".summary .verdict").count() == len(questions)
    assert len(drawings(dashboard)) == len(panel.charts)

    (case,) = yaml.safe_load(dashboard.download("Case file"))["cases"]
    assert case["study"] == study
    assert get_study(study).parse(case["inputs"]) == get_study(study).parse({name: value})
    with zipfile.ZipFile(io.BytesIO(dashboard.download("Tables"))) as archive:
        shapes = [pd.read_csv(archive.open(file)).shape for file in archive.namelist()]
    tables = (table() if callable(table) else table for table in panel.tables.values())
    assert shapes == [table.shape for table in tables if table is not None]
    stored = dashboard.download("Results")
    assert dashboard.downloaded == f"{study}_results.json"

    dashboard.press("Pin this case")
    dashboard.root.locator(".reference").wait_for()
    dashboard.press("Reset all")
    assert dashboard.settle() == "current"
    assert (
        drawings(dashboard) != first_drawings
        or dashboard.root.get_by_text("cannot share").is_visible()
    )
    assert "could not be drawn" not in dashboard.root.inner_text()

    dashboard.type(name, -1e9)
    assert dashboard.run() == "failed"
    assert f"“{specs[name].label}” = -1000000000 is refused" in dashboard.alert.inner_text()
    assert (
        float(dashboard.root.locator(".results").evaluate("e => getComputedStyle(e).opacity")) < 0.5
    )
    assert dashboard.root.get_by_role("button", name="Full report").is_disabled()

    assert dashboard.upload(stored, "results.json") == "current"
    assert float(dashboard.value(name)) == value
    if dashboard.root.get_by_text("Check the slow results").is_visible():
        dashboard.press("Check the slow results")
        dashboard.root.get_by_text("Check the slow results").wait_for(state="hidden")
    count = len(json.loads(stored)["results"])
    assert f"All {count} recomputed" in dashboard.root.locator(".comparison .agreed").inner_text()
    assert not dashboard.alert.is_visible()


def test_slow_work_waits_for_run_can_be_stopped_and_shows_the_ship(visit):
    dashboard = visit("agulhas_uncertainty")
    ship = dashboard.root.locator(".extra")
    first = ship.screenshot()
    wait_until(lambda: ship.screenshot() != first, "the ship to move")
    colours = "cusps => new Set(cusps.map(c => getComputedStyle(c.parentNode).fill)).size"
    wait_until(lambda: ship.locator("animate").evaluate_all(colours) == 3, "ice, cusps and water")
    dashboard.type("seed", 7)
    assert dashboard.settle() == "stale"
    assert "press Run" in dashboard.root.get_by_role("status").inner_text()
    shows_bar = """root => {
      root.querySelector(".run").click();
      const shown = !root.querySelector("progress").hidden;
      root.querySelector(".run").click();
      return shown;
    }"""
    assert dashboard.root.evaluate(shows_bar)
    assert dashboard.settle() == "stale"

    described = shipped("data", "ships", "pc5_research_ship.yaml").read_text(encoding="utf-8")
    for beam_m in (21, 23):
        content = re.sub(r"beam_m: [\d.]+", f"beam_m: {beam_m}", described).encode()
        assert dashboard.upload(content, f"{beam_m}.yaml", into="ship_file") == "stale"
        dashboard.control("beam_m").get_by_text(f"from {beam_m}.yaml").wait_for()
        assert dashboard.value("beam_m") == str(beam_m)


def test_a_dragged_slider_ends_on_its_last_value(visit):
    dashboard = visit("local_pressure")
    box = dashboard.control("area_m2").locator("[type=range]").bounding_box()
    dashboard.page.mouse.move(box["x"] + 10, box["y"] + box["height"] / 2)
    dashboard.page.mouse.down()
    dashboard.page.mouse.move(box["x"] + 0.8 * box["width"], box["y"], steps=30)
    dashboard.page.mouse.up()
    assert dashboard.settle() == "current"
    area_m2 = float(dashboard.control("area_m2").locator("[type=text]").input_value())
    alpha_mpa = json.loads(dashboard.download("Results"))["results"]["alpha_mpa"]
    assert area_m2 > 2
    assert alpha_mpa == pytest.approx(1.25 * area_m2**-0.7)  # Brown's Eq. 3.19


def test_presets_help_and_reset(visit):
    dashboard, study = visit("local_pressure"), get_study("local_pressure")
    first = figures(dashboard)
    name = next(name for name, inputs in study.presets.items() if list(inputs) == ["area_m2"])
    dashboard.root.get_by_label("Preset").select_option(name)
    assert dashboard.settle() == "current"
    area = dashboard.control("area_m2")
    assert float(area.locator("[type=text]").input_value()) == study.presets[name]["area_m2"]
    dashboard.press("Help on Design area")
    assert "(m²)" in area.inner_text() and "Allowed: 0.01 to 100" in area.inner_text()
    dashboard.press("Reset Design area")
    assert dashboard.settle() == "current"
    assert figures(dashboard) == first
    assert area.locator("[type=text]:focus").count() == 1
    dashboard.root.get_by_text("Table: Return periods").click()
    dashboard.root.locator(".tables td").first.wait_for()


def test_numbers_as_people_type_them(visit):
    dashboard = visit("local_pressure")
    for typed, read in {
        "0,96": "0.96",
        "1 000": "1000",
        "1.234,5": "1234.5",
        "0,125": "0.125",
    }.items():
        dashboard.type("rams_per_year", typed)
        assert (dashboard.settle(), dashboard.value("rams_per_year")) == ("current", read)
    for typed, meant in {"2,000": "2000", "2.000": "2"}.items():
        dashboard.type("rams_per_year", typed)
        assert dashboard.settle() == "failed" and "2000 or 2?" in dashboard.alert.inner_text()
        dashboard.press(meant)
        assert (dashboard.settle(), dashboard.value("rams_per_year")) == ("current", meant)
    dashboard.type("area_m2", "1.250")  # 1250 m² is beyond the limits
    assert (dashboard.settle(), dashboard.value("area_m2")) == ("current", "1.25")


def test_the_address_holds_the_case(visit):
    dashboard = visit("local_pressure")
    page, case = dashboard.page, "#area_m2=2&rams_per_year=500"
    assert dashboard.follow(case) == "current"
    linked = figures(dashboard)
    results = library("local_pressure", area_m2=2, rams_per_year=500)[0].outcome.results
    assert json.loads(dashboard.download("Results"))["results"].items() >= results.items()
    saved = dashboard.download("Case file")
    dashboard.press("Pin this case")
    dashboard.type("alpha_cap_mpa", "")
    dashboard.type("hit_ratio", 0.5)
    assert dashboard.settle() == "current"
    dashboard.press("Copy link")
    dashboard.root.get_by_text("The link is copied.").wait_for()
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    assert page.url.endswith(f"{case}&hit_ratio=0.5&alpha_cap_mpa=")
    before = dashboard.root.locator(".summary, .comparison").all_inner_texts()
    page.reload()
    assert dashboard.settle() == "current"
    assert dashboard.root.locator(".summary, .comparison").all_inner_texts() == before
    page.go_back()
    page.go_back()
    assert dashboard.settle() == "current"
    assert figures(dashboard) == linked and dashboard.value("hit_ratio") == "0.4"
    dashboard.press("Reset all")
    assert dashboard.upload(saved, "local_pressure.yaml") == "current"
    assert figures(dashboard) == linked and page.url.endswith(case)


def test_an_address_is_not_trusted(visit, tmp_path):
    dashboard = visit("local_pressure")
    (tmp_path / "private.json").write_text("confidential")
    for case, message in {
        f"fit_file={tmp_path}/private.json": "a link cannot carry the file",
        "area=2": "did you mean",
        "area_m2=1&area_m2=2": "is refused",
        "area_m2=%3Cimg%20src=x%3E%": "<img src=x>",
        "__proto__=1": "unknown input",
        "project=" + "x" * 9000: "too long",
    }.items():
        assert dashboard.follow(case) == "failed"
        assert message in dashboard.alert.inner_text()
    assert dashboard.root.locator("img").count() == 0
    assert dashboard.root.locator('[data-input="fit_file"]').is_visible(), "its group is unfolded"


def test_a_phone_shows_the_answer_before_the_inputs(visit):
    dashboard = visit("local_pressure")
    dashboard.page.set_viewport_size(PHONE)
    parts = (".answer", "aside", ".results > .charts")
    tops = [dashboard.root.locator(part).bounding_box()["y"] for part in parts]
    width = dashboard.page.evaluate("document.documentElement.scrollWidth")
    dashboard.page.set_viewport_size(LAPTOP)
    assert tops == sorted(tops) and width <= PHONE["width"]


def test_pin_and_compare(visit):
    dashboard = visit("local_pressure")
    dashboard.press("Pin this case")
    dashboard.type("area_m2", 2)
    assert dashboard.settle() == "current"
    old, new = (library("local_pressure", area_m2=a)[0].outcome.results for a in (0.54, 2))
    text = dashboard.root.locator(".comparison").inner_text()
    assert "Design area (m²)\t0.54\t2" in text
    assert "\t".join(number(r["design_pressure_mpa"]) for r in (old, new)) in text
    faint = dashboard.root.locator('.results > .charts .mark-line path[opacity="0.45"]')
    assert faint.count() > 0
    dashboard.press("Back to its inputs")
    assert dashboard.settle() == "current"
    assert dashboard.control("area_m2").locator("[type=text]").input_value() == "0.54"


def test_a_colleagues_file_that_no_longer_agrees_or_is_no_result(visit):
    dashboard = visit("local_pressure")
    record = json.loads(dashboard.download("Results"))
    record["results"]["design_pressure_mpa"] *= 1.001
    dashboard.upload(json.dumps(record).encode(), "theirs.json")
    assert re.match(r"1 of \d+ results differ", dashboard.root.locator(".comparison").inner_text())
    tops = [dashboard.root.locator(p).bounding_box()["y"] for p in (".comparison", ".answer")]
    assert tops == sorted(tops)
    dashboard.upload(b"<b>a letter</b>", "letter.json")
    assert "letter.json must be names with values" in dashboard.alert.inner_text()
    assert not dashboard.root.locator(".comparison").is_visible()


def test_the_kernel_socket_takes_no_code(visit, tmp_path):
    dashboard, marker = visit("local_pressure"), tmp_path / "ran"
    answered = dashboard.page.evaluate(
        """(code) => new Promise((resolve) => {
          const { kernelId } = JSON.parse(document.getElementById("jupyter-config-data").text);
          const url = `ws://${location.host}/api/kernels/${kernelId}/channels?session_id=test`;
          const socket = new WebSocket(url), replies = [];
          const send = (msg_type, content) => socket.send(JSON.stringify({
            header: { msg_id: msg_type, msg_type, session: "test", version: "5.3" },
            channel: "shell", parent_header: {}, metadata: {}, content }));
          socket.onopen = () => {
            send("execute_request", { code, silent: false });
            send("comm_info_request", {});
          };
          socket.onmessage = ({ data }) => {
            const { channel, header } = JSON.parse(data);
            if (channel === "shell") replies.push(header.msg_type);
            if (header.msg_type === "comm_info_reply") resolve(replies), socket.close();
          };
        })""",
        f"open({str(marker)!r}, 'w').close()",
    )
    assert answered == ["comm_info_reply"]
    assert not marker.exists()


def test_a_visitor_who_leaves_before_the_page_has_come_frees_the_kernel(visit, server):
    def youngest():
        return max(server[1].children(recursive=True), key=psutil.Process.create_time)

    own = kernel_process(server[1], visit("local_pressure").kernel_id)
    wait_until(lambda: youngest() != own, "the spare kernel")
    spare, connection = youngest(), HTTPConnection(server[0].removeprefix("http://"))
    spare.suspend()  # so that the page cannot come first
    try:
        connection.request("GET", "/voila/render/local_pressure.ipynb")
        connection.getresponse().close()
        connection.close()
        get(server[0], "/login")  # by its answer the server has seen the visitor go
    finally:
        spare.resume()
    assert not psutil.wait_procs([spare], timeout=AT_ONCE_S)[1]


def test_a_lost_kernel_loses_nothing_and_a_page_that_is_left_ends_its_kernel(visit, server):
    dashboard = visit("local_pressure")
    kernel = kernel_process(server[1], dashboard.kernel_id)
    kernel.suspend()
    try:
        dashboard.type("area_m2", 3)
        dashboard.page.evaluate(A_MINUTE)
        dashboard.alert.get_by_text("does not answer").wait_for()
    finally:
        kernel.resume()
    assert dashboard.settle() == "current"
    before = figures(dashboard)

    kernel.kill()
    dashboard.type("rams_per_year", 20)
    dashboard.page.evaluate(A_MINUTE)
    with dashboard.page.expect_navigation():
        dashboard.press("Reload")
    assert dashboard.settle() == "current" and figures(dashboard) != before
    assert [dashboard.value(name) for name in ("area_m2", "rams_per_year")] == ["3", "20"]

    kernel = kernel_process(server[1], dashboard.kernel_id)
    dashboard.page.goto("about:blank")
    assert not psutil.wait_procs([kernel], timeout=AT_ONCE_S)[1]


def test_a_browser_that_stalls_while_the_widget_loads_still_starts(tab):
    tab.page.add_init_script(STALL)
    assert tab.open("ice_class_check", "#frame_spacing_mm=515") == "current"
    assert tab.value("frame_spacing_mm") == "515" and tab.faults == []
    assert tab.page.evaluate("sessionStorage.stalled")


def test_a_ship_file_fills_the_inputs_that_were_not_touched(visit):
    dashboard, ship = visit("ice_class_check"), shipped("data", "ships", "pc5_research_ship.yaml")
    particulars = yaml.safe_load(ship.read_text(encoding="utf-8"))["particulars"]
    dashboard.type("frame_spacing_mm", 515)
    assert dashboard.upload(ship.read_bytes(), "ours.yaml", into="ship_file") == "current"
    assert float(dashboard.value("displacement_t")) == particulars["displacement_t"]
    assert dashboard.control("displacement_t").locator(".origin").inner_text() == "from ours.yaml"
    assert "yours, in place of" in dashboard.control("frame_spacing_mm").inner_text()
    assert "ours.yaml does not state it" in dashboard.control("brackets").inner_text()
    first = figures(dashboard)
    dashboard.page.reload()
    assert dashboard.settle() == "current" and figures(dashboard) == first
    digest = hashlib.sha256(ship.read_bytes()).hexdigest()[:16]
    assert dashboard.page.url.endswith(f"#ship_file=upload:{digest}&frame_spacing_mm=515")


def test_a_large_upload_arrives_and_is_judged(visit):
    dashboard = visit("measured_extremes")
    assert dashboard.upload(bytes(11 * 2**20), "zeros.csv", into="file") == "failed"
    assert "zeros.csv" in dashboard.alert.inner_text()


def test_an_upload_is_shown_as_read_then_fitted_and_reported(visit):
    dashboard = visit("measured_extremes")
    maxima = stats.gumbel_r(500, 80).rvs(40, random_state=np.random.default_rng(1)).round(1)
    rows = [f"{1980 + i};{value}".replace(".", ",") for i, value in enumerate(maxima)]
    content = "\r\n".join(["Year;Bow <i>load</i> [kN/m]", *rows]).encode("utf-16")
    dashboard.control("distribution").locator("select").select_option("gumbel")
    assert dashboard.upload(content, "my loads.csv", into="file") == "current"
    reading = dashboard.root.locator(".reading").inner_text()
    assert "utf-16" in reading.lower() and "Bow <i>load</i>" in reading
    record = json.loads(dashboard.download("Results"))
    assert record["inputs"]["file"] == "my loads.csv"
    fitted = [record["results"][key] for key in ("extreme_count", "location", "scale")]
    assert fitted == pytest.approx([40, *stats.gumbel_r.fit(maxima)], rel=1e-3)

    # In one go, or the report could be done before it is stopped.
    twice = "button => [1, 2].map(() => (button.click(), button.textContent))"
    labels = dashboard.root.get_by_role("button", name="Full report").evaluate(twice)
    assert labels == ["Stop the report", "Full report"]
    level = dashboard.headline("return_level").split()[0]
    with dashboard.page.expect_download() as download:
        dashboard.press("Full report")
        dashboard.type("return_period_years", 7)
    report = download.value.path().read_text(encoding="utf-8")
    assert "my loads.csv" in report and "<svg" in report and f'"value">{level} ' in report
    assert download.value.suggested_filename == "measured_extremes_report_earlier_inputs.html"
    dashboard.root.get_by_text("not for those on this page now").wait_for()

    dashboard.type("column", "no such column")
    assert dashboard.settle() == "failed"
    assert dashboard.root.locator(".reading:not(.outdated) table").first.is_visible()
    dashboard.root.get_by_label("Choose Column").select_option(index=2)
    assert dashboard.settle() == "current" and "load" in dashboard.value("column")

    assert get_study("local_pressure").title not in dashboard.root.locator(".carry").inner_text()
    with dashboard.page.expect_navigation(url=re.compile("baltic_reliability")):
        dashboard.press(get_study("baltic_reliability").title)
    assert dashboard.settle() == "current"
    taken = json.loads(dashboard.download("Results"))
    assert taken["inputs"]["fit_file"] == "measured_extremes_results.json"
    dashboard.press("Copy link")
    offered = dashboard.download("measured_extremes_results.json")
    assert hashlib.sha256(offered).hexdigest() == taken["input_sha256"]["fit_file"]
    dashboard.page.go_back()
    dashboard.root.get_by_text("my loads.csv").first.wait_for()
    assert dashboard.settle() == "current"


def test_an_upload_outlasts_a_preset_and_its_settings_do_not_outlast_it(visit):
    dashboard = visit("measured_extremes")
    times = pd.date_range("2020-01-01", periods=960, freq="h")
    loads = pd.DataFrame({"time": times, "load": np.random.default_rng(1).gumbel(100, 20, 960)})
    dashboard.upload(loads.to_csv(index=False).encode(), "first.csv", into="file")
    dashboard.type("unit", "mm")
    dashboard.root.get_by_label("Preset").select_option("12-hour maxima")
    assert dashboard.settle() == "current" and "first.csv" in dashboard.control("file").inner_text()
    assert dashboard.headline("return_level").endswith("mm")
    keels = loads.rename(columns={"load": "keel_m"}).to_csv(index=False).encode()
    assert dashboard.upload(keels, "second.csv", into="file") == "current"
    assert dashboard.value("unit") == "" and "block=12h" in dashboard.page.url
    assert dashboard.headline("return_level").endswith(" m")


def test_the_landing_page_leads_to_every_dashboard(server):
    status, page = get(server[0], "/")
    assert status == 200
    assert re.findall(r'href="/voila/render/(\w+)\.ipynb"', page) == list(STUDY_NAMES)
    assert page.count('class="drawing"') == len(STUDY_NAMES)


@pytest.mark.parametrize(
    "path",
    [
        "/voila/files/local_pressure.ipynb",
        "/voila/api/contents/local_pressure.ipynb",
        "/voila/tree",
        "/voila/render/../notebooks/local_pressure.ipynb",
        "/voila/static/{file}",
        "/voila/static/" + "../" * 12 + "{file}",
        "/voila/labextensions/{file}",
        "/voila/labextensions/" + "..%2f" * 12 + "{file}",
        "/api/kernels",
    ],
)
def test_no_file_of_the_servers_is_served(server, tmp_path, path):
    private = tmp_path / "private.js"
    private.write_text("confidential")
    status, body = get(server[0], path.format(file=private))
    assert status in (403, 404) and "confidential" not in body


def test_a_kernel_that_has_ended_is_plainly_not_found(server):
    assert get(server[0], f"/api/kernels/{uuid4()}/channels") == (404, "Error 404")


@pytest.mark.parametrize("path", ["/", "/voila/render/local_pressure.ipynb"])
def test_loopback_refuses_another_name(server, path):
    assert get(server[0], path, Host="dashboards.invalid")[0] == 403


def test_a_token_guards_the_pages_and_the_kernels(browser):
    with running("icelib", "serve", "--token", "open-sesame", "--max-kernels", "1") as (address, _):
        for path in ("/", "/?token=wrong", "/voila/render/local_pressure.ipynb"):
            assert get(address, path)[0] == 302
        with browser.new_context() as context:
            context.set_default_timeout(PATIENCE_S * 1000)
            page = context.new_page()
            page.goto(f"{address}/voila/render/local_pressure.ipynb#area_m2=2")
            page.get_by_label("Token").fill("open-sesame")
            page.get_by_role("button").click()
            page.locator('.dashboard[data-state="current"]').wait_for()
            assert page.url == f"{address}/voila/render/local_pressure.ipynb#area_m2=2"
            config = json.loads(page.locator("#jupyter-config-data").text_content())
            for route in ("", "/channels"):
                assert get(address, f"/api/kernels/{config['kernelId']}{route}")[0] == 403
            status, text = get(address, "/voila/render/local_pressure.ipynb?token=open-sesame")
            assert status == 503 and "--max-kernels" in text
