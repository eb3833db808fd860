"""papermill's engine, and nbclient's client, for a kernel that is already there."""

from collections.abc import Callable
from typing import Any

from nbclient import NotebookClient
from papermill.engines import Engine

from icelib.studies import Progress


class Client(NotebookClient):
    progress: Progress
    stop: Callable[[str], None]
    most_bytes: float
    drawer: Any = None
    output_bytes = 0

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> Any:
        step = msg["content"].get("metadata", {}).get("icelib", {}).get("progress")
        if step:
            self.progress(*step)
        if msg["msg_type"] in ("stream", "display_data"):
            # Each output also costs its wrapping, however short its text.
            self.output_bytes += 200 + len(str(msg["content"]))
            if self.output_bytes > self.most_bytes:
                self.stop(f"its output passed {self.most_bytes / 1e6:g} MB: print less")
                return None
        output = super().process_message(msg, cell, cell_index)
        if output and self.drawer:
            self.drawer.take(output)
        return output


class KernelEngine(Engine):  # type: ignore[misc]
    """papermill's engine for a kernel that is already there."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        options["kernel"].run(nb_man, options["folder"], options["timeout_s"], options["progress"])
