"""Reading the YAML of case files and input files, and writing a case file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import yaml

from icelib.errors import InputError
from icelib.studies.record import parse_record, plain

MAX_FILE_BYTES = 10_000_000


class Located(dict[Any, Any]):
    """A mapping that knows the line where it starts."""

    line = 0


class _Loader(yaml.SafeLoader):
    # Scalars stay text for the input model to read: YAML's own guesses make False of "no",
    # 8 of "010" and 90 of "1:30".
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        first: [(tag, rule) for tag, rule in rules if tag.endswith((":null", ":merge"))]
        for first, rules in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def flatten_mapping(self, node: yaml.MappingNode) -> None:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{key.value!r} is given twice", problem_mark=key.start_mark
                )
            seen.add(str(key.value))
        super().flatten_mapping(node)
        node.value = list({str(key.value): (key, value) for key, value in node.value}.values())


def _located(loader: _Loader, node: yaml.MappingNode) -> Located:
    mapping = Located(loader.construct_mapping(node, deep=True))
    mapping.line = node.start_mark.line + 1
    return mapping


_Loader.add_constructor("tag:yaml.org,2002:map", _located)


def check_small_file(path: Path) -> None:
    """Refuse a case file or input file that is missing, or too large to be one."""
    if not path.is_file():
        raise InputError(f"{path} is not a file: check the path")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{path} is over {MAX_FILE_BYTES // 10**6} MB: split it, or use a sweep")


def read_yaml(path: Path) -> Any:
    """A YAML or JSON file with every scalar as text."""
    check_small_file(path)
    try:
        return yaml.load(path.read_bytes(), _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}: mend the YAML there") from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path} is not YAML text: save it as UTF-8") from None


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
    """The inputs in a file of names and values, a results.json, or a case file of one case."""
    content = read_yaml(path)
    if isinstance(content, dict) and "icelib_version" in content:
        content = parse_record(path.read_bytes(), str(path))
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
