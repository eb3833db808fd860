"""A structure at the waterline, and the formula that its shape calls for."""

from dataclasses import dataclass, field
from math import radians, tan
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, require
from icelib.errors import InputError, unknown_name, warn
from icelib.loads.sea_ice._crushing import Crushing
from icelib.loads.sea_ice._slopes import ANGLES_DEG, Bending

ConeMethod = Literal["Ralston", "Croasdale"]
CONE_METHODS: tuple[ConeMethod, ...] = get_args(ConeMethod)
_USUAL_NECK = 0.6
_STEEP_DEG = 65


@dataclass(frozen=True)
class Structure:
    """A vertical pile or wall, or an upward-breaking cone under a vertical neck.

    Parameters
    ----------
    width_m : float
        Width or diameter at mean water level, 1 to 200 m.
    water_depth_m : float
        From mean water level to the seabed, m.
    cone_angle_deg : float, optional
        The cone's slope from the horizontal, 20° to 70°. None is a vertical face.
    neck_width_m : float, optional
        Diameter at the top of the cone, m. By default it is 0.6 times the width.
    water_level_m : float
        Above mean water level, m. Once it covers the cone, the ice crushes on the neck.
    cone_method : {"Ralston", "Croasdale"}
        The formula for bending.
    crushing : Crushing
        The constants for a vertical face or the neck.
    bending : Bending
        The constants for the cone.

    Examples
    --------
    >>> pile, cone = Structure(8, 15), Structure(8, 15, cone_angle_deg=55)
    >>> round(float(pile.force_mn(0.8, 1.8)), 1), round(float(cone.force_mn(0.8, 0.7)), 1)
    (8.6, 2.4)
    """

    width_m: float
    water_depth_m: float
    cone_angle_deg: float | None = None
    neck_width_m: float | None = None
    water_level_m: float = 0.0
    cone_method: ConeMethod = "Ralston"
    crushing: Crushing = field(default_factory=Crushing)
    bending: Bending = field(default_factory=Bending)

    def __post_init__(self) -> None:
        require(vars(self), width_m=(1, 200), water_depth_m=(1, 300))
        require(vars(self), water_level_m=(1 - self.water_depth_m, 20))
        if self.cone_angle_deg is not None:
            require(vars(self), cone_angle_deg=ANGLES_DEG)
        if self.neck_width_m is not None:
            require(vars(self), neck_width_m=(0.1, self.width_m))
        if self.cone_method not in CONE_METHODS:
            raise InputError(unknown_name("cone_method", self.cone_method, CONE_METHODS))

    @property
    def top_width_m(self) -> float:
        """The diameter of the neck that this structure has, or would have as a cone."""
        return self.neck_width_m or _USUAL_NECK * self.width_m

    @property
    def cone_top_m(self) -> float:
        """The height of the cone's top above mean water level; 0 without a cone."""
        return (self.width_m - self.top_width_m) / 2 * tan(radians(self.cone_angle_deg or 0))

    @property
    def slope_deg(self) -> float | None:
        """The slope that the ice meets at this water level; None where it crushes."""
        return self.cone_angle_deg if self.water_level_m < self.cone_top_m else None

    @property
    def waterline_width_m(self) -> float:
        """The width that the ice meets at this water level."""
        if self.cone_angle_deg is None:
            return self.width_m
        narrowing_m = 2 * self.water_level_m / tan(radians(self.cone_angle_deg))
        return max(self.width_m - narrowing_m, self.top_width_m)

    @property
    def lever_m(self) -> float:
        """The height of the waterline above the seabed, which turns a force into a moment."""
        return self.water_depth_m + self.water_level_m

    def terms_mn(self, thickness_m: ArrayLike, strength_mpa: ArrayLike) -> dict[str, Array]:
        """The parts of `force_mn`, by name."""
        width_m, slope_deg = self.waterline_width_m, self.slope_deg
        if slope_deg is None:
            return {"crushing": self.crushing.force_mn(thickness_m, width_m, strength_mpa)}
        case = thickness_m, strength_mpa, width_m, slope_deg
        if self.cone_method == "Croasdale":
            return self.bending.croasdale_mn(*case)
        return self.bending.ralston_mn(*case, self.top_width_m)

    def force_mn(self, thickness_m: ArrayLike, strength_mpa: ArrayLike) -> Array:
        """The horizontal force of an ice sheet, MN. Arrays broadcast.

        The strength is the flexural one on a slope, and the coefficient C_R where the ice crushes.
        """
        return np.asarray(sum(self.terms_mn(thickness_m, strength_mpa).values()))

    def warn_of_range(self, thickness_m: float) -> None:
        """Warn where ice of this thickness takes the formula outside its range."""
        slope_deg, aspect = self.slope_deg, self.waterline_width_m / thickness_m
        if self.cone_angle_deg and slope_deg is None:
            warn(
                f"The cone ends {self.cone_top_m:.1f} m above mean water level, so at this water "
                "level the ice crushes on the neck.",
                code="cone_submerged",
            )
        if slope_deg is None and aspect < 2 and not self.crushing.narrow_term:
            warn(
                f"The structure is only {aspect:.1f} times as wide as the ice is thick. Below 2 "
                "the crushing formula is biased low: set narrow_term.",
                code="outside_range",
            )
        if slope_deg and self.cone_top_m - self.water_level_m < thickness_m:
            warn(
                f"The cone ends {self.cone_top_m - self.water_level_m:.1f} m above the water, "
                f"in ice of {thickness_m:.2f} m. The ice may jam against the neck and crush, which "
                "is not in the load: give a smaller neck_width_m or a wider cone.",
                code="cone_too_low",
            )
        if slope_deg and slope_deg > _STEEP_DEG:
            warn(
                f"On a slope steeper than {_STEEP_DEG}° the ice may crush before it bends, and the "
                "load depends strongly on the friction.",
                code="outside_range",
            )
