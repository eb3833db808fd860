"""One computed case, and what a page is shown of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from icelib.errors import InputError
from icelib.studies import Outcome, Study, input_digests, run_record
from icelib.tables import open_table
from icelib.views import fragments
from icelib.views.dashboard._overlay import Packed, overlaid
from icelib.views.dashboard.cases import in_page_words, portable_inputs
from icelib.views.text import label
from icelib.views.theme import Panel
from icelib.views.widgets import packed_chart

MOST_ROWS_SHOWN = 60
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".parquet")


@lru_cache(maxsize=32)  # an upload never changes
def _digests(*paths: tuple[str, str]) -> Mapping[str, Any]:
    return input_digests(dict(paths))


@dataclass
class Result:
    """`values` are as the page sent them. `whole` is the outcome with its slow results."""

    study: Study
    values: Mapping[str, Any]
    inputs: Any
    panel: Panel
    warnings: list[str]
    sketch: str
    figures: list[Packed]
    whole: Outcome | None = None

    @cached_property
    def summary(self) -> str:
        warnings = [in_page_words(self.study, warning)[0] for warning in self.warnings]
        return fragments._first_screen(self.panel.outcome, warnings, self.sketch)

    def record(self) -> dict[str, Any]:
        """The case as results.json holds it, with files by their names alone."""
        outcome, study = self.whole or self.panel.outcome, self.study
        warnings = self.whole.warnings if self.whole else self.warnings
        record = run_record(
            study, self.inputs, outcome, warnings, lambda paths: _digests(*paths.items())
        )
        return record | {"inputs": portable_inputs(study, self.inputs)}

    def table(self, name: str) -> Any:
        table = self.panel.tables[name]
        return table() if callable(table) else table

    def tables(self, unfolded: Sequence[str]) -> list[list[str]]:
        """Each table's title, and the markup of those that the reader has unfolded."""
        titles = {name: label(name) for name in self.panel.tables}
        return [
            [t, table_markup(self.table(n)) if t in unfolded else ""] for n, t in titles.items()
        ]


def packed_figures(charts: Iterable[Any], last: Result | None) -> list[Packed]:
    """Charts and SVG drawings for the page. One kept from the last case is not packed again."""
    kept = dict(zip(map(id, last.panel.charts), last.figures, strict=True)) if last else {}
    return [
        {"svg": str(chart)}
        if isinstance(chart, str)
        else kept.get(id(chart)) or packed_chart(chart)
        for chart in charts
    ]


def with_pinned(now: Sequence[Packed], pinned: Sequence[Packed]) -> tuple[list[Packed], ...]:
    """The figures with the pinned case in them, and those of its own that fit none of them."""
    shown, apart = [], []
    for figure, other in zip_longest(now, pinned):
        both = overlaid(figure, other) if figure and other else None
        shown += [both or figure] if figure else []
        apart += [other] if other and not both else []
    return shown, apart


def news(now: Any, before: Any) -> Any:
    """Nested texts with None for each that the page has already."""
    if isinstance(now, dict) and isinstance(before, dict):
        return {key: news(part, before.get(key)) for key, part in now.items()}
    if isinstance(now, list) and isinstance(before, list):
        return [news(part, before[i] if i < len(before) else None) for i, part in enumerate(now)]
    return None if isinstance(now, str) and now == before else now


def table_markup(frame: Any, spec: str = "") -> Markup:
    if frame is None:
        return Markup('<p class="quiet">This case has no such table.</p>')
    table = fragments.table(frame.head(MOST_ROWS_SHOWN), dict.fromkeys(frame.columns, spec))
    if len(frame) <= MOST_ROWS_SHOWN:
        return table
    note = Markup('<p class="quiet">The first {} of {:,} rows. The download holds them all.</p>')
    return table + note.format(MOST_ROWS_SHOWN, len(frame))


@lru_cache(maxsize=4)
def first_rows(path: Path) -> pd.DataFrame | None:
    """The start of a file that is a table. What is wrong with one is for the study to say."""
    try:
        is_table = path.suffix.lower() in _TABLE_SUFFIXES
        return open_table(path).frame.iloc[:5, :20].copy() if is_table else None
    except InputError:
        return None


def reading_markup(tables: Mapping[str, Any]) -> Markup:
    parts = Markup().join(
        Markup("<div><b>{}</b>{}</div>").format(name, table_markup(frame, ".10g"))
        for name, frame in sorted(tables.items(), key=lambda item: "First rows" not in item[0])
        if frame is not None
    )
    body = Markup('<div class="side-by-side">{}</div>').format(parts)
    return fragments.folded("The file as it was read", body) if parts else Markup()
