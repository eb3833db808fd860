"""What a dashboard's notebook calls. Views cannot make reports, so the two are joined here."""

import gc
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from icelib.reports.yaml_files import case_file_text, read_inputs
from icelib.studies import STUDY_NAMES, Outcome, Progress, analyse, get_study
from icelib.tables.units import conversion_factor
from icelib.views.dashboard.session import Tools
from icelib.views.dashboard.widget import Dashboard

# The studies whose results others can take, and the input by which they do.
_TAKEN_AS = {"measured_extremes": "fit_file", "voyage_risk": "voyage_file"}
# What a fit must measure. The studies of the shell take a line load, or the force on a frame.
_FIT_UNITS = {"local_pressure": ("MPa",), "ridge_contours": ("m", "MPa")}


def _can_take(study: str, outcome: Outcome) -> bool:
    unit, wanted = outcome.results.get("unit"), _FIT_UNITS.get(study, ("kN/m", "kN"))
    return not unit or any(conversion_factor(unit, one) for one in wanted)


def _report_files(study: str, inputs: Mapping[str, Any], progress: Progress) -> dict[str, bytes]:
    from icelib.reports.single import report_files  # most visitors never wait for this import

    return report_files(study, inputs, progress)


def _tools(name: str) -> Tools:
    views = import_module(f"icelib.views.{get_study(name).name}")
    optional = ("preview", "column_names", "choices", "sketch")
    found: dict[str, Any] = {function: getattr(views, function, None) for function in optional}
    others = [get_study(other) for other in STUDY_NAMES if other != name and name in _TAKEN_AS]
    takers = [(s.name, s.title, _TAKEN_AS[name]) for s in others if _TAKEN_AS[name] in s.specs]

    def conclude(inputs: Any, progress: Progress) -> Outcome:
        return analyse(name, inputs, progress).conclude()

    found |= {"conclude": conclude, "read_inputs": read_inputs, "takers": takers}
    return Tools(views.panel, _report_files, case_file_text, can_take=_can_take, **found)


def dashboard(name: str) -> Dashboard:
    """A study's dashboard, as a widget."""
    return Dashboard(get_study(name), _tools(name))


def warm_up() -> None:
    """Import all that any dashboard needs, in a kernel that waits for a visitor."""
    for name in STUDY_NAMES:
        import_module(f"icelib.views.{name}")
    gc.freeze()  # a collection that walks through the imported modules would stall a slider
