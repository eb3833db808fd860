"""A second process that draws a lone report's charts, which are a third of its kernel's work."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from icelib.reports._workers import Worker
from icelib.views import UNDRAWN, draw

_FIRST_CHART = '{"data": {"values": [{}]}, "mark": "text", "encoding": {"text": {"value": "a"}}}'


class Drawer:
    """Puts the picture in each undrawn output that it is given."""

    def __init__(self) -> None:
        self._worker, self._thread = Worker(), ThreadPoolExecutor(1)
        self._thread.submit(self._worker.call, draw, _FIRST_CHART)  # its start is the slow part
        self._drawings: list[Future[None]] = []

    def take(self, output: Any) -> None:
        def fill() -> None:
            output["data"] = {"image/svg+xml": self._worker.call(draw, output["data"][UNDRAWN])}

        if UNDRAWN in output.get("data", ()):
            self._drawings.append(self._thread.submit(fill))

    def finish(self) -> None:
        for drawing in self._drawings:
            drawing.result()

    def kill(self) -> None:
        self._worker.kill()

    def close(self) -> None:
        self.kill()
        self._thread.shutdown(cancel_futures=True)
        self._worker.close()
