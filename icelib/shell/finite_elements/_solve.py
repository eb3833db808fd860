"""Running CalculiX on a panel, and reading the loads and the permanent sets that it prints."""

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.shell.finite_elements._deck import PanelModel

_BLOCK = re.compile(r"for set (\w+) and time +(\S+)\n\n((?: .*\n)+)")


@dataclass(frozen=True)
class Response:
    """The rising line load of a model, with the permanent sets that each load leaves.

    Attributes
    ----------
    line_load_kn_m : ndarray
        The line load q at each increment, in kN/m.
    frame_set_mm : ndarray
        The permanent set at midspan of the frame nearest to the load, in mm.
    dent_mm : ndarray
        The deepest permanent set of the plate's outer face, the frames' own included, in mm.
    """

    line_load_kn_m: Array
    frame_set_mm: Array
    dent_mm: Array

    def frame_capacity_kn_m(self, permanent_set_mm: float) -> float:
        """The load that leaves the frame with a set, or NaN if the run did not reach it."""
        return self._load_at(self.frame_set_mm, permanent_set_mm)

    def plate_capacity_kn_m(self, permanent_set_mm: float) -> float:
        """The load that leaves a dent of a depth, or NaN if the run did not reach it."""
        return self._load_at(self.dent_mm, permanent_set_mm)

    def _load_at(self, sets_mm: Array, set_mm: float) -> float:
        loads, sets = np.maximum.accumulate(self.line_load_kn_m), np.maximum.accumulate(sets_mm)
        return float(np.interp(set_mm, sets, loads, right=np.nan))


def read_response(model: PanelModel, printed: str) -> Response:
    """The response in the text of the `.dat` file that CalculiX wrote for a model's deck.

    The deck takes the load off twice. Between those, the elastic recovery for each unit of
    load is interpolated.

    Parameters
    ----------
    model : PanelModel
        The model whose deck was run.
    printed : str
        The content of the `.dat` file.

    Returns
    -------
    Response
    """
    blocks: dict[str, list[float]] = {"FRAME": [], "FACE": [], "HELD": []}
    for name, _, rows in _BLOCK.findall(printed):
        last = [float(row.split()[-1]) for row in rows.splitlines()]
        blocks[name].append(max(last, key=abs))
    if len(blocks["HELD"]) < 2:
        raise InputError("CalculiX printed no results: run the model's input deck to see why")
    mesh = model.mesh()
    lengths_mm = model.nodal_lengths_mm(mesh)
    # What acts on the supported nodes themselves is not in the deck, and not in their reaction.
    lengths_mm[mesh.at(1, 500 * model.panel.span_m)] = 0
    load = -np.array(blocks["HELD"]) / lengths_mm.sum()
    frame, face = np.array(blocks["FRAME"]), np.array(blocks["FACE"])
    unloaded = np.flatnonzero(np.abs(load) < 0.02 * load.max())
    unloaded = unloaded[unloaded > 0]
    rising = [0]
    peaks = []
    for i in range(1, len(load)):
        if i in unloaded:
            peaks.append(rising[-1])
        elif face[i] > 1.02 * face[rising[-1]]:
            rising.append(i)

    def permanent(deflection: Array) -> Array:
        known = [0, *peaks]
        recovered = deflection[known] - np.append(0, deflection[unloaded])
        per_load = np.interp(face[rising], face[known], recovered / load[known])
        return np.maximum(deflection[rising] - per_load * load[rising], 0)

    return Response(load[rising], permanent(frame), permanent(face))


def solve(model: PanelModel) -> Response:
    """Run CalculiX on a model, on one thread. The program `ccx` must be on the path.

    Parameters
    ----------
    model : PanelModel
        The panel and its load. The standard mesh takes about ten seconds.

    Returns
    -------
    Response
        As far as the solver converged.
    """
    with TemporaryDirectory() as folder:
        Path(folder, "panel.inp").write_text(model.input_deck(), encoding="ascii")
        one_thread = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        try:
            subprocess.run(
                ["ccx", "panel"], cwd=folder, env=one_thread, stdout=subprocess.DEVNULL, check=False
            )
        except FileNotFoundError:
            raise InputError("CalculiX is not installed: put its program ccx on the path") from None
        return read_response(model, Path(folder, "panel.dat").read_text(encoding="ascii"))
