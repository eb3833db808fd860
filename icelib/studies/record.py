"""results.json: the stored form of one run."""

import json
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from icelib import __version__
from icelib.errors import InputError
from icelib.studies._input_files import input_digest
from icelib.studies.definition import Study
from icelib.studies.outcome import Criterion, Outcome, conclusion_of

FORMAT_VERSION = 1


def plain(value: Any) -> Any:
    """A value as JSON holds it. What is not finite becomes None, which JSON can say."""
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
    """The content of results.json."""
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
    study: Study, inputs: Mapping[str, Any], outcome: Outcome, warnings: Iterable[str]
) -> dict[str, Any]:
    """The content of results.json for one run, with the SHA-256 of the files that it read."""
    values = {name: inputs[name] for name in study.specs if name in inputs}
    paths = {k: v for k, v in values.items() if study.specs[k].kind == "file" and v}
    return make_record(study.name, values, outcome.results, warnings, outcome.verdict) | {
        "conclusion": outcome.conclusion,
        "answer": outcome.answer,
        "subject": plain(asdict(outcome.subject)) if outcome.subject else None,
        "unchecked": list(outcome.unchecked),
        "files": list(outcome.files),
        "criteria": plain([asdict(criterion) for criterion in outcome.criteria]),
        "input_sha256": input_digests(paths),
    }


def input_digests(paths: Mapping[str, Any]) -> dict[str, str | None]:
    """A run's folder stands for its results.json. None marks a file that cannot be read."""
    digests: dict[str, str | None] = dict.fromkeys(paths)
    for name, text in paths.items():
        with suppress(OSError):
            path = Path(text).expanduser()
            stored = path / "results.json"
            digests[name] = input_digest(stored if stored.is_file() else path)
    return digests


def shortfall(criteria: Iterable[Mapping[str, Any]]) -> str:
    """The stored criteria that are not met: by how much, and what would meet each."""
    unmet = (c for c in criteria if not c["passed"])
    return " ".join(f"{c['subject']}: {c['margin']} {c['mend']}".strip() for c in unmet)


def stored_conclusion(record: Mapping[str, Any]) -> str | None:
    """A record's conclusion. One from before 0.3 has only its criteria, or only its verdict."""
    stored = (Criterion("", c["passed"], "") for c in record.get("criteria", ()))
    return record.get("conclusion") or conclusion_of(stored) or record.get("verdict")


def parse_record(content: bytes | str, name: str = "results.json") -> dict[str, Any]:
    """Read a stored results.json, or say why it cannot be one."""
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
