"""One dashboard and one report in Firefox, which is worked through WebDriver BiDi."""

import json
import shutil
import subprocess
from itertools import count

import pytest
import websocket

from icelib.reports.single import report_files
from tests.browser.driver import LAPTOP, PATIENCE_S, PHONE, running, wait_until

# With no name to look up, Firefox can ask no service of its own for anything.
PREFERENCES = 'user_pref("network.dns.disabled", true);\n'


class Tab:
    """Firefox's one tab. `faults` gathers the errors of its scripts."""

    def __init__(self, socket):
        self.socket, self.ids, self.faults = socket, count(), []
        self.command("session.new", capabilities={})
        self.command("session.subscribe", events=["log.entryAdded"])
        self.context = self.command("browsingContext.create", type="tab")["context"]
        self.resize(LAPTOP)

    def command(self, method, **params):
        number = next(self.ids)
        self.socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (answer := json.loads(self.socket.recv())).get("id") != number:
            if (entry := answer["params"])["type"] == "javascript" and entry["level"] == "error":
                self.faults.append(entry["text"])
        assert answer["type"] == "success", answer
        return answer["result"]

    def resize(self, viewport):
        self.command("browsingContext.setViewport", context=self.context, viewport=viewport)

    def open(self, url):
        self.command("browsingContext.navigate", context=self.context, url=url, wait="interactive")

    def evaluate(self, script):
        target = {"context": self.context}
        answer = self.command(
            "script.evaluate", expression=script, target=target, awaitPromise=True
        )
        assert answer["type"] == "success", answer
        return answer["result"].get("value")

    def first(self, selector, attribute="innerText"):
        return self.evaluate(f"document.querySelector({selector!r})?.{attribute}")

    def type(self, selector, text):
        self.first(selector, "focus()")
        self.first(selector, "select()")
        keys = [{"type": kind, "value": key} for key in text for kind in ("keyDown", "keyUp")]
        actions = [{"type": "key", "id": "keyboard", "actions": keys}]
        self.command("input.performActions", context=self.context, actions=actions)


@pytest.fixture(scope="module")
def tab(tmp_path_factory):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if program is None:
        pytest.skip("Firefox is not installed")
    profile = tmp_path_factory.mktemp("firefox")
    (profile / "user.js").write_text(PREFERENCES)
    options = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
    process = subprocess.Popen([program, *options], stderr=subprocess.DEVNULL)
    try:
        told = profile / "WebDriverBiDiServer.json"
        wait_until(lambda: told.exists() and told.stat().st_size, "Firefox")
        url = "ws://{ws_host}:{ws_port}/session".format(**json.loads(told.read_text()))
        socket = websocket.create_connection(url, PATIENCE_S, suppress_origin=True)
        yield Tab(socket)
        socket.close()
    finally:
        process.terminate()
        process.wait(PATIENCE_S)


def test_a_dashboard_answers_a_typed_value(tab):
    curve = ".results > .charts .mark-line path", "getAttribute('d')"
    figure = ".headline .value"

    def is_current():
        return tab.first(".dashboard", "dataset.state") == "current"

    with running("icelib", "serve") as (address, _):
        tab.open(f"{address}/voila/render/local_pressure.ipynb#rams_per_year=500")
        wait_until(is_current, "the first results")
        before = tab.first(figure), tab.first(*curve)
        tab.type('[data-input="area_m2"] [type=text]', "2,5\ue007")  # and the Enter key
        wait_until(lambda: is_current() and tab.first(figure) != before[0], "the new results")
        assert tab.first(*curve) not in (None, before[1])
        assert tab.evaluate("location.hash") == "#area_m2=2.5&rams_per_year=500"
        assert tab.faults == []
        tab.open("about:blank")


def test_a_report_shows_its_answer_and_fits_a_phone(tab, tmp_path):
    files = report_files("local_pressure", {"area_m2": 2.5})
    (tmp_path / "report.html").write_bytes(files["report.html"])
    tab.faults.clear()
    tab.open((tmp_path / "report.html").as_uri())
    assert tab.first(".answer") == json.loads(files["results.json"])["answer"]
    for part, least_px in (("math[display=block]", 10), ("figure > svg", 200)):
        assert tab.first(part, "getBoundingClientRect().height") > least_px
    tab.resize(PHONE)
    assert tab.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert tab.faults == []
