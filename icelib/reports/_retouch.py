"""Small changes to markup that is already written."""

import re

from markupsafe import Markup

_INDEX_LINK = b'<nav class="quiet"><a href="../index.html">&larr; All cases</a></nav>'


def with_width(svg: str) -> Markup:
    """A chart that tells its width to the stylesheet, which then keeps its text legible."""
    width = r'^(<svg(?![^>]* style=)[^>]*? width="([\d.]+)")'
    return Markup(re.sub(width, r'\1 style="--width: \2px"', str(svg)))  # as Markup it is escaped


def with_index_link(report: bytes) -> bytes:
    """A report as it stands in a batch, one folder below the index."""
    return report.replace(b"<!-- index -->", _INDEX_LINK, 1)
