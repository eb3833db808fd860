"""The frame of every HTML file that icelib writes: one file, with no outside request."""

from typing import Any

from jinja2 import Environment, PackageLoader

from icelib import __version__
from icelib.views.fragments import stylesheet

_TEMPLATES = Environment(loader=PackageLoader("icelib.reports", "pages"), autoescape=True)


def render_page(template: str, title: str, **content: Any) -> str:
    page = _TEMPLATES.get_template(f"{template}.html.j2")
    return page.render(title=title, stylesheet=stylesheet(), version=__version__, **content)
