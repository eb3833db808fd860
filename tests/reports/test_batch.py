import json
import os
import shutil
import signal

import pandas as pd
import pytest
import yaml
from openpyxl import load_workbook

from icelib.cases import make_case
from icelib.cli import run_command
from icelib.reports import case as case_module
from icelib.reports.case import fingerprint
from icelib.reports.run import Output
from tests.reports.processes import is_gone, start, wait_until


def write_cases(folder, cases):
    (folder / "cases.yaml").write_text(yaml.safe_dump({"cases": cases}))
    return str(folder / "cases.yaml")


def pressure(name, area_m2):
    return {"name": name, "study": "local_pressure", "inputs": {"area_m2": area_m2}}


def test_each_kind_of_failure_is_alone_and_keeps_its_notebook(
    tmp_path, write_notebook, monkeypatch
):
    monkeypatch.setattr("icelib.reports.kernel._MAX_OUTPUT_BYTES", 100_000)
    write_notebook(
        "way = 'well'",
        "print('reached')",
        "import os, time\n"
        "if way == 'raises': 1 / 0\n"
        "if way == 'hangs': time.sleep(600)\n"
        "if way == 'dies': os._exit(1)\n"
        "while way == 'floods': print('x' * 10_000, flush=True)",
    )
    errors = {"raises": "ZeroDivision", "hangs": "within 6 s", "dies": "died", "floods": "0.1 MB"}
    sweep = {"way": [*errors, "well"]}
    cases = write_cases(tmp_path, [{"name": "it", "study": "mine.ipynb", "sweep": sweep}])
    out = tmp_path / "out"
    assert run_command(["batch", cases, "--out", str(out), "--timeout", "6"]) == 1
    assert list(pd.read_csv(out / "summary.csv").status) == ["failed"] * 4 + ["done"]
    for way, error in errors.items():
        folder = out / f"it_way={way}"
        assert error in (folder / "error.txt").read_text()
        assert error in (out / "index.html").read_text()
        assert "reached\\n" in (folder / "report.ipynb").read_text()
        assert not (folder / "results.json").exists()
    assert json.loads((out / "it_way=well/results.json").read_text())["inputs"] == {"way": "well"}
    assert 'href="../index.html"' in (out / "it_way=well/report.html").read_text(encoding="utf-8")


def test_the_fingerprint_follows_files_notebook_and_version(tmp_path, write_notebook, monkeypatch):
    def now():
        return fingerprint(make_case("mine.ipynb", {"file": "loads.csv"}, tmp_path), {})

    write_notebook("file = ''")
    (tmp_path / "loads.csv").write_text("1")
    seen = [now()]
    assert now() == seen[0]
    (tmp_path / "loads.csv").write_text("2")
    seen.append(now())
    write_notebook("file = ''", "pass")
    seen.append(now())
    monkeypatch.setattr("icelib.__version__", "99")
    monkeypatch.setattr(case_module, "code_digest", case_module.code_digest.__wrapped__)
    assert len({*seen, now()}) == 4


def test_a_file_that_the_notebook_names_itself_is_watched(tmp_path, write_notebook):
    write_notebook("loads_file = 'loads.csv'\nother_file = 'not there.csv'")
    (tmp_path / "loads.csv").write_text("1")
    case = make_case(str(tmp_path / "mine.ipynb"), {}, tmp_path.parent)
    assert case.files == ("loads_file",)
    assert case.parameters == {"loads_file": str(tmp_path / "loads.csv")}


@pytest.mark.parametrize("change", [lambda path: path.write_text("2"), lambda path: path.unlink()])
def test_results_of_a_file_that_changed_meanwhile_are_not_kept(
    tmp_path, write_notebook, monkeypatch, change
):
    def run_case(*_):
        change(tmp_path / "loads.csv")
        return Output({"results.json": b'{"inputs": {}, "results": {}, "warnings": []}'})

    monkeypatch.setattr("icelib.reports.batch.run_case", run_case)
    write_notebook("file = ''")
    (tmp_path / "loads.csv").write_text("1")
    case = {"name": "a", "study": "mine.ipynb", "inputs": {"file": "loads.csv"}}
    assert run_command(["batch", write_cases(tmp_path, [case]), "--out", str(tmp_path / "o")]) == 1
    assert "changed during the batch" in (tmp_path / "o/a/error.txt").read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_batch_leaves_no_kernel_and_is_finished_later(tmp_path, write_notebook, stop):
    write_notebook(
        "waits = False",
        "import os, pathlib, re, subprocess\n"
        "if waits and not os.path.exists('pid'):\n"
        "    child = subprocess.Popen(['sleep', '600'])\n"
        "    pathlib.Path('pid').write_text(f'{os.getpid()} {child.pid}')\n"
        "    re.match('(a+)+$', 'a' * 34 + 'b')  # hangs in C, where no thread can run",
    )
    sweep = {"waits": [False, True]}
    cases = write_cases(tmp_path, [{"name": "it", "study": "mine.ipynb", "sweep": sweep}])
    command = ["batch", cases, "--out", tmp_path / "out"]
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    batch = start(*command, env=os.environ | {"TMPDIR": str(scratch)})
    try:
        pids = wait_until(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        wait_until((tmp_path / "out/it_waits=false").exists)
        batch.send_signal(stop)
        assert "Traceback" not in batch.communicate(timeout=60)[0]
    finally:
        batch.kill()
    wait_until(lambda: all(is_gone(int(pid)) for pid in pids.split()), 30)
    wait_until(lambda: not list(scratch.glob("icelib-*")), 30)
    assert not (tmp_path / "out/it_waits=true").exists()
    assert "1 run, 1 up to date, 0 failed" in start(*command).communicate(timeout=120)[0]


NAMES = ["../x", "{x}", "<script>alert(1)</script>", "=1+1", 'it\'s "so"', "Bow", "bow"]


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    folder = tmp_path_factory.mktemp("awkward")
    cases = [pressure(name, 7 - number) for number, name in enumerate(NAMES)]
    out = folder / "{out}"
    assert run_command(["batch", write_cases(folder, cases), "--out", str(out), "--jobs", "1"]) == 0
    return out


def test_names_stay_text_in_paths_and_sheets(awkward):
    assert {path.name for path in awkward.parent.iterdir()} == {"cases.yaml", "{out}"}
    summary = pd.read_csv(awkward / "summary.csv")
    assert list(summary.case) == [f"'{name}" if name == "=1+1" else name for name in NAMES]
    for folder, area_m2 in zip(summary.folder, range(7, 0, -1), strict=True):
        record = json.loads((awkward / folder / "results.json").read_text())
        assert record["inputs"]["area_m2"] == area_m2
    cells = load_workbook(awkward / "summary.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]


def test_only_what_is_missing_or_changed_runs_again(awkward, tmp_path, capsys):
    out = shutil.copytree(awkward, tmp_path / "out")
    kept, lost = (
        out / name / "report.html" for name in pd.read_csv(out / "summary.csv").folder[:2]
    )
    written = kept.stat().st_mtime_ns
    lost.unlink()
    areas_m2 = [7, 6, 5, 4, 3, 2, 9]
    cases = write_cases(tmp_path, list(map(pressure, NAMES, areas_m2)))
    assert run_command(["batch", cases, "--out", str(out), "--jobs", "1"]) == 0
    assert "2 run, 5 up to date" in capsys.readouterr().out
    assert kept.stat().st_mtime_ns == written and lost.exists()
    alphas = pd.read_csv(out / "summary.csv").alpha_mpa
    assert list(alphas) == pytest.approx([1.25 * area**-0.7 for area in areas_m2])


def test_the_index_sorts_charts_and_links(awkward, browser):
    page = browser.new_page()
    page.goto((awkward / "index.html").as_uri())
    names = page.locator("tbody td:first-child")
    assert names.all_inner_texts() == NAMES
    assert page.locator("figure svg").count() >= 2
    page.get_by_role("columnheader", name="Area (m²)").click()
    assert names.all_inner_texts() == NAMES[::-1]
    page.get_by_role("link", name="../x").click()
    assert "7 m²" in page.locator(".answer").inner_text()


def test_a_pdf_is_added_without_running_again(awkward, chromium, tmp_path, capsys):
    shutil.copytree(awkward / "bow", tmp_path / "out/bow")
    cases = write_cases(tmp_path, [pressure("bow", 1)])
    assert run_command(["batch", cases, "--out", str(tmp_path / "out"), "--pdf"]) == 0
    assert "0 run, 1 up to date" in capsys.readouterr().out
    assert (tmp_path / "out/bow/report.pdf").read_bytes().startswith(b"%PDF")


def test_a_foreign_index_stops_the_batch_before_it_runs(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    cases = write_cases(tmp_path, [pressure("a", 1)])
    assert run_command(["batch", cases, "--out", str(tmp_path)]) == 2
    assert "index.html was not written by icelib" in capsys.readouterr().err
    assert (tmp_path / "index.html").read_text() == "mine" and not (tmp_path / "a").exists()
