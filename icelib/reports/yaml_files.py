"""Reading the YAML of case files and input files, and writing a case file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from icelib._yaml import read_yaml
from icelib.errors import InputError
from icelib.studies import given_inputs, parse_record, plain


def flat_inputs(values: Any, what: str = "inputs") -> dict[str, Any]:
    """Names with a value or a list of values each."""
    if values is None:
        return {}
    if not isinstance(values, dict):
        raise InputError(f"{what} must be names with values, as in {{frame_spacing_mm: 600}}")
    for name, value in values.items():
        items = value if isinstance(value, list) else [value]
        if any(isinstance(item, list | dict) for item in items):
            raise InputError(f"{name} is nested: give a value, or a list of values")
    return {str(name): value for name, value in values.items()}


def read_inputs(path: Path, study: str) -> dict[str, Any]:
    """The inputs in a file of names and values, a results.json, or a case file of one case.

    Of a results.json they are those that the user gave, where it tells that.
    """
    content = read_yaml(path)
    if isinstance(content, dict) and "icelib_version" in content:
        record = parse_record(path.read_bytes(), str(path))
        flat_inputs(record["inputs"])  # refuses what is nested
        content = {"study": record["study"], "inputs": given_inputs(record)}
    elif isinstance(content, dict) and "cases" in content:
        cases = content["cases"]
        one = isinstance(cases, list) and len(cases) == 1 and isinstance(cases[0], dict)
        if not one or cases[0].get("sweep"):
            raise InputError(f"{path} does not hold one case: run it with icelib batch")
        content = cases[0]
    else:
        return flat_inputs(content, str(path))
    if content.get("study") != study and not study.lower().endswith(".ipynb"):
        raise InputError(f"{path} is for the study {content.get('study')!r}: name that study")
    return flat_inputs(content.get("inputs"))


def case_file_text(name: str, study: str, inputs: Mapping[str, Any]) -> str:
    """A case file of one case."""
    cases = [{"name": name, "study": study, "inputs": plain(inputs)}]
    return yaml.safe_dump({"cases": cases}, sort_keys=False, allow_unicode=True)
