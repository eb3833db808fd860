"""Charts, report pages and widgets."""

from icelib.views._vega import UNDRAWN, draw

__all__ = ["UNDRAWN", "draw"]
