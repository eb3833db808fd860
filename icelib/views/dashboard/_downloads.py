"""The files that a page saves of one computed case."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping
from typing import Any

from icelib.errors import collect_warnings
from icelib.studies import given_inputs
from icelib.tables import csv_text
from icelib.views.dashboard._result import Result
from icelib.views.dashboard.uploads import plain_name

File = tuple[str, bytes]


def case_file(result: Result, text: Callable[[str, str, Mapping[str, Any]], str]) -> File:
    record, name = result.record(), result.study.name
    # Whatever a case file gives would win over the ship file's values.
    inputs = given_inputs(record) if result.inputs.sources else record["inputs"]
    lines = [text(name, name, inputs)]
    for key, parts in record["input_files"].items():
        lines.append(f"# The files of {key}, each after its SHA-256:\n")
        lines += [f"# {digest}  {file}\n" for file, digest in parts.items()]
    return f"{name}.yaml", "".join(lines).encode()


def results_file(result: Result) -> File:
    return f"{result.study.name}_results.json", json.dumps(result.record(), indent=2).encode()


def tables_file(result: Result) -> File:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as files, collect_warnings():
        for stem in result.panel.tables:
            if (frame := result.table(stem)) is not None:
                files.writestr(f"{plain_name(stem)}.csv", csv_text(frame))
    return f"{result.study.name}_tables.zip", archive.getvalue()
