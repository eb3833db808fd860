"""Shell plating and the shear area of frames under a Polar Class load (IACS UR I2).

After a single second-hand extract. `icelib.strength.polar_frame` checks a frame's profile.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from icelib._numbers import check_sizes
from icelib.errors import InputError
from icelib.strength._working import ONE_SOURCE, Sheet
from icelib.strength.polar_class import Patch

LONGITUDINAL_DEG, TRANSVERSE_DEG = 20.0, 70.0
INTERNAL_ADDITION_MM = 1.0
FRAME_DOUBT = ONE_SOURCE + "the Polar Class frame formulas"
_PEAK_ACROSS, _PEAK_ALONG = "PPF = max(1.8 - s, 1.2)", "PPF = max(2.2 - 1.2*s, 1.5)"
# In spacings. Under a lower patch, the rule gives a longitudinal no load.
_LOWEST_PATCH = 0.3


@dataclass(frozen=True)
class PolarField:
    """A plate field: its frames and their angle to the waterline, its steel and its area factor."""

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
        return self.frame_spacing_mm / 1000


def field_sheet(
    patch: Patch, field: PolarField, constants: Mapping[str, float] | None = None
) -> Sheet:
    """A working that knows the field's s, a, sy, AF and Om, and the patch's b, w and P."""
    return Sheet(
        constants,
        s=field.spacing_m,
        a=field.span_m,
        sy=field.yield_stress_mpa,
        b=patch.height_m,
        w=patch.width_m,
        P=patch.pressure_mpa,
        AF=field.area_factor,
        Om=field.framing_angle_deg,
    )


def net_plate(sheet: Sheet, bottom: bool) -> float:
    """The required net plate, as tn, on a sheet like that of `field_sheet`."""
    let, s, b, angle = sheet.let, sheet["s"], sheet["b"], sheet["Om"]
    high = sheet["patch_limited"] and b > sheet["a"] - sheet["patch_margin"] * s
    across = f"/(1 + s/(2*{'(a - patch_margin*s)' if high else 'b'}))"
    covered = "*sqrt(2*b/s - (b/s)^2)" if b < s else ""
    along = across if bottom else f"{covered}/(1 + s/(2*a))"
    oblique = LONGITUDINAL_DEG < angle < TRANSVERSE_DEG
    doubt = ONE_SOURCE + "the Polar Class plate between longitudinals"
    if angle > LONGITUDINAL_DEG:
        let("Peak pressure factor", _PEAK_ACROSS)
        let("Net plate", f"{'tt' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){across}", "mm")
    if angle < TRANSVERSE_DEG:
        let("Peak pressure factor", _PEAK_ALONG, "", doubt)
        let("Net plate", f"{'tl' if oblique else 'tn'} = 500*s*sqrt(AF*PPF*P/sy){along}", "mm")
    if oblique:
        let("Net plate, oblique", "tn = tl + (tt - tl)*(Om - 20)/50", "mm")
    return float(sheet["tn"])


def frame_shear(sheet: Sheet, *, stringers: bool, bottom: bool) -> float:
    """The net shear area At that a transverse or a bottom frame needs."""
    peak = "max(1.6 - s, 1)" if stringers else "max(1.8 - s, 1.2)"
    doubt = FRAME_DOUBT if bottom else ""
    sheet.let("Peak pressure factor", f"PPFt = {1 if bottom else peak}", "", doubt)
    sheet.let("Loaded length", "LL = min(a, b)", "m")
    return sheet.let("Required shear area", "At = 10000*0.5*LL*s*AF*PPFt*P/(0.577*sy)", "cm²")


def longitudinal_shear(sheet: Sheet) -> float:
    """The net shear area AL that a longitudinal needs."""
    let = sheet.let
    if sheet["b"] <= _LOWEST_PATCH * sheet["s"]:
        widest_mm = math.floor(1000 * sheet["b"] / _LOWEST_PATCH)
        raise InputError(
            f"the rule for longitudinals ends where the patch is {_LOWEST_PATCH} spacings high: "
            f"give a frame_spacing_mm below {widest_mm}"
        )
    let("Peak pressure factor", "PPFl = max(2 - 2*a/w, 1)", "", FRAME_DOUBT)
    low = sheet["b"] < 2 * sheet["s"]
    let("Breadth that it carries", "b2 = b*(1 - 0.25*b/s)" if low else "b2 = s", "m")
    let("Loaded breadth", "b1 = (1 - 0.3*s/b)*b2", "m")
    return let(
        "Required shear area", "AL = 10000*0.5*b1*a*AF*PPFl*P/(0.577*sy)", "cm²", FRAME_DOUBT
    )


def plate_peak_factors(field: PolarField) -> tuple[float, float]:
    """The plating's peak pressure factor PPF, for transverse and for longitudinal framing."""
    sheet = Sheet(s=field.spacing_m)
    return sheet.let("", _PEAK_ACROSS), sheet.let("", _PEAK_ALONG)


def net_thickness_mm(patch: Patch, field: PolarField, *, limit_height: bool = True) -> float:
    """The net shell plate that a Polar Class requires.

    Parameters
    ----------
    patch : Patch
        The design load, from `bow_load` or `hull_load`.
    field : PolarField
        The framing, the steel and the hull area factor.
    limit_height : bool
        Whether b is at most l - s/4. That limit is not checked against IACS UR I2.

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
    return net_plate(field_sheet(patch, field, {"patch_limited": limit_height}), field.bottom)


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
    sheet = field_sheet(patch, field)
    if field.bottom or field.framing_angle_deg >= TRANSVERSE_DEG:
        return frame_shear(sheet, stringers=stringers, bottom=field.bottom)
    covered = patch.height_m > _LOWEST_PATCH * field.spacing_m
    return (
        longitudinal_shear(sheet)
        if covered and field.framing_angle_deg <= LONGITUDINAL_DEG
        else None
    )
