"""The case on the page beside another: one that was pinned, or a colleague's results.json."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from icelib.studies import Outcome, Study
from icelib.views import fragments
from icelib.views.dashboard._check import (
    AGREEMENT,
    agree,
    findings,
    is_number,
    on_files,
    other_files,
)
from icelib.views.dashboard.controls import _text, with_unit
from icelib.views.text import label, number

__all__ = ["AGREEMENT", "Reference", "agree", "compare"]


@dataclass(frozen=True)
class Reference:
    """A case to compare against, as results.json holds it. `file` is empty if it was pinned."""

    record: Mapping[str, Any]
    file: str = ""
    outcome: Outcome | None = None


def _change(old: Any, new: Any) -> str:
    if agree(old, new):
        return "same"
    if not (is_number(old) and is_number(new)):
        return "differs"
    sign, size = "+" if new > old else "-", abs(new - old)
    share = f" ({sign}{number(float(f'{100 * size / abs(old):.3g}'))}%)" if old else ""
    return f"{sign}{number(size)}{share}"


def _changed(study: Study, reference: Reference, record: Mapping[str, Any]) -> list[str]:
    """The inputs that differ. A loaded case's files go by their content, where it tells that."""
    before, other = reference.record["inputs"], other_files(reference.record, record)
    return [
        name
        for name in study.specs
        if (
            other[name] and not reference.file
            if name in other
            else record["inputs"][name] != before[name]
        )
    ]


def _unchecked(study: Study, reference: Reference, record: Mapping[str, Any]) -> bool:
    """Whether a loaded file is for the same inputs, and may hold results that the record lacks."""
    if not reference.file or _changed(study, reference, record):
        return False
    # A quick study's file holds its slow results, unless they were removed.
    return not study.slow or bool(reference.record["results"].keys() - record["results"].keys())


def _row_names(old: Outcome | None, new: Outcome) -> dict[str, str]:
    """A headline's label may hold an input, as "100-year level" does, and so fit one case only."""
    before = {h.key: with_unit(h.label, h.unit) for h in (old.headlines if old else ())}
    names = {}
    for line in new.headlines:
        now, then = with_unit(line.label, line.unit), before.get(line.key)
        names[line.key] = label(line.key) if not then else now if then == now else f"{then} → {now}"
    return names


def compare(
    study: Study,
    reference: Reference,
    record: Mapping[str, Any],
    outcome: Outcome,
    whole: bool = False,
) -> Markup:
    """The inputs that differ and the results side by side; for a file, whether it still holds.

    `whole` tells that the record holds the slow results too.
    """
    old, new = reference.record["results"], record["results"]
    changed = [
        [
            with_unit(spec.label, spec.unit),
            *(_text(spec, case["inputs"][spec.name]) for case in (reference.record, record)),
            "input",
        ]
        for spec in map(study.specs.__getitem__, _changed(study, reference, record))
    ]
    shared = [key for key in new if key in old]
    differing = [key for key in shared if not agree(old[key], new[key])]
    checking = bool(reference.file) and not changed
    names = _row_names(outcome if checking else reference.outcome, outcome)
    leading = differing if checking else [key for key in names if key in old]

    def table(first: list[list[str]], keys: list[str]) -> Markup:
        rows = first + [
            [names.get(k, label(k)), number(old[k]), number(new[k]), _change(old[k], new[k])]
            for k in keys
        ]
        headings = ["", reference.file or "Pinned", "Now", "Change"]
        return fragments.grid(headings, rows, right=[1, 2, 3]) if rows else Markup()

    if checking:
        top = findings(study, reference.file, reference.record, record, len(differing), whole)
        top += table([], leading)
    elif changed or differing:
        was, now = (
            str(case.get("conclusion") or case.get("verdict") or "none")[:20]
            for case in (reference.record, record)
        )
        judged = [["Verdict", was, now, _change(was, now)]] if now != "none" else []
        top = table(changed + judged, leading)
        if reference.file and any(other_files(reference.record, record).values()):
            files = f"{reference.file} was made from other files. "
            files += on_files(study, reference.record, record)
            top = Markup('<p class="verdict failure">{}</p>').format(files) + top
    else:
        return Markup("<p>This case is pinned. Change an input to compare another with it.</p>")
    rest = [key for key in shared if key not in leading]
    return top + (fragments.folded(f"{len(rest)} more results", table([], rest)) if rest else "")
