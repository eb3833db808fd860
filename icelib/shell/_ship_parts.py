"""The sections of a ship file, each with the limits of its values."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_validator, model_validator

from icelib.constants import GRAVITY_M_S2, SEA_WATER_DENSITY_KG_M3
from icelib.strength import FrameDetails, read_profile
from icelib.strength.polar_class import Bow, BowForm

Designation = Annotated[str, AfterValidator(lambda text: read_profile(text).name)]
Grade = Annotated[str, AfterValidator(lambda text: _grade(text.upper().replace(" ", "")))]
SEA_WATER_T_M3 = SEA_WATER_DENSITY_KG_M3 / 1000


def _grade(text: str) -> str:
    if text.rstrip("0123456789") not in ("A", "B", "D", "E", "AH", "DH", "EH", "FH"):
        raise ValueError("give A, B, D, E, AH, DH, EH or FH, as in EH36")
    return text


def check_grade(grade: str | None, yield_stress_mpa: float | None) -> None:
    """A grade's number is its yield stress, in kgf/mm² or in MPa. Mild steel has none."""
    number = int((grade or "").lstrip("ABDEFH") or 0)
    if grade is None or ("H" in grade and not number):
        return
    most = number if number > 100 else 5 * math.ceil(GRAVITY_M_S2 * number / 5) or 235
    if (yield_stress_mpa or 0) > most:
        raise ValueError(
            f"grade {grade} is too weak for a yield_stress_mpa of {yield_stress_mpa:g}: correct "
            "one of them (A to E stand for 235 MPa, AH32 for 315 and AH36 for 355)"
        )


def _within(low: float, high: float, default: Any = ...) -> Any:
    return Field(default, ge=low, le=high)


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @field_validator("framing", "pitch", "bow_form", mode="before", check_fields=False)
    @classmethod
    def _in_any_case(cls, value: Any) -> Any:
        return value.strip().lower() if isinstance(value, str) else value


class Particulars(Part):
    """At the upper ice waterline, but for the lower draught."""

    length_m: float = _within(10, 500)
    beam_m: float = _within(3, 100)
    draught_m: float = _within(0.5, 30)
    displacement_t: float = _within(100, 600000)
    perpendiculars_length_m: float | None = _within(10, 500, None)
    lower_draught_m: float | None = _within(0.5, 30, None)
    depth_m: float | None = _within(1, 50, None)
    waterplane_coefficient: float | None = _within(0.5, 1, None)
    midship_coefficient: float | None = _within(0.5, 1, None)

    @property
    def block_coefficient(self) -> float:
        box_m3 = self.length_m * self.beam_m * self.draught_m
        return self.displacement_t / (SEA_WATER_T_M3 * box_m3)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.beam_m >= self.length_m:
            raise ValueError("beam_m must be less than length_m")
        if not 0.2 <= self.block_coefficient <= 1:
            raise ValueError(
                f"displacement_t gives a block coefficient of {self.block_coefficient:.2g} with "
                "this length, beam and draught: give tonnes and metres, for one of 0.2 to 1"
            )
        if (self.lower_draught_m or 0) > self.draught_m:
            raise ValueError("lower_draught_m exceeds draught_m, which is the upper ice draught")
        if self.depth_m is not None and self.depth_m <= self.draught_m:
            raise ValueError("depth_m must exceed draught_m")
        if not 0.8 <= (self.perpendiculars_length_m or self.length_m) / self.length_m <= 1.1:
            raise ValueError("perpendiculars_length_m must be 80 to 110% of length_m")
        return self


class ChannelForm(Part):
    """What the Finnish-Swedish engine power takes from one ice waterline."""

    bow_length_m: float | None = _within(1, 300, None)
    parallel_length_m: float | None = _within(0, 450, None)
    stem_angle_deg: float | None = _within(5, 90, None)
    bow_waterplane_m2: float | None = _within(1, 20000, None)
    quarter_beam_waterline_angle_deg: float | None = _within(5, 90, None)
    quarter_beam_rake_deg: float | None = _within(5, 90, None)


class HullForm(ChannelForm):
    """The upper ice waterline, by four parameters or as a table.

    A row of the table holds the distance aft of the stem, the half-breadth, and the shell's slope
    from the horizontal, square to the waterline.
    """

    entrance_angle_deg: float | None = _within(5, 75, None)
    shoulder_slope_deg: float | None = _within(5, 90, None)
    bow_form: BowForm = "icebreaking"
    bow_shape_exponent: float | None = _within(0.1, 1, None)
    waterline: tuple[tuple[float, float, float], ...] | None = Field(default=None, max_length=5000)
    lower_waterline: ChannelForm | None = None


class BowAngles(Part):
    """The Polar Class bow as read from a lines plan. It replaces that of the hull form."""

    bow_stations: tuple[float, ...] = Field(max_length=20)
    waterline_angles_deg: tuple[float, ...] = Field(max_length=20)
    normal_frame_angles_deg: tuple[float, ...] = Field(max_length=20)
    bow_form: BowForm | None = None

    def bow(self, form: BowForm = "icebreaking") -> Bow:
        angles = self.waterline_angles_deg, self.normal_frame_angles_deg
        return Bow(self.bow_stations, *angles, self.bow_form or form)

    @model_validator(mode="after")
    def _one_angle_a_station(self) -> Self:
        self.bow("vertical")
        return self


class Propulsion(Part):
    power_kw: float = _within(100, 200000)
    propellers: int | None = _within(1, 3, None)
    pitch: Literal["controllable", "fixed"] | None = None
    propeller_diameter_m: float | None = _within(0.5, 12, None)
    open_water_speed_knots: float | None = _within(3, 40, None)
    bollard_pull_kn: float | None = _within(10, 20000, None)
    azimuthing: bool = False
    astern_in_ice: bool = False


class ShipSteel(Part):
    yield_stress_mpa: float = _within(200, 1000)
    ultimate_stress_mpa: float | None = _within(300, 1300, None)
    grade: Grade | None = None
    yield_bias: float = _within(0.8, 1.5, 1.1)
    yield_cov: float = _within(0, 0.2, 0.077)
    effective_protection: bool = True

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.ultimate_stress_mpa or 1e9) < self.yield_stress_mpa:
            raise ValueError("ultimate_stress_mpa must be at least yield_stress_mpa")
        check_grade(self.grade, self.yield_stress_mpa)
        return self


class Stringer(Part):
    """A stringer that carries the frames. Outside the belt, give both distances."""

    span_m: float = _within(0.5, 15)
    profile: Designation | None = None
    stiffener_spacing_mm: float | None = _within(100, 5000, None)
    distance_to_belt_m: float = _within(0, 10, 0.0)
    distance_to_next_m: float | None = _within(0.2, 10, None)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.distance_to_belt_m and (self.distance_to_next_m or 0) <= self.distance_to_belt_m:
            raise ValueError("give a distance_to_next_m that exceeds distance_to_belt_m")
        return self


class WebFrame(Part):
    spacing_m: float = _within(0.5, 10)
    span_m: float = _within(0.5, 20)
    profile: Designation | None = None
    stiffener_spacing_mm: float | None = _within(100, 5000, None)


class Stem(Part):
    """The stem's plating, and the spacing of the members that support it."""

    support_spacing_mm: float | None = _within(100, 1500, None)
    vertical_support_spacing_mm: float | None = _within(100, 5000, None)
    plate_thickness_mm: float | None = _within(4, 150, None)
    blunt_plate_thickness_mm: float | None = _within(4, 150, None)


class HullGirder(Part):
    """The least section modulus, and the largest sagging moment in still water."""

    section_modulus_m3: float = _within(0.01, 500)
    still_water_moment_mn_m: float = _within(0, 50000)


class Area(Part):
    """One hull area. Plate and profiles are as built, and may be left for icelib to choose."""

    framing: Literal["transverse", "longitudinal"] = "transverse"
    framing_angle_deg: float | None = Field(None, gt=20, lt=70)
    frame_spacing_mm: float = _within(150, 1500)
    span_m: float = _within(0.5, 10)
    plate_thickness_mm: float | None = _within(4, 150, None)
    profile: Designation | None = None
    yield_stress_mpa: float | None = _within(200, 1000, None)
    grade: Grade | None = None
    corrosion_addition_mm: float | None = _within(0, 15, None)
    area_factor: float | None = _within(0.1, 1.5, None)
    end_factor: float = _within(5, 7, 5.7)
    longitudinal_end_factor: float = _within(8, 13.3, 13.3)
    web_angle_deg: float = _within(30, 90, 90.0)
    brackets: bool = False
    simple_support: bool = False
    stringers: bool = False
    stringer: Stringer | None = None
    web_frame: WebFrame | None = None
    above_waterline_m: float | None = _within(0, 20, None)
    below_waterline_m: float | None = _within(0, 30, None)
    shell_area_m2: float | None = _within(1, 50000, None)

    @property
    def angle_deg(self) -> float:
        """Of the frames to the waterline."""
        return self.framing_angle_deg or (90.0 if self.framing == "transverse" else 0.0)

    @property
    def details(self) -> FrameDetails:
        return FrameDetails(self.stringers, self.brackets, self.simple_support, self.web_angle_deg)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.frame_spacing_mm / 1000 > self.span_m:
            raise ValueError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if self.framing_angle_deg is not None and self.framing != "transverse":
            raise ValueError("give framing or framing_angle_deg, not both")
        return self
