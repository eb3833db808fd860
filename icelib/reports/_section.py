"""What an index knows of one case, and of all the cases of one study."""

import random
import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from pathlib import PurePath
from typing import Any

from markupsafe import Markup

from icelib._words import choice_text, in_full
from icelib.cases import Case
from icelib.errors import collect_warnings
from icelib.studies import STUDY_NAMES, InputSpec, get_study
from icelib.views.text import label, number

# A table lists every report. Of more cases with no report it lists a sample, and the first faults.
_SAMPLE_ROWS, FAULT_ROWS = 1000, 200
_DRAWN_FIRST = {"fail": 0, "inconclusive": 1}


@dataclass(frozen=True)
class Row:
    """What is known of one case once it has run, or failed."""

    case: Case
    folder: str
    files: tuple[str, ...]
    inputs: Mapping[str, Any]
    results: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    title: str = ""
    answer: str = ""
    headlines: Sequence[Mapping[str, str]] = ()
    error: str = ""
    verdict: str | None = None
    criteria: Sequence[Mapping[str, Any]] = ()
    conclusion: str | None = None

    @property
    def state(self) -> str:
        """The conclusion, or "error", or "none" without a target."""
        return "error" if self.error else self.conclusion or self.verdict or "none"


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def units(rows: Sequence[Row], key: str) -> set[str]:
    """The units in which the cases give a result: users' records differ in theirs."""
    return {line["unit"] for row in rows for line in row.headlines if line["key"] == key}


def headings(rows: Sequence[Row]) -> dict[str, str]:
    """Headings for the headline results. A label that varies with the case gives way to the key."""
    texts: dict[str, set[tuple[str, str]]] = {}
    for line in (line for row in rows for line in row.headlines):
        texts.setdefault(line["key"], set()).add((line["label"], line["unit"]))
    found = {}
    for key, pairs in texts.items():
        text, unit = min(pairs)
        if len({text for text, _ in pairs}) > 1:
            text = label(key).removesuffix(f" ({unit})")
        found[key] = f"{text} ({unit})" if unit and len(units(rows, key)) == 1 else text
    return found


class Section:
    """One study's part of the index. It is shown every case, and keeps those that it lists."""

    def __init__(self, cases: Sequence[Case], read: Callable[[Case], Row]) -> None:
        self.cases, self.read, self.study = cases, read, cases[0].study
        self.given = list(dict.fromkeys(name for case in cases for name in case.parameters))
        self.rows: list[Row] = []
        self.states: Counter[str] = Counter()
        self.verdicts: Counter[str | None] = Counter()
        self.warned = 0
        self._sample = set(
            random.Random(0).sample(range(len(cases)), min(len(cases), _SAMPLE_ROWS))
        )

    def add(self, row: Row) -> None:
        state, sampled = row.state, self.states.total() in self._sample
        is_fault = state not in ("pass", "none") and self.states[state] < FAULT_ROWS
        if sampled or is_fault or "report.html" in row.files:
            self.rows.append(row)
        self.states[state] += 1
        self.verdicts[row.conclusion or row.verdict] += not row.error
        self.warned += bool(row.warnings)

    @cached_property
    def done(self) -> list[Row]:
        return [row for row in self.rows if not row.error]

    @property
    def title(self) -> str:
        known = get_study(self.study).title if self.study in STUDY_NAMES else self.study
        return next((row.title for row in self.done), "") or known

    @cached_property
    def headings(self) -> dict[str, str]:
        return headings(self.done)

    @cached_property
    def _mixed_units(self) -> set[str]:
        return {key for key in self.headings if len(units(self.done, key)) > 1}

    @cached_property
    def _shared_depth(self) -> int:
        paths = {case.parameters[key] for case in self.cases for key in case.files}
        levels = list(zip(*(PurePath(path).parts[:-1] for path in paths), strict=False))
        return next((n for n, names in enumerate(levels) if len(set(names)) > 1), len(levels))

    def value(self, case: Case, name: str, row: Row | None = None) -> Any:
        """An input. A file goes by its name, with as much of its folders as tells it apart."""
        if name in case.files:
            path, depth = PurePath(case.parameters[name]), self._shared_depth
            # Every fit is a results.json.
            start = min(depth, len(path.parts) - 2) if path.name == "results.json" else depth
            return "/".join(path.parts[start:])
        if name in case.parameters:
            return case.parameters[name]
        return (row or self.read(case)).inputs.get(name)

    def _spec(self, name: str) -> InputSpec | None:
        return get_study(self.study).specs.get(name) if self.study in STUDY_NAMES else None

    def _shown(self, row: Row, name: str) -> Any:
        value, spec = self.value(row.case, name, row), self._spec(name)
        return choice_text(value) if spec and spec.choices and isinstance(value, str) else value

    def input_label(self, name: str) -> str:
        spec = self._spec(name)
        if spec is None:
            return label(name)
        said = not spec.unit or f" {spec.unit} " in f" {spec.label.lower()} "
        return spec.label if said else f"{spec.label} ({spec.unit})"

    def cells(self, row: Row) -> Markup:
        specs = {line["key"]: line["spec"] for line in row.headlines}
        cells = [_cell(self._shown(row, name), None) for name in self.given]
        for key in self.headings:
            unit = " ".join(units([row], key)) if key in self._mixed_units else ""
            # Only a headline tells its unit, which need not be that of the column.
            value = row.results.get(key) if key in specs or not self._mixed_units else None
            cells.append(_cell(value, specs.get(key, ""), unit))
        return Markup().join(cells)

    @cached_property
    def drawn(self) -> Row | None:
        """The case that the sketch shows: the first that fails, is inconclusive, or ran."""
        return min(self.done, key=lambda row: _DRAWN_FIRST.get(row.state, 2), default=None)

    def sketch(self) -> Markup:
        if self.drawn is None or self.study not in STUDY_NAMES:
            return Markup()
        study, row = get_study(self.study), self.drawn
        values = row.case.parameters if row.case.is_shipped else row.inputs
        draw = getattr(import_module(f"icelib.views.{self.study}"), "sketch", None)
        try:
            with collect_warnings():
                inputs = study.parse({k: v for k, v in values.items() if k in study.specs})
                return Markup(draw(inputs) if draw else "")
        except Exception as error:  # as when its file has gone; the results must still be listed
            print(f"icelib: the index has no sketch of {row.case.name!r}: {error}", file=sys.stderr)
            return Markup()


def _cell(value: Any, spec: str | None, unit: str = "") -> Markup:
    """With no format, a number is given in full."""
    if not is_number(value):
        return Markup("<td>{}</td>").format(number(value))
    text = f"{in_full(value) if spec is None else number(value, spec)} {unit}".strip()
    return Markup('<td class="number" data-value="{}">{}</td>').format(value, text)
