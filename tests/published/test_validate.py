import pandas as pd

from icelib.cli import run_command
from icelib.studies import STUDY_NAMES
from icelib.studies.checks import Check


def test_every_study_has_rows_and_every_miss_a_reason(tmp_path, capsys):
    assert run_command(["validate", "--out", str(tmp_path)]) == 0
    rows = pd.read_csv(tmp_path / "validation.csv")
    assert list(rows.study.unique()) == list(STUDY_NAMES)
    assert rows[rows.verdict != "reproduced"].note.notna().all()
    assert (tmp_path / "validation.html").read_text().count('class="tag ') == len(rows)
    assert capsys.readouterr().out.count("\n") > len(rows)


def test_a_miss_with_no_reason_fails_the_command(tmp_path, monkeypatch):
    wrong = [Check("Table 1", "load", 1.0, 2.0)]
    monkeypatch.setattr("icelib.reports.validation.published_checks", lambda name: wrong)
    assert run_command(["validate", "local_pressure", "--out", str(tmp_path)]) == 1
