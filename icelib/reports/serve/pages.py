"""The pages that need no kernel: the landing page, the token form and the error pages."""

from typing import Any

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from tornado import web
from voila.tornado.handler import TornadoVoilaHandler

from icelib.reports.page import render_page
from icelib.studies import STUDY_NAMES, get_study
from icelib.views.widgets import vega_script

_TROUBLES = {
    403: "This server answers only to its own address, such as 127.0.0.1.",
    404: "There is no such page.",
    503: "Too many dashboards are open. Close one, or try again in a few minutes.",
}


class Page(JupyterHandler):
    def show(self, **content: Any) -> None:
        self.set_header("Content-Type", "text/html; charset=utf-8")
        self.finish(render_page("dashboards", "icelib dashboards", width_px=1240, **content))

    def write_error(self, status_code: int, **_: Any) -> None:
        self.show(trouble=_TROUBLES.get(status_code, "The server failed: see its terminal."))


class Landing(Page):
    @web.authenticated
    def get(self) -> None:
        self.show(studies=[get_study(name) for name in STUDY_NAMES])


class TokenForm(Page):
    @allow_unauthenticated
    def get(self) -> None:
        self.set_status(401)
        self.show(ask_token=True)


class Missing(Page):
    def get(self) -> None:
        raise web.HTTPError(404)


class DashboardPage(Page, TornadoVoilaHandler):
    """Voila's rendering of a notebook, with icelib's error pages."""

    def get_generator(self, path: str | None = None) -> Any:
        # Reading it sets the cookie without which a closing page cannot end its kernel.
        _ = self.xsrf_token
        return super().get_generator(path)


class Vega(Page):
    """The chart library, which the browser then keeps for every dashboard."""

    def get(self) -> None:
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.finish(vega_script())
