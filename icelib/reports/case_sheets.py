"""Case sheets: a row for each case, a column for each input."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from icelib._yaml import check_small_file
from icelib.cases import declared
from icelib.errors import InputError, warn
from icelib.studies import InputSpec
from icelib.tables import Cells, known_unit, open_cells

_REMARKS = ("notes", "remarks", "comments")


class _Entry(dict[str, Any]):
    """A row in the shape of a YAML case, with the faults found in its cells."""

    faults: list[str]


def sheet_entries(path: Path) -> Iterator[tuple[str, _Entry]]:
    """Each row with its place. A blank cell leaves the default; sweep_NAME lists values of NAME."""
    check_small_file(path)
    table = open_cells(path)
    keys = {column: re.sub(r"[\s:]+", "_", column.lower()) for column in table.frame.columns}
    if "name" not in keys.values():
        keys = {column: "name" if key == "case" else key for column, key in keys.items()}
    if not {"name", "study"} <= set(keys.values()):
        raise InputError(f"{path} needs the columns name and study, then one for each input")
    for column, key in keys.items():
        if list(keys.values()).count(key) > 1 or key.endswith("_(2)"):
            raise InputError(f"{path} has the column {column.removesuffix(' (2)')} twice: keep one")
    for line, row in zip(table.lines, table.frame.to_dict("records"), strict=True):
        if (first := next(iter(row.values()))).startswith("#"):
            warn(f"{path.name}, row {line} ({first[:40]}) starts with #, so it is left out.")
            continue
        cells = {column: text for column, text in row.items() if text}
        entry = _Entry({keys[c]: t for c, t in cells.items() if keys[c] in ("name", "study")})
        entry.update(inputs={}, sweep={})
        entry.faults = []
        specs: Mapping[str, InputSpec] = {}
        defaults: Mapping[str, Any] = {}
        with suppress(InputError):  # a bad study is reported with the case
            _, _, specs, defaults = declared(entry.get("study", ""), path.parent)
        for column in (c for c in cells if keys[c] not in ("name", "study", *_REMARKS)):
            try:
                _add(entry, keys[column], cells[column], column, table, specs, defaults)
            except InputError as error:
                entry.faults.append(f"{column}: {error}")
        yield f"row {line}", entry


def _add(
    entry: _Entry,
    key: str,
    text: str,
    column: str,
    table: Cells,
    specs: Mapping[str, InputSpec],
    defaults: Mapping[str, Any],
) -> None:
    name = key.removeprefix("sweep_")
    is_sweep = name != key
    # Headings are read in small letters, but a notebook's parameter may have capitals.
    alike = [own for own in defaults if own.lower() == name]
    name = next((own for own in alike if len(alike) == 1 or column.endswith(own)), name)
    spec = specs.get(name)
    is_text = (
        spec.kind in ("text", "file", "choice") if spec else isinstance(defaults.get(name), str)
    )
    unit, wanted = (
        known_unit(table.reading.units.get(column, "")),
        known_unit(spec.unit if spec else ""),
    )
    if unit and wanted and unit != wanted and not name.endswith(f"_{unit.lower()}"):
        raise InputError(f"the sheet says {unit}: give the values in {wanted}")
    parts = [part.strip() for part in text.split(";")]
    if is_sweep:
        entry["sweep"][name] = [part if is_text else _value(part, table) for part in parts]
    elif is_text:
        entry["inputs"][name] = text
    elif spec and spec.kind == "list" and "[" not in text:
        entry["inputs"][name] = [_value(part, table) for part in parts]
    else:
        entry["inputs"][name] = _value(text, table)


def _value(text: str, table: Cells) -> str:
    """A number in any spelling as Python writes it; other text as it is."""
    if re.fullmatch(r"-?\d+", text):  # a long seed keeps every digit
        return text
    value = table.number(text)
    return text if value is None else repr(value).removesuffix(".0")
