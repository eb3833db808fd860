"""Plastic capacity of a long, clamped plate under uniform pressure (Brown 1993, section 4.2).

Each capacity depends on the plate only through its thickness ratio t/s, thickness over frame
spacing. The thesis uses them for t/s from 0.0125 to 0.15. Values argument may be an array.
"""

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, size

# Half of 2 sin 31°, the edge angle of a circular arc stretched by 5% (Eq. 4.7 and 4.8).
_MEMBRANE = 0.515


def loaded_area_m2(frame_spacing_mm: ArrayLike) -> Values:
    """The panel that bends as a long plate, s by 1.5 s (section 4.4.5).

    Parameters
    ----------
    frame_spacing_mm : float
        The distance between the frames, in mm.

    Returns
    -------
    float or array
        The area, in m².
    """
    return 1.5 * (size("frame_spacing_mm", frame_spacing_mm) / 1000) ** 2


def three_hinge_mpa(thickness_ratio: ArrayLike, yield_mpa: ArrayLike) -> Values:
    """The pressure that forms three hinges, a minor dent: 4.62 σy (t/s)², Eq. 4.1.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.
    """
    return size("yield_mpa", yield_mpa) * (4.62 * size("thickness_ratio", thickness_ratio) ** 2)


def two_thickness_set_mpa(thickness_ratio: ArrayLike, yield_mpa: ArrayLike) -> Values:
    """The pressure for a set of 2t in a membrane: 21.3 σy (t/s)² / √(1 + 64 (t/s)²), Eq. 4.3.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.
    """
    squared = size("thickness_ratio", thickness_ratio) ** 2
    return size("yield_mpa", yield_mpa) * (21.3 * squared / np.sqrt(1 + 64 * squared))


def tenth_span_set_mpa(thickness_ratio: ArrayLike, yield_mpa: ArrayLike) -> Values:
    """The pressure for a set of s/10 in a membrane: 0.99 σy t/s, Eq. 4.10.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.
    """
    return size("yield_mpa", yield_mpa) * (0.99 * size("thickness_ratio", thickness_ratio))


def yield_line_set_mpa(thickness_ratio: ArrayLike, yield_mpa: ArrayLike) -> Values:
    """The upper bound of yield-line theory for a set of 2t: 20 σy (t/s)², Eq. 4.4 and 4.5.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.
    """
    return size("yield_mpa", yield_mpa) * (20 * size("thickness_ratio", thickness_ratio) ** 2)


def permanent_set_mpa(thickness_ratio: ArrayLike, yield_mpa: ArrayLike) -> Values:
    """The pressure for a dent that needs repair, Eq. 4.11.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.

    Notes
    -----
    It passes from Eq. 4.3 at t/s of 0.025 and below to Eq. 4.10 at 0.075 and above.
    """
    ratio = size("thickness_ratio", thickness_ratio)
    thin = np.clip(1 - (ratio - 0.025) / 0.05, 0, 1)
    blend = thin * two_thickness_set_mpa(ratio, 1) + (1 - thin) * tenth_span_set_mpa(ratio, 1)
    return size("yield_mpa", yield_mpa) * blend


def rupture_mpa(
    thickness_ratio: ArrayLike, yield_mpa: ArrayLike, ultimate_mpa: ArrayLike
) -> Values:
    """The pressure that tears the membrane: 0.515 (σy + σu) t/s, Eq. 4.9.

    Parameters
    ----------
    thickness_ratio : float or array
        The thickness over the frame spacing, t/s.
    yield_mpa : float or array
        The yield stress, in MPa.
    ultimate_mpa : float or array
        The ultimate tensile stress, in MPa.

    Returns
    -------
    float or array
        The pressure, in MPa.

    Examples
    --------
    >>> round(float(rupture_mpa(30 / 400, 390.3, 542.3)), 2)
    36.02
    """
    stresses = size("yield_mpa", yield_mpa) + size("ultimate_mpa", ultimate_mpa)
    return _MEMBRANE * stresses * size("thickness_ratio", thickness_ratio)


def rupture_margin_mpa(
    yield_mpa: Values,
    ultimate_mpa: Values,
    thickness_mm: Values,
    spacing_mm: Values,
    pressure_mpa: Values,
) -> Values:
    """The rupture limit state, Eq. 4.9 less the pressure: negative where the plate tears.

    Parameters
    ----------
    yield_mpa : float or array
        The yield stress, in MPa.
    ultimate_mpa : float or array
        The ultimate tensile stress, in MPa.
    thickness_mm : float or array
        The net thickness, in mm.
    spacing_mm : float or array
        The frame spacing, in mm.
    pressure_mpa : float or array
        The ice pressure, in MPa.

    Returns
    -------
    float or array
        The margin, in MPa.

    Notes
    -----
    Nothing is checked, because a reliability method may try any point.
    """
    return _MEMBRANE * (yield_mpa + ultimate_mpa) * thickness_mm / spacing_mm - pressure_mpa
