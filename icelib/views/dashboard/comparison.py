"""The case on the page beside another: one that was pinned, or a colleague's results.json."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from icelib.studies.definition import Study
from icelib.studies.outcome import Outcome
from icelib.views import fragments
from icelib.views.dashboard.controls import value_text, with_unit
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


def _verdict(reference: Reference, shared: list[str], differing: list[str]) -> Markup:
    stored = reference.record["results"]
    made = f"{reference.file} (icelib {reference.record.get('icelib_version', 'of no version')})"
    if not shared:
        text = f"{made} holds no result that this page computes, so nothing was checked."
    elif differing:
        text = f"{len(differing)} of {len(shared)} results differ from {made}, for the same inputs."
    else:
        text = f"All {len(shared)} recomputed results agree with {made}, to one part in a million."
    if shared and len(stored) > len(shared):
        text += f" Its other {len(stored) - len(shared)} results are not computed on this page."
    kind = "agreed" if shared and not differing else "failure"
    return Markup('<p class="verdict {}">{}</p>').format(kind, text)


def _row_names(old: Outcome | None, new: Outcome) -> dict[str, str]:
    """A headline's label may hold an input, as "100-year level" does, and so fit one case only."""
    before = {h.key: with_unit(h.label, h.unit) for h in (old.headlines if old else ())}
    names = {}
    for line in new.headlines:
        now, then = with_unit(line.label, line.unit), before.get(line.key)
        names[line.key] = label(line.key) if not then else now if then == now else f"{then} → {now}"
    return names


def compare(
    study: Study, reference: Reference, record: Mapping[str, Any], outcome: Outcome
) -> Markup:
    """The inputs that differ and the results side by side; for a file, whether it still holds."""
    before, old, new = reference.record["inputs"], reference.record["results"], record["results"]
    changed = [
        [with_unit(spec.label, spec.unit), value_text(before[name]), value_text(value), "input"]
        for name, spec in study.specs.items()
        if (value := record["inputs"][name]) != before[name]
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
        top = _verdict(reference, shared, differing) + table([], leading)
    elif changed or differing:
        top = table(changed, leading)
    else:
        return Markup("<p>This case is pinned. Change an input to compare another with it.</p>")
    rest = [key for key in shared if key not in leading]
    return top + (fragments.folded(f"{len(rest)} more results", table([], rest)) if rest else "")
