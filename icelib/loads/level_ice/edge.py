"""The ice edge: the opening angle of a wedge, and breaking a cusp out of it."""

import math

import numpy as np

from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.layout import kernel

_TURN = 2 * math.pi
_MOST_CROSSINGS = 256


def new_edge(corners: Array, spacing_m: float) -> Array:
    """An untouched edge through the corners, with nodes at most `spacing_m` apart."""
    points = corners[:, 0] + 1j * corners[:, 1]
    corner = np.concatenate([[0], np.cumsum(np.ceil(np.abs(np.diff(points)) / spacing_m))])
    nodes = np.interp(np.arange(corner[-1] + 1), corner, points)
    edge = np.zeros((at.NODE_FIELDS, nodes.size))
    edge[[at.NODE_X, at.FACE_X]], edge[[at.NODE_Y, at.FACE_Y]] = nodes.real, nodes.imag
    return edge


@kernel
def _outside(edge: Array, i: int, x: float, y: float, radius: float) -> bool:
    return bool((edge[at.NODE_X, i] - x) ** 2 + (edge[at.NODE_Y, i] - y) ** 2 >= radius**2)


@kernel
def _roots(edge: Array, i: int, x: float, y: float, radius: float) -> tuple[float, float]:
    """Where the line of segment i enters and leaves a circle, as shares of the segment."""
    px, py = edge[at.NODE_X, i] - x, edge[at.NODE_Y, i] - y
    dx, dy = edge[at.NODE_X, i + 1] - x - px, edge[at.NODE_Y, i + 1] - y - py
    square = max(dx * dx + dy * dy, 1e-30)
    middle = -(px * dx + py * dy) / square
    half = math.sqrt(max(middle**2 - (px * px + py * py - radius**2) / square, 0.0))
    return middle - half, middle + half


@kernel
def _between(edge: Array, row: int, i: int, share: float) -> float:
    return float(edge[row, i] + min(max(share, 0.0), 1.0) * (edge[row, i + 1] - edge[row, i]))


@kernel
def _bearing(edge: Array, i: int, share: float, x: float, y: float) -> float:
    dx, dy = _between(edge, at.NODE_X, i, share) - x, _between(edge, at.NODE_Y, i, share) - y
    return math.atan2(dy, dx)


@kernel
def wedge_angle(edge: Array, nodes: int, segment: int, x: float, y: float, radius: float) -> float:
    """The angle θ that the ice fills at a point of the edge, between the ends of its crack."""
    before = after = segment
    while before > 0 and not _outside(edge, before, x, y, radius):
        before -= 1
    while after < nodes - 2 and not _outside(edge, after + 1, x, y, radius):
        after += 1
    start = _bearing(edge, before, _roots(edge, before, x, y, radius)[0], x, y)
    return (_bearing(edge, after, _roots(edge, after, x, y, radius)[1], x, y) - start) % _TURN


@kernel
def _crossings(edge: Array, nodes: int, x: float, y: float, radius: float, found: Array) -> int:
    """List where the edge crosses a circle: segment, share and bearing, in turn in and out."""
    count, was_outside = 0, True
    for i in range(nodes - 1):
        square = (edge[at.NODE_X, i + 1] - x) ** 2 + (edge[at.NODE_Y, i + 1] - y) ** 2
        is_outside = square >= radius**2
        # No segment is longer than half a metre, so one that ends further off cannot cut through.
        if was_outside and square > (radius + 0.5) ** 2:
            continue
        enters, leaves = _roots(edge, i, x, y, radius)
        grazes = was_outside and is_outside and 0 < enters < leaves - 1e-4 and leaves < 1
        if count + 2 > found.shape[0]:
            return 0
        if grazes or (was_outside and not is_outside):
            found[count, 0], found[count, 1] = i, enters
            count += 1
        if grazes or (is_outside and not was_outside):
            found[count, 0], found[count, 1] = i, leaves
            count += 1
        was_outside = is_outside
    for j in range(count):
        found[j, 2] = _bearing(edge, int(found[j, 0]), found[j, 1], x, y)
    return count


@kernel
def _copy_nodes(source: Array, start: int, end: int, target: Array, to: int) -> int:
    """Copy nodes, even within one array, and return the index after the last one written."""
    for row in range(at.NODE_FIELDS):
        old, new = source[row, start:end], target[row, to : to + end - start]
        if to <= start:
            for i in range(end - start):
                new[i] = old[i]
        else:
            for i in range(end - start - 1, -1, -1):
                new[i] = old[i]
    return to + end - start


@kernel
def break_cusp(
    edge: Array, nodes: int, x: float, y: float, radius: float, spacing: float
) -> tuple[Array, int]:
    """Take the ice within a circle away, with any floe that this cuts loose.

    Wherever the edge enters the circle, the new edge follows the circle through the ice to the
    next place where the old one leaves it. Returns the edge, which may have moved to a larger
    array, and its number of nodes.
    """
    found = np.empty((_MOST_CROSSINGS, 3))
    count = _crossings(edge, nodes, x, y, radius, found)
    if count == 0 or count % 2 or not _outside(edge, 0, x, y, radius):
        return edge, nodes
    head, tail = int(found[0, 0]) + 1, int(found[count - 1, 0]) + 1
    patch = np.empty((at.NODE_FIELDS, tail - head + count * (int(_TURN * radius / spacing) + 8)))
    size = entry = 0
    while entry < count:
        leave, sweep = entry + 1, 2 * _TURN
        for j in range(entry + 1, count, 2):
            turn = (found[j, 2] - found[entry, 2]) % _TURN
            if turn < sweep:
                leave, sweep = j, turn
        # Chords of a fifth of a radian keep the shape of a cusp that is small against the spacing.
        steps = int(sweep * max(radius / spacing, 5.0)) + 1
        for step in range(steps + 1):
            bearing = found[entry, 2] + sweep * step / steps
            patch[at.NODE_X, size] = patch[at.FACE_X, size] = x + radius * math.cos(bearing)
            patch[at.NODE_Y, size] = patch[at.FACE_Y, size] = y + radius * math.sin(bearing)
            patch[at.CRUSHED, size] = patch[at.WAKE_TRAVEL, size] = patch[at.WAKE_DRIFT, size] = 0
            patch[at.NEAR_PANEL, size] = edge[at.NEAR_PANEL, head]
            size += 1
        entry = leave + 1
        if entry < count:
            start, end = int(found[leave, 0]) + 1, int(found[entry, 0]) + 1
            size = _copy_nodes(edge, start, end, patch, size)
    total = head + size + nodes - tail
    target = edge
    if total > edge.shape[1]:
        target = np.empty((at.NODE_FIELDS, 2 * total))
        _copy_nodes(edge, 0, head, target, 0)
    _copy_nodes(edge, tail, nodes, target, head + size)
    _copy_nodes(patch, 0, size, target, head)
    return target, total
