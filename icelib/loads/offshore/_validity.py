"""Where the source's wave fits are invalid: each is compared with the closed form for a cylinder.

Within their own range the fits give 0.13 to 1.1 times the closed form on the structure, and 0.13 to
2.7 times that on a cylinder as wide as the iceberg. The limits here leave room beyond that.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, Mask
from icelib.loads.offshore.events import EventLoads
from icelib.loads.offshore.iceberg_waves import FITTED_DIAMETERS_M, IcebergWaveModel, wave_forces
from icelib.loads.offshore.waves import (
    FITTED_DIAMETER_M,
    WaveModel,
    diffraction_force_mn,
    wave_number_per_m,
)

_ON_STRUCTURE, _ON_ICEBERG, _ALONE = (0.1, 1.5), (0.1, 4.0), (0.8, 1.5)
# Eq. 10.20 comes to zero at this size over wavelength, and then rises without limit.
_TURNING_SIZE = 1.5
# A load is withheld if more than this share of the events that exceed it are invalid.
_MOST = 0.25


def _outside(ratio: Array, limits: tuple[float, float]) -> Mask:
    return (ratio < limits[0]) | (ratio > limits[1])


def _governing(loads: EventLoads, above_mn: float) -> tuple[dict[str, Array], Array]:
    """The weightiest of the events that exceed a load, and their shares."""
    weights = loads.weights * (loads.load_mn > above_mn)
    rows = np.flatnonzero(weights > 0.01 * weights.max())
    return {name: u[rows] for name, u in loads.scores.items()}, weights[rows] / weights[rows].sum()


def _misfit(waves: WaveModel, period_s: ArrayLike) -> Mask:
    closed = replace(waves, published_fit=False).force_mn(1.0, period_s)
    return _outside(waves.force_mn(1.0, period_s) / closed, _ALONE)


def wave_fault(waves: WaveModel, loads: EventLoads | None = None, above_mn: float = 0.0) -> str:
    """Why the wave force on the structure is invalid, in the 100-year storm or in these events.

    The published fit is compared with the closed form for a cylinder, and the wave height with the
    breaking limit of 0.78 times the depth.

    Parameters
    ----------
    waves : WaveModel
        The seas and the structure.
    loads : EventLoads, optional
        Sampled events that have a wave.
    above_mn : float
        Only the events above this load, in MN, are judged.

    Returns
    -------
    str
        The reason, or an empty string if the force is valid.
    """
    period_s = waves.design_period_s(100)
    if waves.significant_height_m(period_s) > 0.78 * waves.depth_m:
        return "the storm's waves are too high to exist unbroken in this depth"
    wrong = bool(_misfit(waves, period_s))
    if loads is not None and waves.published_fit and not wrong:
        scores, shares = _governing(loads, above_mn)
        wrong = float(shares @ _misfit(waves, waves.period_s(scores["period"]))) > _MOST
    if wrong:
        return (
            "the published wave force is far from the closed form for this structure and these "
            "seas (choose the closed form)"
        )
    return ""


def impact_fault(model: IcebergWaveModel, loads: EventLoads, above_mn: float) -> str:
    """Why the fitted forces are invalid in the storm impacts that exceed a load, if they are."""
    waves = model.waves
    if waves.diameter_m < FITTED_DIAMETERS_M[0]:
        return (
            f"the wave forces in an impact were fitted for a structure {FITTED_DIAMETER_M:g} m "
            f"wide, and do not hold for one under {FITTED_DIAMETERS_M[0]:g} m"
        )
    scores, shares = _governing(loads, above_mn)
    iceberg, period_s = model.icebergs.iceberg(scores), waves.period_s(scores["period"])
    fitted = wave_forces(iceberg, 1.0, period_s, waves)
    sizes = iceberg.diameter_m * wave_number_per_m(period_s, waves.depth_m) / (2 * np.pi)
    wrong = sizes > _TURNING_SIZE
    if shares @ wrong > _MOST:
        return (
            "the icebergs that govern are over one and a half wavelengths across, where the fitted "
            "wave force on them grows as the waves shrink"
        )
    for force_mn, diameter_m, limits in (
        (fitted.on_structure_mn, waves.diameter_m, _ON_STRUCTURE),
        (fitted.on_iceberg_mn, iceberg.diameter_m, _ON_ICEBERG),
    ):
        closed_mn = diffraction_force_mn(1.0, period_s, diameter_m, waves.depth_m)
        wrong |= _outside(force_mn / closed_mn, limits)
    if shares @ wrong > _MOST:
        return (
            "for the icebergs and waves that govern, the fitted wave forces are negative or far "
            "from those on a plain cylinder"
        )
    return ""
