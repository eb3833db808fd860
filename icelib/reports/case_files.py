"""Case files: every case is read and checked, and every fault listed, before any case runs."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from icelib._yaml import read_yaml
from icelib.cases import Case, make_case
from icelib.errors import InputError, unknown_name
from icelib.reports._limits import MOST_RESULTS
from icelib.reports._links import Links
from icelib.reports.yaml_files import flat_inputs
from icelib.studies import faults_of

MAX_CASES = 10_000
_NOT_ONE_LINE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_KEYS = ("name", "study", "inputs", "sweep")


def read_cases(path: Path, out: Path | None = None, results_only: bool = False) -> list[Case]:
    """The cases in a YAML file, or in a CSV or Excel sheet, with their sweeps multiplied out.

    With the batch's folder `out`, an input may be a path to what another case will write there.
    """
    if path.suffix.lower() in (".yaml", ".yml", ".json"):
        entries = list(_yaml_entries(path))
    else:
        from icelib.reports.case_sheets import sheet_entries

        entries = list(sheet_entries(path))
    if not entries:
        raise InputError(f"{path} holds no case: add one with a name and a study")
    count = sum(_size(entry) for _, entry in entries)
    if count > (MOST_RESULTS if results_only else MAX_CASES):
        raise InputError(
            f"{path} asks for {count:,} cases, and a batch takes at most {MAX_CASES:,}, or "
            f"{MOST_RESULTS:,} with --results-only: sweep fewer values, or split the file"
        )
    links = Links([name for _, entry in entries for name in _names(entry)], out)
    cases: dict[str, Case] = {}
    faults: list[str] = []
    taken: dict[str, str] = {}
    for place, entry in entries:
        name = entry.get("name") if isinstance(entry, dict) else None
        where = f"{place}, case {name!r}" if isinstance(name, str) else place
        said: set[str] = set()
        for case_name, case in _expand(entry, path.parent, links):
            if case_name and case_name in taken:
                other = taken[case_name]
                faults.append(f"{where}: the name {case_name!r} is also in {other}: change one")
            taken.setdefault(case_name, place)
            if isinstance(case, Case):
                cases[case_name] = case
            else:
                # A fault in a sweep's fixed inputs comes back with each of its cases.
                new = [part for part in case if part not in said]
                said.update(new)
                faults += [f"{where}: {'; '.join(new)}"] if new else []
    if len(faults) == 1:
        raise InputError(f"{path}, {faults[0]}")
    if faults:
        raise InputError(
            "\n  ".join([f"{path} has {len(faults)} faults, so nothing ran:", *faults])
        )
    links.join(list(cases.values()))  # refuses a cycle
    return list(cases.values())


def _yaml_entries(path: Path) -> Iterator[tuple[str, Any]]:
    content = read_yaml(path)
    if not isinstance(content, dict) or not isinstance(content.get("cases"), list):
        raise InputError(f"{path} must hold 'cases:' and, under it, a list of cases")
    for key in content.keys() - {"cases"}:
        raise InputError(f"{path}: unknown key {key!r} beside 'cases': move it into each case")
    for number, entry in enumerate(content["cases"], start=1):
        yield f"line {entry.line}" if isinstance(entry, dict) else f"entry {number}", entry  # type: ignore[attr-defined]


def _size(entry: Any) -> int:
    sweep = entry.get("sweep") if isinstance(entry, dict) else None
    lists = sweep.values() if isinstance(sweep, dict) else []
    return math.prod(len(values) for values in lists if isinstance(values, list))


def _expand(entry: Any, base: Path, links: Links) -> Iterator[tuple[str, Case | Sequence[str]]]:
    """Each of an entry's cases by name, or in its place what is wrong with it."""
    if not isinstance(entry, Mapping):
        yield "", ["a case must have a name, a study and its inputs, as 'key: value' lines"]
        return
    for key in entry:
        if key not in _KEYS:
            yield "", [unknown_name("key", key, _KEYS) + " (inputs go under 'inputs')"]
    for fault in getattr(entry, "faults", ()):
        yield "", [fault]
    name, study = entry.get("name"), entry.get("study")
    if not (isinstance(name, str) and name.strip()) or _NOT_ONE_LINE.search(name):
        yield "", ["give the case a name: one line of text, in quotes if it has : # { or ["]
        name = ""
    if not isinstance(study, str):
        yield "", ["give the case a study: icelib list shows them"]
        return
    try:
        inputs = flat_inputs(entry.get("inputs"))
        sweep = _sweep(entry.get("sweep"))
    except InputError as error:
        yield "", [str(error)]
        return
    swept = tuple(sweep)
    for full_name, point in _points(name, sweep):
        try:
            case = make_case(study, inputs | point, base, awaited=links.awaited)
            yield full_name, replace(case, name=full_name, group=name, swept=swept)
        except InputError as error:
            yield full_name, faults_of(error)


def _points(name: str, sweep: Mapping[str, list[Any]]) -> Iterator[tuple[str, dict[str, Any]]]:
    for values in itertools.product(*sweep.values()):
        point = dict(zip(sweep, values, strict=True))
        yield name and "_".join([name, *(f"{k}={_short(v)}" for k, v in point.items())]), point


def _names(entry: Any) -> list[str]:
    """The names of an entry's cases. Its faults are told when it is expanded."""
    if isinstance(entry, Mapping) and isinstance(entry.get("name"), str):
        with suppress(InputError):
            return [name for name, _ in _points(entry["name"], _sweep(entry.get("sweep")))]
    return []


def _sweep(sweep: Any) -> dict[str, list[Any]]:
    lists = flat_inputs(sweep, "sweep")
    for name, values in lists.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"the sweep of {name} must be a list of values, such as [1, 2, 3]")
    return lists


def _short(value: Any) -> str:
    return "unset" if value is None else str(value)
