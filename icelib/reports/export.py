"""An executed notebook as one HTML page, with its code folded away and its maths as MathML."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

from latex2mathml.converter import convert
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from icelib.reports._retouch import with_width
from icelib.reports.page import render_page

_CODE_STYLE = Markup("\n".join(HtmlFormatter().get_token_style_defs(".highlight")))


# What TeX does unasked and browsers do not: full-size accents, a tight minus after a bracket or
# an equals sign, and a thin space around a function's name.
_TYPESETTING = [
    (r"<mo[^>]*>(&#x0(?:00AF|00A8|02D9|007E);)</mo>(?=</mover>)", r'<mo class="accent">\1</mo>'),
    (r"((?:&#x000(?:28|3D|5B);|\[)</mo>)<mo>(?=&#x02212;)", r'\1<mo form="prefix">'),
    # Few fonts have the set minus.
    (r"<m[io][^>]*>(?:&#x029F5;|&#x02216;|\\setminus)</m[io]>", r"<mo>&#x5C;</mo>"),
    (r"<mi>(?=(?:ln|log|exp|sin|cos|tan|tanh)</mi>)", '<mi class="function">'),
]


def _mathml(latex: str, display: str) -> str:
    try:
        # latex2mathml garbles aligned, and sets align* rightly.
        markup = str(convert(latex.replace("{aligned}", "{align*}"), display=display))
    except Exception:  # it has no common error class; a slip in a formula must not lose the run
        return str(Markup('<code class="bad-maths">{}</code>').format(latex))
    for pattern, mended in _TYPESETTING:
        markup = re.sub(pattern, mended, markup)
    return f'<span class="equation">{markup}</span>' if display == "block" else markup


class _Renderer(IPythonRenderer):
    def block_math(self, body: str) -> str:
        return _mathml(body, "block")

    def inline_math(self, body: str) -> str:
        return _mathml(body, "inline")

    def latex_environment(self, name: str, body: str) -> str:
        return _mathml(f"\\begin{{{name}}}{body}\\end{{{name}}}", "block")


@lru_cache(maxsize=512)
def _markdown(source: str) -> Markup:
    renderer = _Renderer(escape=False, exclude_anchor_links=True)
    return Markup(MarkdownWithMath(renderer=renderer).render(source))


@lru_cache(maxsize=512)
def _code(source: str) -> Markup:
    return Markup(highlight(source, PythonLexer(), HtmlFormatter()))


def _output(output: Any) -> Markup:
    data = output.get("data", {})
    if "image/svg+xml" in data:
        return Markup("<figure>{}</figure>").format(with_width(data["image/svg+xml"]))
    if "text/html" in data:
        return Markup(data["text/html"])
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            return Markup('<figure><img src="data:{};base64,{}"></figure>').format(kind, data[kind])
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return _markdown(data[kind])
    if "application/vnd.jupyter.widget-view+json" in data:
        return Markup()  # its text is its first state, such as a progress bar at 0%
    return _text(data.get("text/plain", ""))


def without_colours(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)


def _text(text: str) -> Markup:
    """Text as a terminal leaves it: a progress bar shows its last state only."""
    lines = (line.rstrip("\r").rpartition("\r")[2] for line in without_colours(text).split("\n"))
    return Markup("<pre>{}</pre>").format("\n".join(lines)) if text.strip() else Markup()


def _outputs(outputs: Iterable[Any]) -> Iterator[Markup]:
    for stream, group in groupby(outputs, key=lambda output: output.get("name")):
        if stream:
            yield _text("".join(output["text"] for output in group))
        else:
            yield from (_output(output) for output in group if "role" not in carried(output))


def carried(output: Any) -> dict[str, Any]:
    """What `Report` attached to a notebook output."""
    return dict(output.get("metadata", {}).get("icelib", {}))


def _blocks(notebook: Any) -> Iterator[Markup]:
    # The first screen brings the title.
    shown = [cell for cell in notebook.cells if "title" not in cell.metadata.get("tags", [])]
    for kind, group in groupby(shown, key=lambda cell: cell.cell_type):
        cells = list(group)
        if kind == "markdown":
            yield from (_markdown(cell.source) for cell in cells)
        elif kind == "code":
            code = Markup().join(_code(cell.source) for cell in cells)
            yield Markup('<details class="code"><summary>Code</summary>{}</details>').format(code)
            yield from _outputs(output for cell in cells for output in cell.outputs)


def report_html(notebook: Any, title: str) -> str:
    """The page, with the answer first wherever its cell stands."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    top = Markup().join(_output(o) for o in outputs if carried(o).get("role") == "top")
    sections: list[tuple[str, str]] = []

    def section(part: str) -> Markup:
        heading = re.match(r"<h2[^>]*>(.*?)</h2>", part)
        if heading is None:
            return Markup(part)
        anchor, text = f"section-{len(sections) + 1}", Markup(heading[1]).striptags()
        sections.append((anchor, text))
        head, body = f'<h2 id="{anchor}">{heading[1]}</h2>', part[heading.end() :]
        if text.startswith("Appendix"):
            return Markup(f'<details class="appendix"><summary>{head}</summary>{body}</details>')
        return Markup(head + body)

    blocks = [section(part) for part in re.split(r"(?=<h2[ >])", "\n".join(_blocks(notebook)))]
    return render_page(
        "report", title, top=top, sections=sections, blocks=blocks, code_style=_CODE_STYLE
    )
