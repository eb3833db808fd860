"""Kernels that outlive a notebook, and the papermill engine that runs notebooks on them."""

import asyncio
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook
from papermill.engines import Engine

from icelib.reports.kernel_process import FOLDER_VARIABLE
from icelib.studies.outcome import Progress

_START_TIMEOUT_S = 180
# Caches grow, so a kernel is replaced now and then; a start costs about five light cases.
_RUNS_PER_KERNEL = 100
# Outputs gather in the batch's own process, so a cell that prints without end would sink them all.
_MAX_OUTPUT_BYTES = 50_000_000


class StoppedError(Exception):
    """icelib ended the kernel, for the reason given."""


class _Manager(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        # Always this Python: the user's "python3" kernel may belong to another environment.
        argv = [sys.executable, "-m", "icelib.reports.kernel_process", "-f", "{connection_file}"]
        return KernelSpec(argv=[*argv, "--HistoryManager.enabled=False"], language="python")


class _Client(NotebookClient):
    progress: Progress
    stop: Callable[[str], None]
    output_bytes = 0

    def process_message(self, msg: dict[str, Any], cell: Any, cell_index: int) -> Any:
        step = msg["content"].get("metadata", {}).get("icelib", {}).get("progress")
        if step:
            self.progress(*step)
        if msg["msg_type"] in ("stream", "display_data"):
            # Each output also costs its wrapping, however short its text.
            self.output_bytes += 200 + len(str(msg["content"]))
            if self.output_bytes > _MAX_OUTPUT_BYTES:
                self.stop(f"its output passed {_MAX_OUTPUT_BYTES / 1e6:g} MB: print less")
                return None
        return super().process_message(msg, cell, cell_index)


class Kernel:
    """One kernel process. It has its own event loop, so any one thread at a time may drive it."""

    def __init__(self) -> None:
        self.runs = 0
        self.sound = True
        self._reason = ""
        self._loop = asyncio.SelectorEventLoop()
        self._folder = tempfile.mkdtemp(prefix="icelib-kernel-")
        # Socket files cannot clash as ports do, but their paths must be short.
        files = os.name == "posix" and len(self._folder) < 80
        address = {"transport": "ipc", "ip": f"{self._folder}/socket"} if files else {}
        self._manager = _Manager(connection_file=str(Path(self._folder, "kernel.json")), **address)
        self._channels: Any = None
        self._process: psutil.Process | None = None

    async def _start(self) -> None:
        # Cases run side by side, and results must not depend on how BLAS splits a sum.
        single = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
        await self._manager.start_kernel(
            cwd=self._folder,
            env=single | dict(os.environ) | {FOLDER_VARIABLE: self._folder},
            stdin=subprocess.PIPE,  # closes when this process ends, however it ends
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._process = psutil.Process(self._manager.provisioner.pid)  # type: ignore[union-attr]
        if self._reason:
            self.kill(self._reason)
        self._channels = self._manager.client()
        self._channels.start_channels(hb=False, stdin=False)
        self._channels.allow_stdin = False
        await self._channels.wait_for_ready(timeout=_START_TIMEOUT_S)

    async def _prepare(self, folder: str) -> None:
        if self._channels is None:
            await self._start()
        code = f"__import__('icelib.reports.kernel_process', fromlist='_').prepare({folder!r})"
        setup = new_notebook(cells=[new_code_cell(code)])
        await self._client(setup).async_execute_cell(setup.cells[0], 0, store_history=False)

    def _client(self, notebook: Any) -> _Client:
        client = _Client(notebook, km=self._manager, record_timing=False, iopub_timeout=60)
        client.kc = self._channels
        return client

    async def _execute(self, manager: Any, progress: Progress) -> None:
        client = self._client(manager.nb)
        client.progress, client.stop = progress, self.kill
        for index, cell in enumerate(manager.nb.cells):
            manager.cell_start(cell, index)
            try:
                count = client.code_cells_executed + 1
                await client.async_execute_cell(cell, index, execution_count=count)
            except BaseException:
                manager.cell_exception(cell, index)
                raise
            finally:
                manager.cell_complete(cell, index)

    def run(self, manager: Any, folder: str, timeout_s: float, progress: Progress) -> None:
        """Execute papermill's notebook in `folder`. The limit leaves out the kernel's start."""
        self.runs += 1
        late = f"not done within {timeout_s:g} s: raise --timeout"
        limit = threading.Timer(timeout_s, self.kill, [late])
        try:
            self._loop.run_until_complete(self._prepare(folder))
            limit.start()
            self._loop.run_until_complete(self._execute(manager, progress))
        except BaseException as error:
            if not self._reason:
                self.sound = isinstance(error, CellExecutionError)
                raise
        finally:
            limit.cancel()
        if self._reason:
            raise StoppedError(self._reason)

    def kill(self, reason: str = "the run was stopped") -> None:
        """End the process and whatever it started. Safe from any thread."""
        self.sound, self._reason = False, self._reason or reason
        with suppress(psutil.Error):
            family = (
                [*self._process.children(recursive=True), self._process] if self._process else []
            )
            for process in family:
                with suppress(psutil.Error):
                    process.kill()

    async def _shut_down(self) -> None:
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        if self._channels is not None:
            self._channels.stop_channels()
        if self._manager.has_kernel:
            await self._manager.shutdown_kernel(now=True)

    def close(self) -> None:
        self.kill()
        try:
            self._loop.run_until_complete(self._shut_down())
        finally:
            self._loop.close()
            shutil.rmtree(self._folder, ignore_errors=True)


class KernelEngine(Engine):  # type: ignore[misc]
    """papermill's engine for a kernel that is already there."""

    @classmethod
    def execute_managed_notebook(cls, nb_man: Any, kernel_name: str, **options: Any) -> None:
        options["kernel"].run(nb_man, options["folder"], options["timeout_s"], options["progress"])


class KernelPool:
    """Lends kernels to threads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Kernel] = []
        self._busy: set[Kernel] = set()
        self._stopped = False

    @contextmanager
    def lend(self, reuse: bool) -> Iterator[Kernel]:
        """A kernel for one notebook: a new one for it alone, unless `reuse`."""
        with self._lock:
            if self._stopped:
                raise InterruptedError("the batch was stopped")
            kernel = self._idle.pop() if reuse and self._idle else Kernel()
            self._busy.add(kernel)
        try:
            yield kernel
        finally:
            with self._lock:
                self._busy.remove(kernel)
                keep = reuse and kernel.sound and kernel.runs < _RUNS_PER_KERNEL
                if keep:
                    self._idle.append(kernel)
            if not keep:
                kernel.close()

    def close_idle(self) -> None:
        with self._lock:
            idle, self._idle = self._idle, []
        # In threads of their own, since the caller's may be running an event loop.
        with ThreadPoolExecutor() as threads:
            list(threads.map(Kernel.close, idle))

    def close(self) -> None:
        """End every kernel, and lend no more. Those at work are closed by their own threads."""
        with self._lock:
            self._stopped = True
            for kernel in self._busy:
                kernel.kill()
        self.close_idle()
