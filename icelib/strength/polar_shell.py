"""Shell plating and the shear area of frames under a Polar Class load (IACS UR I2).

After a single second-hand extract. `icelib.strength.polar_frame` checks a frame's profile.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from icelib._numbers import check_sizes
from icelib.errors import InputError
from icelib.strength._polar_tables import Patch
from icelib.strength._polar_working import (
    INTERNAL_ADDITION_MM,
    LONGITUDINAL_DEG,
    LOWEST_PATCH,
    PEAK_ACROSS,
    PEAK_ALONG,
    TRANSVERSE_DEG,
    frame_shear,
    longitudinal_shear,
    polar_plate,
)
from icelib.strength._working import Sheet

__all__ = [
    "INTERNAL_ADDITION_MM",
    "LONGITUDINAL_DEG",
    "TRANSVERSE_DEG",
    "PolarField",
    "net_thickness_mm",
    "plate_peak_factors",
    "shear_area_cm2",
]


@dataclass(frozen=True)
class PolarField:
    """A plate field under the Polar Class rules.

    Parameters
    ----------
    frame_spacing_mm : float
        The spacing s, in mm.
    span_m : float
        The frames' span l, in m.
    yield_stress_mpa : float
        The specified yield stress, in MPa.
    area_factor : float
        The hull area factor AF.
    framing_angle_deg : float
        The frames' angle to the waterline: 90 for transverse frames, and 0 for longitudinals.
    bottom : bool
        Whether it is bottom plating.
    """

    frame_spacing_mm: float
    span_m: float
    yield_stress_mpa: float
    area_factor: float = 1.0
    framing_angle_deg: float = 90.0
    bottom: bool = False

    def __post_init__(self) -> None:
        check_sizes(
            frame_spacing_mm=self.frame_spacing_mm,
            span_m=self.span_m,
            yield_stress_mpa=self.yield_stress_mpa,
            area_factor=self.area_factor,
        )
        if not 0 <= self.framing_angle_deg <= 90:
            raise InputError("framing_angle_deg must lie between 0 and 90")
        if self.spacing_m > self.span_m:
            raise InputError("frame_spacing_mm exceeds span_m: the spacing must be the short side")

    @property
    def spacing_m(self) -> float:
        """The frame spacing in m."""
        return self.frame_spacing_mm / 1000

    def sheet(self, patch: Patch, constants: Mapping[str, float] | None = None) -> Sheet:
        """A working that knows the field's s, a, sy, AF and Om, and the patch's b, w and P."""
        return Sheet(
            constants,
            s=self.spacing_m,
            a=self.span_m,
            sy=self.yield_stress_mpa,
            b=patch.height_m,
            w=patch.width_m,
            P=patch.pressure_mpa,
            AF=self.area_factor,
            Om=self.framing_angle_deg,
        )


def plate_peak_factors(field: PolarField) -> tuple[float, float]:
    """The plating's peak pressure factors PPF.

    Parameters
    ----------
    field : PolarField
        It gives the spacing s, in m.

    Returns
    -------
    tuple of float
        max(1.8 - s, 1.2) for transverse framing, and max(2.2 - 1.2 s, 1.5) for longitudinal.
    """
    sheet = Sheet(s=field.spacing_m)
    return sheet.let("", PEAK_ACROSS), sheet.let("", PEAK_ALONG)


def net_thickness_mm(
    patch: Patch, field: PolarField, *, limit_height: bool = True, patch_margin: float = 0.25
) -> float:
    """The net shell plate that a Polar Class requires.

    Parameters
    ----------
    patch : Patch
        The design load, from `bow_load` or `hull_load`.
    field : PolarField
        The framing, the steel and the hull area factor.
    limit_height : bool
        Whether b is limited by the span. That limit is not checked against IACS UR I2.
    patch_margin : float
        The spacings by which b is then at least lower than the span l.

    Returns
    -------
    float
        The thickness in mm, before the corrosion and abrasion addition.

    Notes
    -----
    t = 500 s sqrt(AF PPF P / σ_y). Transverse framing and all bottom plating divide it by
    1 + s/2b. Longitudinal framing divides it by 1 + s/2l, and for b < s multiplies it by
    sqrt(2b/s - (b/s)²). Between 20° and 70° the two are interpolated.
    """
    constants = {"patch_limited": limit_height, "patch_margin": patch_margin}
    return polar_plate(field.sheet(patch, constants), field.bottom)


def shear_area_cm2(patch: Patch, field: PolarField, *, stringers: bool = False) -> float | None:
    """A frame's net shear area: half of its load, at a shear stress of 0.577 σ_y.

    Parameters
    ----------
    patch, field
        As for `net_thickness_mm`.
    stringers : bool
        Whether stringers distribute the load, which lowers the peak pressure factor.

    Returns
    -------
    float or None
        The area in cm². It is None where the formulas give nothing: for oblique frames, and for
        longitudinals under a patch lower than 0.3 spacings.
    """
    sheet = field.sheet(patch)
    if field.bottom or field.framing_angle_deg >= TRANSVERSE_DEG:
        return frame_shear(sheet, stringers=stringers, bottom=field.bottom)
    covered = patch.height_m > LOWEST_PATCH * field.spacing_m
    return (
        longitudinal_shear(sheet)
        if covered and field.framing_angle_deg <= LONGITUDINAL_DEG
        else None
    )
