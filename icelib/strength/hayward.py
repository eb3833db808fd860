"""Hayward's line load for a permanent set in transversely framed plating.

Jones's yield-line solution for a clamped plate under uniform pressure, corrected for a load of
small height (Hayward 2001, as Eq. 7 to 13 of Kujala 2008). Where the correction does not apply,
the plain yield-line solutions stand in. Every size may be an array.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, size
from icelib.errors import InputError, warn

_SQUARE, _LINEAR = 0.1330, 0.6701
HEIGHT_PARAMETER_LIMIT = _LINEAR / (2 * _SQUARE)


@dataclass(frozen=True)
class Plate:
    """A plate field between two frames, and the height of the line load on it.

    Parameters
    ----------
    thickness_mm : float or array
        The net thickness, in mm.
    frame_spacing_mm : float
        The distance between the frames, in mm.
    span_m : float
        The distance between a frame's supports, in m.
    load_height_m : float
        The load's height, in m.

    Notes
    -----
    The frame spacing is the short side, and the load is no higher than the span.
    """

    thickness_mm: Values
    frame_spacing_mm: Values
    span_m: Values
    load_height_m: Values = 0.075

    def __post_init__(self) -> None:
        for name in ("thickness_mm", "frame_spacing_mm", "span_m", "load_height_m"):
            object.__setattr__(self, name, size(name, getattr(self, name))[()])
        if np.any(self.frame_spacing_mm / 1000 > self.span_m):
            raise InputError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if np.any(self.load_height_m > self.span_m):
            raise InputError("load_height_m exceeds span_m: the load must fit on the plate")


@dataclass(frozen=True)
class PlateConstants:
    """The constants of Kujala's Eq. 20 and 21, and Hayward's x_T.

    Attributes
    ----------
    threshold_kn_m_per_mpa : float or array
        The line load that starts a set, for each MPa of yield stress.
    bending : float or array
        The shape term of Eq. 7.
    membrane : float or array
        The shape term of Eq. 8.
    height_parameter : float or array
        Hayward's x_T.
    """

    threshold_kn_m_per_mpa: Values
    bending: Values
    membrane: Values
    height_parameter: Values


def _yield_lines(plate: Plate) -> tuple[Values, Values, Values]:
    """Eq. 9 to 11: p_c for a unit yield stress, and the shape terms of Eq. 7 and 8."""
    aspect = plate.frame_spacing_mm / 1000 / plate.span_m
    root = np.sqrt(3 + aspect**2) - aspect
    zeta = aspect * root
    return (
        12 * (plate.thickness_mm / plate.frame_spacing_mm / root) ** 2,
        (zeta + (3 - 2 * zeta) ** 2) / (3 - zeta),
        zeta * (2 - zeta) / (3 - zeta),
    )


def _growth(plate: Plate, permanent_set_mm: ArrayLike, bending: Values, membrane: Values) -> Values:
    """The load for a set over the load that starts one: the brackets of Eq. 7 and 8."""
    ratio = size("permanent_set_mm", permanent_set_mm, zero_allowed=True) / plate.thickness_mm
    deep = np.maximum(ratio, 1)
    return np.where(
        ratio <= 1,
        1 + bending * ratio**2 / 3,
        2 * deep * (1 + membrane * (1 / (3 * deep**2) - 1)),
    )


def plate_constants(plate: Plate) -> PlateConstants:
    """Eq. 9 to 13: p_c h / f for a unit yield stress, and the two shape terms of Eq. 7 and 8.

    Parameters
    ----------
    plate : Plate
        The plate field and the height of its load.

    Returns
    -------
    PlateConstants

    Notes
    -----
    The correction f = 0.6701 x - 0.1330 x², with x = (h/s)(s/t)^0.2, is a fitted parabola whose
    top is at x = 2.52. Beyond it f is capped at its maximum, with a warning.
    """
    slenderness = plate.frame_spacing_mm / plate.thickness_mm
    x = 1000 * plate.load_height_m / plate.frame_spacing_mm * slenderness**0.2
    if np.any(x > HEIGHT_PARAMETER_LIMIT):
        warn(
            f"The load is too high for Hayward's correction (x_T = {np.max(x):.2f}, limit "
            f"{HEIGHT_PARAMETER_LIMIT:.2f}). The correction is capped at its maximum, so the "
            "plate's capacity may be up to 18% above that for a uniform pressure."
        )
    held = np.minimum(x, HEIGHT_PARAMETER_LIMIT)
    correction = _LINEAR * held - _SQUARE * held**2
    pressure, bending, membrane = _yield_lines(plate)
    return PlateConstants(1000 * pressure * plate.load_height_m / correction, bending, membrane, x)


def plate_capacity_kn_m(
    plate: Plate, permanent_set_mm: ArrayLike, yield_stress_mpa: ArrayLike
) -> Values:
    """The line load that leaves a permanent set w: Eq. 7 up to w = t, and Eq. 8 beyond.

    Parameters
    ----------
    plate : Plate
        The plate field and the height of its load.
    permanent_set_mm : float or array
        The depth of the set, in mm.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The line load, in kN/m.

    Notes
    -----
    The capacity is proportional to the yield stress, so a yield stress of 1 gives the factor for
    a limit state. The theory knows no fracture: it rises without bound with the set.

    Examples
    --------
    >>> round(float(plate_capacity_kn_m(Plate(20, 350, 3.2), 25, 290)))
    3114
    """
    constants = plate_constants(plate)
    growth = _growth(plate, permanent_set_mm, constants.bending, constants.membrane)
    return size("yield_stress_mpa", yield_stress_mpa) * constants.threshold_kn_m_per_mpa * growth


def plate_set_mm(plate: Plate, line_load_kn_m: ArrayLike, yield_stress_mpa: ArrayLike) -> Values:
    """The permanent set that a line load leaves: Eq. 7 and 8 inverted; zero below the threshold.

    Parameters
    ----------
    plate : Plate
        The plate field and the height of its load.
    line_load_kn_m : float or array
        The line load, in kN/m.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The set, in mm.
    """
    constants = plate_constants(plate)
    threshold = size("yield_stress_mpa", yield_stress_mpa) * constants.threshold_kn_m_per_mpa
    growth = size("line_load_kn_m", line_load_kn_m, zero_allowed=True) / threshold
    shallow = np.sqrt(3 * np.maximum(growth - 1, 0) / constants.bending)
    k = constants.membrane
    deep = (growth + np.sqrt(np.maximum(growth**2 - 16 * k * (1 - k) / 3, 0))) / (4 * (1 - k))
    return plate.thickness_mm * np.where(shallow <= 1, shallow, deep)


def uniform_capacity_mpa(
    plate: Plate, permanent_set_mm: ArrayLike, yield_stress_mpa: ArrayLike
) -> Values:
    """The pressure over the whole plate that leaves a set: Jones's solution, with no correction.

    Parameters
    ----------
    plate : Plate
        The plate field and the height of its load.
    permanent_set_mm : float or array
        The depth of the set, in mm.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.
    """
    pressure, bending, membrane = _yield_lines(plate)
    growth = _growth(plate, permanent_set_mm, bending, membrane)
    return size("yield_stress_mpa", yield_stress_mpa) * pressure * growth


def strip_capacity_kn_m(
    plate: Plate, permanent_set_mm: ArrayLike, yield_stress_mpa: ArrayLike
) -> Values:
    """The line load midway between two longitudinals that leaves a set.

    Parameters
    ----------
    plate : Plate
        The plate field and the height of its load.
    permanent_set_mm : float or array
        The depth of the set, in mm.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The line load, in kN/m.

    Notes
    -----
    A clamped, rigid-plastic strip forms three hinges at q = 8 M_p / (s - h/2), and then grows as
    an endless plate does in Eq. 7 and 8. Of a load higher than s it takes the share s/h. The
    support of the web frames is left out, which errs on the safe side.
    """
    height_mm = 1000 * plate.load_height_m
    loaded_mm = np.minimum(height_mm, plate.frame_spacing_mm)
    hinges = 2 * plate.thickness_mm**2 / (plate.frame_spacing_mm - loaded_mm / 2)
    growth = _growth(plate, permanent_set_mm, bending=3, membrane=0)
    return size("yield_stress_mpa", yield_stress_mpa) * hinges * height_mm / loaded_mm * growth
