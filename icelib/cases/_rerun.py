"""A stored run made again: what the user gave is replayed, and files are read afresh."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from icelib._words import listed
from icelib.cases._case import Case, declared, make_case
from icelib.cases._paths import existing_input
from icelib.errors import InputError, collect_warnings
from icelib.studies import Offer, Study, get_study, given_inputs, input_digests, plain


class Rerun(NamedTuple):
    """A case that repeats a stored run.

    Attributes
    ----------
    case : Case
        Ready to run.
    changes : list of str
        Sentences on what differs from that run, other than the inputs that were given anew.
    """

    case: Case
    changes: list[str]


def rerun(study: str, record: Mapping[str, Any], path: Path, overrides: Mapping[str, Any]) -> Rerun:
    """The case that repeats a results.json.

    A record from before release 0.3 does not say what the user gave. Its values stand while its
    files are unchanged. A file that has changed fills its inputs again, and the report says so.

    Parameters
    ----------
    study : str
        A study's name, or a notebook's path.
    record : mapping
        As `parse_record` gives it.
    path : Path
        The record's file. Its relative paths start beside it.
    overrides : mapping
        Inputs that are given anew. Their paths start in the working folder.

    Returns
    -------
    Rerun
    """
    _, model, specs, _ = declared(study, Path())
    bases = dict.fromkeys(record["inputs"].keys() - overrides.keys(), path.parent)
    hashes = record.get("input_sha256")
    hashes = hashes if isinstance(hashes, dict) else {}
    files = {}
    for name, text in (record["inputs"] | dict(overrides)).items():
        if text and (name in hashes or (name in specs and specs[name].kind == "file")):
            with suppress(InputError):  # make_case refuses it, among the other faults
                base = bases.get(name, Path())
                files[name] = str(existing_input(name, str(text), base, specs.get(name)))
    now = input_digests(files)["input_sha256"]
    changed = {name for name in files if hashes.get(name) not in (None, now[name])}

    given, guessed = given_inputs(record), "input_origins" not in record
    if guessed and model:
        given = _probably_given(get_study(model), given, {**overrides, **files}, changed)
    case = make_case(study, given | dict(overrides), Path(), bases=bases)

    changes = [
        f"The {name} {Path(files[name]).name} has changed since {path.name} was written."
        for name in sorted(changed - overrides.keys())
    ]
    if case.is_shipped or (model and guessed):
        differing = _differing(get_study(model), record["inputs"], case, overrides)
        changes += [f"These inputs differ from {path.name}: {differing}."] if differing else []
        if differing and guessed:
            changes.append(
                "That file does not record which inputs were typed, so give again any of these "
                "that was."
            )
    return Rerun(
        replace(case, warnings=(" ".join(changes),)) if guessed and changes else case, changes
    )


def _probably_given(
    study: Study, stored: Mapping[str, Any], anew: Mapping[str, Any], changed: set[str]
) -> dict[str, Any]:
    """The stored inputs, less the defaults and those that a file gives."""
    offers: dict[str, Offer] = {}
    # What a file offers can depend on what is given, such as the hull area.
    for values in (anew, {**stored, **anew}):
        with suppress(InputError), collect_warnings():
            offers |= study.offers(values)
    given = study.not_default(stored)
    for name, offer in offers.items():
        if name not in stored or not stored.get(offer.file_input):
            continue
        silent = offer.value is None and name not in given
        if offer.file_input in changed or silent or plain(offer.value) == stored[name]:
            given.pop(name, None)
        else:
            given[name] = stored[name]
    return given


def _differing(
    study: Study, stored: Mapping[str, Any], case: Case, overrides: Mapping[str, Any]
) -> str:
    with collect_warnings():
        inputs = study.parse({k: v for k, v in case.parameters.items() if k in study.specs})
    values = plain(inputs.model_dump())
    pairs = [
        f"{name} ({_text(stored[name])}, now {_text(values[name])})"
        for name, spec in study.specs.items()
        if name in stored and name not in overrides and spec.kind != "file"
        if values[name] != stored[name]
    ]
    return listed(pairs) if pairs else ""


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, float):
        return f"{value:.6g}"
    return "unset" if value is None else str(value)
