"""A path in a notebook's parameters cell, as the manual writes it."""

import pytest

from icelib.errors import InputError, send_warnings_to
from icelib.reports.workspace import init_workspace
from icelib.views.report import Report


def test_a_path_may_start_in_the_workspace_and_a_wrong_one_gets_one_line(tmp_path, monkeypatch):
    init_workspace(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks")
    report = Report("measured_extremes", {"file": "examples/ice_loads.csv"})
    send_warnings_to(None)
    assert report.inputs.file == str(tmp_path.resolve() / "examples" / "ice_loads.csv")
    with pytest.raises(InputError, match="is not found: give its path from") as refusal:
        Report("measured_extremes", {"file": "examples/loads.csv"})
    assert len(refusal.value._render_traceback_()) == 1
