"""What a report notebook shows, and hands to `icelib run`."""

import base64
import re
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from importlib import import_module
from typing import Any

import pandas as pd
from IPython.display import DisplayHandle, display
from markupsafe import Markup

from icelib.errors import InputError, collect_warnings, send_warnings_to
from icelib.studies import (
    STUDY_NAMES,
    Check,
    Outcome,
    Study,
    analyse,
    checks_frame,
    get_study,
    plain,
    run_record,
)
from icelib.tables import csv_text
from icelib.views import fragments
from icelib.views._parameters import _given, warn_of_replaced, with_files_found
from icelib.views.svg import _chart_output

_ROWS_IN_VIEW = 36
_ROWS_IN_PRINT = 50
_ROWS_ON_PAGE = 500
# Set in the kernels that icelib starts to make a report, where nobody can move a slider.
_unattended = False


def _bundle(markup: str) -> dict[str, str]:
    # The two classes keep JupyterLab from reading a user's dollar signs as mathematics.
    return {"text/html": f'<div class="icelib tex2jax_ignore mathjax_ignore">{markup}</div>'}


def _show(markup: str, **carried: Any) -> None:
    display(_bundle(markup), raw=True, metadata={"icelib": carried})


class Report:
    """The page that a notebook writes. Make it after the parameters cell, and `finish` it last.

    It keeps its place at the top for the answer, so that the notebook computes step by step and
    still reads answer first. What `icelib run` stores travels in the outputs' metadata.

    Parameters
    ----------
    study : str or Study
        A shipped study's name, or a study of your own.
    parameters : mapping
        The notebook's `globals()`, from which the inputs are taken.

    Attributes
    ----------
    inputs : StudyInputs
        The validated inputs.
    """

    def __init__(self, study: str | Study, parameters: Mapping[str, Any]) -> None:
        self.study = get_study(study) if isinstance(study, str) else study
        self.inputs = self.study.parse(with_files_found(self.study, _given(self.study, parameters)))
        self._warnings: list[str] = list(parameters.get("_case_warnings", ()))
        send_warnings_to(self._warnings)
        if not (_unattended and parameters.get("_as_shipped")):
            warn_of_replaced(self.study, parameters, self.inputs)
        self._numbers: dict[str, list[str]] = {"Figure": [], "Table": []}
        self._bar: DisplayHandle | None = None
        self._bar_time_s = 0.0
        _show(Markup("<style>{}</style>").format(fragments.stylesheet()), role="style")
        self._top = DisplayHandle()
        waiting = Markup(
            '<p class="answer">The answer appears here when the last cell has run.</p>'
        )
        self._top.display(_bundle(self._title() + waiting), raw=True)

    @cached_property
    def analysis(self) -> Any:
        """The study's analysis of these inputs, whose steps the notebook shows."""
        return analyse(self.study.name, self.inputs, self.progress)

    def _sketch(self) -> Markup:
        if self.study.name not in STUDY_NAMES or self.study is not get_study(self.study.name):
            return Markup()
        draw = getattr(import_module(f"icelib.views.{self.study.name}"), "sketch", None)
        return Markup(draw(self.inputs)) if draw else Markup()

    def _title(self) -> Markup:
        title = Markup('<h1>{}</h1><p class="quiet">{}<br>Source: {}</p>')
        return title.format(self.study.title, self.study.question, self.study.source)

    def _caption(self, kind: str, text: str, key: str) -> Markup:
        # Numbered by key, so that a cell keeps its number when it is run again.
        seen = self._numbers[kind]
        seen += [] if key in seen else [key]
        place = "caption above" if kind == "Table" else "caption"
        caption = Markup('<p class="{}"><b>{} {}.</b> {}</p>')
        return caption.format(place, kind, seen.index(key) + 1, text)

    def say(self, text: str) -> None:
        """A computed sentence, as plain text."""
        _show(Markup('<p class="computed">{}</p>').format(text))

    def html(self, markup: str, **tables: pd.DataFrame) -> None:
        """Markup of your own making, which is not escaped, and any tables that it shows."""
        _show(markup, **({"tables": {k: csv_text(v) for k, v in tables.items()}} if tables else {}))

    def chart(self, chart: Any, caption: str = "") -> None:
        """An Altair chart, drawn so that it shows offline and in print."""
        display(_chart_output(chart), raw=True)
        if caption:
            _show(self._caption("Figure", caption, caption))

    def explore(
        self, function: Callable[..., tuple[Any, str]], caption: str = "", **controls: Any
    ) -> None:
        """A chart with sliders in JupyterLab. A report shows it still, at their first values.

        Parameters
        ----------
        function : callable
            Takes the controls' values by name, and returns an Altair chart and a sentence. Its
            warnings stand beside the chart, and are not those of the report.
        caption : str, optional
            The figure's caption.
        **controls : ipywidgets.ValueWidget or list
            A stock widget, such as a FloatSlider, or a list of choices, for each argument.
        """
        if not _unattended:
            from icelib.views.widgets import explore  # a report is made without anywidget

            display(explore(function, **controls))
            if caption:
                _show(self._caption("Figure", caption, caption))
            return
        values = {k: c[0] if isinstance(c, list) else c.value for k, c in controls.items()}
        with collect_warnings() as raised:
            chart, sentence = function(**values)
        self.say(" ".join([sentence, *(f"Warning: {message}" for message in raised)]))
        self.chart(chart, caption)

    def table(
        self,
        name: str,
        frame: pd.DataFrame,
        caption: str = "",
        formats: Mapping[str, str] | None = None,
        folded: bool = False,
    ) -> None:
        """A table, which a run also writes whole as `name`.csv.

        Parameters
        ----------
        name : str
            In small letters, digits, - and _.
        frame : DataFrame
            A column's name that ends in its unit gives its heading.
        caption : str, optional
        formats : mapping of str to str, optional
            Format specifications, such as ".1f", by column.
        folded : bool, optional
            Whether it opens only on a click. A long table is always folded.
        """
        if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,79}", name):
            raise InputError(f"table name {name!r}: use small letters, digits, - and _")
        body = fragments.table(frame.head(_ROWS_ON_PAGE), formats)
        if folded or len(frame) > _ROWS_IN_VIEW:
            part = f"the first {_ROWS_ON_PAGE} rows" if len(frame) > _ROWS_ON_PAGE else "the table"
            summary = f"Show {part} (whole in {name}.csv)"
            body = fragments._unfolding(summary, body, f"{name}.csv", len(frame) <= _ROWS_IN_PRINT)
        heading = self._caption("Table", caption, name) if caption else Markup()
        _show(heading + body, tables={name: csv_text(frame)})

    def checks(self, checks: Sequence[Check]) -> None:
        """The source's published values beside the recomputed ones."""
        same, corrected, missed = fragments.verdict_counts(checks)
        idle = sum(not check.has_run for check in checks)
        rest = f", {idle} not checked here" if idle else ""
        self.say(
            f"Published values: {same} reproduced as printed, {corrected} after a named "
            f"correction, {missed} not reproduced{rest}. They are recomputed for the source's "
            "own inputs, whatever the inputs of this report."
        )
        table = csv_text(checks_frame(checks))
        _show(fragments.comparison(checks), tables={"published_values": table})

    def progress(self, share: float, step: str) -> None:
        """Show how far long work has come."""
        if share < 1 and time.monotonic() - self._bar_time_s < 0.25:
            return
        self._bar_time_s = time.monotonic()
        bar = _bundle(Markup('<progress value="{:.3f}"></progress> {}').format(share, step))
        carried = {"icelib": {"progress": [float(share), step]}}
        if self._bar is None:
            self._bar = DisplayHandle()
            self._bar.display(bar, raw=True, metadata=carried)
        else:
            self._bar.update(bar, raw=True, metadata=carried)

    def finish(self, outcome: Outcome | None = None, figure: str = "") -> None:
        """Put the answer, the warnings and the inputs at the top, and record the results.

        Without an outcome, it is that of `analysis`. An SVG `figure` takes the sketch's place.
        """
        outcome = outcome or self.analysis.conclude()
        sketch = figure or self._sketch()
        send_warnings_to(None)
        if self._bar is not None:
            self._bar.update(_bundle(""), raw=True)
        values = self.inputs.model_dump()
        warnings = list(dict.fromkeys([*outcome.warnings, *self._warnings]))
        page = self._title() + fragments._title_block(values)
        page += fragments._first_screen(outcome, warnings, sketch)
        record = run_record(self.study, self.inputs, outcome, warnings)
        page += fragments._run_inputs(self.study, record)
        files = {name: base64.b64encode(data).decode() for name, data in outcome.files.items()}
        if files:
            note = Markup('<p class="quiet">A run writes these files beside its report: {}.</p>')
            page += note.format(", ".join(files))
        carried = {
            "role": "top",
            "title": self.study.title,
            "answer": outcome.answer,
            "headlines": [asdict(line) for line in outcome.headlines],
            "criteria": plain([asdict(criterion) for criterion in outcome.criteria]),
            "record": record,
            "files": files,
        }
        self._top.update(_bundle(page), raw=True, metadata={"icelib": carried})
