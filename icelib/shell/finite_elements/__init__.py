"""Nonlinear finite elements of a stiffened panel, with CalculiX.

The capacities of `StiffenedPanel` are fitted to a table of such runs, so nothing else in icelib
needs the solver. `python -m icelib.shell.finite_elements --help` lists the commands.
"""

from icelib.shell.finite_elements._deck import PanelModel
from icelib.shell.finite_elements._solve import Response, read_response, solve
from icelib.shell.finite_elements._table import panel_table

__all__ = ["PanelModel", "Response", "panel_table", "read_response", "solve"]
