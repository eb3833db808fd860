"""A link from one browser to another, on a server with a token."""

import pytest

from icelib.resources import shipped
from tests.browser.driver import LAPTOP, PATIENCE_S, DashboardPage, running

TOKEN = "open-sesame"


@pytest.fixture
def address():
    with running("icelib", "serve", "--token", TOKEN) as (address, _):
        yield address


def test_a_colleague_gets_the_same_case_or_is_told_that_the_file_differs(browser, address):
    ship = shipped("data", "ships", "pc5_research_ship.yaml").read_bytes()
    with browser.new_context(viewport=LAPTOP, permissions=["clipboard-read"]) as context:
        sender = DashboardPage(context, address, "local_pressure", f"?token={TOKEN}#area_m2=2")
        assert sender.upload(ship, "ours.yaml", into="ship_file") == "current"
        sender.press("Copy link")
        sender.root.get_by_text("A link carries no file").wait_for()
        link, sent = (
            sender.page.evaluate("navigator.clipboard.readText()"),
            sender.download("ours.yaml"),
        )
        summary = sender.root.locator(".summary").inner_text()
    assert TOKEN not in link and "ours" not in link and sent == ship

    with browser.new_context(viewport=LAPTOP) as context:
        context.set_default_timeout(PATIENCE_S * 1000)
        colleague = DashboardPage(context, address)
        colleague.page.goto(link)
        colleague.page.get_by_label("Token").fill(TOKEN)
        colleague.page.get_by_role("button").click()
        assert colleague.settle() == "failed" and "Ship file" in colleague.alert.inner_text()

        status = colleague.root.get_by_role("status")
        assert colleague.upload(ship + b"# revised\n", "ours.yaml", into="ship_file") == "current"
        assert status.inner_text() == "Not the link's file"
        colleague.page.reload()
        assert colleague.settle() == "current"
        assert colleague.root.get_by_text("that the link was made with").is_visible()

        assert colleague.upload(sent, "ours.yaml", into="ship_file") == "current"
        assert status.inner_text() == "Up to date"
        assert colleague.root.locator(".summary").inner_text() == summary
        assert sender.faults == colleague.faults == []
