"""Load histories for a structural model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from icelib._numbers import require
from icelib.errors import InputError
from icelib.loads import level_ice
from icelib.loads.sea_ice._structure import CONE_METHODS, Structure

_STEPS_PER_CYCLE = 40
_MOST_ROWS = 1_000_000
_LENGTHS = 25


def lock_in_history(
    peak_mn: float,
    frequency_hz: float,
    duration_s: float = 600.0,
    *,
    least_share: float = 0.6,
    rise_share: float = 0.8,
    ramp_s: float = 1.0,
    time_step_s: float | None = None,
) -> pd.DataFrame:
    """The sawtooth load of ice that crushes in step with a structure's natural frequency.

    It is prescribed, as in IceFloe after ISO 19906:2010, and does not tell whether lock-in occurs.

    Parameters
    ----------
    peak_mn : float
        The crushing force, MN.
    frequency_hz : float
        The natural frequency, 0.05 to 10 Hz.
    duration_s : float
        The length of the history, s.
    least_share : float
        The trough over the peak.
    rise_share : float
        The part of a cycle in which the load rises, 0.5 to 0.95.
    ramp_s : float
        The time over which the load is brought up from zero, s.
    time_step_s : float, optional
        By default a cycle has 40 steps.

    Returns
    -------
    DataFrame
        `time_s` and `force_mn`.

    Examples
    --------
    >>> force = lock_in_history(10, 0.25).force_mn[40:]
    >>> round(float(force.min()), 6), round(float(force.max()), 6)
    (6.0, 10.0)
    """
    require(locals(), peak_mn=(0, 1e6), frequency_hz=(0.05, 10), least_share=(0, 1))
    require(locals(), rise_share=(0.5, 0.95), ramp_s=(1e-6, 1e3))
    time_step_s = time_step_s or 1 / (_STEPS_PER_CYCLE * frequency_hz)
    require(locals(), time_step_s=(1e-5, 1), duration_s=(time_step_s, _MOST_ROWS * time_step_s))
    time_s = time_step_s * np.arange(round(duration_s / time_step_s) + 1)
    share = np.interp(time_s * frequency_hz % 1, [0, rise_share, 1], [least_share, 1, least_share])
    force_mn = peak_mn * share * np.minimum(time_s / ramp_s, 1)
    return pd.DataFrame({"time_s": time_s, "force_mn": force_mn})


def cone_history(
    structure: Structure,
    thickness_m: float,
    flexural_mpa: float,
    drift_speed_m_s: float = 0.2,
    seed: int = 0,
) -> pd.DataFrame:
    """The force that breaks level ice on a cone, from the simulator of Wang (2001).

    It holds contact, crushing at the edge and bending, but **no ride-up or rubble**, so it is to be
    compared with the breaking terms of `Bending`. The ice drifts 25 characteristic lengths after
    the cone is fully in it. The first call compiles the simulator.

    Parameters
    ----------
    structure : Structure
        One with a cone at its waterline.
    thickness_m, flexural_mpa : float
        The ice's thickness, 0.1 to 5 m, and its flexural strength, MPa.
    drift_speed_m_s : float
        The ice's speed, 0.05 to 2 m/s.
    seed : int
        Seed of the sizes of the broken pieces.

    Returns
    -------
    DataFrame
        `time_s`, `force_mn` along the drift, and `side_force_mn` across it.
    """
    require(locals(), drift_speed_m_s=(0.05, 2))
    if structure.slope_deg is None:
        raise InputError("the ice meets no cone at this water level: give cone_angle_deg")
    bending, width_m = structure.bending, structure.waterline_width_m
    ice = level_ice.Ice(
        thickness_m,
        flexural_mpa,
        friction=bending.friction,
        elastic_modulus_gpa=bending.elastic_modulus_gpa,
        poisson_ratio=bending.poisson_ratio,
        density_kg_m3=bending.ice_density_kg_m3,
        water_density_kg_m3=bending.water_density_kg_m3,
    )
    passage = level_ice.Passage(
        _LENGTHS * ice.characteristic_length_m,
        drift_speed_m_s,
        seed=seed,
        time_step_s=min(0.01 / drift_speed_m_s, 0.05),
        run_in_m=width_m,
    )
    cone = level_ice.Ship(level_ice.cone(width_m, structure.slope_deg))
    steady = level_ice.simulate(cone, ice, level_ice.DESIGN_BREAKING, passage).steady
    columns = {
        "time_s": steady["time_s"] - steady["time_s"].iloc[0],
        "force_mn": 0.0 - steady["breaking_x_kn"] / 1000,
        "side_force_mn": steady["breaking_y_kn"] / 1000,
    }
    return pd.DataFrame(columns).reset_index(drop=True)


def cone_beside_formulas(
    history: pd.DataFrame, structure: Structure, thickness_m: float, flexural_mpa: float
) -> pd.DataFrame:
    """The simulator's peak on a cone beside the forces of Ralston and Croasdale.

    The peak is the mean of the largest forces in each characteristic length of drift.

    Parameters
    ----------
    history : DataFrame
        From `cone_history`.
    structure, thickness_m, flexural_mpa
        As they were given to it.

    Returns
    -------
    DataFrame
        A row for each formula, with its breaking term and its whole force in MN, the simulator's
        peak, and that peak over each of the two.
    """
    stretches = np.array_split(history["force_mn"].to_numpy(), _LENGTHS)
    peak_mn, rows = np.mean([stretch.max() for stretch in stretches]), []
    for method in CONE_METHODS:
        terms = replace(structure, cone_method=method).terms_mn(thickness_m, flexural_mpa)
        breaking_mn, force_mn = float(terms["breaking"]), float(sum(terms.values()))
        rows.append(
            {
                "formula": method,
                "breaking_term_mn": breaking_mn,
                "whole_force_mn": force_mn,
                "simulated_peak_mn": peak_mn,
                "ratio_to_breaking_term": peak_mn / breaking_mn,
                "ratio_to_whole_force": peak_mn / force_mn,
            }
        )
    return pd.DataFrame(rows)
