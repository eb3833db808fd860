"""The Polar Class's special area factors, steel grades and hull girder (IACS UR I2)."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Values, plain
from icelib.errors import InputError
from icelib.strength._polar_tables import POLAR_CLASSES, area_factor
from icelib.strength._polar_working import class_sheet
from icelib.strength._working import GRADES, ONE_SOURCE, UNCONFIRMED, Sheet

# PC1 to PC7, both from memory.
_ICEBREAKER = {
    "bow intermediate": (0.90, 0.85, 0.85, 0.85, 0.85, 1.00, 1.00),
    "bow intermediate lower": (0.70, 0.65, 0.65, 0.65, 0.65, 0.65, 0.65),
    "bow intermediate bottom": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
    "midbody": (0.70, 0.65, 0.55, 0.55, 0.55, 0.55, 0.55),
    "midbody lower": (0.50, 0.45, 0.40, 0.40, 0.40, 0.40, 0.40),
    "midbody bottom": (0.30, 0.30, 0.25, 0.25, 0.25, 0.25, 0.25),
    "stern": (0.95, 0.90, 0.80, 0.80, 0.80, 0.80, 0.80),
    "stern lower": (0.55, 0.50, 0.45, 0.45, 0.45, 0.45, 0.45),
    "stern bottom": (0.35, 0.30, 0.30, 0.30, 0.30, 0.30, 0.30),
}
_AZIMUTHING = {
    "stern": (0.90, 0.85, 0.80, 0.75, 0.65, 0.55, 0.50),
    "stern lower": (0.60, 0.55, 0.50, 0.45, 0.40, 0.40, 0.40),
}
# The area whose rule a stern takes if she goes astern in ice.
ASTERN: dict[str, Any] = {
    "stern": "bow",
    "stern lower": "bow intermediate lower",
    "stern bottom": "bow intermediate bottom",
}
_LONGITUDINAL_STRENGTH = (7.46, 5.46, 4.17, 3.15, 2.50, 2.37, 1.81)

# By thickness up to each limit: material class I, II and III, each for PC1 to PC7.
_GRADE_LIMITS_MM = (10, 15, 25, 35, 40, 45, 50)
_GRADE_ROWS = (
    "BBBBBBB BBBBBBB EEEEEBB",
    "BBBBBBB DDDDDBB EEEEEDD",
    "DDDDDBB DDDDDBB EEEEEDD",
    "DDDDDBB EEEEEDD EEEEEEE",
    "DDDDDDD EEEEEDD FFFEEEE",
    "EEEEEDD EEEEEDD FFFEEEE",
    "EEEEEDD EEEEEDD FFFFFEE",
)
THICKEST_GRADED_MM = _GRADE_LIMITS_MM[-1]
# The shares of the largest moment and shear force, against the distance from aft over the length.
MOMENT_SHARES = ((0, 0.5, 0.7, 0.95, 1), (0, 1, 1, 0.3, 0))
POSITIVE_SHEAR_SHARES = ((0, 0.6, 0.9, 1), (0, 0, 1, 1))
NEGATIVE_SHEAR_SHARES = ((0, 0.2, 0.6, 0.8, 1), (0, -0.5, -0.5, 0, 0))


def _column(ice_class: str) -> int:
    return list(POLAR_CLASSES).index(ice_class)


def hull_area_factor(
    ice_class: str, area: Any, icebreaker: bool, azimuthing: bool, astern: bool
) -> tuple[float, bool]:
    """The largest factor that applies, and whether it is other than an ordinary ship's.

    It is 0 where no strengthening is required.
    """
    ordinary = 0.0
    with suppress(InputError):
        ordinary = area_factor(ice_class, area)
    tables = compress((_ICEBREAKER, _AZIMUTHING), (icebreaker, azimuthing))
    others = [table[area][_column(ice_class)] for table in tables if area in table]
    if astern and area in ASTERN:
        others.append(hull_area_factor(ice_class, ASTERN[area], icebreaker, False, False)[0])
    return max([ordinary, *others]), bool(others)


@cache
def _grade_ranks(ice_class: str, material_class: int) -> NDArray[np.int_]:
    letters = (row.split()[material_class - 1][_column(ice_class)] for row in _GRADE_ROWS)
    return np.array([GRADES.index(letter) for letter in letters])


def required_grade(ice_class: str, material_class: int, thickness_mm: Values) -> Values:
    """The place in GRADES of the least grade for plating that is exposed to the weather."""
    rows = np.searchsorted(_GRADE_LIMITS_MM[:-1], thickness_mm)
    return plain(_grade_ranks(ice_class, material_class)[rows])


def grade_rank(grade: str) -> int:
    """The place in GRADES of a steel. The table lets AH stand for B."""
    return GRADES.index("B" if grade.startswith("AH") else grade[0])


def girder_loads(
    ice_class: str, displacement_t: float, constants: Mapping[str, float], **ship: Any
) -> Sheet:
    """The bow's force FIB in a ram, the largest moment MI, and the permissible stress sa.

    The ship is L, B, her waterplane Awp, stem angle g, entrance angle alpha, bow length LB and its
    exponent e (None for a wedge), the stresses sy and su (or None), and whether an icebreaker.
    """
    sheet = class_sheet(ice_class, displacement_t, constants, on_bow=False)
    sheet.values |= ship | {"CFL": _LONGITUDINAL_STRENGTH[_column(ice_class)]}
    let, doubt = sheet.let, ONE_SOURCE + "the bow's stiffness in a ram"
    let("Stiffness in heave", "Kh = 0.01*Awp", "MN/m")
    if ship["e"] is None:
        let("Indentation of a wedge bow", "Kf = (tan(alpha)/tan(g)^2)^0.9", "", doubt)
    else:
        let("Bow's shape", "C = 1/(2*(LB/B)^e)", "", UNCONFIRMED + "the shape of a blunt bow")
        blunt = "Kf = (2*C*B^(1 - e)/(1 + e))^0.9*tan(g)^(-0.9*(1 + e))"
        let("Indentation of a blunt bow", blunt, "", doubt)
    force = "FIB = min(0.534*(Kf/Kh)^0.15*sin(g)^0.2*sqrt(D*Kh)*CFL, 1.2*CFF)"
    let("Vertical force on the bow, and largest shear force", force, "MN")
    let("Largest bending moment", "MI = 0.1*L*sin(g)^(-0.2)*FIB", "MN m")
    usage = "icebreaker_girder_usage" if ship["icebreaker"] else "girder_usage"
    # Without the ultimate stress, the strong steel's formula at su = sy is on the safe side.
    sheet.values["su"] = ship["su"] or ship["sy"]
    stress = "girder_tensile_share*(sy + su)" if sheet["sy"] > 0.7 * sheet["su"] else "sy"
    let("Permissible stress", f"sa = {usage}*{stress}", "MPa")
    return sheet
