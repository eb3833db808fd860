"""The dashboard as a Jupyter widget, for Voila and JupyterLab alike."""

from pathlib import Path

import traitlets

from icelib.studies import Study
from icelib.views import fragments
from icelib.views.dashboard.session import Session, Tools
from icelib.views.widgets import LIVE_CHART_JS, VegaWidget


def _text(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


class Dashboard(VegaWidget):
    """Controls, results, comparison and downloads for one study."""

    _esm = LIVE_CHART_JS + "".join(
        _text(f"{part}.js") for part in ("controls", "results", "memory", "layout", "page")
    )
    _css = str(fragments.stylesheet()) + _text("page.css")
    setup = traitlets.Dict().tag(sync=True)

    def __init__(self, study: Study, tools: Tools) -> None:
        super().__init__()
        session = Session(study, tools, self.send)
        self.setup = session.setup
        self.on_msg(lambda _, message, buffers: session.receive(message, buffers))
