"""Pieces of HTML that reports and dashboards share. All text is escaped here."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from icelib._words import chance, choice_text, in_full, listed
from icelib.studies import (
    Check,
    Criterion,
    InputSpec,
    Outcome,
    ReportInputs,
    Study,
    conclusion_of,
    plain,
)
from icelib.views._terms import explained
from icelib.views.text import label, number

if TYPE_CHECKING:
    import pandas as pd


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


def _unfolding(summary: str, content: Markup, file: str, printed: bool) -> Markup:
    """Folded on a screen. On paper it is either open, or replaced by the name of its file."""
    if printed:
        return Markup('<div class="unfolds">{}</div>').format(folded(summary, content))
    note = Markup('<div class="long">{}</div><p class="quiet on-paper">The rows are in {}.</p>')
    return note.format(folded(summary, content), file)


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


def table(frame: "pd.DataFrame", formats: Mapping[str, str] | None = None) -> Markup:
    """A table with readable headings; `formats` maps columns to format specifications."""
    import pandas as pd  # a page is put together without it

    specs = [(formats or {}).get(column, "") for column in frame.columns]
    rows = (
        [number(None if v is pd.NA or v is pd.NaT else v, s) for v, s in zip(r, specs, strict=True)]
        for r in frame.itertuples(index=False)
    )
    right = [i for i, dtype in enumerate(frame.dtypes) if dtype.kind in "iuf"]
    return grid([label(str(column)) for column in frame.columns], rows, right)


def _judgement(criterion: Criterion) -> Markup:
    """In a sign and a word, so that it reads without colour."""
    if criterion.passed is None:
        return Markup('<span class="tag undecided">? Inconclusive</span>')
    kind, word = ("pass", "✓ Passes") if criterion.passed else ("fail", "✗ Fails")
    return Markup('<span class="tag {}">{}</span>').format(kind, word)


def headlines(outcome: Outcome) -> Markup:
    """The leading figures as cards, each marked if a target judges it."""
    card = Markup(
        '<div class="headline" data-key="{}"><div class="name">{}</div>'
        '<div class="value">{} <span class="unit">{}</span></div>{}'
        '<div class="quiet">{}</div></div>'
    )
    # The worst criterion of a figure comes last, and so stands.
    ranked = sorted(outcome.criteria, key=lambda c: 1 if c.passed is None else 2 * (not c.passed))
    judged = {criterion.key: _judgement(criterion) for criterion in ranked}
    cards = (
        card.format(
            h.key,
            explained(h.label),
            number(outcome.results[h.key], h.spec),
            h.unit,
            judged.get(h.key, ""),
            explained(h.quality),
        )
        for h in outcome.headlines
    )
    return Markup('<div class="headlines">{}</div>').format(_join(cards))


def answer(outcome: Outcome) -> Markup:
    return Markup('<p class="answer">{}</p>').format(explained(outcome.answer))


def _verdict_box(question: str, criteria: Sequence[Criterion]) -> Markup:
    line = Markup("<li>{} <b>{}.</b> {} {}</li>")
    items = (
        line.format(_judgement(c), c.subject, explained(c.margin), "" if c.passed else c.mend)
        for c in criteria
    )
    conclusion = conclusion_of(criteria)
    box = Markup('<div class="verdict {}"><b class="word">{}: {}</b><ul>{}</ul></div>')
    return box.format(conclusion, question or "Verdict", conclusion, _join(items))


def verdict(outcome: Outcome) -> Markup:
    """One verdict for each question, with its targets, their margins and their remedies."""
    return _join(_verdict_box(name, criteria) for name, criteria in outcome.questions.items())


def _subject(outcome: Outcome) -> Markup:
    if outcome.subject is None:
        return Markup()
    particular = Markup(' <span><span class="quiet">{}</span> {}</span>')
    particulars = _join(particular.format(*pair) for pair in outcome.subject.particulars)
    return Markup('<p class="subject"><b>{}</b>{}</p>').format(outcome.subject.name, particulars)


def _unchecked(outcome: Outcome) -> Markup:
    if not outcome.unchecked:
        return Markup()
    formulas = "; ".join(dict.fromkeys(phrase.rstrip(".") for phrase in outcome.unchecked))
    return Markup('<p class="unchecked"><b>Unchecked formulas:</b> {}.</p>').format(formulas)


def _first_screen(outcome: Outcome, messages: Sequence[str], sketch: str = "") -> Markup:
    """The answer and its verdict beside the sketch, then the leading figures and the warnings."""
    figure = Markup('<div class="sketch">{}</div>').format(Markup(sketch)) if sketch else ""
    lead = Markup('<div class="lead"><div>{}{}</div>{}</div>')
    return (
        _subject(outcome)
        + lead.format(answer(outcome), verdict(outcome), figure)
        + headlines(outcome)
        + warnings(messages)
        + _unchecked(outcome)
    )


def _title_block(values: Mapping[str, Any]) -> Markup:
    """The project, author and revision, where they are given."""
    cell = Markup('<div><span class="quiet">{}</span><br>{}</div>')
    given = [name for name in ReportInputs.model_fields if values.get(name)]
    cells = _join(cell.format(name.capitalize(), values[name]) for name in given)
    return Markup('<div class="title-block">{}</div>').format(cells) if given else Markup()


def warnings(messages: Sequence[str]) -> Markup:
    if not messages:
        return Markup()
    items = _join(Markup("<li>{}</li>").format(message) for message in messages)
    return Markup('<div class="warnings"><b>Warnings</b><ul>{}</ul></div>').format(items)


def input_text(spec: InputSpec, value: Any) -> str:
    """An input's value in full, since a reviewer must be able to type it again."""
    if value is None:
        return "not set"
    if spec.kind == "file":
        return PurePath(value).name
    if spec.choices:
        return choice_text(value)
    if "probability" in spec.name.split("_") and isinstance(value, float) and 0 < value < 0.01:
        return f"{in_full(value)} ({chance(value)})"
    items = value if isinstance(value, list | tuple) else [value]
    return ", ".join(in_full(v) if isinstance(v, float) else number(v) for v in items) or "none"


def inputs(
    study: Study, values: Mapping[str, Any], sources: Mapping[str, str] | None = None
) -> Markup:
    """The inputs with their origins: primary and changed ones in view, the rest folded.

    `sources` gives the words for an origin. Other inputs are the user's if they are not defaults.
    """
    origins = {k: "user" for k, s in study.specs.items() if plain(values[k]) != plain(s.default)}
    origins |= sources or {}

    def origin(spec: InputSpec) -> Markup:
        if spec.name in origins:
            return tag(origins[spec.name])
        return Markup("{} {}").format(tag("default"), tag(spec.origin))

    def rows(specs: list[InputSpec]) -> Markup:
        cells = [
            [
                Markup('<span title="{}">{}</span>').format(s.name, s.label),
                input_text(s, values[s.name]),
                s.unit,
                origin(s),
                Markup('<span class="quiet">{}</span>').format(s.meaning),
            ]
            for s in specs
        ]
        return grid(["Input", "Value", "Unit", "Origin", "Meaning"], cells, right=[1])

    specs = [s for s in study.specs.values() if s.name not in ReportInputs.model_fields]
    shown = [s for s in specs if s.primary or s.name in origins] or specs
    rest = [s for s in specs if s not in shown]
    more = folded(f"{len(rest)} more inputs, at their defaults", rows(rest)) if rest else ""
    return Markup('<div class="inputs">{}{}</div>').format(rows(shown), more)


def _run_inputs(study: Study, record: Mapping[str, Any]) -> Markup:
    """A run's inputs as its record has them, and each file of an input that has several."""
    labels = {supplier.file_input: supplier.label for supplier in study.suppliers}
    sources = {}
    for name, origin in record["input_origins"].items():
        if file := labels.get(record["input_supplied_by"].get(name)):
            sources[name] = file if origin == "file" else f"derived from {file}"
        elif origin == "user" or record["inputs"][name] != plain(study.specs[name].default):
            sources[name] = origin
    page = inputs(study, record["inputs"], sources)
    for name, parts in record["input_files"].items():
        summary = f"The files of “{study.specs[name].label}”: {listed(parts, most=3)}"
        listing = grid(["File", "SHA-256"], parts.items(), right=[])
        page += _unfolding(summary, listing, "results.json", printed=len(parts) <= 50)
    return page


def verdict_counts(checks: Iterable[Check]) -> list[int]:
    """How many values are reproduced, reproduced after a correction, and not reproduced."""
    counts = Counter(check.status for check in checks)
    return [counts["reproduced"], counts["reproduced after correction"], counts["not reproduced"]]


def _not_checked(checks: Iterable[Check]) -> int:
    return sum(not check.has_run for check in checks)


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
        [
            "Source",
            "Reproduced",
            "After a correction",
            "Not reproduced",
            "Not checked here",
            "Notes",
        ],
        (
            [
                source,
                *(count or "–" for count in verdict_counts(group)),
                _not_checked(group) or "–",
                ", ".join(map(str, sorted({notes[c.note] for c in group if c.note}))),
            ]
            for source, group in sources.items()
        ),
        right=[1, 2, 3, 4],
    )
    headings = "Source,Quantity,Published,Recomputed,Unit,Deviation,Tolerance,Verdict,Note"
    rows = grid(
        headings.split(","),
        (
            [
                c.source,
                c.quantity,
                number(c.published, ".6g"),
                number(c.recomputed),
                c.unit,
                c.deviation_text,
                c.tolerance_text,
                tag(c.status),
                notes.get(c.note, ""),
            ]
            for c in checks
        ),
        right=[2, 3, 5, 6],
    )
    legend = _join(Markup("<li>{}</li>").format(note) for note in notes)
    if fold:
        summary = "Each published value beside the recomputed one"
        rows = _unfolding(summary, rows, "published_values.csv", printed=len(checks) <= 50)
    return Markup('{}<ol class="quiet">{}</ol>{}').format(counts, legend, rows)
