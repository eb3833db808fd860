"""What runs inside the kernels that icelib starts."""

import gc
import os
import shutil
import signal
import sys
import warnings
from contextlib import suppress
from importlib import import_module

FOLDER_VARIABLE = "ICELIB_KERNEL_FOLDER"
_MODULES_VARIABLE = "ICELIB_KERNEL_MODULES"


def skip_slow_imports() -> None:
    """Spare 1.5 s that jsonschema spends on a URL grammar. For icelib's own processes only."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def prepare(folder: str, leaves_undrawn: bool = False) -> None:
    """Make the kernel ready for the next notebook."""
    import altair as alt
    from altair.utils.schemapi import disable_debug_mode
    from IPython import get_ipython

    from icelib.errors import OldNameWarning, send_warnings_to
    from icelib.views import report, svg
    from icelib.views.theme import CONFIG

    shell = get_ipython()
    assert shell is not None
    os.chdir(folder)  # first: a reset reads the working folder, and the last one may be gone
    shell.reset(new_session=False)
    if gc.get_freeze_count() < 100_000:
        gc.freeze()  # so that the collection in each reset passes over the imported modules
    send_warnings_to(None)
    svg._leaves_undrawn = leaves_undrawn
    # It is for the author of a notebook, who sees it in JupyterLab, and not for a reviewer.
    warnings.filterwarnings("ignore", category=OldNameWarning)
    report._unattended = True
    disable_debug_mode()  # Altair would check each part of each chart as it is made

    # A bare chart in a user's notebook would otherwise load its scripts from the internet.
    def draw(spec: dict[str, object], **options: object) -> dict[str, str]:
        return {"image/svg+xml": svg.chart_svg(spec | {"config": CONFIG})}

    alt.renderers.register("icelib", draw)
    alt.renderers.enable("icelib")


def _end_with_parent(folder: str) -> None:
    """When the pipe on stdin closes, remove `folder` and end this process and all that it started.

    ipykernel watches its parent too, but from a thread, which is stuck while C code hangs.
    """
    if sys.platform == "win32":
        return
    if os.fork():
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        return
    try:
        os.read(0, 1)
        shutil.rmtree(folder, ignore_errors=True)
    finally:
        os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    if own_folder := os.environ.pop(FOLDER_VARIABLE, ""):
        _end_with_parent(own_folder)
    skip_slow_imports()
    # ipykernel and jsonschema would import these, for a debugger and for checks that nobody asks.
    unused = ("debugpy", "isoduration", "rfc3986_validator")
    sys.modules.update(dict.fromkeys(unused))  # type: ignore[arg-type]
    gc.disable()  # imports make many objects and next to no garbage
    from ipykernel.kernelapp import launch_new_instance

    for module in os.environ.pop(_MODULES_VARIABLE, "").split():
        with suppress(Exception):  # the notebook meets the same error, and shows it
            import_module(module)
    del sys.modules["isoduration"], sys.modules["rfc3986_validator"]
    gc.freeze()
    gc.enable()
    launch_new_instance()
