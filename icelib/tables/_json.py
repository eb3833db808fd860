"""Tables in JSON: a list of records, a record on each line, or ERDDAP's table."""

import json
import re
from typing import Any

import pandas as pd
import pyarrow as pa

from icelib.errors import InputError
from icelib.tables.grid import check_size

_START = re.compile(r'\s*(\[\s*)?\{\s*"')
_NO_TABLE = "it is JSON, but not one list of records: save the table alone, or as CSV"


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def read_records(text: str) -> tuple[pa.Table, dict[str, str]]:
    """The cells as text, and the units that the file states."""
    try:
        document = _load(text)
        table = document.get("table") if isinstance(document, dict) else None
        if isinstance(table, dict):
            frame = pd.DataFrame(table["rows"], columns=table["columnNames"])
            units = dict(zip(frame, table.get("columnUnits", ()), strict=False))
        else:
            frame, units = _frame(document), {}
    except json.JSONDecodeError as error:
        raise InputError(f"it is not valid JSON: {error}") from None
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError(_NO_TABLE) from None
    cells = {str(name): pa.array(frame[name].fillna("").map(str), pa.string()) for name in frame}
    return pa.table(cells), {name: str(unit) for name, unit in units.items() if unit}


def _load(text: str) -> Any:
    if re.match(r"\s*\{.*\}[ \t]*\n\s*\{", text):
        records = ",".join(line for line in text.split("\n") if line.strip())
        text = f"[{records}]"
    # Numbers stay as they are written, to be read like the cells of any other table.
    return json.loads(text, parse_float=str, parse_int=str, parse_constant=str)


def _frame(document: Any) -> pd.DataFrame:
    candidates = document.values() if isinstance(document, dict) else [document]
    lists = [
        rows
        for rows in candidates
        if isinstance(rows, list) and rows and all(isinstance(row, dict) for row in rows)
    ]
    if len(lists) != 1:
        raise InputError(_NO_TABLE)
    check_size(len(lists[0]), len(set().union(*lists[0])))
    return pd.json_normalize(lists[0])
