"""A study's results with no notebook: what `evaluate`, `sweep` and a results-only batch run."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from importlib import import_module
from typing import Any

from icelib.cases import conclude
from icelib.studies import get_study, run_record


def load_study(study: str) -> None:
    import_module(f"icelib.studies.{study}.analysis")


def stored_results(
    study: str, values: Mapping[str, Any]
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """results.json and the output files by name, and what an index needs beside them."""
    inputs, outcome = conclude(study, values)
    record = run_record(get_study(study), inputs, outcome, outcome.warnings)
    summary = {
        "title": get_study(study).title,
        "answer": outcome.answer,
        "headlines": [asdict(line) for line in outcome.headlines],
    }
    content = json.dumps(record, indent=2).encode() + b"\n"
    return {**outcome.files, "results.json": content}, summary


def flat_outcome(study: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """What a sweep keeps of a case."""
    outcome = conclude(study, values)[1]
    warnings = " | ".join(outcome.warnings)
    return {
        "results": dict(outcome.results),
        "verdict": outcome.verdict,
        "conclusion": outcome.conclusion,
        "warnings": warnings,
    }
