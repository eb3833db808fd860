"""What a dashboard's notebook calls. Views cannot make reports, so the two are joined here."""

import gc
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from icelib.reports.yaml_files import case_file_text
from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.outcome import Progress
from icelib.views.dashboard.session import Tools
from icelib.views.dashboard.widget import Dashboard


def _report_files(study: str, inputs: Mapping[str, Any], progress: Progress) -> dict[str, bytes]:
    from icelib.reports.single import report_files  # most visitors never wait for this import

    return report_files(study, inputs, progress)


def dashboard(name: str) -> Dashboard:
    """A study's dashboard, as a widget."""
    study = get_study(name)
    views = import_module(f"icelib.views.{name}")
    readers = [getattr(views, function, None) for function in ("preview", "column_names")]
    return Dashboard(study, Tools(views.panel, _report_files, case_file_text, *readers))


def warm_up() -> None:
    """Import all that any dashboard needs, in a kernel that waits for a visitor."""
    for name in STUDY_NAMES:
        import_module(f"icelib.views.{name}")
    gc.freeze()  # a collection that walks through the imported modules would stall a slider
