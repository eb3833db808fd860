"""Charts as SVG that needs no script and no network."""

import json
from typing import Any

from icelib.tables import NOT_XML
from icelib.views._vega import UNDRAWN, draw
from icelib.views.theme import chart_spec

# Set in a kernel whose charts another process draws, while the notebook runs on.
_leaves_undrawn = False


def chart_svg(chart: Any) -> str:
    """Draw an Altair chart in icelib's look, or a Vega-Lite specification as it is."""
    return draw(_spec_text(chart))


def _chart_output(chart: Any) -> dict[str, str]:
    """A chart as a notebook's output."""
    if _leaves_undrawn:
        return {UNDRAWN: _spec_text(chart)}
    return {"image/svg+xml": chart_svg(chart)}


def _spec_text(chart: Any) -> str:
    return json.dumps(_drawable(chart if isinstance(chart, dict) else chart_spec(chart)))


def _drawable(part: Any) -> Any:
    if isinstance(part, dict):
        return {_drawable(key): _drawable(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [_drawable(item) for item in part]
    return NOT_XML.sub("\ufffd", part) if isinstance(part, str) else part
