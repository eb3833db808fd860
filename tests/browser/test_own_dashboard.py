"""The pattern for a user's own dashboard, served by stock Voila from a new workspace."""

import subprocess

from playwright.sync_api import expect

import icelib
from icelib.reports.workspace import init_workspace
from tests.browser.driver import LAPTOP, PATIENCE_S, running

WAIT = {"timeout": PATIENCE_S * 1000}


def test_it_answers_refuses_and_asks_nothing_outside(browser, tmp_path, monkeypatch):
    init_workspace(tmp_path)
    monkeypatch.chdir(tmp_path / "dashboards")
    context, outside = browser.new_context(viewport=LAPTOP), []
    context.set_default_timeout(WAIT["timeout"])

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    with running("voila", "your_own.ipynb", stderr=subprocess.DEVNULL) as (address, _), context:
        context.route(lambda url: not url.startswith((address, "blob:", "data:")), refuse)
        page = context.new_page()
        page.goto(address)
        rams, shown = page.get_by_label("Rams a year"), page.locator(".widget-html-content")
        expect(shown).to_contain_text("Conclusion: fail", **WAIT)

        rams.fill("-5")
        rams.press("Enter")
        expect(shown).to_contain_text("No result: rams_per_year", **WAIT)

        rams.fill("20")
        rams.press("Enter")
        expect(shown).to_contain_text("Conclusion: pass", **WAIT)
        inputs = {"frame_spacing_mm": 600, "plate_thickness_mm": 40, "rams_per_year": 20}
        expect(shown).to_contain_text(icelib.evaluate("plate_optimisation", **inputs).answer)
    assert outside == []
