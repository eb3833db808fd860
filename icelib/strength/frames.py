"""Frames: the line load that forms three plastic hinges, and the rules' limit on the web."""

import math

from numpy.typing import ArrayLike

from icelib._numbers import Values, check_sizes, size

# Shear at the supports is allowed for by halving their modulus (Kujala 2008, after Eq. 15).
END_MODULUS_SHARE = 0.5


def frame_capacity_kn_m(
    plastic_modulus_cm3: ArrayLike,
    frame_spacing_mm: ArrayLike,
    span_m: ArrayLike,
    yield_stress_mpa: ArrayLike,
) -> Values:
    """Kujala's line load for three hinges in a frame, which is the onset of permanent set.

    Parameters
    ----------
    plastic_modulus_cm3 : float or array
        That of the frame with its plate, in cm³.
    frame_spacing_mm : float
        The distance between the frames, in mm.
    span_m : float
        The distance between a frame's supports, in m.
    yield_stress_mpa : float
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The line load, in kN/m.

    Notes
    -----
    q = 4 (M_p + M_ps) / (s l), with M_p = σ_y W_p and M_ps = M_p / 2 (Kujala 2008, Eq. 14 and 15).
    It is for a clamped frame without brackets, under a line load at midspan.

    Examples
    --------
    >>> round(float(frame_capacity_kn_m(1206, 350, 3.2, 290)))
    1874
    """
    modulus_m3 = size("plastic_modulus_cm3", plastic_modulus_cm3) * 1e-6
    moment_kn_m = 1000 * size("yield_stress_mpa", yield_stress_mpa) * modulus_m3
    spacing_m = size("frame_spacing_mm", frame_spacing_mm) / 1000
    return 4 * (1 + END_MODULUS_SHARE) * moment_kn_m / (spacing_m * size("span_m", span_m))


def stable_web_thickness_mm(
    web_height_mm: float, yield_stress_mpa: float, *, flat_bar: bool = False
) -> float:
    """The thinnest web that does not buckle.

    Parameters
    ----------
    web_height_mm : float
        The height of the web, in mm.
    yield_stress_mpa : float
        The yield stress, in MPa.
    flat_bar : bool
        Whether the frame is a flat bar.

    Returns
    -------
    float
        h_w sqrt(σ_y) / C in mm, with C = 282 for flat bars and 805 for the others.

    Notes
    -----
    The Finnish-Swedish rules and IACS UR I2 set the same limit against buckling of the web.
    """
    check_sizes(web_height_mm=web_height_mm, yield_stress_mpa=yield_stress_mpa)
    return web_height_mm * math.sqrt(yield_stress_mpa) / (282 if flat_bar else 805)
