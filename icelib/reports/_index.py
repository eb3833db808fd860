"""index.html: for each study its verdicts, its sketch, a table of its cases and their charts."""

from collections import Counter
from collections.abc import Sequence

from markupsafe import Markup

from icelib.reports._index_charts import study_figures
from icelib.reports._retouch import with_width
from icelib.reports._section import FAULT_ROWS, Section
from icelib.reports.page import render_page
from icelib.studies import shortfall

# A state's class in the stylesheet, its words for one case, and for a count of them.
_STATES = {
    "error": ("failed", "! Not computed", "not computed"),
    "fail": ("fail", "✗ Fails", "fail"),
    "inconclusive": ("undecided", "? Inconclusive", "inconclusive"),
    "pass": ("pass", "✓ Passes", "pass"),
    "none": ("none", "No target", "with no target"),
}


def _tags(states: Counter[str]) -> Markup:
    """How many cases are in each state; or the state of the only one."""
    texts = {
        kind: one if states.total() == 1 else f"{states[state]:,} {many}"
        for state, (kind, one, many) in _STATES.items()
        if states[state]
    }
    return Markup(" ").join(
        Markup('<span class="tag {}">{}</span>').format(*t) for t in texts.items()
    )


def index_page(sections: Sequence[Section]) -> str:
    return render_page(
        "index",
        "Cases",
        sections=sections,
        states=sum((section.states for section in sections), Counter[str]()),
        failed=[row for section in sections for row in section.rows if row.error][:FAULT_ROWS],
        tags=_tags,
        tag=lambda row: _tags(Counter([row.state])),
        rank=lambda row: list(_STATES).index(row.state),
        shortfall=shortfall,
        figures=study_figures,
        with_width=with_width,
        width_px=1400,
    )
