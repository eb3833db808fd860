"""Kernels that outlive a notebook. Slow imports wait until a kernel is on its way."""

import asyncio
import os
import queue
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from icelib.reports._drawer import Drawer
from icelib.reports._workers import Pool, Process, StoppedError, one_thread_environment
from icelib.reports.kernel_process import _MODULES_VARIABLE, FOLDER_VARIABLE
from icelib.studies import Progress

_START_TIMEOUT_S = 180
# Outputs gather in the batch's own process, so a cell that prints without end would sink them all.
_MAX_OUTPUT_BYTES = 50_000_000


class _Manager(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        # Always this Python: the user's "python3" kernel may belong to another environment.
        argv = [sys.executable, "-m", "icelib.reports.kernel_process", "-f", "{connection_file}"]
        return KernelSpec(argv=[*argv, "--HistoryManager.enabled=False"], language="python")


class Kernel(Process):
    """One kernel process. It has its own event loop, so any one thread at a time may drive it."""

    most_runs = 100  # a start costs about five light cases

    def __init__(self) -> None:
        super().__init__()
        self._loop = asyncio.SelectorEventLoop()
        self._folder = tempfile.mkdtemp(prefix="icelib-kernel-")
        # Socket files cannot clash as ports do, but their paths must be short.
        files = os.name == "posix" and len(self._folder) < 80
        address = {"transport": "ipc", "ip": f"{self._folder}/socket"} if files else {}
        self._manager = _Manager(connection_file=str(Path(self._folder, "kernel.json")), **address)
        self._channels: Any = None
        self._drawer: Drawer | None = None

    def _launch(self, modules: Sequence[str] = (), draws_aside: bool = False) -> None:
        """Start the process, if it is not there, and leave it importing these modules."""
        if self._process is not None:
            return
        own = {FOLDER_VARIABLE: self._folder, _MODULES_VARIABLE: " ".join(modules)}
        start = self._manager.start_kernel(
            cwd=self._folder,
            env=one_thread_environment() | own,
            stdin=subprocess.PIPE,  # closes when this process ends, however it ends
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._loop.run_until_complete(start)
        self._process = psutil.Process(self._manager.provisioner.pid)  # type: ignore[union-attr]
        self._drawer = Drawer() if draws_aside else None
        if self._reason:
            self.kill(self._reason)

    async def _answers(self) -> None:
        """Wait until both channels work. jupyter_client's own wait ends in a needless pause."""
        while await self._manager.is_alive():
            self._channels.kernel_info()
            with suppress(queue.Empty):
                await self._channels.get_shell_msg(timeout=1)
                await self._channels.get_iopub_msg(timeout=0.05)
                return
        raise StoppedError("the kernel died as it started: check that icelib is installed whole")

    async def _prepare(self, folder: str) -> None:
        from nbformat.v4 import new_code_cell, new_notebook

        if self._channels is None:
            self._channels = self._manager.client()
            self._channels.start_channels(hb=False, stdin=False)
            self._channels.allow_stdin = False
            await asyncio.wait_for(self._answers(), _START_TIMEOUT_S)
        call = f"prepare({folder!r}, {bool(self._drawer)})"
        code = f"__import__('icelib.reports.kernel_process', fromlist='_').{call}"
        setup = new_notebook(cells=[new_code_cell(code)])
        await self._client(setup).async_execute_cell(setup.cells[0], 0, store_history=False)

    def _client(self, notebook: Any) -> Any:
        from icelib.reports._engine import Client

        client = Client(notebook, km=self._manager, record_timing=False, iopub_timeout=60)
        client.kc, client.most_bytes = self._channels, _MAX_OUTPUT_BYTES
        return client

    async def _execute(self, manager: Any, progress: Progress) -> None:
        client = self._client(manager.nb)
        client.progress, client.stop, client.drawer = progress, self.kill, self._drawer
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
        if self._drawer:
            self._drawer.finish()

    def run(self, manager: Any, folder: str, timeout_s: float, progress: Progress) -> None:
        """Execute papermill's notebook in `folder`. The limit leaves out the kernel's start."""
        from nbclient.exceptions import CellExecutionError

        self.runs += 1
        limit = self._time_limit(timeout_s)
        try:
            self._launch()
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
        super().kill(reason)
        if self._drawer:
            self._drawer.kill()

    async def _shut_down(self) -> None:
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        if self._channels is not None:
            self._channels.stop_channels()
        if self._manager.has_kernel:
            await self._manager.shutdown_kernel(now=True)

    def close(self) -> None:
        self.kill()
        if self._drawer:
            self._drawer.close()
        try:
            self._loop.run_until_complete(self._shut_down())
        finally:
            self._loop.close()
            shutil.rmtree(self._folder, ignore_errors=True)


class KernelPool(Pool[Kernel]):
    """Lends kernels to threads."""

    def __init__(self, alone: bool = False) -> None:
        """`alone` tells that one notebook will run, and so leaves a core free."""
        super().__init__(Kernel)
        self.alone = alone
