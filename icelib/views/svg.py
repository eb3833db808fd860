"""Charts as SVG that needs no script and no network."""

import hashlib
import json
import re
from functools import lru_cache
from typing import Any

import vl_convert

from icelib.tables.writing import NOT_XML
from icelib.views.theme import chart_spec

_DESCRIBED_MARK = re.compile(
    r'<(path|line) aria-label="([^"]*)"([^<>]*role="graphics-symbol"[^<>]*)/>'
)


def chart_svg(chart: Any) -> str:
    """Draw an Altair chart in icelib's look, or a Vega-Lite specification as it is."""
    spec = chart if isinstance(chart, dict) else chart_spec(chart)
    return _draw(json.dumps(_drawable(spec)))


def _drawable(part: Any) -> Any:
    if isinstance(part, dict):
        return {_drawable(key): _drawable(value) for key, value in part.items()}
    if isinstance(part, list | tuple):
        return [_drawable(item) for item in part]
    return NOT_XML.sub("\ufffd", part) if isinstance(part, str) else part


@lru_cache(maxsize=64)  # most charts of a sweep's reports are the same
def _draw(spec: str) -> str:
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    # Ids must be unique in a page of several charts, and the same on every run.
    prefix = hashlib.sha256(spec.encode()).hexdigest()[:8]
    ids = {old: f"c{prefix}-{n}" for n, old in enumerate(re.findall(r'<\w+ id="([^"]+)"', svg))}
    svg = re.sub(r'(<\w+ id="|="url\(#)([^")]+)', lambda m: m[1] + ids.get(m[2], m[2]), svg)
    return _DESCRIBED_MARK.sub(_with_tooltip, svg)


def _with_tooltip(mark: re.Match[str]) -> str:
    # A browser shows a title on hover. A curve's description holds its first point only.
    if re.search(r'roledescription="(line|area) mark"', mark[3]):
        return mark[0]
    return f"<{mark[1]}{mark[3]}><title>{mark[2]}</title></{mark[1]}>"
