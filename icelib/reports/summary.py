"""A batch's cases side by side: index.html, summary.csv and summary.xlsx.

Cases are read one at a time, so that a hundred thousand need little more memory than a thousand.
"""

import csv
import json
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from icelib.cases import Case
from icelib.reports._section import Row, Section
from icelib.reports.folders import INDEX_FILES
from icelib.studies import shortfall

__all__ = ["Row", "summary_files"]

_HEAD = ("case", "study", "status", "verdict")
_TAIL = ("conclusion", "shortfall", "warnings", "error", "folder")


def _body(row: Row, given: Sequence[str]) -> dict[str, Any]:
    """The inputs that any case of the row's study was given, and its results."""
    # Scripts read these columns, so a name never depends on what else is in the batch.
    line = {f"input_{k}" if k in _HEAD + _TAIL else k: row.inputs.get(k) for k in given}
    for key, value in row.results.items():
        name = f"result_{key}" if key in _HEAD + _TAIL else key
        if line.get(name) not in (None, value):
            line[f"input_{name}"] = line[name]
        line[name] = value
    return line


def _ends(row: Row) -> dict[str, Any]:
    head = (row.case.name, row.case.study, "failed" if row.error else "done", row.verdict)
    warnings = " | ".join(row.warnings)
    tail = (row.conclusion, shortfall(row.criteria), warnings, row.error, row.folder)
    return dict(zip(_HEAD + _TAIL, head + tail, strict=True))


def _write_tables(
    folder: Path, lines: Callable[[], Iterator[Any]], columns: Mapping[str, Sequence[str]]
) -> None:
    """`columns` holds those of all cases under "", and then those of each study."""
    from icelib.tables import inert, write_workbook

    headings = {study: [*_HEAD, *names, *_TAIL] for study, names in columns.items()}
    with (folder / "summary.csv").open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(inert, headings[""]))
        writer.writerows([inert(line.get(name)) for name in headings[""]] for line in lines())
    # Excel takes few signs in a sheet's name, and no two names that differ only in case.
    sheets = {s: f"{n} {re.sub(r'[^A-Za-z0-9]', '_', s)}"[:31] for n, s in enumerate(columns)}
    sheets = (sheets if len(sheets) > 2 else {}) | {"": "All cases"}
    rows = (
        (sheets[study], [line.get(name) for name in headings[study]])
        for line in lines()
        for study in sheets.keys() & {"", line["study"]}
    )
    write_workbook(folder / "summary.xlsx", {n: headings[s] for s, n in sheets.items()}, rows)


def _write_summaries(
    cases: Sequence[Case], read: Callable[[Case], Row], folder: Path
) -> Counter[str | None]:
    """Write the three files in `folder`, and count the conclusions."""
    from icelib.reports._index import index_page

    studies: dict[str, list[Case]] = {}
    for case in cases:
        studies.setdefault(case.study, []).append(case)
    sections = {study: Section(group, read) for study, group in studies.items()}
    given = {study: section.given for study, section in sections.items()}
    given = {"": [name for names in given.values() for name in names], **given}
    columns = {s: dict.fromkeys(n for n in given[s] if n not in _HEAD + _TAIL) for s in given}
    with tempfile.TemporaryFile("w+", encoding="ascii", dir=folder) as spool:
        for row in map(read, cases):
            sections[row.case.study].add(row)
            body = _body(row, given[row.case.study])
            for study in ("", row.case.study):
                columns[study] |= dict.fromkeys(body)
            print(json.dumps(body | _ends(row)), file=spool)

        def lines() -> Iterator[Any]:
            spool.seek(0)
            return map(json.loads, spool)

        _write_tables(folder, lines, {study: list(names) for study, names in columns.items()})
    page = index_page(list(sections.values()))
    (folder / "index.html").write_bytes(page.encode(errors="replace"))
    return sum((section.verdicts for section in sections.values()), Counter())


def summary_files(rows: Sequence[Row]) -> dict[str, bytes]:
    """The three files that compare the cases, by name."""
    by_case = {id(row.case): row for row in rows}
    with tempfile.TemporaryDirectory() as folder:
        _write_summaries([row.case for row in rows], lambda case: by_case[id(case)], Path(folder))
        return {name: Path(folder, name).read_bytes() for name in INDEX_FILES}
