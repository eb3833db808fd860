import hashlib
import json
import socket
import subprocess
from contextlib import contextmanager

import pytest

from icelib.cases import make_case
from icelib.cli import run_command
from icelib.reports import cluster as cluster_module
from icelib.reports.case import code_digest
from icelib.reports.run import failure
from tests.reports.processes import is_gone, start, wait_until
from tests.reports.test_links import write_peaks

pytest.importorskip("distributed", reason="the dask extra is not installed")

# Each run says where it is. The first with n = 2 then waits, so that its worker can be killed.
CELL = """
import os, pathlib, time
mark = pathlib.Path(marks, f"{n}-{os.getppid()}-{os.getpid()}")
first = not list(mark.parent.glob(f"{n}-*"))
mark.touch()
if n == 2 and first:
    time.sleep(600)
print("read", pathlib.Path(file).read_text(), "from", file)
"""


@pytest.fixture
def scheduler(tmp_path):
    def launch(module, *arguments):
        flags = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        quiet = {"stdout": subprocess.DEVNULL, "cwd": tmp_path}
        processes.append(start(*arguments, *flags, module=f"distributed.cli.{module}", **quiet))
        return processes[-1]

    processes, contact = [], tmp_path / "scheduler.json"
    try:
        launch("dask_scheduler", "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        yield address, lambda n: launch("dask_worker", address, "--nthreads", n, "--no-nanny")
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def cluster(scheduler):
    address, add_worker = scheduler
    return address, {worker.pid: worker for worker in (add_worker(1), add_worker(1))}


def test_a_late_worker_gets_its_share_and_a_fit_reaches_the_case_that_needs_it(scheduler, tmp_path):
    address, add_worker = scheduler
    add_worker(1)
    with cluster_module.on_cluster(address, None, 60) as (_, width, check):
        add_worker(3)
        wait_until(lambda: check() == 4 * width)
    (tmp_path / "cases.yaml").write_text("""
cases:
  - {name: shell, study: local_pressure, inputs: {fit_file: "case:fit", fit_area_m2: 1}}
  - {name: fit, study: measured_extremes, inputs: {file: peaks.csv, observed_years: 10}}
""")
    write_peaks(tmp_path, 1)
    flags = ["--out", str(tmp_path / "out"), "--scheduler", address, "--results-only"]
    assert run_command(["batch", str(tmp_path / "cases.yaml"), *flags]) == 0
    fit, shell = (tmp_path / "out" / name / "results.json" for name in ("fit", "shell"))
    record = json.loads(shell.read_text())
    assert record["inputs"]["fit_file"] == str(fit)
    assert record["input_sha256"] == {"fit_file": hashlib.sha256(fit.read_bytes()).hexdigest()}


def test_an_error_names_the_users_file_and_not_the_workers_copy(tmp_path, monkeypatch):
    def refuse(case, runner):
        return failure(f"cannot read {case.parameters['file']}")

    monkeypatch.setattr(cluster_module, "_run_while_wanted", refuse)
    write_peaks(tmp_path, 1)
    case = make_case("measured_extremes", {"file": "peaks.csv"}, tmp_path)
    contents = {"file": cluster_module._pack(tmp_path / "peaks.csv")}
    output = cluster_module._work("a batch", code_digest(), case, contents, (60, True))
    assert output.error == f"cannot read {tmp_path / 'peaks.csv'}"


def test_files_travel_both_ways_and_a_killed_worker_loses_no_case(
    cluster, tmp_path, write_notebook
):
    address, workers = cluster
    marks, out = tmp_path / "marks", tmp_path / "out"
    marks.mkdir()
    write_notebook(f"n = 0\nfile = ''\nmarks = {str(marks)!r}", CELL)
    (tmp_path / "loads.csv").write_text("the user's loads")
    (tmp_path / "cases.yaml").write_text("""
cases:
  - {name: own, study: mine.ipynb, inputs: {file: loads.csv}, sweep: {n: [1, 2]}}
  - {name: shipped, study: local_pressure, sweep: {area_m2: [2, 6]}}
""")
    batch = start("batch", tmp_path / "cases.yaml", "--out", out, "--scheduler", address)
    try:
        waiting = wait_until(lambda: list(marks.glob("2-*")))[0]
        workers[int(waiting.name.split("-")[1])].kill()
        assert "4 run, 0 up to date, 0 failed" in batch.communicate(timeout=240)[0]
    finally:
        batch.kill()
    assert len(list(marks.glob("2-*"))) == 2
    for n in (1, 2):
        page = (out / f"own_n={n}/report.html").read_text()
        assert "read the user&#39;s loads from " in page
        assert f"from {tmp_path}" not in page  # the worker read its own copy
        inputs = json.loads((out / f"own_n={n}/results.json").read_text())["inputs"]
        assert inputs["file"] == str(tmp_path / "loads.csv")
    for area_m2 in (2, 6):  # the second on a reused kernel
        record = json.loads((out / f"shipped_area_m2={area_m2}/results.json").read_text())
        assert record["results"]["alpha_mpa"] == pytest.approx(1.25 * area_m2**-0.7)
    wait_until(lambda: all(is_gone(int(m.name.split("-")[2])) for m in marks.iterdir()), 30)


def test_a_batch_stops_when_no_worker_is_left(cluster, tmp_path, monkeypatch, capsys):
    address, workers = cluster
    on_cluster = cluster_module.on_cluster

    @contextmanager
    def losing_its_workers(*arguments):
        with on_cluster(*arguments) as runner:
            for worker in workers.values():
                worker.kill()
            monkeypatch.setattr(cluster_module, "_WORKER_TIMEOUT_S", 0.5)
            yield runner

    monkeypatch.setattr(cluster_module, "on_cluster", losing_its_workers)
    assert run_command(["batch", "--out", str(tmp_path / "out"), "--scheduler", address]) == 1
    assert "has no worker left" in capsys.readouterr().err
    assert not list((tmp_path / "out").rglob("error.txt"))


def test_a_scheduler_that_does_not_answer_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("icelib.reports.cluster._CONNECT_TIMEOUT_S", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert run_command(["batch", "--out", str(tmp_path), "--scheduler", address]) == 2
    assert "no Dask scheduler answers" in capsys.readouterr().err
