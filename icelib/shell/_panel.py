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
from icelib.shell._capacity import Load, PanelArrays
from icelib.strength import FrameDetails, Profile, frames, read_profile, rules, standard_profiles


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
    def _arrays(self) -> PanelArrays:
        sizes = None if self.profile is None else rules.sizes_of(self.frame)
        return self.varied(self.plate_mm, sizes)

    def varied(self, plate_mm: Values, sizes: Mapping[str, Values] | None) -> PanelArrays:
        """Many panels at once, with other net plates, and the sizes of `rules.catalogue`."""
        section = sizes and rules.hinge_section(
            sizes, plate_mm, self.frame_spacing_mm, self.details, self.constants
        )
        return PanelArrays(
            plate_mm,
            self.frame_spacing_mm / 1000,
            self.span_m,
            self.yield_stress_mpa,
            self.longitudinal,
            sizes or {},
            section or None,
            rules.rule_constants(self.constants),
        )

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
        return plain(self._arrays.hinges_kn_m(height_m, load))

    def frame_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load that leaves the frame with a permanent set."""
        return plain(self._arrays.frame_kn_m(*_checked(permanent_set_mm, load_height_m), load))

    def plate_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load that leaves a dent of a given depth, with the frames' own set in it."""
        return plain(self._arrays.dent_kn_m(*_checked(permanent_set_mm, load_height_m), load))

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
        many = self.varied(self.plate_mm, rules.catalogue(built, self.frame_wear_mm))
        with collect_warnings():
            capacity = many.frame_kn_m(permanent_set_mm, load_height_m)
            stronger = np.flatnonzero(np.diff(np.maximum.accumulate(capacity), prepend=0) > 0)
            first = bisect_left(stronger, True, key=lambda i: passes(self.with_profile(built[i])))
        return self.with_profile(built[stronger[first]]) if first < len(stronger) else None


def _checked(set_mm: ArrayLike, height_m: ArrayLike) -> tuple[Values, Values]:
    return size("permanent_set_mm", set_mm, zero_allowed=True), size("load_height_m", height_m)
