"""Safe reading of the YAML that users write: case files, input files and ship files."""

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from types import MappingProxyType
from typing import Any, ClassVar

import yaml

from icelib._text import decode_text
from icelib._typed_lists import check_runs, doubt
from icelib.errors import InputError

MAX_FILE_BYTES = 10_000_000


class Located(dict[Any, Any]):
    """A mapping that knows the line where it starts, and the line of each of its names."""

    line = 0
    lines: Mapping[str, int] = MappingProxyType({})


class _Doubt(yaml.MarkedYAMLError):
    """Sound YAML that may not say what was meant."""


def _only_a_comma_between(first: yaml.Node, second: yaml.Node) -> bool:
    bare = all(isinstance(n, yaml.ScalarNode) and n.value and not n.style for n in (first, second))
    return bare and second.start_mark.index == first.end_mark.index + 1


class _Loader(yaml.SafeLoader):
    # Scalars stay text for the input model to read: YAML's own guesses make False of "no",
    # 8 of "010" and 90 of "1:30".
    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {  # type: ignore[misc]
        first: [(tag, rule) for tag, rule in rules if tag.endswith((":null", ":merge"))]
        for first, rules in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }

    def compose_sequence_node(self, anchor: Any) -> yaml.SequenceNode:
        node = super().compose_sequence_node(anchor)
        runs: list[list[str]] = []
        for before, item in zip([None, *node.value], node.value, strict=False):
            if before and _only_a_comma_between(before, item):
                runs[-1].append(item.value)
            else:
                runs.append([item.value] if isinstance(item.value, str) else [])
        try:
            check_runs(runs)
        except InputError as error:
            raise _Doubt(problem=str(error), problem_mark=node.start_mark) from None
        return node

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node = super().compose_mapping_node(anchor)
        for (_, value), (key, after) in pairwise(node.value):
            if _only_a_comma_between(value, key) and key.value[0].isdigit() and not after.value:
                raise _Doubt(problem=doubt(f"{value.value},{key.value}"), problem_mark=key.end_mark)
        return node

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
    mapping.lines = {str(key.value): key.start_mark.line + 1 for key, _ in node.value}
    return mapping


_Loader.add_constructor("tag:yaml.org,2002:map", _located)


def check_small_file(path: Path) -> None:
    """Refuse a case file or input file that is missing, or too large to be one."""
    if not path.is_file():
        raise InputError(f"{path} is not a file: check the path")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError(f"{path} is over {MAX_FILE_BYTES // 10**6} MB: split it, or use a sweep")


def _text_of(path: Path) -> str:
    try:
        return decode_text(path.read_bytes())
    except InputError:
        raise InputError(f"{path} is not YAML text: save it as UTF-8") from None


def read_yaml(path: Path) -> Any:
    """A YAML or JSON file with every scalar as text."""
    check_small_file(path)
    try:
        return yaml.load(_text_of(path), _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        remedy = "" if isinstance(error, _Doubt) else ": correct the YAML there"
        raise InputError(f"{path}{line}: {error.problem}{remedy}") from None
    except InputError:
        raise
    except (ValueError, KeyError, AttributeError):
        raise InputError(
            f"{path} has a value that does not suit its !! tag: remove the tag"
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"{path} is not YAML text: save it as UTF-8") from None
