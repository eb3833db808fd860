"""Printing a report with Chromium."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import psutil

from icelib.errors import InputError
from icelib.reports.run import Output

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "chrome",
    "msedge",
    # macOS and Windows do not put browsers on the path.
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "C:/Program Files/Google/Chrome/Application/chrome.exe",
    "C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe",
)
_QUIET = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --no-pdf-header-footer"
)


def find_chromium() -> str:
    setting = os.environ.get("ICELIB_CHROMIUM")
    for name in [setting] if setting else _BROWSERS:
        if path := shutil.which(name):
            return path
    raise InputError("--pdf needs Chromium: install it, or set ICELIB_CHROMIUM to its path")


def _print(command: list[str]) -> None:
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as browser:
        try:
            status = browser.wait(300)
        except BaseException:
            # Its helpers too, or they write to the profile while that is being removed.
            for process in [*browser.children(recursive=True), browser]:
                with suppress(psutil.Error):
                    process.kill()
            raise
    if status:
        raise ChildProcessError(status)


def with_pdf(output: Output) -> Output:
    """The output with report.pdf added; with an error, and all its files, if printing fails."""
    if output.error:
        return output
    with tempfile.TemporaryDirectory(prefix="icelib-pdf-", ignore_cleanup_errors=True) as scratch:
        page, pdf = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        page.write_bytes(output.files["report.html"])
        command = [find_chromium(), *_QUIET.split(), f"--user-data-dir={scratch}/profile"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chromium does not start as root without it
        try:
            command += [f"--print-to-pdf={pdf}", page.as_uri()]
            _print(command)
            return replace(output, files=output.files | {"report.pdf": pdf.read_bytes()})
        except (psutil.Error, ChildProcessError, FileNotFoundError):
            return replace(output, error="Chromium did not print the report: print report.html")
