"""results.json: the stored form of one run."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from icelib import __version__
from icelib.errors import InputError, code_of
from icelib.studies._input_files import joint_digest, part_digests
from icelib.studies.definition import Study, StudyInputs
from icelib.studies.outcome import Criterion, Outcome, conclusion_of

FORMAT_VERSION = 1


def plain(value: Any) -> Any:
    """A value as JSON holds it.

    Parameters
    ----------
    value : object
        Numbers, text, arrays, and lists and mappings of them.

    Returns
    -------
    object
        Plain Python. What is not finite becomes None, and any other kind becomes text.
    """
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value if isinstance(value, int | float | str | None) else str(value)


def make_record(
    study: str,
    inputs: Mapping[str, Any],
    results: Mapping[str, Any],
    warnings: Iterable[str],
    verdict: str | None = None,
) -> dict[str, Any]:
    """The keys that every results.json has.

    Parameters
    ----------
    study : str
        The study's name.
    inputs, results : mapping
        Their values by name.
    warnings : iterable of str
        Those of the run.
    verdict : {"pass", "fail"}, optional
        None where there is no target.

    Returns
    -------
    dict
        Ready for `json.dumps`.
    """
    return {
        "format_version": FORMAT_VERSION,
        "study": study,
        "icelib_version": __version__,
        "inputs": plain(inputs),
        "results": plain(results),
        "verdict": verdict,
        "warnings": list(warnings),
    }


def run_record(
    study: Study,
    inputs: StudyInputs,
    outcome: Outcome,
    warnings: Sequence[str],
    digests: Callable[[Mapping[str, Any]], Mapping[str, Any]] | None = None,
) -> dict[str, Any]:
    """The content of results.json for one run of a study.

    Parameters
    ----------
    study : Study
        The study that was run.
    inputs : StudyInputs
        As `Study.parse` gave them. Their files are read for their SHA-256.
    outcome : Outcome
        What it concluded.
    warnings : sequence of str
        All that the run raised.
    digests : callable, optional
        Takes the place of `input_digests`, for a caller who knows them already.

    Returns
    -------
    dict
        Ready for `json.dumps`. The manual's page on runs lists its keys.
    """
    values = {name: getattr(inputs, name) for name in study.specs}
    paths = {k: v for k, v in values.items() if study.specs[k].kind == "file" and v}
    return make_record(study.name, values, outcome.results, warnings, outcome.verdict) | {
        "warning_codes": [code_of(warning) for warning in warnings],
        "conclusion": outcome.conclusion,
        "answer": outcome.answer,
        "subject": plain(asdict(outcome.subject)) if outcome.subject else None,
        "unchecked": list(outcome.unchecked),
        "files": list(outcome.files),
        "criteria": plain([asdict(criterion) for criterion in outcome.criteria]),
        "input_origins": inputs.origins,
        "input_supplied_by": inputs.supplied_by,
        **(digests or input_digests)(paths),
    }


def input_digests(paths: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """What results.json says of the content of its input files.

    Parameters
    ----------
    paths : mapping of str to path
        By input. A run's folder stands for its results.json.

    Returns
    -------
    dict
        Under "input_sha256" each input's SHA-256, or None if it cannot be read. Under
        "input_files", for each input of several files, the SHA-256 of each by its name.
    """
    digests: dict[str, str | None] = dict.fromkeys(paths)
    listings = {}
    for name, text in paths.items():
        with suppress(OSError):
            path = Path(text).expanduser()
            path = path / "results.json" if (path / "results.json").is_file() else path
            parts = part_digests(path)
            digests[name] = joint_digest(path, parts)
            if len(parts) > 1 or path.is_dir():
                listings[name] = parts
    return {"input_sha256": digests, "input_files": listings}


def given_inputs(record: Mapping[str, Any]) -> dict[str, Any]:
    """The inputs that the user gave to a stored run.

    Parameters
    ----------
    record : mapping
        As `parse_record` gives it.

    Returns
    -------
    dict
        A record from before release 0.3 has no origins, and gives all its inputs.
    """
    origins = record.get("input_origins")
    origins = origins if isinstance(origins, dict) else {}
    return {k: v for k, v in record["inputs"].items() if origins.get(k, "user") == "user"}


def shortfall(criteria: Iterable[Mapping[str, Any]]) -> str:
    """Say by how much each stored criterion is missed, and what would meet it.

    Parameters
    ----------
    criteria : iterable of mapping
        The "criteria" of a results.json.

    Returns
    -------
    str
        Empty if all are met.
    """
    unmet = (c for c in criteria if not c["passed"])
    return " ".join(f"{c['subject']}: {c['margin']} {c['mend']}".strip() for c in unmet)


def stored_conclusion(record: Mapping[str, Any]) -> str | None:
    """A stored run's conclusion, also where it is from before release 0.3.

    Parameters
    ----------
    record : mapping
        As `parse_record` gives it.

    Returns
    -------
    str or None
        "pass", "fail" or "inconclusive"; None without a target.
    """
    stored = (Criterion("", c["passed"], "") for c in record.get("criteria", ()))
    return record.get("conclusion") or conclusion_of(stored) or record.get("verdict")


def parse_record(content: bytes | str, name: str = "results.json") -> dict[str, Any]:
    """Read a stored results.json.

    Parameters
    ----------
    content : bytes or str
        The file's content.
    name : str, optional
        What a refusal calls the file.

    Returns
    -------
    dict

    Raises
    ------
    InputError
        If it is not icelib's, or is of a later format.
    """
    try:
        record = json.loads(content)
    except (ValueError, RecursionError):
        record = None
    shape = {"format_version": int, "study": str, "inputs": dict, "results": dict, "warnings": list}
    if isinstance(record, dict):
        version = record.get("format_version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(f"{name} has format {version}, from a later icelib: upgrade icelib")
        if all(isinstance(record.get(key), kind) for key, kind in shape.items()):
            return record
    raise InputError(f"{name} is not icelib's: give the results.json that a run wrote")
