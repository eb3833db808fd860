"""Where the ice edge overlaps the waterline: contact zones, cut into strips."""

import math

import numpy as np

from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice.hull import Array, Hull
from icelib.loads.level_ice.layout import Constants, kernel

# An indentation must grow by more than rounding to count as crushing.
_FRESH_M = 1e-9
# Further out than this, the panel found for a node of a hollow bow need not be the nearest.
_LONGEST_SLEEP_M = 2.0


def panel_table(hull: Hull, spacing_m: float) -> Array:
    """The waterline as panels of constant slope, cut to `spacing_m` where the slope changes."""
    girth = hull.girth_m
    pieces = np.where(np.diff(hull.slope_deg) == 0, 1, np.ceil(np.diff(girth) / spacing_m))
    station = np.concatenate([[0], np.cumsum(pieces)])
    cuts = np.interp(np.arange(station[-1] + 1), station, girth)
    vertex = np.interp(cuts, girth, hull.x_m + 1j * hull.half_breadth_m)
    along = np.diff(vertex) / np.diff(cuts)
    along = np.append(along, along[-1])
    mitre = along + np.insert(along[:-1], 0, along[0])
    slope = np.interp((cuts[:-1] + cuts[1:]) / 2, girth, hull.slope_deg)
    # A vertical side is the limit of a steep one; its cosine is divided by.
    slope = np.radians(np.minimum(np.append(slope, slope[-1]), 89.999))
    columns = [part for z in (vertex, along, mitre) for part in (z.real, z.imag)]
    return np.column_stack([*columns, cuts, np.sin(slope), np.cos(slope)])


@kernel
def _is_aft_of(panels: Array, k: int, x: float, y: float) -> bool:
    """Whether a point lies aft of the line that halves the angle at vertex k."""
    dx, dy = x - panels[k, at.PANEL_X], y - panels[k, at.PANEL_Y]
    return bool(dx * panels[k, at.MITRE_X] + dy * panels[k, at.MITRE_Y] >= 0)


@kernel
def _on_panel(panels: Array, k: int, x: float, y: float) -> tuple[float, float]:
    """A point's distance along panel k, and its depth behind it."""
    dx, dy = x - panels[k, at.PANEL_X], y - panels[k, at.PANEL_Y]
    tx, ty = panels[k, at.ALONG_X], panels[k, at.ALONG_Y]
    return dx * tx + dy * ty, dy * tx - dx * ty


@kernel
def _nearest_of_all(panels: Array, x: float, y: float) -> int:
    """The nearest panel, by measuring the distance to every one."""
    nearest, least, its_depth = 0, np.inf, 0.0
    for k in range(panels.shape[0] - 1):
        along, depth = _on_panel(panels, k, x, y)
        square = depth * depth
        if not 0 <= along <= panels[k + 1, at.GIRTH] - panels[k, at.GIRTH]:
            end = k if along < 0 else k + 1
            square = (x - panels[end, at.PANEL_X]) ** 2 + (y - panels[end, at.PANEL_Y]) ** 2
        # Two panels share the nearest vertex: the one that faces the point more squarely wins.
        if square < least or (square == least and abs(depth) > its_depth):
            nearest, least, its_depth = k, square, abs(depth)
    return nearest


@kernel
def _locate(panels: Array, k: int, x: float, y: float, brute: bool) -> tuple[int, float, float]:
    """Nearest panel, girth and depth inside the hull of a point in ship axes, starting from k."""
    side, y = (1.0, y) if y >= 0 else (-1.0, -y)
    last = panels.shape[0] - 1
    if brute:
        k = _nearest_of_all(panels, x, y)
    else:
        while k < last - 1 and _is_aft_of(panels, k + 1, x, y):
            k += 1
        while k > 0 and not _is_aft_of(panels, k, x, y):
            k -= 1
    along, depth = _on_panel(panels, k, x, y)
    return k, side * (panels[k, at.GIRTH] + along), min(depth, x - panels[last, at.PANEL_X])


@kernel
def _add_strip(
    strips: Array, n: int, girth_0: float, depth_0: float, girth_1: float, depth_1: float, k: int
) -> int:
    """Append the part of a strip that lies inside the hull, and return the new count."""
    if depth_0 <= 0 and depth_1 <= 0:
        return n
    if depth_0 < 0:
        girth_0, depth_0 = girth_0 + (girth_1 - girth_0) * depth_0 / (depth_0 - depth_1), 0.0
    elif depth_1 < 0:
        girth_1, depth_1 = girth_1 + (girth_0 - girth_1) * depth_1 / (depth_1 - depth_0), 0.0
    strips[n, at.GIRTH_0], strips[n, at.DEPTH_0] = girth_0, depth_0
    strips[n, at.GIRTH_1], strips[n, at.DEPTH_1] = girth_1, depth_1
    strips[n, at.PANEL] = k
    return n + 1


@kernel
def _crushing_nodes(
    edge: Array, nodes: int, panels: Array, state: Array, c: Constants, found: Array
) -> int:
    """List the nodes that the hull is crushing, and those that may hide the stem between them.

    A node that is clear of the hull sleeps until the hull could have closed the gap: by any
    motion, or for a node outside the beam, by sideways motion alone. So most nodes cost one
    comparison a step. `brute_force` wakes them all, and tries each against every panel.
    """
    x0, y0, travel, drift = state[at.X], state[at.Y], state[at.TRAVEL], state[at.DRIFT]
    cos, sin = math.cos(state[at.HEADING]), math.sin(state[at.HEADING])
    count, brute = 0, c.brute_force
    for i in range(nodes):
        if (edge[at.WAKE_TRAVEL, i] > travel) | (edge[at.WAKE_DRIFT, i] > drift) and not brute:
            continue
        dx, dy = edge[at.NODE_X, i] - x0, edge[at.NODE_Y, i] - y0
        x, y = dx * cos + dy * sin, dy * cos - dx * sin
        k, _, depth = _locate(panels, int(edge[at.NEAR_PANEL, i]), x, y, brute)
        edge[at.NEAR_PANEL, i] = k
        fresh = depth > edge[at.CRUSHED, i] + _FRESH_M
        if fresh:
            out_x, out_y = panels[k, at.ALONG_Y], -panels[k, at.ALONG_X] * (1 if y >= 0 else -1)
            edge[at.CRUSHED, i] = depth
            edge[at.FACE_X, i] = edge[at.NODE_X, i] + depth * (out_x * cos - out_y * sin)
            edge[at.FACE_Y, i] = edge[at.NODE_Y, i] + depth * (out_x * sin + out_y * cos)
        gap = edge[at.CRUSHED, i] - depth
        stem_gap = max(abs(y), -depth) - c.node_spacing
        if fresh or stem_gap < 0:
            found[count, 0], found[count, 1] = i, fresh
            count += 1
        edge[at.WAKE_TRAVEL, i] = travel + min(gap, stem_gap, _LONGEST_SLEEP_M)
        side_gap = min(abs(y) - c.half_beam + edge[at.CRUSHED, i], abs(y) - c.node_spacing)
        if x <= c.reach:
            edge[at.WAKE_DRIFT, i] = drift + min(side_gap + _FRESH_M / 2, _LONGEST_SLEEP_M)
    return count


@kernel
def find_contacts(
    edge: Array,
    nodes: int,
    panels: Array,
    state: Array,
    c: Constants,
    found: Array,
    strips: Array,
    zones: Array,
) -> int:
    """Fill `zones` and `strips` for the hull's present position, and return the number of zones.

    A zone is an unbroken run of segments that are being crushed. Its strips are signed, so that
    they add up to the overlap even where the edge doubles back.
    """
    count = _crushing_nodes(edge, nodes, panels, state, c, found)
    cos, sin = math.cos(state[at.HEADING]), math.sin(state[at.HEADING])
    n_zones, n_strips, done, zone_end = 0, 0, -1, -2
    for entry in range(count):
        node = int(found[entry, 0])
        for i in range(max(node - 1, done + 1), min(node + 1, nodes - 1)):
            done = i
            fresh = found[entry, 1] > 0
            if i == node and entry + 1 < count and found[entry + 1, 0] == node + 1:
                fresh = fresh or found[entry + 1, 1] > 0
            dx, dy = edge[at.NODE_X, i] - state[at.X], edge[at.NODE_Y, i] - state[at.Y]
            xa, ya = dx * cos + dy * sin, dy * cos - dx * sin
            dx, dy = edge[at.NODE_X, i + 1] - state[at.X], edge[at.NODE_Y, i + 1] - state[at.Y]
            xb, yb = dx * cos + dy * sin, dy * cos - dx * sin
            crosses = (ya >= 0) != (yb >= 0) and xa > 0
            if not (fresh or crosses):
                continue
            start = int(edge[at.NEAR_PANEL, node])
            ka, sa, da = _locate(panels, start, xa, ya, c.brute_force)
            kb, sb, db = _locate(panels, start, xb, yb, c.brute_force)
            share, depth = (0.0, da) if da >= db else (1.0, db)
            before = n_strips
            if crosses:
                # The stem splits the overlap: each side's part is closed along the centreline.
                part = ya / (ya - yb)
                k, s, d = _locate(panels, start, xa + part * (xb - xa), 0.0, c.brute_force)
                s = s if ya >= 0 else -s
                n_strips = _add_strip(strips, n_strips, sa, da, s, d, ka if da > d else k)
                n_strips = _add_strip(strips, n_strips, s, d, 0.0, 0.0, k)
                n_strips = _add_strip(strips, n_strips, 0.0, 0.0, -s, d, k)
                n_strips = _add_strip(strips, n_strips, -s, d, sb, db, kb if db > d else k)
                if d > depth:
                    share, depth = part, d
            else:
                n_strips = _add_strip(strips, n_strips, sa, da, sb, db, ka if da >= db else kb)
            if n_strips == before:
                continue
            if i != zone_end or da <= 0:
                zones[n_zones, at.FIRST_STRIP], zones[n_zones, at.TIP_DEPTH] = before, 0.0
                n_zones += 1
            zone, zone_end = n_zones - 1, i + 1
            zones[zone, at.END_STRIP] = n_strips
            if depth > zones[zone, at.TIP_DEPTH]:
                zones[zone, at.TIP_DEPTH], zones[zone, at.TIP_SEGMENT] = depth, i
                for row, column in ((at.NODE_X, at.TIP_X), (at.NODE_Y, at.TIP_Y)):
                    zones[zone, column] = (1 - share) * edge[row, i] + share * edge[row, i + 1]
    return n_zones
