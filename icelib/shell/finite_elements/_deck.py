"""The CalculiX input deck of a panel under an ice load. Its units are mm, N and MPa."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from icelib._numbers import Array, check_sizes
from icelib.errors import InputError
from icelib.shell._capacity import ELASTIC_MODULUS_MPA, LOCAL_SPACINGS
from icelib.shell._panel import StiffenedPanel
from icelib.shell.finite_elements._mesh import FACE, Mesh, build_mesh

POISSON_RATIO = 0.3
# Each step's end, first increment and longest increment, as shares of the greatest deflection.
# An end of None takes the load off.
_STEPS = (
    (0.004, 1, 1),
    (0.42, 0.04, 0.1),
    (None, 1, 1),
    (0.42, 1, 1),
    (1.0, 0.02, 0.2),
    (None, 1, 1),
)


@dataclass(frozen=True)
class PanelModel:
    """A finite-element model of a panel under an ice load at midspan.

    The frames are clamped, and have no brackets and no imperfections. A bulb or an angle has its
    flange centred on the web, so it cannot trip. The steel does not fracture.

    Parameters
    ----------
    panel : StiffenedPanel
        The net sizes and the yield stress.
    load_height_m : float
        The height of the load, in m.
    load : {"local", "long"}
        A local load has the mean q/√n over n frame spacings, up to five. A long one is q all along.
    centre : {"frame", "plate"}
        Whether the load is centred on a frame, or midway between two.
    fineness : int
        The number of parts into which the elements of the standard mesh are divided each way.
    hardening_mpa : float
        The slope of the true stress over the plastic strain, in MPa.
    large_deflection : bool
        Whether the change of shape is followed. Without it the frame has a plastic limit.
    deflection_mm : float
        The greatest mean deflection under the load, in mm.

    Examples
    --------
    >>> panel = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
    >>> PanelModel(panel).input_deck().splitlines()[0]
    '*HEADING'
    """

    panel: StiffenedPanel
    load_height_m: float = 0.075
    load: Literal["local", "long"] = "local"
    centre: Literal["frame", "plate"] = "frame"
    fineness: int = 1
    hardening_mpa: float = 1000.0
    large_deflection: bool = True
    deflection_mm: float = 60.0

    def __post_init__(self) -> None:
        check_sizes(load_height_m=self.load_height_m, deflection_mm=self.deflection_mm)
        if self.load not in ("local", "long") or self.centre not in ("frame", "plate"):
            raise InputError("give load as local or long, and centre as frame or plate")
        if self.fineness not in (1, 2, 3, 4):
            raise InputError("give a fineness of 1, 2, 3 or 4")
        if self.panel.frame.flange_breadth_mm >= self.panel.frame_spacing_mm:
            raise InputError("the flanges touch: give a wider spacing or a narrower flange")

    @property
    def _repeats(self) -> bool:
        """Whether every frame takes the same load, so that half a bay stands for all."""
        return self.load == "long" and not self.panel.longitudinal

    def mesh(self) -> Mesh:
        """The nodes and bricks."""
        spacing, half_height = self.panel.frame_spacing_mm, 500 * self.load_height_m
        loaded_mm = spacing / 2 if self.panel.longitudinal else half_height
        return build_mesh(
            self.panel,
            on_frame=self.centre == "frame" or self._repeats,
            spacings=0.5 if self._repeats else LOCAL_SPACINGS / 2,
            first_mm=float(np.clip(0.6 * loaded_mm, 37.5, 60 * self.panel.span_m)),
            fineness=self.fineness,
        )

    def _borne_mm(self, x_mm: Array, y_mm: Array) -> Array:
        """The force between the middle and a point, over the line load q."""
        along, up = (y_mm, x_mm) if self.panel.longitudinal else (x_mm, y_mm)
        if self.load == "local":
            spacings = np.array([0, *range(1, LOCAL_SPACINGS + 1, 2)])
            half = self.panel.frame_spacing_mm / 2
            along = np.interp(along, half * spacings, half * np.sqrt(spacings))
        return along * np.minimum(up / (1000 * self.load_height_m), 0.5)

    def nodal_lengths_mm(self, mesh: Mesh) -> Array:
        """Each node's force in N, under a line load of 1 N/mm."""
        faces = mesh.bricks[mesh.nodes_mm[mesh.bricks[:, 0], 2] == 0][:, FACE]
        low, high = mesh.nodes_mm[faces[:, 0]], mesh.nodes_mm[faces[:, 2]]
        edges = np.linspace(0, 1, 41)
        x, y = (low[:, [k]] + (high - low)[:, [k]] * edges for k in (0, 1))
        cells = np.diff(np.diff(self._borne_mm(x[:, :, None], y[:, None, :]), axis=1), axis=2)
        middles = edges[1:] + edges[:-1] - 1
        forces = np.einsum("fij,nij->fn", cells, _shapes(middles[:, None], middles[None, :]))
        return np.bincount(faces.ravel(), forces.ravel(), len(mesh.nodes_mm)).astype(float)

    def input_deck(self) -> str:
        """The text of the input file, for `ccx` or a pre-processor that reads Abaqus's format."""
        mesh, panel = self.mesh(), self.panel
        lengths = self.nodal_lengths_mm(mesh)
        handle = len(mesh.nodes_mm) + 1
        held = mesh.at(1, 500 * panel.span_m)
        sides = np.union1d(mesh.at(0, 0), mesh.at(0, mesh.nodes_mm[:, 0].max()))
        face = np.intersect1d(mesh.at(1, 0), mesh.at(2, 0))
        over_web = np.intersect1d(mesh.at(1, 0), mesh.at(0, mesh.first_frame_mm))
        stress = panel.yield_stress_mpa
        lines = [
            "*HEADING",
            f"{panel.plate_mm:g} mm plate on {panel.frame.name}, a quarter model in mm, N and MPa",
            f"** A {self.load} load, {self.load_height_m:g} m high, centred on the {self.centre}.",
            f"** The line load in kN/m is the force on HELD over {lengths.sum():.6g} mm.",
            "*NODE, NSET=NALL",
            *(f"{i}, {x:.4f}, {y:.4f}, {z:.4f}" for i, (x, y, z) in enumerate(mesh.nodes_mm, 1)),
            f"{handle}, 0, 0, -100",
            "*ELEMENT, TYPE=C3D20R, ELSET=STEEL",
            *(",\n".join(_rows([i, *brick + 1], 16)) for i, brick in enumerate(mesh.bricks, 1)),
        ]
        sets = {"HELD": held, "SIDES": sides, "MIDSPAN": mesh.at(1, 0), "FACE": face}
        sets["FRAME"] = over_web[-1:]
        for name, nodes in sets.items():
            lines += [f"*NSET, NSET={name}", *_rows(nodes + 1, 16)]
        lengths[held] = 0
        lines += [
            *_mean_deflection(lengths, handle),
            "*MATERIAL, NAME=STEEL",
            "*ELASTIC",
            f"{ELASTIC_MODULUS_MPA:g}, {POISSON_RATIO:g}",
            "*PLASTIC",
            f"{stress:g}, 0",
            f"{stress + 2 * self.hardening_mpa:g}, 2",
            "*SOLID SECTION, ELSET=STEEL, MATERIAL=STEEL",
        ]
        reached = 0.0
        for share, first, longest in _STEPS:
            period = share - reached if share and first < 1 else 1.0
            lines += self._step(handle, share, f"{first:g}, {period:g}, 1e-4, {longest:g}")
            reached = share or 0.0
        return "\n".join(lines) + "\n"

    def _step(self, handle: int, share: float | None, increments: str) -> list[str]:
        pushed = [] if share is None else [f"{handle}, 3, 3, {share * self.deflection_mm:g}"]
        return [
            "*STEP, NLGEOM, INC=200" if self.large_deflection else "*STEP, INC=200",
            "*CONTROLS, PARAMETERS=FIELD",
            "0.05, 0.1",
            "*CONTROLS, PARAMETERS=TIME INCREMENTATION",
            "10, 14, 12, 20, 12, 5, , 8",
            "*STATIC",
            increments,
            "*BOUNDARY, OP=NEW",
            "HELD, 1, 3",
            "SIDES, 1, 1",
            "MIDSPAN, 2, 2",
            *pushed,
            "*NODE PRINT, NSET=FRAME",
            "U",
            "*NODE PRINT, NSET=FACE",
            "U",
            "*NODE PRINT, NSET=HELD, TOTALS=ONLY",
            "RF",
            "*END STEP",
        ]


def _shapes(a: Array, b: Array) -> Array:
    """The eight shape functions of a brick's face, for a and b from -1 to 1."""
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    corners = [(1 + i * a) * (1 + j * b) * (i * a + j * b - 1) / 4 for i, j in signs]
    along, across = (1 - a**2) / 2, (1 - b**2) / 2
    return np.array(
        [*corners, along * (1 - b), across * (1 + a), along * (1 + b), across * (1 - a)]
    )


def _mean_deflection(lengths_mm: Array, handle: int) -> list[str]:
    """A node that moves by the load's mean deflection. Pushing it applies the load in its shape."""
    weights = lengths_mm / lengths_mm.sum()
    loaded = np.flatnonzero(np.abs(weights) > 1e-9)
    terms = [f"{i + 1}, 3, {weights[i]:.7e}" for i in loaded[np.argsort(-weights[loaded])]]
    return [
        f"** Node {handle} moves by the mean deflection under the load, and so applies it.",
        "*EQUATION",
        str(len(terms) + 1),
        *_rows([*terms, f"{handle}, 3, -1"], 4),
    ]


def _rows(values: Iterable[object], count: int) -> list[str]:
    words = [str(value) for value in values]
    return [", ".join(words[i : i + count]) for i in range(0, len(words), count)]
