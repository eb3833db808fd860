"""What runs inside the kernels that icelib starts."""

import gc
import os
import sys


def skip_slow_imports() -> None:
    """Spare 1.5 s that jsonschema spends on a URL grammar. For icelib's own processes only."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def prepare(folder: str) -> None:
    """Make the kernel ready for the next notebook."""
    import altair as alt
    from altair.utils.schemapi import disable_debug_mode
    from IPython import get_ipython

    from icelib.errors import send_warnings_to
    from icelib.views.svg import chart_svg
    from icelib.views.theme import CONFIG

    shell = get_ipython()
    assert shell is not None
    shell.reset(new_session=False)
    if gc.get_freeze_count() < 100_000:
        gc.freeze()  # so that the collection in each reset passes over the imported modules
    send_warnings_to(None)
    os.chdir(folder)
    disable_debug_mode()  # Altair would check each part of each chart as it is made

    # A bare chart in a user's notebook would otherwise load its scripts from the internet.
    def draw(spec: dict[str, object], **options: object) -> dict[str, str]:
        return {"image/svg+xml": chart_svg(spec | {"config": CONFIG})}

    alt.renderers.register("icelib", draw)
    alt.renderers.enable("icelib")


if __name__ == "__main__":
    skip_slow_imports()
    from ipykernel.kernelapp import launch_new_instance

    launch_new_instance()
