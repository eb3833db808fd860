"""A plate on its frames: net sizes, capacities, and the search for the lightest profile."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, check_sizes, plain, size
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.strength import (
    FrameDetails,
    HingeSection,
    Profile,
    frames,
    hayward,
    hinge_section,
    mechanism_pressure_mpa,
    read_profile,
    rule_constants,
    standard_profiles,
)

Load = Literal["local", "long"]


@dataclass(frozen=True)
class StiffenedPanel:
    """A shell plate on equally spaced frames, with the sizes that carry the load."""

    plate_mm: float
    profile: Profile | str | None
    frame_spacing_mm: float
    span_m: float
    yield_stress_mpa: float
    longitudinal: bool = False
    details: FrameDetails = field(default_factory=FrameDetails)
    wear_mm: float = 0.0
    frame_wear_mm: float = 0.0
    constants: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        check_sizes(
            plate_mm=self.plate_mm,
            frame_spacing_mm=self.frame_spacing_mm,
            span_m=self.span_m,
            yield_stress_mpa=self.yield_stress_mpa,
        )
        if self.frame_spacing_mm / 1000 > self.span_m:
            raise InputError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if isinstance(self.profile, str):
            object.__setattr__(self, "profile", read_profile(self.profile))

    @classmethod
    def as_built(
        cls,
        plate_mm: float,
        profile: Profile | str | None,
        frame_spacing_mm: float,
        span_m: float,
        yield_stress_mpa: float,
        *,
        wear_mm: float,
        frame_wear_mm: float = 0.0,
        longitudinal: bool = False,
        details: FrameDetails | None = None,
        constants: Mapping[str, float] | None = None,
    ) -> Self:
        """The net panel of sizes as built: the plate loses `wear_mm`, the frame `frame_wear_mm`."""
        if plate_mm <= wear_mm:
            raise InputError(
                f"a plate of {plate_mm:g} mm cannot lose {wear_mm:g} mm: the thickness as built "
                "must exceed the corrosion addition"
            )
        bare = cls(
            plate_mm - wear_mm,
            None,
            frame_spacing_mm,
            span_m,
            yield_stress_mpa,
            longitudinal,
            details or FrameDetails(),
            wear_mm,
            frame_wear_mm,
            dict(constants or {}),
        )
        return bare if profile is None else bare.with_profile(profile)

    @property
    def plate_as_built_mm(self) -> float:
        """The plate with its corrosion and abrasion addition."""
        return self.plate_mm + self.wear_mm

    @property
    def frame(self) -> Profile:
        """The net profile. Its name is that of the profile as built."""
        if not isinstance(self.profile, Profile):
            raise InputError("the panel has no frame: give a profile, such as HP 260x10")
        return self.profile

    @property
    def mass_kg_m2(self) -> float:
        """The mass of plate and frames, as built."""
        frames_kg_m2 = 1000 * read_profile(self.frame.name).mass_kg_m / self.frame_spacing_mm
        return self.plate_as_built_mm * STEEL_DENSITY_T_M3 + frames_kg_m2

    @cached_property
    def section(self) -> HingeSection:
        """The frame's net shear area and plastic modulus, with its plate."""
        return self._section_of(self.frame)

    def with_profile(self, profile: Profile | str) -> Self:
        """The panel with another profile, which is given as built."""
        built = read_profile(profile) if isinstance(profile, str) else profile
        return replace(self, profile=built.net(self.frame_wear_mm))

    def three_hinge_kn_m(
        self,
        load_height_m: ArrayLike = 0.075,
        formula: Literal["daley", "kujala"] = "daley",
        load: Load = "local",
    ) -> Values:
        """The line load of the three-hinge mechanism, at which permanent set begins."""
        height_m = size("load_height_m", load_height_m)
        if formula == "kujala":
            section = self.frame.on_plate(self.frame_spacing_mm, self.plate_mm)
            capacity = frames.frame_capacity_kn_m(
                section.plastic_modulus_cm3,
                self.frame_spacing_mm,
                self.span_m,
                self.yield_stress_mpa,
            )
            return plain(np.broadcast_to(capacity, height_m.shape))
        if formula != "daley":
            raise InputError(unknown_name("formula", formula, ("daley", "kujala")))
        return plain(self._hinges_kn_m(self.section, height_m, load))

    def frame_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load that leaves the frame with a permanent set."""
        return plain(self._frame_kn_m(self.section, permanent_set_mm, load_height_m, load))

    def plate_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load that leaves a dent of a given depth, with the frames' own set in it."""
        height_m = size("load_height_m", load_height_m)
        plate = self._plate_kn_m(permanent_set_mm, height_m)
        if self.profile is None:
            return plain(plate)
        return plain(np.minimum(plate, self.frame_capacity_kn_m(permanent_set_mm, height_m, load)))

    def with_lightest_profile(
        self,
        passes: Callable[[Self], bool],
        among: Sequence[Profile] | None = None,
        *,
        permanent_set_mm: float = 25.0,
        load_height_m: float = 0.075,
    ) -> Self | None:
        """The panel with the lightest profile that `passes`, or None if none does."""
        built = standard_profiles() if among is None else tuple(among)
        if not built:
            return None
        section = self._section_of(built)
        with collect_warnings():
            capacity = self._frame_kn_m(section, permanent_set_mm, load_height_m, "local")
            stronger = np.flatnonzero(np.diff(np.maximum.accumulate(capacity), prepend=0) > 0)
            first = bisect_left(stronger, True, key=lambda i: passes(self.with_profile(built[i])))
        return self.with_profile(built[stronger[first]]) if first < len(stronger) else None

    def _section_of(self, profile: Profile | tuple[Profile, ...]) -> HingeSection:
        wear_mm = 0.0 if isinstance(profile, Profile) else self.frame_wear_mm
        return hinge_section(
            profile, self.plate_mm, self.frame_spacing_mm, self.details, wear_mm, self.constants
        )

    def _hinges_kn_m(self, section: HingeSection, height_m: Values, load: Load) -> Values:
        pressure_mpa = mechanism_pressure_mpa(
            section,
            self.frame_spacing_mm / 1000,
            self.span_m,
            height_m,
            self.yield_stress_mpa,
            longitudinal=self.longitudinal,
            constants=rule_constants(self.constants),
        )
        # A local load's mean over a longitudinal's span falls as the root of its length.
        local = self.longitudinal and load == "local"
        share = np.sqrt(self.frame_spacing_mm / 1000 / self.span_m) if local else 1.0
        return 1000 * height_m * pressure_mpa / share

    def _plate_kn_m(self, set_mm: ArrayLike, height_m: Values) -> Values:
        within_m = np.minimum(height_m, self.span_m)
        plate = hayward.Plate(self.plate_mm, self.frame_spacing_mm, self.span_m, within_m)
        formula = hayward.strip_capacity_kn_m if self.longitudinal else hayward.plate_capacity_kn_m
        with collect_warnings():
            return formula(plate, set_mm, self.yield_stress_mpa) * height_m / within_m

    def _frame_kn_m(
        self, section: HingeSection, set_mm: ArrayLike, height_m: ArrayLike, load: Load
    ) -> Values:
        hinges = self._hinges_kn_m(section, size("load_height_m", height_m), load)
        return hinges + (0.5 if load == "local" else 0.0) * self._plate_kn_m(set_mm, 0.075)
