"""The design ice load of the Polar Classes, and the tables that go with it (IACS UR I2).

After second-hand extracts of Rev. 4 and 5, not the requirement's own text. What is called
unverified was found in no source at all, and can be replaced. A design aid, not a class approval.
"""

from icelib._numbers import check_sizes, size
from icelib.errors import InputError
from icelib.strength._polar_tables import (
    POLAR_CLASSES,
    Bow,
    BowForm,
    HullArea,
    Patch,
    PolarClass,
    area_factor,
    class_factors,
    corrosion_addition_mm,
    takes_bow_load,
)
from icelib.strength._polar_working import bow_working, side_working
from icelib.strength._working import Sheet

__all__ = [
    "POLAR_CLASSES",
    "Bow",
    "BowForm",
    "HullArea",
    "Patch",
    "PolarClass",
    "area_factor",
    "bow_load",
    "corrosion_addition_mm",
    "hull_load",
    "station_loads",
    "takes_bow_load",
]

# The names, among the rule's constants, of a `Bow`'s `vertical_constants`.
VERTICAL_BOW_CONSTANTS = (
    "vertical_angle_deg",
    "vertical_force_power",
    "vertical_line_power",
    "vertical_pressure_power",
)
_NO_FLOOR = {"least_displacement_kt": 0.0, "least_bow_displacement_kt": 0.0}


def _patch_of(sheet: Sheet, station: int | str = "") -> Patch:
    return Patch(*(sheet[f"{symbol}{station}"] for symbol in "FQP"))


def _bow_sheet(ice_class: str, displacement_t: float, bow: Bow, floor_t: float) -> Sheet:
    if bow.form != "icebreaking" and class_factors(ice_class).vertical is None:
        raise InputError(f"bow_form {bow.form} is for PC6 and PC7 only, not {ice_class}")
    constants = dict(zip(VERTICAL_BOW_CONSTANTS, bow.vertical_constants, strict=True))
    return bow_working(ice_class, _floored_t(displacement_t, floor_t), bow, constants | _NO_FLOOR)


def _floored_t(displacement_t: float, floor_t: float) -> float:
    check_sizes(displacement_t=displacement_t)
    return max(displacement_t, float(size("min_displacement_t", floor_t, zero_allowed=True)))


def station_loads(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> list[Patch]:
    """The design load at each station of a bow.

    Parameters
    ----------
    ice_class : str
        "PC1" to "PC7".
    displacement_t : float
        Displacement at the upper ice waterline, in tonnes.
    bow : Bow
        The stations and their angles.
    min_displacement_t : float
        Floor on the displacement, in tonnes. It is not checked against IACS UR I2.

    Returns
    -------
    list of Patch

    Notes
    -----
    On an icebreaking bow F = fa CF_C D^0.64, where fa is the least of the crushing term
    (0.097 - 0.68 (x/L - 0.15)²) α / sqrt(β'), the flexural limit, and 0.6.
    """
    sheet = _bow_sheet(ice_class, displacement_t, bow, min_displacement_t)
    return [_patch_of(sheet, i + 1) for i in range(len(bow.stations))]


def bow_load(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> Patch:
    """The bow's design load: the largest F, Q and P, which may lie at different stations.

    Parameters
    ----------
    ice_class, displacement_t, bow, min_displacement_t
        As for `station_loads`.

    Returns
    -------
    Patch
        A bulb takes at least the load of an icebreaking bow with fa = 0.6 and an aspect ratio
        of 1.3.
    """
    return _patch_of(_bow_sheet(ice_class, displacement_t, bow, min_displacement_t))


def hull_load(ice_class: str, displacement_t: float, min_displacement_t: float = 10000.0) -> Patch:
    """The design load away from the bow.

    Parameters
    ----------
    ice_class, displacement_t, min_displacement_t
        As for `station_loads`.

    Returns
    -------
    Patch
        F = 0.36 CF_C DF and Q = 0.639 F^0.61 CF_D, on a patch 3.6 times as wide as it is high.
    """
    floored_t = _floored_t(displacement_t, min_displacement_t)
    return _patch_of(side_working(ice_class, floored_t, _NO_FLOOR))
