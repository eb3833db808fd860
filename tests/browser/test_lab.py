"""The workspace in JupyterLab, started as `make lab` starts it, with no outside request."""

import re
import secrets
from pathlib import Path

import pytest
from playwright.sync_api import expect
from scipy import stats

from icelib.reports._index import index_page
from icelib.reports.workspace import init_workspace
from tests.browser.driver import LAPTOP, PATIENCE_S, running, wait_until

# Without these the server itself asks for news, updates and extensions, unseen by the browser.
OFFLINE = [
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
]
WAIT = {"timeout": PATIENCE_S * 1000}


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """The address and the token of a JupyterLab on a new workspace, with no user's settings."""
    init_workspace(tmp_path / "workspace")
    token = secrets.token_hex()
    monkeypatch.setenv("JUPYTER_TOKEN", token)
    for kind in ("CONFIG", "DATA", "RUNTIME"):
        monkeypatch.setenv(f"JUPYTER_{kind}_DIR", str(tmp_path / kind))
    settings = tmp_path / "CONFIG/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "themes.jupyterlab-settings").write_text('{"theme": "JupyterLab Dark"}')
    options = ["--ip=127.0.0.1", "--allow-root", "--log-level=WARN", *OFFLINE]
    with running("jupyterlab", str(tmp_path / "workspace"), *options) as (address, _):
        yield address, token


def run_notebook(page, lab, path):
    address, token = lab
    page.goto(f"{address}/lab/tree/notebooks/{path}?reset&token={token}")
    page.get_by_text(re.compile(r"ipykernel.* Idle")).wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator('.lm-Menu [data-command="runmenu:run-all"]').click()
    return page.locator(".jp-NotebookPanel:visible")


def test_make_lab_keeps_the_server_offline():
    makefile = (Path(__file__).parents[2] / "Makefile").read_text()
    (recipe,) = re.findall(r"^lab:.*\n((?:\t.*\n)+)", makefile, re.M)
    assert set(OFFLINE) <= set(recipe.split())


def test_a_slider_moves_a_chart_and_a_report_answers_at_the_top(browser, lab):
    context, outside = browser.new_context(viewport=LAPTOP), []
    context.set_default_timeout(WAIT["timeout"])

    # A busy machine can miss the two seconds that anywidget gives a widget to load.
    context.add_init_script("AbortSignal.timeout = () => new AbortController().signal")

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    context.route(re.compile(rf"^(?!{re.escape(lab[0])}/)https?://"), refuse)

    page = context.new_page()
    lesson = run_notebook(page, lab, "learn/1_load_and_strength.ipynb")
    box = lesson.locator(".widget-vbox")
    curve = box.locator("svg .mark-line path").first
    box.scroll_into_view_if_needed()
    before = curve.get_attribute("d")
    # By a key, since the cells that are still running can move the slider from under a mouse.
    box.locator(".noUi-handle").first.press("End")
    # At the slider's end the modulus is 1800 cm³, and Kujala's Eq. 14 and 15 give 6 W/(s l).
    per_mpa = 6 * 1800e-3 / (0.35 * 3.2)
    index = (290 * per_mpa - 1269) / ((22.4 * per_mpa) ** 2 + 196**2) ** 0.5
    expect(box).to_contain_text(f"exact index {index:.2f}", **WAIT)
    expect(box).to_contain_text(f"{stats.norm.sf(index):.2g}")
    expect(curve).not_to_have_attribute("d", before, **WAIT)
    page.close()

    page = context.new_page()
    report = run_notebook(page, lab, "local_pressure.ipynb")
    top = report.locator(".jp-Cell", has=page.locator(".answer"))
    expect(top.locator(".headline").first).to_contain_text("MPa", **WAIT)
    expect(top.locator(".answer")).to_contain_text("MPa")
    chart = report.locator(".jp-RenderedSVG img").first
    chart.scroll_into_view_if_needed()
    assert chart.evaluate("image => image.decode().then(() => image.naturalWidth)") > 300
    assert top.bounding_box()["y"] < chart.bounding_box()["y"]
    assert page.locator("body").get_attribute("data-jp-theme-light") == "false"
    row = top.locator(".inputs tbody tr").first
    colours = "row => ['color', 'backgroundColor'].map(name => getComputedStyle(row)[name])"
    assert row.evaluate(colours) == ["rgb(27, 39, 51)", "rgba(0, 0, 0, 0)"]

    box = report.locator(".widget-vbox").first
    box.scroll_into_view_if_needed()
    box.locator("svg .mark-line path").first.wait_for(state="attached")
    drawn = box.locator("svg").first
    before = drawn.inner_html()
    box.locator(".noUi-handle").first.press("End")
    wait_until(lambda: drawn.inner_html() != before, "the report's chart to follow its slider")
    context.close()
    assert outside == []


def test_an_index_says_where_its_links_are_blocked(browser, lab, tmp_path):
    index = tmp_path / "workspace" / "index.html"
    index.write_text(index_page([]), encoding="utf-8")
    with browser.new_context() as context:
        context.set_default_timeout(WAIT["timeout"])
        page = context.new_page()
        for url, blocked in [(index.as_uri(), 0), ("{}/files/index.html?token={}".format(*lab), 1)]:
            page.goto(url)
            assert page.get_by_text("block the links").count() == blocked
