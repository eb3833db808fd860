"""The compiled time loop."""

import hashlib
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np

from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice.breaking import (
    contact_force,
    cusp_radius,
    failure_load,
    frame_force,
    load_zone,
)
from icelib.loads.level_ice.contact import find_contacts
from icelib.loads.level_ice.edge import break_cusp, wedge_angle
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.layout import Constants, kernel
from icelib.loads.level_ice.motion import correct, predict, submersion_force

# The random factor on the cusp radius is cut off at this many standard deviations.
RADIUS_SIGMAS = 3.0


@kernel
def _ice_at(field: Array, ahead: float, state: Array, c: Constants) -> tuple[float, float]:
    """Thickness and strength factor at a distance ahead of the ship's middle."""
    place = (state[at.SAILED] + ahead + c.length) / c.field_step
    i = min(max(int(place), 0), field.shape[0] - 2)
    share = place - i
    thickness = field[i, 0] + share * (field[i + 1, 0] - field[i, 0])
    return thickness, field[i, 1] + share * (field[i + 1, 1] - field[i, 1])


@kernel
def _press(
    zone: Array,
    strips: Array,
    edge: Array,
    nodes: int,
    panels: Array,
    field: Array,
    frames: Array,
    state: Array,
    c: Constants,
    row: Array,
    cusp: Array,
) -> bool:
    """Load one zone and add it to the frames' loads. If its wedge fails, describe the cusp."""
    first, end = int(zone[at.FIRST_STRIP]), int(zone[at.END_STRIP])
    x, y, heading = zone[at.TIP_X], zone[at.TIP_Y], state[at.HEADING]
    ahead = (x - state[at.X]) * math.cos(heading) + (y - state[at.Y]) * math.sin(heading)
    thickness, strength = _ice_at(field, ahead, state, c)
    state[at.DEEPEST] = max(state[at.DEEPEST], zone[at.TIP_DEPTH])
    pressure = load_zone(
        strips, first, end, panels, thickness, strength * c.crushing_strength, c.pressure_exponent
    )
    u, v, r = state[at.SURGE], state[at.SWAY], state[at.YAW_RATE]
    _, _, _, down, speed = contact_force(strips, first, end, panels, u, v, r, c.friction)
    fails = False
    if down > 0:
        radius, bounded = cusp_radius(thickness, speed, c)
        wedge = wedge_angle(edge, nodes, int(zone[at.TIP_SEGMENT]), x, y, radius)
        limit = failure_load(wedge, strength * c.flexural_strength, thickness, speed, c.c_f)
        fails = down >= limit
        if fails:
            # The wedge broke during the step: the frames have felt the failure load and no more,
            # and the ship is already free of it. So neither depends on how far the step overshot.
            pressure *= limit / down
            for j in range(first, end):
                strips[j, at.FORCE] = 0.0
            cusp[0], cusp[1], cusp[2], cusp[3] = state[at.TIME], x, y, radius
            cusp[4], cusp[5] = math.degrees(wedge), limit / 1e3
            state[at.BOUNDED_CUSPS] += bounded
    low, high = np.inf, -np.inf
    for j in range(first, end):
        low = min(low, min(strips[j, at.GIRTH_0], strips[j, at.GIRTH_1]))
        high = max(high, max(strips[j, at.GIRTH_0], strips[j, at.GIRTH_1]))
    for f in range(frames.size):
        if not low - c.frame_spacing < frames[f] < high + c.frame_spacing:
            continue
        area = frame_force(strips, first, end, panels, state, frames[f], c.frame_spacing, thickness)
        row[at.FIRST_FRAME + f] += pressure * area / c.frame_spacing / 1e3
    return fails


@kernel
def _record(
    row: Array, state: Array, ice: tuple[float, float, float], thickness: float, c: Constants
) -> None:
    """Write the motion and the ice's forces in the order of `layout.HISTORY`."""
    row[0], row[1], row[2], row[3] = state[at.TIME], state[at.SAILED], state[at.X], state[at.Y]
    row[4], row[7] = math.degrees(state[at.HEADING]), math.degrees(state[at.YAW_RATE])
    row[5], row[6] = state[at.SURGE], state[at.SWAY]
    row[8], row[9], row[10] = ice[0] / 1e3, ice[1] / 1e3, ice[2] / 1e3
    broken_x, broken_y = submersion_force(state[at.SURGE], state[at.SWAY], thickness, c)
    row[11], row[12] = broken_x / 1e3, broken_y / 1e3


@kernel
def _clear_crushed(
    zone: Array,
    strips: Array,
    edge: Array,
    nodes: int,
    panels: Array,
    field: Array,
    state: Array,
    c: Constants,
) -> tuple[Array, int]:
    """Take away ice that has been crushed deep into the hull's outline without bending.

    What goes lies inside the waterline, and enough stays for the contact to keep its height.
    """
    x, y, heading = zone[at.TIP_X], zone[at.TIP_Y], state[at.HEADING]
    ahead = (x - state[at.X]) * math.cos(heading) + (y - state[at.Y]) * math.sin(heading)
    thickness, through = _ice_at(field, ahead, state, c)[0], 0.0
    for j in range(int(zone[at.FIRST_STRIP]), int(zone[at.END_STRIP])):
        k = int(strips[j, at.PANEL])
        through = max(through, thickness * panels[k, at.COS_SLOPE] / panels[k, at.SIN_SLOPE])
    radius = max(0.8 * zone[at.TIP_DEPTH] - through, 0.2 * zone[at.TIP_DEPTH])
    return break_cusp(edge, nodes, x, y, radius, c.node_spacing)


def _compile(sources: str) -> Callable[..., Any]:
    """Numba's cache watches only this file, so the digest of the others is made part of its key."""

    @numba.njit(cache=True, nogil=True, error_model="numpy")
    def advance(
        edge: Array,
        nodes: int,
        panels: Array,
        field: Array,
        frames: Array,
        state: Array,
        c: Constants,
        normals: Array,
        history: Array,
        cusps: Array,
    ) -> tuple[Array, int, int, int]:
        """Step until `history` or `cusps` is full or the distance is sailed.

        Returns the edge and the numbers of nodes, steps and cusps. Cusp i takes `normals[i]`.
        """
        _ = sources
        steps = broken = 0
        room = 2 * nodes
        found, zones = np.empty((room, 2)), np.empty((room, at.ZONE_FIELDS))
        strips = np.empty((4 * room, at.STRIP_FIELDS))
        while steps < history.shape[0] and state[at.SAILED] < c.end_distance:
            # A step has fewer zones, and so fewer cusps, than the edge has nodes.
            if nodes > room or broken + nodes > cusps.shape[0]:
                break
            predict(state, c)
            n_zones = find_contacts(edge, nodes, panels, state, c, found, strips, zones)
            row, first_cusp = history[steps], broken
            for z in range(n_zones):
                cusp = cusps[broken]
                broken += _press(
                    zones[z], strips, edge, nodes, panels, field, frames, state, c, row, cusp
                )
            for i in range(first_cusp, broken):
                normal = min(max(normals[i], -RADIUS_SIGMAS), RADIUS_SIGMAS)
                cusps[i, 3] *= math.exp(c.radius_sigma * (normal - c.radius_sigma / 2))
                x, y, radius = cusps[i, 1], cusps[i, 2], cusps[i, 3]
                edge, nodes = break_cusp(edge, nodes, x, y, radius, c.node_spacing)
            for z in range(n_zones):
                # Any deeper, and a node's nearest panel is no longer the one that crushed it.
                if zones[z, at.TIP_DEPTH] > c.half_beam / 2:
                    edge, nodes = _clear_crushed(
                        zones[z], strips, edge, nodes, panels, field, state, c
                    )
            n_strips = int(zones[n_zones - 1, at.END_STRIP]) if n_zones else 0
            thickness = _ice_at(field, 0.0, state, c)[0]
            _record(
                row, state, correct(state, strips, n_strips, panels, thickness, c), thickness, c
            )
            steps += 1
        return edge, nodes, steps, broken

    return advance


_CORE = ("breaking", "contact", "edge", "layout", "motion")
_SOURCES = b"".join(Path(__file__).with_stem(name).read_bytes() for name in _CORE)
advance = _compile(hashlib.sha256(_SOURCES).hexdigest())
