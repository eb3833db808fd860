"""A quarter of a stiffened panel in twenty-node bricks.

x runs across the frames, y along them from midspan, and z inwards from the plate's outer face.
Lengths are in mm.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Array
from icelib.shell._panel import StiffenedPanel

# CalculiX's order of a brick's nodes, in halves of its sides. The face at z = 0 is FACE.
_CORNERS = [(0, 0), (2, 0), (2, 2), (0, 2)]
_SIDES = [(1, 0), (2, 1), (1, 2), (0, 1)]
_BRICK = [
    (i, j, k)
    for ring, k in ((_CORNERS, 0), (_CORNERS, 2), (_SIDES, 0), (_SIDES, 2), (_CORNERS, 1))
    for i, j in ring
]
FACE = [0, 1, 2, 3, 8, 9, 10, 11]
Edges = list[float] | Array
Rectangle = tuple[tuple[float, float], tuple[float, float]]


@dataclass(frozen=True)
class Mesh:
    """Nodes as rows of x, y and z, and bricks as rows of twenty indices into them."""

    nodes_mm: Array
    bricks: NDArray[np.intp]
    first_frame_mm: float

    def at(self, axis: int, place_mm: float) -> NDArray[np.intp]:
        """The nodes in a plane."""
        return np.flatnonzero(np.abs(self.nodes_mm[:, axis] - place_mm) < 1e-3)


def _divided(edges: Edges, fineness: int) -> Array:
    steps = np.arange((len(edges) - 1) * fineness + 1) / fineness
    return np.interp(steps, np.arange(len(edges)), edges)


def _cross_section(
    panel: StiffenedPanel, frames_mm: Array, width_mm: float, fineness: int
) -> list[Rectangle]:
    """The flange is centred on its web, since the planes of symmetry allow nothing else."""
    frame, spacing, plate = panel.frame, panel.frame_spacing_mm, panel.plate_mm
    half_web, half_flange = frame.web_thickness_mm / 2, frame.flange_breadth_mm / 2
    top = plate + frame.web_height_mm
    rectangles: list[Rectangle] = []

    def fill(x_edges: Edges, z_edges: Edges) -> None:
        inside = np.unique(np.clip(x_edges, 0, width_mm).round(6))
        rectangles.extend(product(pairwise(inside.tolist()), pairwise(z_edges)))

    across = [0.0, width_mm]
    for middle in (frames_mm[0] - spacing, *frames_mm):
        # Only the bays under the middle of the load need short elements at their hinges.
        near = middle + spacing / 2 < 0.75 * spacing
        shares = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1] if near else [0, 0.15, 0.5, 1]
        shares = shares if middle < 1.25 * spacing else [0, 0.5, 1]
        across += list(middle + half_web + (spacing - 2 * half_web) * _divided(shares, fineness))
    # Two layers of reduced-integration bricks give a plate's plastic moment exactly.
    fill(across, [0, plate / 2, plate])
    for middle in frames_mm:
        shares = [0, 0.15, 0.55, 1] if middle < 0.75 * spacing else [0, 0.4, 1]
        web = [middle - half_web, middle + half_web]
        fill(web, plate + frame.web_height_mm * _divided(shares, fineness))
        if not frame.flat_bar:
            flange = [middle - half_flange, *web, middle + half_flange]
            fill(flange, [top, top + frame.flange_thickness_mm])
    return rectangles


def _stations_mm(half_span_mm: float, first_mm: float, fineness: int) -> Array:
    """Short elements at the hinges, at midspan and at the support, and long ones between."""
    last_mm = 0.06 * half_span_mm
    inner = np.geomspace(first_mm, 0.7 * half_span_mm, 4)
    return _divided([0, *inner, half_span_mm - last_mm, half_span_mm], fineness)


def build_mesh(
    panel: StiffenedPanel, *, on_frame: bool, spacings: float, first_mm: float, fineness: int
) -> Mesh:
    """The panel from a frame, or from the middle of a bay, out to a number of spacings.

    `first_mm` is the length of the elements at midspan, and `fineness` divides every element.
    """
    spacing = panel.frame_spacing_mm
    frames_mm = spacing * np.arange(0 if on_frame else 0.5, spacings + 0.01)
    section = _cross_section(panel, frames_mm, spacings * spacing, fineness)
    stations = _stations_mm(500 * panel.span_m, first_mm, fineness)
    boxes = np.array([(x, y, z) for y in pairwise(stations) for x, z in section])
    low, sides = boxes[:, None, :, 0], np.diff(boxes, axis=2)[:, None, :, 0]
    points = (low + sides * np.array(_BRICK) / 2).round(4).reshape(-1, 3)
    nodes, index = np.unique(points, axis=0, return_inverse=True)
    return Mesh(nodes, index.reshape(-1, 20), float(frames_mm[0]))
