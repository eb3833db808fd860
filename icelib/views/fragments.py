"""Pieces of HTML that reports and dashboards share. All text is escaped here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path, PurePath
from typing import Any

import pandas as pd
from markupsafe import Markup

from icelib.studies.checks import Check
from icelib.studies.definition import InputSpec, Study
from icelib.studies.outcome import Outcome
from icelib.views.text import label, number


@cache
def stylesheet() -> Markup:
    """The CSS for everything inside an element of the class icelib."""
    return Markup(Path(__file__).with_name("style.css").read_text(encoding="utf-8"))


def _join(pieces: Iterable[Any]) -> Markup:
    return Markup().join(pieces)


def tag(text: str) -> Markup:
    """A coloured label for an origin, a verdict or a status."""
    return Markup('<span class="tag {}">{}</span>').format(text.replace(" ", "-"), text)


def folded(summary: str, content: Markup) -> Markup:
    return Markup("<details><summary>{}</summary>{}</details>").format(summary, content)


def grid(headings: Sequence[str], rows: Iterable[Sequence[Any]], right: Sequence[int]) -> Markup:
    """A table of ready cells, with the columns numbered in `right` set as numbers."""

    def line(cell: str, values: Sequence[Any]) -> str:
        opens = (f'<{cell} class="number">' if i in right else f"<{cell}>" for i in range(999))
        cells = (f"{o}{Markup.escape(v)}</{cell}>" for v, o in zip(values, opens, strict=False))
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return Markup(
        f'<div class="scroll"><table><thead>{line("th", headings)}</thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def table(frame: pd.DataFrame, formats: Mapping[str, str] | None = None) -> Markup:
    """A table with readable headings; `formats` maps columns to format specifications."""
    specs = [(formats or {}).get(column, "") for column in frame.columns]
    rows = (
        [number(None if v is pd.NA or v is pd.NaT else v, s) for v, s in zip(r, specs, strict=True)]
        for r in frame.itertuples(index=False)
    )
    right = [i for i, dtype in enumerate(frame.dtypes) if dtype.kind in "iuf"]
    return grid([label(str(column)) for column in frame.columns], rows, right)


def headlines(outcome: Outcome) -> Markup:
    """The leading figures as cards."""
    card = Markup(
        '<div class="headline" data-key="{}"><div class="name">{}</div>'
        '<div class="value">{} <span class="unit">{}</span></div><div class="quiet">{}</div></div>'
    )
    cards = (
        card.format(h.key, h.label, number(outcome.results[h.key], h.spec), h.unit, h.quality)
        for h in outcome.headlines
    )
    return Markup('<div class="headlines">{}</div>').format(_join(cards))


def answer(outcome: Outcome) -> Markup:
    return Markup('<p class="answer">{}</p>').format(outcome.answer)


def warnings(messages: Sequence[str]) -> Markup:
    if not messages:
        return Markup()
    items = _join(Markup("<li>{}</li>").format(message) for message in messages)
    return Markup('<div class="warnings"><b>Take care</b><ul>{}</ul></div>').format(items)


def input_text(spec: InputSpec, value: Any) -> str:
    """An input's value in full, since a reviewer must be able to type it again."""
    if value is None:
        return "not set"
    if spec.kind == "file":
        return PurePath(value).name
    items = value if isinstance(value, list | tuple) else [value]
    return ", ".join(number(v, ".10g" if isinstance(v, float) else "") for v in items) or "none"


def inputs(study: Study, values: Mapping[str, Any]) -> Markup:
    """The inputs with their origins: primary and changed ones in view, the rest folded."""

    def rows(specs: list[InputSpec]) -> Markup:
        cells = [
            [
                Markup('<span title="{}">{}</span>').format(s.name, s.label),
                input_text(s, values[s.name]),
                s.unit,
                tag(s.origin if values[s.name] == s.default else "user"),
                Markup('<span class="quiet">{}</span>').format(s.meaning),
            ]
            for s in specs
        ]
        return grid(["Input", "Value", "Unit", "Origin", "Meaning"], cells, right=[1])

    shown = [s for s in study.specs.values() if s.primary or values[s.name] != s.default]
    shown = shown or list(study.specs.values())
    rest = [s for s in study.specs.values() if s not in shown]
    more = folded(f"{len(rest)} more inputs, at their defaults", rows(rest)) if rest else ""
    return Markup('<div class="inputs">{}{}</div>').format(rows(shown), more)


def verdict_counts(checks: Iterable[Check]) -> list[int]:
    """How many values are reproduced, reproduced after a correction, and not reproduced."""
    counts = Counter(check.verdict for check in checks)
    return [counts["reproduced"], counts["reproduced after correction"], counts["not reproduced"]]


def note_numbers(checks: Iterable[Check]) -> dict[str, int]:
    """A number for each distinct note, since many rows share one."""
    return {n: i for i, n in enumerate(dict.fromkeys(c.note for c in checks if c.note), start=1)}


def comparison(checks: Sequence[Check], fold: bool = True) -> Markup:
    """Published values beside recomputed ones: a count for each source table, then every row."""
    sources: dict[str, list[Check]] = {}
    for check in checks:
        sources.setdefault(check.source, []).append(check)
    notes = note_numbers(checks)
    counts = grid(
        ["Source", "Reproduced", "After a correction", "Not reproduced", "Notes"],
        (
            [
                source,
                *(count or "–" for count in verdict_counts(group)),
                ", ".join(map(str, sorted({notes[c.note] for c in group if c.note}))),
            ]
            for source, group in sources.items()
        ),
        right=[1, 2, 3],
    )
    headings = "Source,Quantity,Published,Recomputed,Unit,Deviation,Tolerance,Verdict,Note"
    rows = grid(
        headings.split(","),
        (
            [
                *(c.source, c.quantity, number(c.published, ".6g"), number(c.recomputed), c.unit),
                *(c.deviation_text, c.tolerance_text, tag(c.verdict), notes.get(c.note, "")),
            ]
            for c in checks
        ),
        right=[2, 3, 5, 6],
    )
    legend = _join(Markup("<li>{}</li>").format(note) for note in notes)
    if fold:
        rows = folded("Each published value beside the recomputed one", rows)
    return Markup('{}<ol class="quiet">{}</ol><div class="long">{}</div>').format(
        counts, legend, rows
    )


def checks_frame(checks: Sequence[Check]) -> pd.DataFrame:
    """The same comparison for a CSV file."""
    columns = ["source", "quantity", "published", "recomputed", "unit", "deviation"]
    columns += ["rel_tol", "abs_tol", "verdict", "note"]
    return pd.DataFrame([[getattr(c, name) for name in columns] for c in checks], columns=columns)
