"""Run the README's commands word for word and in order, in a fresh clone, as a reader would.

They are the lines of its console and sh blocks, and the make and icelib commands in its sentences.
A server must answer at the address that it prints, and is then ended. `make test` is a step of
.ci/run, the conda commands are run by check-conda, and the Python examples by the tests.
"""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import suppress
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
SERVERS = ("make dashboards", "make lab", "icelib serve", "jupyter lab")
RUN_ELSEWHERE = ("make test", "conda ")
START_LIMIT_S = 600


def commands(readme: str) -> list[str]:
    found = []
    pattern = r"^```(\w*)\n(.*?)^```|`((?:make|icelib|source) [^`]*)`"
    for language, block, inline in re.findall(pattern, readme, flags=re.DOTALL | re.MULTILINE):
        if language in ("console", "sh"):
            found += block.replace("\\\n", " ").splitlines()
        elif inline:
            found.append(" ".join(inline.split()))
    return [line for line in found if line.strip() and not line.startswith(RUN_ELSEWHERE)]


class Terminal:
    """Keeps its folder and its environment from one command to the next."""

    def __init__(self, scratch: Path, folder: Path) -> None:
        self.scratch = scratch
        # CI may run as root, which Jupyter refuses by default.
        config = json.dumps({"ServerApp": {"allow_root": True}})
        (scratch / "jupyter_server_config.json").write_text(config)
        self.environment = os.environ | {
            "PWD": str(folder),
            "BROWSER": "true",
            "JUPYTER_CONFIG_DIR": str(scratch),
            "PYTHONUNBUFFERED": "1",
        }

    def start(self, script: str, **options: object) -> subprocess.Popen:
        here = {"cwd": self.environment["PWD"], "env": self.environment}
        return subprocess.Popen(["bash", "-ec", script], text=True, **here, **options)

    def run(self, command: str) -> str:
        saved = self.scratch / "environment"
        process = self.start(f'{command}\nenv -0 > "{saved}"', stdout=subprocess.PIPE)
        printed = process.communicate()[0]
        if process.returncode:
            sys.exit(f"{printed}\n{command}: exit code {process.returncode}")
        self.environment = dict(pair.split("=", 1) for pair in saved.read_text().split("\0")[:-1])
        return printed

    def serve(self, command: str) -> None:
        log = self.scratch / "server.log"
        with log.open("w") as file:
            process = self.start(command, stdout=file, stderr=file, start_new_session=True)
        try:
            end = time.monotonic() + START_LIMIT_S
            while not answers(log.read_text()):
                if process.poll() is not None or time.monotonic() > end:
                    sys.exit(f"{log.read_text()}\n{command}: no page was served")
                time.sleep(1)
        finally:
            for ending in (signal.SIGTERM, signal.SIGKILL):
                with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                    os.killpg(process.pid, ending)
                    process.wait(30)
                    time.sleep(2)  # make ends before the server that it started


def answers(log: str) -> bool:
    """Whether a server gives a page at the loopback address that it has printed."""
    address = re.search(r"http://127\.0\.0\.1:\d+/\S*", log)
    if address is None:
        return False
    direct = urllib.request.ProxyHandler({})
    opener = urllib.request.build_opener(direct, urllib.request.HTTPCookieProcessor())
    with suppress(OSError), opener.open(address[0], timeout=60) as page:
        return b"<html" in page.read()
    return False


def follow(readme: str, terminal: Terminal) -> None:
    waiting = commands(readme)
    if not waiting:
        sys.exit("the README has no commands")
    while waiting:
        command = waiting.pop(0)
        print(f"$ {command}", flush=True)
        if command.startswith(SERVERS):
            terminal.serve(command)
        else:  # a command that icelib suggests must work too
            waiting[:0] = re.findall(r"jupyter lab .*", terminal.run(command))


if __name__ == "__main__":
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as name:
        clone = Path(name, "icelib")
        subprocess.run(["git", "clone", "--quiet", CHECKOUT, clone], check=True)
        follow((clone / "README.md").read_text(encoding="utf-8"), Terminal(Path(name), clone))
