"""Sail a ship through level ice."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from icelib.errors import InputError, warn
from icelib.loads.level_ice import layout as at
from icelib.loads.level_ice import prepare
from icelib.loads.level_ice.contact import panel_table
from icelib.loads.level_ice.edge import new_edge
from icelib.loads.level_ice.hull import Array
from icelib.loads.level_ice.lindqvist import lindqvist_speed_m_s
from icelib.loads.level_ice.model import Breaking, Ice, Passage, Ship
from icelib.loads.level_ice.run import Run
from icelib.loads.level_ice.stepper import RADIUS_SIGMAS, advance

# A free ship is stuck once she has averaged less than this speed for this long.
STUCK_SPEED_M_S = 0.05
STUCK_TIME_S = 30.0
MOST_STEPS = 5_000_000
MOST_CUSPS = 2_000_000

_SLOWEST_START_M_S = 1.0
_STRETCH_S = 5.0
_STRETCH_CUSPS = 2000


def simulate(
    ship: Ship,
    ice: Ice,
    breaking: Breaking,
    passage: Passage,
    *,
    progress: Callable[[float], None] | None = None,
    brute_force: bool = False,
) -> Run:
    """Sail a ship through level ice, step by step: contact, crushing, bending, cusps and motion.

    This is the model of Wang (2001) and Su et al. (2010), as in chapter 2 of Oamen (2019). The
    stem starts at the ice edge, a free ship at the speed that Lindqvist's formula gives her. Ice
    that does not bend is crushed through. There are no ridges, snow, backing or ramming.

    The same arguments give the same run, and runs in different threads proceed side by side.

    Parameters
    ----------
    ship : Ship
        The hull, with its mass and propulsion.
    ice : Ice
        The level ice.
    breaking : Breaking
        The constants of the breaking model.
    passage : Passage
        How she is sailed, and what is recorded.
    progress : callable, optional
        Called with the share of the distance sailed.
    brute_force : bool
        Try every node of the ice against every panel of the hull at every step. It gives the same
        run, much more slowly.

    Returns
    -------
    Run

    Examples
    --------
    >>> run = simulate(Ship(), Ice(0.5), Breaking(), Passage(100, 2.5, frames_m={"bow": 15}))
    >>> round(run.distance_m), run.stuck
    (100, False)
    """
    hull = ship.hull
    run_in_m = 1.5 * hull.length_m if passage.run_in_m is None else passage.run_in_m
    end_m = run_in_m + passage.distance_m
    c = prepare.constants(ship, ice, breaking, passage, end_m, brute_force)
    state = np.zeros(at.STATE_FIELDS)
    state[at.SURGE] = passage.speed_m_s or max(lindqvist_speed_m_s(ship, ice), _SLOWEST_START_M_S)
    _refuse_long_run(end_m / state[at.SURGE] / c.time_step, _expected_cusps(c, ice, state))

    field_rng, radius_rng = np.random.default_rng(passage.seed).spawn(2)
    field = prepare.ice_field(ice, end_m + 2 * hull.length_m, field_rng)
    largest_radius = max(c.unit_radius * field[:, 0].max() ** 0.75, field[:, 0].max())
    margin_m = 2 * largest_radius * math.exp(RADIUS_SIGMAS * c.radius_sigma) + 10
    half_width_m = hull.length_m + hull.beam_m + margin_m
    edge = new_edge(prepare.first_edge_m(hull, passage, half_width_m), c.node_spacing)
    panels, frames = panel_table(hull, c.node_spacing), prepare.frame_girths_m(hull, passage)

    nodes, steps, broken = edge.shape[1], 0, 0
    history, cusps, starboard, port = [], [], [], []
    normals = np.empty(0)
    stuck, mark_s, mark_m = False, 0.0, 0.0
    while state[at.SAILED] < end_m and not stuck:
        rows = np.zeros((round(_STRETCH_S / c.time_step), at.FIRST_FRAME + frames.size))
        pieces = np.empty((_STRETCH_CUSPS + nodes, len(at.CUSPS)))
        normals = np.append(normals, radius_rng.standard_normal(max(len(pieces) - normals.size, 0)))
        edge, nodes, n_rows, n_pieces = advance(
            edge, nodes, panels, field, frames, state, c, normals, rows, pieces
        )
        normals, steps, broken = normals[n_pieces:], steps + n_rows, broken + n_pieces
        history.append(rows[:n_rows])
        cusps.append(pieces[:n_pieces].copy())
        _refuse_long_run(steps, broken)

        # Ice that is well astern goes to the channel, so that a step's cost does not grow.
        first, end = _working_span(edge[:, :nodes], state, hull.length_m / 2 + margin_m)
        starboard.append(edge[at.FACE_X : at.FACE_Y + 1, :first].T.copy())
        port.append(edge[at.FACE_X : at.FACE_Y + 1, end:nodes].T.copy())
        nodes = end - first
        edge[:, :nodes] = edge[:, first:end]

        if c.towed or state[at.SAILED] - mark_m >= STUCK_SPEED_M_S * STUCK_TIME_S:
            mark_s, mark_m = state[at.TIME], state[at.SAILED]
        stuck = bool(state[at.TIME] - mark_s >= STUCK_TIME_S)
        if progress:
            progress(min(state[at.SAILED] / end_m, 1.0))

    columns = [*at.HISTORY, *(f"{name}_kn_m" for name in passage.frames_m)]
    run = Run(
        ship,
        ice,
        passage,
        pd.DataFrame(np.concatenate(history), columns=columns, copy=False),
        pd.DataFrame(np.concatenate(cusps), columns=list(at.CUSPS), copy=False),
        np.concatenate([*starboard, edge[at.FACE_X : at.FACE_Y + 1, :nodes].T, *port[::-1]]),
        run_in_m,
        stuck,
    )
    _warn_of_limits(run, state)
    return run


def _working_span(edge: Array, state: Array, astern_m: float) -> tuple[int, int]:
    """The first node that is less than a distance astern of the ship's middle, and the end."""
    cos, sin = math.cos(state[at.HEADING]), math.sin(state[at.HEADING])
    ahead = (edge[at.NODE_X] - state[at.X]) * cos + (edge[at.NODE_Y] - state[at.Y]) * sin
    near = np.flatnonzero(ahead > -astern_m)
    return int(near[0]), int(near[-1]) + 1


def _expected_cusps(c: at.Constants, ice: Ice, state: Array) -> float:
    """The channel's area over that of a cusp, which is about R²."""
    speed_factor = max(1 + c.c_v * state[at.SURGE] / 4, 0.0)
    radius = max(c.unit_radius * ice.thickness_m**0.75 * speed_factor, ice.thickness_m)
    return float(2 * c.half_beam * c.end_distance / radius**2)


def _refuse_long_run(steps: float, cusps: float) -> None:
    if steps > MOST_STEPS:
        raise InputError(
            f"the run would take over {MOST_STEPS:,} time steps: shorten distance_m or lengthen "
            "time_step_s"
        )
    if cusps > MOST_CUSPS:
        raise InputError(
            f"the run would break over {MOST_CUSPS:,} cusps: shorten distance_m or raise c_l"
        )


def _warn_of_limits(run: Run, state: Array) -> None:
    if run.stuck:
        warn(
            f"The ship is beset after {state[at.SAILED]:.0f} m in ice of "
            f"{run.ice.thickness_m:g} m. Backing and ramming are not simulated.",
            code="beset",
        )
    if state[at.BOUNDED_CUSPS] > 0.05 * len(run.cusps):
        warn(
            f"The radius of {state[at.BOUNDED_CUSPS] / len(run.cusps):.0%} of the cusps was capped "
            "at its lower bound, so C_l and C_v do not have their full effect."
        )
    if state[at.UNSETTLED_STEPS] > 0.01 * len(run.history):
        warn(
            "Force and motion did not converge in "
            f"{state[at.UNSETTLED_STEPS] / len(run.history):.0%} of the steps: shorten time_step_s."
        )
    if run.history["heading_deg"].abs().max() > 180:
        warn("The ship turned over half a circle; crossing her old channel is not modelled.")
