"""Cases that need each other, files that cannot be replaced, and batches with no reports."""

import hashlib
import json
from functools import wraps
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from icelib.cases import make_case
from icelib.cli import run_command
from icelib.reports import store
from icelib.reports._results import stored_results
from icelib.reports.case import fingerprint
from icelib.reports.cluster import _pack, _unpack
from icelib.studies._input_files import input_digest

CHAIN = """
cases:
  - {name: by-name, study: local_pressure, inputs: {fit_file: "case:fit", fit_area_m2: 1}}
  - {name: by-path, study: local_pressure, inputs: {fit_file: out/fit/results.json, fit_area_m2: 1}}
  - {name: by-folder, study: local_pressure, inputs: {fit_file: out\\fit, fit_area_m2: 1}}
  - {name: fit, study: measured_extremes, inputs: {file: peaks.csv, observed_years: 10}}
  - {name: alone, study: local_pressure}
"""
PAIR = "cases: [{name: a, study: local_pressure, sweep: {hit_ratio: [0.5, 1]}, inputs: {%s}}]"


def write_peaks(folder, scale):
    peaks = scale * np.random.default_rng(1).exponential(size=200)
    pd.DataFrame({"pressure [MPa]": peaks}).to_csv(folder / "peaks.csv", index=False)


@pytest.fixture
def batch(tmp_path, monkeypatch, capsys):
    """Run a batch for its results in this process, and give its exit code and what it printed."""

    def call(self, function, *arguments, timeout_s=None):
        return function(*arguments)

    def run(text, *flags):
        Path("cases.yaml").write_text(text)
        status = run_command(["batch", "cases.yaml", "--out", "out", "--results-only", *flags])
        return status, "".join(capsys.readouterr())

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("icelib.reports._runner.Worker.call", call)
    monkeypatch.setattr(store, "_WAITS_S", (0, 0))
    return run


def summary():
    return pd.read_csv("out/summary.csv", index_col="case")


def test_a_case_follows_the_fit_that_it_needs(batch, tmp_path):
    dependents = ["by-name", "by-path", "by-folder"]
    write_peaks(tmp_path, 1)
    assert "5 run, 0 up to date, 0 failed" in batch(CHAIN)[1]
    before = summary().design_pressure_mpa[dependents]
    assert "0 run, 5 up to date" in batch(CHAIN)[1]

    write_peaks(tmp_path, 2)
    assert "4 run, 1 up to date" in batch(CHAIN)[1]
    assert list(summary().design_pressure_mpa[dependents]) == pytest.approx(2 * before, rel=1e-3)
    for case, key, file in [
        ("fit", "file", "peaks.csv"),
        ("by-name", "fit_file", "out/fit/results.json"),
    ]:
        stored = json.loads(Path("out", case, "results.json").read_text())["input_sha256"]
        assert stored == {key: hashlib.sha256(Path(file).read_bytes()).hexdigest()}

    Path("peaks.csv").write_text("nothing\n")
    status, printed = batch(CHAIN)
    assert status == 1 and "0 run, 1 up to date, 4 failed" in printed
    assert summary().error[dependents].str.contains("needs the case 'fit'").all()
    assert [path.parent.name for path in Path("out").glob("*/results.json")] == ["alone"]


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("case:b", "case:a", "'a' needs 'b' needs 'a': break this cycle"),
        ("out/b/table.csv", "case:a/table.csv", "break this cycle"),
        ("out/a", "case:a", "'a' needs 'a'"),
        ("case:bb", "case:a", "unknown case 'bb': did you mean 'b'"),
    ],
)
def test_a_link_that_leads_nowhere_is_refused(batch, first, second, message):
    case = "{name: %s, study: measured_extremes, inputs: {file: '%s'}}"
    status, printed = batch(f"cases: [{case % ('a', first)}, {case % ('b', second)}]")
    assert status == 2 and message in printed and not Path("out").exists()


def test_a_fit_must_come_from_a_case_that_makes_one(batch):
    status, printed = batch(
        CHAIN.replace("case:fit", "case:alone").replace("file: peaks.csv, observed_years: 10", "")
    )
    assert status == 2 and "'alone', which makes no fit" in printed


def test_a_table_that_no_case_wrote_fails_the_case_that_needs_it(batch):
    case = "{name: %s, study: measured_extremes, inputs: {%s}}"
    status, printed = batch(f"cases: [{case % ('a', '')}, {case % ('b', 'file: out/a/x.csv')}]")
    assert status == 1 and "--results-only writes no tables" in printed


def test_a_users_file_in_a_cases_folder_is_no_output(batch, tmp_path):
    Path("out/fit").mkdir(parents=True)
    write_peaks(tmp_path / "out/fit", 1)
    assert batch(CHAIN.replace("peaks.csv", "out/fit/peaks.csv"))[0] == 0


def hold(monkeypatch, name, times):
    """Refuse to remove or replace a file, as Windows does while it is open."""
    left = iter(range(times))
    for method in (Path.unlink, Path.replace, Path.rename):

        def change(self, *target, real=method, **options):
            if any(Path(p).match(name) for p in (self, *target)) and next(left, None) is not None:
                raise PermissionError(13, "used by another process")
            return real(self, *target, **options)

        monkeypatch.setattr(Path, method.__name__, wraps(method)(change))


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("a_hit_ratio=1/results.json", "1 run, 0 up to date, 1 failed"),
        ("out/summary.csv", "2 run, 0 up to date, 0 failed"),
    ],
)
def test_an_open_file_fails_alone_and_is_replaced_once_closed(batch, monkeypatch, name, counts):
    batch(PAIR % "area_m2: 1")
    with monkeypatch.context() as patch:
        hold(patch, name, times=99)
        status, printed = batch(PAIR % "area_m2: 2")
    assert status == 1 and counts in printed and f"{name} could not be replaced" in printed
    assert pd.read_excel("out/summary.xlsx").alpha_mpa[0] == pytest.approx(1.25 * 2**-0.7)
    assert Path("out/index.html").exists()

    hold(monkeypatch, name, times=2)
    assert batch(PAIR % "area_m2: 2")[0] == 0
    assert list(summary().alpha_mpa) == pytest.approx([1.25 * 2**-0.7] * 2)
    assert not list(Path("out").rglob("*edited*"))


def test_strict_ends_on_a_fail_and_the_summaries_say_why(batch):
    cases = "cases: [{name: a, study: plate_optimisation, sweep: {plate_thickness_mm: %s}}]"
    assert batch(cases % "[50]", "--strict")[0] == 0
    assert batch(cases % "[20, 50]")[0] == 0
    status, printed = batch(cases % "[20, 50]", "--strict")
    assert status == 3 and "2 up to date" in printed and "1 pass, 1 fail" in printed
    assert list(summary().verdict) == ["fail", "pass"] and "Rupture" in summary().shortfall.iloc[0]
    page = Path("out/index.html").read_text()
    assert "✗ Fails" in page and ">done<" not in page and 'class="drawing"' in page


def test_a_full_run_adds_the_report_to_the_same_results(batch, capsys):
    cases = "cases: [{name: a, study: local_pressure, inputs: {area_m2: 20}}]"
    batch(cases)
    assert {path.name for path in Path("out/a").iterdir()} == {"results.json", store.MANIFEST}
    assert run_command(["batch", "cases.yaml", "--out", "out"]) == 0
    assert "1 run" in capsys.readouterr().out
    full = json.loads(Path("out/a/results.json").read_text())
    alone = json.loads(stored_results("local_pressure", {"area_m2": 20})[0]["results.json"])
    assert full["warnings"] and full == alone | {"results": pytest.approx(alone["results"])}
    assert "1 up to date" in batch(cases)[1] and Path("out/a/report.html").exists()


@pytest.mark.parametrize("given", ["charts/a.shp", "charts"])
def test_every_part_of_a_chart_is_hashed_watched_and_sent(tmp_path, write_notebook, given):
    def mark():
        return fingerprint(make_case("mine.ipynb", {"ice_file": given}, tmp_path), {})

    write_notebook("ice_file = ''")
    (tmp_path / "charts").mkdir()
    names = ["a.DBF", "a.prj", "a.shp"]
    for name in names:
        (tmp_path / "charts" / name).write_text(name)
    listing = "".join(f"{hashlib.sha256(n.encode()).hexdigest()}  {n}\n" for n in names)
    digest = hashlib.sha256(listing.encode()).hexdigest()
    assert input_digest(tmp_path / given) == digest
    assert input_digest(_unpack(_pack(tmp_path / given), tmp_path / "worker")) == digest
    before = mark()
    (tmp_path / "charts/a.DBF").write_text("other ice")
    assert mark() != before
