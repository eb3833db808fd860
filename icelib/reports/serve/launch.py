"""What a dashboard's notebook calls. Views cannot make reports, so the two are joined here."""

import gc
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from icelib.reports.yaml_files import case_file_text, read_inputs
from icelib.studies import (
    FILES_TAKEN_AS,
    RESULTS_TAKEN_AS,
    STUDY_NAMES,
    InputSpec,
    Outcome,
    Progress,
    analyse,
    get_study,
)
from icelib.tables import conversion_factor
from icelib.views.dashboard.session import Tools
from icelib.views.dashboard.widget import Dashboard


def _takers(name: str) -> dict[str, InputSpec]:
    """The other studies that take this one's results or files, each with the input that does."""
    inputs = [key for key, giver in RESULTS_TAKEN_AS.items() if giver == name]
    inputs += [key for key, (giver, _) in FILES_TAKEN_AS.items() if giver == name]
    return {
        other: get_study(other).specs[key]
        for key in inputs
        for other in STUDY_NAMES
        if other != name and key in get_study(other).specs
    }


def _can_take(spec: InputSpec, outcome: Outcome) -> bool:
    if spec.name in FILES_TAKEN_AS:
        return FILES_TAKEN_AS[spec.name][1] in outcome.files
    unit = outcome.results.get("unit")
    return not (unit and spec.fit_units) or any(conversion_factor(unit, u) for u in spec.fit_units)


def _report_files(study: str, inputs: Mapping[str, Any], progress: Progress) -> dict[str, bytes]:
    from icelib.reports.single import report_files  # most visitors never wait for this import

    return report_files(study, inputs, progress)


def _tools(name: str) -> Tools:
    views = import_module(f"icelib.views.{get_study(name).name}")
    optional = ("preview", "column_names", "choices", "sketch")
    found: dict[str, Any] = {function: getattr(views, function, None) for function in optional}
    specs = _takers(name)
    takers = [(other, get_study(other).title, spec.name) for other, spec in specs.items()]

    def can_take(other: str, outcome: Outcome) -> bool:
        return _can_take(specs[other], outcome)

    def conclude(inputs: Any, progress: Progress) -> Outcome:
        return analyse(name, inputs, progress).conclude()

    found |= {"conclude": conclude, "read_inputs": read_inputs, "takers": takers}
    return Tools(views.panel, _report_files, case_file_text, can_take=can_take, **found)


def dashboard(name: str) -> Dashboard:
    """A study's dashboard, as a widget."""
    return Dashboard(get_study(name), _tools(name))


def warm_up() -> None:
    """Import all that any dashboard needs, in a kernel that waits for a visitor."""
    for name in STUDY_NAMES:
        import_module(f"icelib.views.{name}")
    gc.freeze()  # a collection that walks through the imported modules would stall a slider
