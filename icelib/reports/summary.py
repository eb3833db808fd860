"""A batch's cases side by side: index.html, summary.csv and summary.xlsx."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import Any

import pandas as pd
from markupsafe import Markup

from icelib.reports.case import Case
from icelib.reports.page import render_page
from icelib.tables.writing import csv_text, excel_bytes
from icelib.views.text import label, number

_MAX_SERIES = 8  # the palette's colours
_MAX_POINTS = 5000  # Altair's limit
_MAX_BARS = 30


@dataclass(frozen=True)
class Row:
    """What is known of one case once it has run, or failed."""

    case: Case
    folder: str
    files: tuple[str, ...]
    inputs: Mapping[str, Any]
    results: Mapping[str, Any] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    title: str = ""
    answer: str = ""
    headlines: Sequence[Mapping[str, str]] = ()
    error: str = ""


def _grouped(rows: Sequence[Row], attribute: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(getattr(row.case, attribute), []).append(row)
    return groups


def _given(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row.case.parameters))


def _frame(rows: Sequence[Row]) -> pd.DataFrame:
    """A line for each case, with the inputs that any case of its study was given."""
    given = {study: _given(group) for study, group in _grouped(rows, "study").items()}
    heads = [
        {"case": r.case.name, "study": r.case.study, "status": "failed" if r.error else "done"}
        for r in rows
    ]
    tails = [
        {"warnings": " | ".join(r.warnings), "error": r.error, "folder": r.folder} for r in rows
    ]
    fixed = {*heads[0], *tails[0]}
    # Scripts read these columns, so a name never depends on what else is in the batch.
    lines = []
    for row in rows:
        line = {f"input_{k}" if k in fixed else k: row.inputs.get(k) for k in given[row.case.study]}
        for key, value in row.results.items():
            name = f"result_{key}" if key in fixed else key
            if line.get(name) not in (None, value):
                line[f"input_{name}"] = line[name]
            line[name] = value
        lines.append(line)
    first = [name for name in _given(rows) if name not in fixed]
    names = list(dict.fromkeys([*first, *(name for line in lines for name in line)]))
    body = pd.DataFrame(lines, columns=names, dtype=object)
    parts = [pd.DataFrame(heads), body, pd.DataFrame(tails)]
    return pd.concat([part.astype(object) for part in parts], axis="columns")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _input_text(value: Any) -> str:
    """In full, so that two inputs never share a label."""
    return number(value, ".10g")


def _with_short_paths(rows: Sequence[Row]) -> list[Row]:
    """Files by their names, with as much of their folders as tells them apart."""
    paths = [PurePath(row.case.parameters[key]) for row in rows for key in row.case.files]
    levels = list(zip(*(path.parts[:-1] for path in paths), strict=False))
    shared = next((n for n, names in enumerate(levels) if len(set(names)) > 1), len(levels))

    def short(text: str) -> str:
        path = PurePath(text)
        # Every fit is a results.json.
        start = min(shared, len(path.parts) - 2) if path.name == "results.json" else shared
        return "/".join(path.parts[start:])

    return [
        replace(r, inputs={**r.inputs, **{k: short(r.case.parameters[k]) for k in r.case.files}})
        for r in rows
    ]


def _units(rows: Sequence[Row], key: str) -> set[str]:
    """The units in which the cases give a result: users' records differ in theirs."""
    return {line["unit"] for row in rows for line in row.headlines if line["key"] == key}


def _headlines(rows: Sequence[Row]) -> dict[str, str]:
    """Headings for the headline results. A label that varies with the case gives way to the key."""
    texts: dict[str, set[tuple[str, str]]] = {}
    for line in (line for row in rows for line in row.headlines):
        texts.setdefault(line["key"], set()).add((line["label"], line["unit"]))
    headings = {}
    for key, found in texts.items():
        text, unit = min(found)
        if len({text for text, _ in found}) > 1:
            text = label(key).removesuffix(f" ({unit})")
        headings[key] = f"{text} ({unit})" if unit and len(_units(rows, key)) == 1 else text
    return headings


def _charts(rows: Sequence[Row], swept: Sequence[str], title: str) -> Iterator[Markup]:
    """Each headline against each swept input; or against the case, where nothing is swept."""
    from icelib.views import charts
    from icelib.views.svg import chart_svg

    for key, heading in _headlines(rows).items():
        done = [row for row in rows if _is_number(row.results.get(key))]
        done = done[:: len(done) // _MAX_POINTS + 1]
        if len(done) < 2 or len(_units(done, key)) > 1:
            continue
        # Fixed column names, so that no user's text becomes part of a Vega expression.
        frame = pd.DataFrame({"y": [row.results[key] for row in done]})
        drawn = []
        if not swept:
            frame["x"] = [row.case.name for row in done]
            drawn.append(charts.bars(frame, "y", "x", x_title=heading, y_title=""))
        for name in swept:
            others = [other for other in swept if other != name]
            values = [row.inputs[name] for row in done]
            numeric = all(map(_is_number, values))
            frame["x"] = values if numeric else [_input_text(value) for value in values]
            frame["series"] = [", ".join(_input_text(r.inputs[o]) for o in others) for r in done]
            series = "series" if others and frame["series"].nunique() <= _MAX_SERIES else None
            options = {
                "title": title,
                "x_title": label(name),
                "y_title": heading,
                "color_title": ", ".join(map(label, others)),
                "x_log": numeric and 0 < 50 * min(values) <= max(values),
                "y_log": bool(0 < 1000 * frame["y"].min() <= frame["y"].max()),
            }
            draw = charts.lines if numeric and (series or not others) else charts.points
            marks = {"point": True} if draw is charts.lines else {}
            drawn.append(draw(frame, "x", "y", series, **options, **marks).properties(height=200))
        yield from (Markup(chart_svg(chart.properties(width=250))) for chart in drawn)


def _section(study: str, rows: Sequence[Row]) -> dict[str, Any]:
    rows = _with_short_paths(rows)
    done = [row for row in rows if not row.error]
    figures: list[Markup] = []
    for group, members in _grouped([row for row in done if row.case.swept], "group").items():
        figures += _charts(members, members[0].case.swept, group)
    # A sheet sweeps by listing its rows: then the inputs that differ take the sweep's place.
    single = [row for row in done if not row.case.swept]
    varied = [k for k in _given(single) if len({str(row.inputs.get(k)) for row in single}) > 1]
    if 0 < len(varied) <= 2 < len(single) and all(k in r.inputs for k in varied for r in single):
        figures += _charts(single, varied, "")
    elif len(single) <= _MAX_BARS:
        figures += _charts(single, (), "")
    return {
        "title": next((row.title for row in done), study),
        "rows": rows,
        "inputs": {name: label(name) for name in _given(rows)},
        "headlines": _headlines(done),
        "mixed_units": {key for key in _headlines(done) if len(_units(done, key)) > 1},
        "figures": figures,
    }


def _cell(row: Row, key: str, is_input: bool = False, with_unit: bool = False) -> Markup:
    value = (row.inputs if is_input else row.results).get(key)
    if not _is_number(value):
        return Markup("<td>{}</td>").format(number(value))
    spec = next((line["spec"] for line in row.headlines if line["key"] == key), "")
    text = number(value, ".10g" if is_input else spec)
    text = " ".join([text, *_units([row], key)]) if with_unit else text
    return Markup('<td class="number" data-value="{}">{}</td>').format(value, text)


def summary_files(rows: Sequence[Row]) -> dict[str, bytes]:
    """The three files that compare the cases, by name."""
    studies = _grouped(rows, "study")
    sections = [_section(study, group) for study, group in studies.items()]
    page = render_page("index", "Reports", rows=rows, sections=sections, cell=_cell, width_px=1400)
    everything = _frame(rows)
    sheets = {"All cases": everything}
    for count, (study, group) in enumerate(studies.items() if len(studies) > 1 else [], start=1):
        # Excel takes few signs in a sheet's name, and no two names that differ only in case.
        sheets[f"{count} {re.sub(r'[^A-Za-z0-9]', '_', study)}"[:31]] = _frame(group)
    return {
        "index.html": page.encode(errors="replace"),
        "summary.csv": csv_text(everything).encode(errors="replace"),
        "summary.xlsx": excel_bytes({name: sheet for name, sheet in sheets.items()}),
    }
