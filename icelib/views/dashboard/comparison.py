"""The case on the page beside another: one that was pinned, or a colleague's results.json."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from icelib.studies import Outcome, Study
from icelib.views import fragments
from icelib.views.dashboard.controls import _text, with_unit
from icelib.views.text import label, number

# Above the differences between platforms, and far below anything of use to a designer.
AGREEMENT = 1e-6


@dataclass(frozen=True)
class Reference:
    """A case to compare against, as results.json holds it. `file` is empty if it was pinned."""

    record: Mapping[str, Any]
    file: str = ""
    outcome: Outcome | None = None


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def agree(old: Any, new: Any) -> bool:
    """Whether two results are the same. There is no absolute tolerance: probabilities are tiny."""
    if _is_number(old) and _is_number(new):
        return math.isclose(old, new, rel_tol=AGREEMENT)
    return type(old) is type(new) and old == new


def _change(old: Any, new: Any) -> str:
    if agree(old, new):
        return "same"
    if not (_is_number(old) and _is_number(new)):
        return "differs"
    sign, size = "+" if new > old else "-", abs(new - old)
    share = f" ({sign}{number(float(f'{100 * size / abs(old):.3g}'))}%)" if old else ""
    return f"{sign}{number(size)}{share}"


def _other_files(reference: Reference, record: Mapping[str, Any]) -> dict[str, bool]:
    """For each file whose SHA-256 both cases hold, whether its content differs."""
    theirs, ours = reference.record.get("input_sha256", {}), record.get("input_sha256", {})
    return {name: theirs[name] != ours[name] for name in ours if theirs.get(name) and ours[name]}


def _on_files(study: Study, reference: Reference, record: Mapping[str, Any]) -> str:
    other, sentences = _other_files(reference, record), []
    for name in record.get("input_sha256", {}):
        file = f"“{study.specs[name].label}” ({record['inputs'][name]})"
        if name not in other:
            sentences.append(f"It holds no SHA-256 by which to check {file}.")
        else:
            same = "is NOT the file that it used: the SHA-256 differs"
            same = same if other[name] else "is the file that it used, by its SHA-256"
            sentences.append(f"{file} {same}.")
    return " ".join(sentences)


def _verdict(
    study: Study, reference: Reference, record: Mapping[str, Any], differing: list[str], whole: bool
) -> Markup:
    stored = reference.record["results"]
    shared = stored.keys() & record["results"].keys()
    made = f"{reference.file} (icelib {reference.record.get('icelib_version', 'of no version')})"
    if not shared:
        text = f"{made} holds no result that this page computes, so nothing was checked."
    elif differing:
        text = f"{len(differing)} of {len(shared)} results differ from {made}, for the same inputs."
    else:
        text = f"All {len(shared)} recomputed results agree with {made}, to one part in a million."
    if left := len(stored) - len(shared):
        why = "this icelib does not compute" if whole else "only a slow check computes"
        text += f" It holds {left} more, which {why}."
    theirs, ours = reference.record.get("verdict"), record.get("verdict")
    misjudged = theirs is not None and theirs != ours
    if misjudged:
        text += f" Its verdict is {str(theirs)[:20]}, but here it is {ours or 'none'}."
    faulty = not shared or differing or misjudged or any(_other_files(reference, record).values())
    text = f"{text} {_on_files(study, reference, record)}".strip()
    return Markup('<p class="verdict {}">{}</p>').format("failure" if faulty else "agreed", text)


def _changed(study: Study, reference: Reference, record: Mapping[str, Any]) -> list[str]:
    """The inputs that differ. A loaded case's files go by their content, where it tells that."""
    before, other = reference.record["inputs"], _other_files(reference, record)
    return [
        name
        for name in study.specs
        if (
            other[name] and not reference.file
            if name in other
            else record["inputs"][name] != before[name]
        )
    ]


def _unchecked(study: Study, reference: Reference, record: Mapping[str, Any]) -> int:
    """How many results of a loaded file, which is for the same inputs, the record lacks."""
    checking = reference.file and not _changed(study, reference, record)
    return len(reference.record["results"].keys() - record["results"].keys()) if checking else 0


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
        top = _verdict(study, reference, record, differing, whole) + table([], leading)
    elif changed or differing:
        was, now = (
            str(case.get("conclusion") or case.get("verdict") or "none")[:20]
            for case in (reference.record, record)
        )
        judged = [["Verdict", was, now, _change(was, now)]] if now != "none" else []
        top = table(changed + judged, leading)
        if reference.file and any(_other_files(reference, record).values()):
            files = (
                f"{reference.file} was made from other files. {_on_files(study, reference, record)}"
            )
            top = Markup('<p class="verdict failure">{}</p>').format(files) + top
    else:
        return Markup("<p>This case is pinned. Change an input to compare another with it.</p>")
    rest = [key for key in shared if key not in leading]
    return top + (fragments.folded(f"{len(rest)} more results", table([], rest)) if rest else "")
