"""Starts the dashboard server and works its pages, for the tests and the benchmark."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
from playwright.sync_api import TimeoutError as PlaywrightTimeout

PATIENCE_S = float(os.environ.get("ICELIB_PATIENCE_S", 240))
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.1)


def _free_port():
    """Below the system's own range, from which another test could be given it meanwhile."""
    while True:
        port = 20_000 + secrets.randbelow(10_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


@contextmanager
def running(*arguments, stderr=None):
    """Run `python -m ARGUMENTS --port N`, or `-c`; yield its address and process once it is up."""
    port = _free_port()
    arguments = arguments if arguments[0] == "-c" else ("-m", *arguments)
    command = [sys.executable, *arguments, "--no-browser", "--port", str(port)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=stderr)

    def listens():
        assert process.poll() is None, "the server has ended"
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    try:
        wait_until(listens, "the server")
        yield f"http://127.0.0.1:{port}", process
    finally:
        if process.poll() is None:
            process.terminate()
        process.wait(PATIENCE_S)


def kernel_process(server, kernel_id):
    """A kernel's process, known by the socket that its connection file names."""
    for process in server.children(recursive=True):
        with suppress(psutil.Error, OSError, KeyError):  # another kernel may be ending
            file = Path(process.environ()["TMPDIR"], f"kernel-{kernel_id}.json")
            ip, port = map(json.loads(file.read_text()).get, ("ip", "shell_port"))
            if {(ip, port), f"{ip}-{port}"} & {one.laddr for one in process.net_connections("all")}:
                return process
    raise LookupError(kernel_id)


class DashboardPage:
    """One dashboard in a browser tab. `faults` gathers outside requests and script errors."""

    def __init__(self, context, address, study="", case=""):
        self.page, self.faults = context.new_page(), []
        self.page.set_default_timeout(PATIENCE_S * 1000)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        own = (f"{address}/", "blob:", "data:")
        self.page.on("request", lambda r: r.url.startswith(own) or self.faults.append(r.url))
        self.address, self.root = address, self.page.locator(".dashboard")
        self.alert = self.root.locator("[role=alert]")
        if study:
            self.open(study, case)

    def open(self, study, case=""):
        self.page.goto(f"{self.address}/voila/render/{study}.ipynb{case}")
        return self.settle()

    @property
    def state(self):
        return self.root.get_attribute("data-state")

    def settle(self):
        """Wait until nothing is being computed, and return the state.

        On a busy machine a page can give its kernel up for a while, so that is waited out too.
        """
        settled = """() => ["current", "stale", "failed"].find(
          (state) => document.querySelector(".dashboard")?.dataset.state === state)"""
        try:
            return self.page.wait_for_function(settled, polling=20).json_value()
        except PlaywrightTimeout as error:
            error.add_note(f"{self.faults}\n{self.page.inner_text('body')[:2000]}")
            raise

    def run(self):
        """Get the results for the inputs as they are, pressing Run if the page waits for that."""
        if self.settle() == "stale":
            self.press("Run")
        return self.settle()

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()

    def control(self, name):
        control = self.root.locator(f'[data-input="{name}"]')
        if not control.is_visible():
            control.locator("xpath=../summary").click()
        return control

    def type(self, name, text):
        box = self.control(name).locator("input[type=text]")
        box.fill(str(text))
        box.press("Enter")

    def value(self, name):
        return self.control(name).locator("input[type=text]").input_value()

    def upload(self, content, name, into=None):
        """Give a file to the input `into`, or else to the button that loads a case or results."""
        field = self.control(into).locator("[type=file]") if into else self.root.locator(".load")
        # By its path, since Playwright passes a large buffer slowly.
        with TemporaryDirectory() as folder:
            Path(folder, name).write_bytes(content)
            field.set_input_files(Path(folder, name))
            return self.settle()

    def follow(self, case):
        """Go to another address of the same dashboard."""
        self.page.evaluate(
            """case_ => new Promise((resolve) => {
              addEventListener("hashchange", resolve, { once: true });
              location.hash = case_;
            })""",
            case,
        )
        return self.settle()

    @property
    def kernel_id(self):
        return json.loads(self.page.locator("#jupyter-config-data").text_content())["kernelId"]

    def download(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        self.downloaded = download.value.suggested_filename
        return Path(download.value.path()).read_bytes()

    def headline(self, key):
        return self.root.locator(f'.headline[data-key="{key}"] .value').inner_text()

    def close(self):
        self.page.goto("about:blank")
        self.page.close()
