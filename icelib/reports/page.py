"""The frame of every HTML file that icelib writes: one file, with no outside request."""

import re
from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from icelib import __version__
from icelib.views.fragments import stylesheet

_TEMPLATES = Environment(loader=PackageLoader("icelib.reports", "pages"), autoescape=True)
_INDEX_LINK = b'<nav class="quiet"><a href="../index.html">&larr; All cases</a></nav>'


def with_width(svg: str) -> Markup:
    """A chart that tells its width to the stylesheet, which then keeps its text legible."""
    width = r'^(<svg(?![^>]* style=)[^>]*? width="([\d.]+)")'
    return Markup(re.sub(width, r'\1 style="--width: \2px"', str(svg)))  # as Markup it is escaped


def with_index_link(report: bytes) -> bytes:
    """A report as it stands in a batch, one folder below the index."""
    return report.replace(b"<!-- index -->", _INDEX_LINK, 1)


def render_page(template: str, title: str, **content: Any) -> str:
    page = _TEMPLATES.get_template(f"{template}.html.j2")
    return page.render(title=title, stylesheet=stylesheet(), version=__version__, **content)
