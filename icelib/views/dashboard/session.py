"""The kernel's side of one dashboard: it answers the page's messages."""

import logging
import re
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from altair.utils.schemapi import debug_mode

from icelib import __version__
from icelib.errors import InputError, collect_warnings
from icelib.studies import RESULTS_TAKEN_AS, Outcome, Progress, Study, get_study, plain
from icelib.views.dashboard import _downloads, _result, cases
from icelib.views.dashboard._hand_over import hand_over
from icelib.views.dashboard._result import Result
from icelib.views.dashboard.comparison import Reference, _unchecked, compare
from icelib.views.dashboard.controls import control, slider_stops
from icelib.views.dashboard.uploads import MOST_UPLOAD_BYTES, Uploads, plain_name
from icelib.views.theme import Panel

Message = Mapping[str, Any]
MOST_ROWS_SHOWN = _result.MOST_ROWS_SHOWN
_PROGRESS_EVERY_S = 0.25


@dataclass(frozen=True)
class Tools:
    """The functions behind a dashboard.

    `preview` gives tables that show how a file is read, `choices` the texts to offer for each
    input, and `column_names` those for the input `column`. `conclude` gives the outcome with its
    slow results. `takers` lists the studies that can take these results: name, title and input.
    `can_take` tells whether one of them, by its name, can take a given outcome.
    """

    panel: Callable[[Any, Progress], Panel]
    report_files: Callable[[str, Mapping[str, Any], Progress], Mapping[str, bytes]]
    case_file_text: Callable[[str, str, Mapping[str, Any]], str]
    preview: Callable[[Any], Mapping[str, Any]] | None = None
    column_names: Callable[[Any], list[str]] | None = None
    choices: Callable[[Any], Mapping[str, Sequence[str]]] | None = None
    sketch: Callable[[Any], str] | None = None
    conclude: Callable[[Any, Progress], Outcome] | None = None
    read_inputs: Callable[[Path, str], Mapping[str, Any]] | None = None
    takers: Sequence[tuple[str, str, str]] = ()
    can_take: Callable[[str, Outcome], bool] = lambda study, outcome: True


class _Superseded(BaseException):
    """Ends a calculation that is no longer wanted. No Exception, so that no solver catches it."""


class Session:
    """Every answer names the values that it is for, so the page can tell whether it is current.

    Work is done in order in one thread, which leaves the kernel free to hear newer values. Slow
    errands, such as a report, have a thread of their own.
    """

    def __init__(self, study: Study, tools: Tools, send: Callable[..., None]) -> None:
        self._study, self._tools, self._send = study, tools, send
        self._uploads = Uploads()
        self._worker, self._errands = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._result: Result | None = None
        self._reference: Reference | None = None
        self._pinned_figures: list[Any] = []
        self._sliders = {name for name, spec in study.specs.items() if slider_stops(spec)}
        # What the page was last told of its files, and the last results that it was sent.
        self._read: Any = None
        self._serial, self._sent = 0, dict[str, Any]()
        self.setup = {
            "name": study.name,
            "title": study.title,
            "question": study.question,
            "source": study.source,
            "version": __version__,
            "slow": study.slow,
            "controls": [control(spec) for spec in study.specs.values()],
            "defaults": cases.preset_values(study, {}, self._uploads),
            "presets": [
                [name, cases._given(study, given, self._uploads.offer)]
                for name, given in study.presets.items()
            ],
            "suppliers": [supplier.file_input for supplier in study.suppliers],
            "takers": plain(tools.takers),
            "most_upload_bytes": MOST_UPLOAD_BYTES,
        }
        self._wanted: Any = None
        self._errand: Message | None = None
        self._pinning: Message | None = None
        self._latest: Future[None] = self._worker.submit(lambda: None)
        # The first case is computed while the browser is still loading the page.
        if not study.slow:
            self.receive({"type": "compute", "values": {}})

    def receive(self, message: Message, buffers: Sequence[Any] = ()) -> None:
        """Take a message from the page, and return at once."""
        kind = message.get("type")
        if kind == "ping":
            self._send(
                {"type": "pong", "idle": self._latest.done(), "values": message.get("values")}
            )
        elif kind == "stop":
            self._wanted = self._pinning = None
        elif kind == "cancel":
            self._errand = None
        elif kind == "compute":
            self._wanted = message.get("values")
            self._latest = self._worker.submit(self._answer, self._compute, message)
        elif kind in ("report", "results", "check", "hand"):
            self._errand = message
            self._errands.submit(self._answer, getattr(self, f"_{kind}"), message)
        elif kind in ("upload", "load", "supply", "pin", "unpin", "unfold", "download"):
            if kind == "pin":
                self._pinning = message
            self._worker.submit(self._answer, getattr(self, f"_{kind}"), message, *buffers)

    def _answer(self, action: Callable[..., None], message: Message, *buffers: Any) -> None:
        about = {"request": message["type"], "values": message.get("values")}
        try:
            action(message, *buffers)
        except _Superseded:
            self._send({"type": "stopped", **about})
        except Exception as error:
            text, named = str(error), list[str]()
            if isinstance(error, InputError):
                text, named = cases.in_page_words(self._study, self._uploads.without_folders(text))
            else:
                logging.getLogger(__name__).exception("%s failed", self._study.name)
                text = f"the calculation failed ({type(error).__name__}: {text})"
            text = self._uploads.without_folders(text)[:1500]
            if message["type"] == "compute":
                about |= {"supplied": self._supplied(message.get("values"))}
            self._send({"type": "failed", "text": text, "inputs": named, **about})

    def _is_wanted(self, message: Message) -> bool:
        if message["type"] == "compute":
            return bool(self._wanted == message["values"])
        return message is self._errand or message is self._pinning

    def _progress(self, message: Message) -> Progress:
        """Tells the page how far a request has come, and ends it once it is no longer wanted."""
        request, last = message["type"], time.monotonic()

        def progress(share: float, step: str) -> None:
            nonlocal last
            if not self._is_wanted(message):
                raise _Superseded
            if time.monotonic() - last > _PROGRESS_EVERY_S:
                last = time.monotonic()
                self._send({"type": "progress", "request": request, "share": share, "step": step})

        progress(0.0, "")
        return progress

    def _supplied(self, values: Any) -> dict[str, Any]:
        """What a ship file, or the like, gives: each value, its file's ticket and its origin."""
        with suppress(Exception), collect_warnings():  # the calculation tells what is wrong
            offers = self._study.offers(cases._paths(self._study, values, self._uploads))
            return {
                name: [plain(offer.value), values[offer.file_input], offer.origin]
                for name, offer in offers.items()
                if offer.value is not None
            }
        return {}

    def _supply(self, message: Message) -> None:
        self._send({"type": "supplied", "supplied": self._supplied(message["values"])})

    def _compute(self, message: Message) -> None:
        values, progress = message["values"], self._progress(message)
        self._describe_files(message)
        if self._result is None or self._result.values != values:
            self._result = self._calculate(values, progress)
        self._show("result", message)

    def _describe_files(self, message: Message) -> None:
        """Tell how the files are read before they are used, unless only a slider has moved."""
        values, tools = message["values"], self._tools
        unmoved = {name: value for name, value in values.items() if name not in self._sliders}
        if unmoved == self._read and message.get("have"):
            return
        inputs = cases.page_inputs(self._study, values, self._uploads)
        with collect_warnings():
            tables = dict(tools.preview(inputs)) if tools.preview else self._first_rows(values)
            choices = dict(tools.choices(inputs)) if tools.choices else {}
            choices |= {"column": tools.column_names(inputs)} if tools.column_names else {}
        html = self._uploads.without_folders(_result.reading_markup(tables))
        if html or choices or message.get("have"):
            self._send(
                {"type": "reading", "values": values, "html": html, "choices": plain(choices)}
            )
        self._read = unmoved

    def _first_rows(self, values: Message) -> dict[str, Any]:
        files = (values.get(k) for k, spec in self._study.specs.items() if spec.kind == "file")
        paths = (self._uploads.path(ticket) for ticket in files if ticket)
        return {f"First rows of {path.name}": _result.first_rows(path) for path in paths}

    def _calculate(self, values: Message, progress: Progress) -> Result:
        # Altair's checks while it builds a chart take longer than the drawing.
        with collect_warnings() as raised, debug_mode(False):
            inputs = cases.page_inputs(self._study, values, self._uploads)
            panel = self._tools.panel(inputs, progress)
            figures = _result.packed_figures(panel.charts, self._result)
        with collect_warnings():
            sketch = self._tools.sketch(inputs) if self._tools.sketch else ""
        warnings = [self._uploads.warning(warning) for warning in raised]
        return Result(self._study, values, inputs, panel, warnings, sketch, figures)

    def _show(self, kind: str, message: Message) -> None:
        """Send the results, less the parts that the page has already."""
        result, reference, clean = self._result, self._reference, self._uploads.without_folders
        if result is None:
            return
        charts, apart = _result.with_pinned(result.figures, self._pinned_figures)
        with collect_warnings():
            tables = [[t, clean(html)] for t, html in result.tables(message.get("unfolded", ()))]
        parts = {"summary": clean(result.summary), "extra": str(result.panel.html)}
        shown: dict[str, Any] = {**parts, "charts": charts, "apart": apart, "tables": tables}
        takes = [self._tools.can_take(t[0], result.panel.outcome) for t in self._tools.takers]
        shown |= {"comparison": "", "unchecked": False, "takes": takes}
        shown["files"] = list(result.panel.outcome.files)
        if reference:
            record, whole = result.record(), result.whole is not None
            shown["comparison"] = compare(
                self._study, reference, record, result.panel.outcome, whole
            )
            shown["unchecked"] = not whole and _unchecked(self._study, reference, record)
        base = self._serial if message.get("have") == self._serial else None
        sent = _result.news(shown, self._sent if base else None)
        self._serial, self._sent = self._serial + 1, shown
        about = {"type": kind, "values": result.values, "supplied": self._supplied(result.values)}
        self._send(sent | about | {"serial": self._serial, "base": base})

    def _current(self, message: Message) -> Result:
        result = self._result
        if result is None or result.values != message["values"]:
            raise InputError("the results are not for these inputs: wait for them, or press Run")
        return result

    def _unfold(self, message: Message) -> None:
        self._show("shown", message)

    def _pin(self, message: Message) -> None:
        # After a reload the pinned case must be computed again.
        if message.get("again"):
            self._result = self._calculate(message["values"], self._progress(message))
        result = self._current(message)
        self._reference = Reference(result.record(), outcome=result.panel.outcome)
        self._pinned_figures = result.figures
        if not message.get("again"):
            self._show("pinned", message)

    def _unpin(self, message: Message) -> None:
        self._reference, self._pinned_figures = None, []
        self._show("shown", message)

    def _upload(self, message: Message, *contents: Any) -> None:
        names, earlier = message.get("names") or [message["name"]], message.get("again", "")
        ticket = self._uploads.add_all(names, [bytes(part) for part in contents], earlier)
        if not earlier:
            supplies = list(self._supplied({message["input"]: ticket}))
            about = {"input": message["input"], "ticket": ticket, "supplies": supplies}
            self._send({"type": "uploaded", **about})

    def _load(self, message: Message, content: Any) -> None:
        name, content, read = plain_name(message["name"]), bytes(content), self._tools.read_inputs
        reference = None
        if read and not re.search(rb'"(format_version|results)"\s*:', content):
            values = cases._load_case(self._study, name, content, self._uploads, read)
        else:
            reference, values = cases.load_results(self._study, name, content, self._uploads)
            self._reference, self._pinned_figures = reference, []
        if not message.get("again"):
            self._send(
                {"type": "loaded", "values": values, "name": name, "results": bool(reference)}
            )

    def _download(self, message: Message) -> None:
        result = self._current(message)
        if message["what"] == "case":
            self._give(*_downloads.case_file(result, self._tools.case_file_text))
        elif message["what"] == "file":
            self._give(message["name"], result.panel.outcome.files[message["name"]])
        elif message["what"] == "results":
            self._give(*_downloads.results_file(result))
        else:
            self._give(*_downloads.tables_file(result))

    def _completed(self, message: Message) -> Result:
        """The current case with its slow results."""
        result, progress = self._current(message), self._progress(message)
        if result.whole is None and self._tools.conclude:
            whole = self._tools.conclude(result.inputs, progress)
            warnings = tuple(map(self._uploads.warning, whole.warnings))
            result.whole = replace(whole, warnings=warnings)
        progress(1.0, "")
        return result

    def _check(self, message: Message) -> None:
        self._completed(message)
        self._worker.submit(self._answer, lambda asked: self._show("checked", asked), message)

    def _results(self, message: Message) -> None:
        self._give(*_downloads.results_file(self._completed(message)), "results")

    def _hand(self, message: Message) -> None:
        """Give the page the case, and the files, with which to open another dashboard."""
        taker = message["taker"]
        into = next(into for name, _, into in self._tools.takers if name == taker)
        result = self._completed(message) if into in RESULTS_TAKEN_AS else self._current(message)
        with collect_warnings():
            handed = hand_over(result, get_study(taker), into)
        tickets = {key: self._uploads.add(*file) for key, file in handed.files.items()}
        case = {"study": taker, "inputs": handed.values, "tickets": tickets, "note": handed.note}
        contents = [content for _, content in handed.files.values()]
        self._send({"type": "handed", "request": "hand", **case}, contents)

    def _report(self, message: Message) -> None:
        inputs = cases.page_inputs(self._study, message["values"], self._uploads)
        given, progress = inputs.model_dump(include=set(message["values"])), self._progress(message)
        files = self._tools.report_files(self._study.name, given, progress)
        progress(1.0, "")
        page = self._uploads.without_folders(files["report.html"].decode())
        self._give(f"{self._study.name}_report.html", page.encode(), request="report")

    def _give(self, name: str, content: bytes, request: str = "download") -> None:
        self._send({"type": "file", "name": name, "request": request}, [content])
