import re
from pathlib import Path
from typing import get_args

import pandas as pd

from icelib.cli import run_command
from icelib.studies import STUDY_NAMES
from icelib.studies.checks import Check, Verdict

MANUAL = Path(__file__).parents[2] / "docs/validation.md"


def test_every_study_has_rows_and_every_miss_a_reason(tmp_path, capsys):
    assert run_command(["validate", "--out", str(tmp_path)]) == 0
    rows = pd.read_csv(tmp_path / "validation.csv")
    assert list(rows.study.unique()) == list(STUDY_NAMES)
    assert rows[rows.verdict != "reproduced"].note.notna().all()
    assert (tmp_path / "validation.html").read_text().count('class="tag ') == len(rows)
    assert capsys.readouterr().out.count("\n") > len(rows)

    table = re.findall(
        r"^\| `(\w+)` \| (\d+) \| (\d+) \| (\d+) \|$", MANUAL.read_text("utf-8"), re.M
    )
    stated = {study: [int(count) for count in counts] for study, *counts in table}
    counted = {
        study: [list(verdicts).count(verdict) for verdict in get_args(Verdict)]
        for study, verdicts in rows.groupby("study").verdict
    }
    del stated["measured_extremes"], counted["measured_extremes"]  # depends on outside data
    assert stated == counted


def test_a_miss_with_no_reason_fails_the_command(tmp_path, monkeypatch):
    wrong = [Check("Table 1", "load", 1.0, 2.0)]
    monkeypatch.setattr("icelib.reports.validation.published_checks", lambda name: wrong)
    assert run_command(["validate", "local_pressure", "--out", str(tmp_path)]) == 1
