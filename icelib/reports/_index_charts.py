"""The index's charts: one for each headline, with every swept input in it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import altair as alt
import pandas as pd
from markupsafe import Markup

from icelib.cases import Case
from icelib.reports._section import Row, Section, headings, is_number, units
from icelib.views import charts
from icelib.views.svg import chart_svg
from icelib.views.text import number
from icelib.views.theme import INK, PALETTE, SKY

# How many values are drawn of the input along the axis, in colours, in panels, and of any other.
_MOST_VALUES = (40, 6, 4, 1)
_MOST_BARS, _MOST_SWEEPS = 30, 12


def _text(value: Any) -> str:
    """In full, so that two inputs never share a label."""
    return "automatic" if value is None else number(value, ".10g")


def _results(rows: Sequence[Row]) -> Iterator[tuple[str, pd.DataFrame]]:
    """Each headline that can be drawn, with its values and targets by the rows' numbers."""
    for key, heading in headings(rows).items():
        # Fixed column names, so that no user's text becomes part of a Vega expression.
        lines = {
            n: (
                row.results[key],
                next((c["target"] for c in row.criteria if c["key"] == key), None),
            )
            for n, row in enumerate(rows)
            if is_number(row.results.get(key))
        }
        if len(lines) > 1 and len(units(rows, key)) == 1:
            yield heading, pd.DataFrame(list(lines.values()), list(lines), ["y", "target"], float)


def _name(heading: str) -> str:
    return heading.rpartition(" (")[0] or heading


def _title(heading: str, input_label: str) -> str:
    name = _name(input_label)
    return f"{_name(heading)} against {name[0].lower() + name[1:] if name[1:2].islower() else name}"


def _is_wide(values: pd.Series, ratio: float) -> bool:
    return bool(0 < ratio * values.min() <= values.max())


def _with_target(chart: Any, frame: pd.DataFrame, axis: Any, own: Any) -> Any:
    """Add one line for a target that all cases share, or else the chart `own` of each one's."""
    targets = frame["target"].dropna()
    if targets.empty:
        return chart
    if targets.nunique() == 1:
        return chart + charts.rule(axis, targets.iloc[0], f"Target {number(targets.iloc[0])}", INK)
    return chart + own(frame.dropna(subset="target").assign(y=targets))


def _panel(frame: pd.DataFrame, joined: bool, series: list[str], **options: Any) -> Any:
    color = "series" if series else None

    def dashed(targets: pd.DataFrame) -> Any:
        if joined:
            return charts.lines(targets, "x", "y", color, strokeDash=[5, 4], **options)
        return charts.points(targets, "x", "y", color, shape="cross", **options)

    draw, marks = (charts.lines, {"point": True}) if joined else (charts.points, {})
    chart = draw(frame, "x", "y", color, **options, **marks)
    if joined and frame["x"].nunique() <= 6:
        ticks = sorted(set(frame["x"].tolist()))
        chart.encoding["x"]["axis"] = {"values": ticks, "format": ",.6~g", "labelOverlap": "greedy"}
    if series:  # the same colours in every chart, whichever cases failed
        chart.encoding["color"]["scale"] = {"domain": series, "range": PALETTE}
    return _with_target(chart, frame, "y", dashed)


def _grid_figure(
    heading: str, frame: pd.DataFrame, inputs: pd.DataFrame, numbers: Mapping[str, Any]
) -> tuple[Any, list[str]]:
    """A chart and its notes. `inputs` holds the rows' inputs as text, in columns named by label."""
    inputs, drawn, notes = inputs.loc[frame.index], list(inputs), []
    for name in reversed(list(inputs)):
        # An input with no effect would hide one line behind another.
        others = [inputs[other] for other in drawn if other != name] or [pd.Series(0, frame.index)]
        groups = frame.groupby(others)
        if groups.ngroups < len(frame) and (groups.nunique() <= 1).all(axis=None):
            if inputs[name].nunique() > 1:
                notes.append(f"“{_name(name)}” has no effect on it.")
            drawn.remove(name)
            frame = groups.head(1)
            inputs = inputs.loc[frame.index]
    if not drawn or len(frame) < 2:
        return None, []
    x, color, panel = [*drawn, "", ""][:3]
    frame = frame.assign(x=inputs[x].map(numbers[x]) if x in numbers else inputs[x])
    frame = frame.assign(
        series=inputs[color] if color else "", panel=inputs[panel] if panel else ""
    )
    options = {
        "x_title": x,
        "y_title": heading,
        "color_title": color,
        "x_log": x in numbers and _is_wide(frame["x"], 50),
        "y_log": _is_wide(frame["y"], 1000),
    }
    series = list(frame["series"].unique()) if color else []
    panels = [
        _panel(part, x in numbers, series, **options).properties(
            width=240 if panel else 265,
            height=210,
            title={"text": f"{panel}: {value}" if panel else "", "fontSize": 12},
        )
        for value, part in frame.groupby("panel", sort=False)
    ]
    if (frame.groupby("panel")["target"].nunique() > 1).any():
        notes.append(f"{'Dashed lines' if x in numbers else 'Crosses'} mark the targets.")
    chart = alt.hconcat(*panels).resolve_scale(y="shared", color="shared")
    return chart.properties(title=_title(heading, x)), notes


def _spread(values: Sequence[Any], most: int) -> list[Any]:
    """At most so many of the values, evenly from the first to the last."""
    places = (round(n * (len(values) - 1) / max(most - 1, 1)) for n in range(most))
    return [values[place] for place in dict.fromkeys(places)]


def _levels(section: Section, cases: Sequence[Case], name: str) -> dict[str, Any]:
    """An input's values by their texts; numbers in rising order."""
    levels = {_text(value): value for value in (section.value(case, name) for case in cases)}
    numeric = all(map(is_number, levels.values()))
    return dict(sorted(levels.items(), key=lambda item: item[1])) if numeric else levels


def _grid(
    section: Section, cases: Sequence[Case], levels: Mapping[str, Mapping[str, Any]]
) -> tuple[list[tuple[Any, list[str]]], list[str]]:
    """The figures of cases that cover a grid, and what has been left out of them."""
    numeric = {name for name in levels if all(map(is_number, levels[name].values()))}
    names = sorted(levels, key=lambda name: -len(levels[name]))
    along = next((name for name in names if name in numeric), names[0])
    names.sort(key=lambda name: name != along)
    shown, notes = {}, []
    for place, name in enumerate(names):
        shown[name] = _spread(list(levels[name]), _MOST_VALUES[min(place, 3)])
        if place > 2:
            notes.append(f"{section.input_label(name)} is held at {shown[name][0]}.")
        elif len(shown[name]) < len(levels[name]):
            part = f"{len(shown[name])} of its {len(levels[name]):,} values"
            notes.append(f"{_name(section.input_label(name))} is drawn at {part}.")
    places = {name: {text: n for n, text in enumerate(texts)} for name, texts in shown.items()}
    picked = {}
    for case in cases:
        at = tuple(places[name].get(_text(section.value(case, name)), -1) for name in names)
        if -1 not in at:
            picked[at] = case
    rows = {at: row for at in sorted(picked) if not (row := section.read(picked[at])).error}
    labels = [section.input_label(name) for name in names[:3]]
    labels = labels if len(set(labels)) == len(labels) else names[:3]
    texts = [[shown[name][n] for name, n in zip(names[:3], at, strict=False)] for at in rows]
    inputs = pd.DataFrame(texts, columns=labels)
    numbers = {t: levels[n] for t, n in zip(labels, names, strict=False) if n in numeric}
    results = _results(list(rows.values()))
    return [_grid_figure(heading, frame, inputs, numbers) for heading, frame in results], notes


def _scatters(section: Section, rows: Sequence[Row], names: Sequence[str]) -> Iterator[Any]:
    for heading, frame in _results(rows):
        for name in names:
            x = pd.Series([section.value(row.case, name, row) for row in rows])
            x = x if all(map(is_number, x.tolist())) else x.map(_text)
            titles = {"x_title": section.input_label(name), "y_title": heading}
            chart = _panel(frame.assign(x=x), False, [], **titles)
            yield chart.properties(width=330, height=210, title=_title(heading, titles["x_title"]))


def _bars(rows: Sequence[Row]) -> Iterator[Any]:
    axes = {"x_title": "", "y_title": ""}
    for heading, frame in _results(rows):
        if frame["y"].nunique() > 1 or frame["target"].notna().any():
            frame = frame.assign(x=[rows[n].case.name for n in frame.index])
            chart = _with_target(
                charts.bars(frame, "y", "x", fill=SKY, **axes),
                frame,
                "x",
                lambda own: charts.points(own, "y", "x", shape="cross", fill=INK, **axes),
            )
            yield chart.properties(width=250, height=alt.Step(30), title=heading)


def study_figures(section: Section) -> Iterator[dict[str, Any]]:
    """For each sweep, and for the cases that are in none: a name, notes, and captioned charts."""
    groups: dict[str, list[Case]] = {}
    for case in section.cases:
        groups.setdefault(case.group if case.swept else "", []).append(case)
    for count, (group, cases) in enumerate(groups.items()):
        if count == _MOST_SWEEPS:
            yield {"name": "", "notes": [f"Only the first {count} sweeps are drawn."], "charts": []}
            return
        # A sheet sweeps by listing its rows: then the inputs that differ take the sweep's place.
        names = cases[0].swept or dict.fromkeys(name for case in cases for name in case.parameters)
        levels = {name: found for name in names if len(found := _levels(section, cases, name)) > 1}
        rows = [row for row in section.done if not row.case.swept][:5000]  # Altair's limit
        size = math.prod(map(len, levels.values()))
        figures: Sequence[tuple[Any, Sequence[str]]] = []
        notes: list[str] = []
        if levels and (group or 2 < len(cases) <= size <= 1.5 * len(cases)):
            figures, notes = _grid(section, cases, levels)
        elif not group and len(cases) <= _MOST_BARS:
            figures = [(chart, []) for chart in _bars(rows)]
        elif not group:
            figures = [(chart, []) for chart in _scatters(section, rows, list(levels)[:3])]
        drawn = [(Markup(chart_svg(c)), " ".join(said)) for c, said in figures if c is not None]
        if drawn:
            others = "The other cases" if len(groups) > 1 else ""
            name = f"The sweep {group}" if group else others
            yield {"name": name, "notes": notes, "charts": drawn}
