"""All that a colleague's results.json states, against the same case as it is computed here."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from icelib import __version__
from icelib._words import counted, listed
from icelib.studies import Study
from icelib.views import fragments

Record = Mapping[str, Any]

# Above the differences between platforms, and far below anything of use to a designer.
AGREEMENT = 1e-6
_STATEMENTS = {
    "conclusion": "conclusion",
    "answer": "answer",
    "subject": "ship or structure",
    "unchecked": "note of unchecked formulas",
}
_JUDGEMENTS = {"True": "Passes", "False": "Fails", "None": "Inconclusive"}
_ABSENT, _MOST_CHARACTERS = "(missing)", 1000


class _Difference(NamedTuple):
    part: str
    name: str
    theirs: str
    ours: str


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def agree(old: Any, new: Any) -> bool:
    """Whether two results are the same. There is no absolute tolerance: probabilities are tiny."""
    if is_number(old) and is_number(new):
        return math.isclose(old, new, rel_tol=AGREEMENT)
    return type(old) is type(new) and old == new


def other_files(theirs: Record, ours: Record) -> dict[str, bool]:
    """For each file whose SHA-256 both cases hold, whether its content differs."""
    old, new = theirs.get("input_sha256", {}), ours.get("input_sha256", {})
    return {name: old[name] != new[name] for name in new if old.get(name) and new[name]}


def on_files(study: Study, theirs: Record, ours: Record) -> str:
    other, sentences = other_files(theirs, ours), []
    for name in ours.get("input_sha256", {}):
        file = f"“{study.specs[name].label}” ({ours['inputs'][name]})"
        if name not in other:
            sentences.append(f"It holds no SHA-256 by which to check {file}.")
        elif other[name]:
            sentences.append(f"{file} is NOT the file that it used: the SHA-256 differs.")
        else:
            sentences.append(f"{file} is the file that it used, by its SHA-256.")
    return " ".join(sentences)


def _text(value: Any) -> str:
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list):
        return ", ".join(map(_text, value)) or "none"
    if isinstance(value, float):
        return f"{value:.6g}"
    return "none" if value is None else str(value)


def _criteria(record: Record) -> dict[str, str]:
    """Each criterion in words, by its subject."""
    stored, found = record.get("criteria"), dict[str, str]()
    for item in stored if isinstance(stored, list) else []:
        criterion = item if isinstance(item, dict) else {"subject": item}
        judgement = _JUDGEMENTS.get(str(criterion.get("passed", "")), "No judgement")
        words = [f"{judgement}.", criterion.get("margin"), criterion.get("mend")]
        if criterion.get("target") is not None:
            words.append(f"Target: {_text(criterion['target'])}.")
        subject = _text(criterion.get("subject"))
        found[subject] = " ".join(map(str, filter(None, [found.get(subject), *words])))
    return found


def _statements(record: Record) -> dict[tuple[str, str], str]:
    """All that a record says in words, by its part and its name."""
    said = {
        (part, part.capitalize()): _text(record[key])
        for key, part in _STATEMENTS.items()
        if key in record
    }
    said |= {("criteria", subject): text for subject, text in _criteria(record).items()}
    codes = record.get("warning_codes")
    coded = dict(enumerate(codes)) if isinstance(codes, list) else {}
    for i, warning in enumerate(record["warnings"]):
        if coded.get(i) != "default_replaced":  # it is about a notebook's cell, not the case
            said["warnings", str(warning)] = str(warning)
    return said


def _differences(theirs: Record, ours: Record) -> list[_Difference]:
    old, new = _statements(theirs), _statements(ours)
    # A file goes by its path there, and by the name of its upload here.
    for name, path in theirs.get("paths", {}).items():
        short = theirs["inputs"][name]
        for there, here in ((path, short), (short, ours["inputs"][name] or short)):
            old = {
                (part, key.replace(there, here)): text.replace(there, here)
                for (part, key), text in old.items()
            }
    return [
        _Difference(part, "Warning" if part == "warnings" else name, was, now)
        for part, name in {**new, **old}
        if (was := old.get((part, name), _ABSENT)) != (now := new.get((part, name), _ABSENT))
    ]


def _on_results(made: str, theirs: Record, ours: Record, differing: int, whole: bool) -> list[str]:
    old, new = theirs["results"], ours["results"]
    shared = len(old.keys() & new.keys())
    if not shared:
        said = [f"{made} holds no result that this page computes, so nothing was checked."]
    elif differing:
        said = [f"{differing} of {shared} results differ from {made}, for the same inputs."]
    else:
        said = [f"All {shared} recomputed results agree with {made}, to one part in a million."]
    if lacking := [key for key in new if key not in old]:
        said.append(f"It lacks {counted(len(lacking), 'result')}: {listed(lacking, most=8)}.")
    if more := [key[:60] for key in old if key not in new]:
        why = f"this icelib does not compute: {listed(more, most=8)}"
        why = why if whole else "only a slow check computes"
        said.append(f"It holds {len(more)} more, which {why}.")
    return said


def findings(
    study: Study, file: str, theirs: Record, ours: Record, differing: int, whole: bool
) -> Markup:
    """Whether a stored run holds, and each of its statements that differs.

    `differing` counts the results that do, and `whole` tells that `ours` has the slow ones too.
    """
    version = theirs.get("icelib_version", "of no version")
    said = _on_results(f"{file} (icelib {version})", theirs, ours, differing, whole)
    old, new = theirs["results"].keys(), ours["results"].keys()
    wrong = not old & new or differing > 0 or any(other_files(theirs, ours).values())
    if theirs.get("verdict") not in (None, ours["verdict"]):
        verdicts = str(theirs["verdict"])[:20], ours["verdict"] or "none"
        said.append("Its verdict is {}, but here it is {}.".format(*verdicts))
        wrong = True

    differences = _differences(theirs, ours)
    if parts := dict.fromkeys(difference.part for difference in differences):
        said.append(f"It differs in its {listed(parts)}, as the table shows.")
    # The slow results can add to what is said, but they take no warning or result away.
    waiting = not whole and bool(old - new)
    certain = [d for d in differences if not waiting or (d.part, d.theirs) == ("warnings", _ABSENT)]
    altered = bool(certain or new - old or (whole and old - new))
    if version != __version__ and (altered or differences):
        said.append(f"This is icelib {__version__}, which words and lists some things otherwise.")
    elif differences and not certain:
        said.append("That may come from its slow results: check them.")
    if wrong or (altered and version == __version__):
        state = "failure"
    else:
        state = "inconclusive" if altered or differences else "agreed"

    text = " ".join([*said, on_files(study, theirs, ours)]).strip()
    rows = [[text[:_MOST_CHARACTERS] for text in difference[1:]] for difference in differences]
    table = fragments.grid(["", file, "Now"], rows, right=[]) if rows else ""
    return Markup('<p class="verdict {}">{}</p>{}').format(state, text, table)
