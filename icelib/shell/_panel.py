"""A plate on its frames: net sizes, capacities, and the search for the lightest profile."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import compress
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, check_sizes, common_shape, plain, size
from icelib._words import listed
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.errors import InputError, collect_warnings, unknown_name, warn
from icelib.shell._capacity import FrameSizes, PanelArrays
from icelib.strength import FrameDetails, Profile, frames, read_profile, rules, standard_profiles

Load = Literal["local", "long"]
# What the finite-element table covers, rounded outwards. Its webs end at a ratio of 34, and the
# limit here is about that of the class rules against buckling.
TABLE_RANGES = {
    "net plate": (9, 70, " mm"),
    "frame spacing": (300, 800, " mm"),
    "span": (1.2, 4.2, " m"),
    "yield stress": (235, 760, " MPa"),
    "ratio of spacing to plate": (6, 55, ""),
    "ratio of span to spacing": (2.4, 13, ""),
    "frame height": (120, 1400, " mm"),
    "ratio of web height to thickness": (8, 45, ""),
    "web angle": (75, 90, "°"),
    "permanent set": (0, 50, " mm"),
    "load height": (0, 1.5, " m"),
}


@dataclass(frozen=True)
class StiffenedPanel:
    """A shell plate on equally spaced frames, with the sizes that carry the load.

    Parameters
    ----------
    plate_mm : float
        The net thickness of the plate, in mm.
    profile : str or Profile or None
        The net frame, such as "HP 260x10". With None, the plate stands on rigid frames.
    frame_spacing_mm : float
        The distance between the frames, in mm.
    span_m : float
        The distance between a frame's supports, in m.
    yield_stress_mpa : float
        The yield stress, in MPa. For a probability of damage, give the mean.
    longitudinal : bool
        Whether the frames run along the ship, and so along the load.
    details : FrameDetails
        The frames' supports and the angle of their webs.
    wear_mm, frame_wear_mm : float
        What has already been deducted from the plate and from the frame as built, in mm.
    constants : mapping of str to float
        Replaced constants of Daley's formula, as in a ship file.

    Notes
    -----
    The capacities at a permanent set are fitted to nonlinear finite elements. They are about 0.94
    of those loads, and know no fracture, tripping or brackets. `docs/panel.md` has the formulas.

    Examples
    --------
    MT Kemira's bow forms three hinges at half the load that bends its frames by 25 mm:

    >>> panel = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
    >>> round(panel.three_hinge_kn_m()), round(panel.frame_capacity_kn_m(25), -3)
    (1239, 3000.0)
    """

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
        size("wear_mm", [self.wear_mm, self.frame_wear_mm], zero_allowed=True)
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
        return self.varied(
            self.plate_mm, None if self.profile is None else rules.sizes_of(self.frame)
        )

    @cached_property
    def _hinge_section(self) -> rules.HingeSection:
        return rules.hinge_section(
            rules.sizes_of(self.frame),
            self.plate_mm,
            self.frame_spacing_mm,
            self.details,
            self.constants,
        )

    def varied(self, plate_mm: Values, sizes: Mapping[str, Values] | None) -> PanelArrays:
        """Many panels at once, with other net plates, and the sizes of `rules.catalogue`."""
        frame = None
        if sizes is not None:
            frame = FrameSizes(
                sizes["hw"],
                sizes["tw"],
                sizes["bf"],
                sizes["tf"],
                clamped_ends=1 if self.details.simple_support else 2,
                upright=math.sin(math.radians(self.details.web_angle_deg)),
            )
        lengths_mm = self.frame_spacing_mm, 1000 * self.span_m
        return PanelArrays(plate_mm, *lengths_mm, self.yield_stress_mpa, self.longitudinal, frame)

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
        """The line load of the three-hinge mechanism, in kN/m. It is the onset of permanent set.

        Parameters
        ----------
        load_height_m : float or array
            The load's height, in m.
        formula : {"daley", "kujala"}
            Daley's (2002) is the least of three hinges, a load near a support, and shear; it is not
            checked against his paper. Kujala's (2008) Eq. 14 takes no account of the load's height.
        load : {"local", "long"}
            As for `frame_capacity_kn_m`. Here it matters to a longitudinal only.
        """
        height_m = size("load_height_m", load_height_m)
        spacing_mm, span_m, stress_mpa = self.frame_spacing_mm, self.span_m, self.yield_stress_mpa
        if formula == "kujala":
            modulus_cm3 = self.frame.on_plate(spacing_mm, self.plate_mm).plastic_modulus_cm3
            capacity = frames.frame_capacity_kn_m(modulus_cm3, spacing_mm, span_m, stress_mpa)
            return plain(np.full(height_m.shape, capacity))
        if formula != "daley":
            raise InputError(unknown_name("formula", formula, ("daley", "kujala")))
        pressure_mpa = rules.mechanism_pressure_mpa(
            self._hinge_section,
            spacing_mm / 1000,
            span_m,
            height_m,
            stress_mpa,
            longitudinal=self.longitudinal,
            constants=rules.rule_constants(self.constants),
        )
        # A local load's mean over a longitudinal's span falls as the root of that length.
        falls = _is_local(load) and self.longitudinal
        share = math.sqrt(spacing_mm / 1000 / span_m) if falls else 1.0
        return plain(1000 * height_m * pressure_mpa / share)

    def frame_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load at midspan that leaves the frame with a permanent set, in kN/m.

        Parameters
        ----------
        permanent_set_mm : float or array
            The set that remains when the load is gone, in mm. The fit holds from 2 to 50.
        load_height_m : float or array
            The load's height, in m. The line load is the pressure times this height.
        load : {"local", "long"}
            A local load q is the mean over one spacing, and falls as q/√n over n spacings. A long
            one, such as compressive ice, is q all along, and leaves almost no reserve.

        Warns
        -----
        IcelibWarning
            Outside the range of the finite-element table.
        """
        _ = self.frame  # It refuses a panel that has none.
        return plain(
            self._arrays.frame_kn_m(
                *self._checked(permanent_set_mm, load_height_m), _is_local(load)
            )
        )

    def plate_capacity_kn_m(
        self,
        permanent_set_mm: ArrayLike = 25.0,
        load_height_m: ArrayLike = 0.075,
        load: Load = "local",
    ) -> Values:
        """The line load that leaves a dent, in kN/m, with the arguments of `frame_capacity_kn_m`.

        The depth is the whole dent: the plate's own set, with that of the frames under it.
        """
        return plain(
            self._arrays.dent_kn_m(*self._checked(permanent_set_mm, load_height_m), _is_local(load))
        )

    def with_lightest_profile(
        self,
        passes: Callable[[Self], bool],
        among: Sequence[Profile] | None = None,
        *,
        permanent_set_mm: float = 25.0,
        load_height_m: float = 0.075,
    ) -> Self | None:
        """The panel with the lightest profile that passes a test, or None if none does.

        Parameters
        ----------
        passes : callable
            Takes a panel. It is asked about ten times, so a stronger frame must not fail it.
        among : sequence of Profile, optional
            The profiles as built, lightest first. By default they are the standard ones whose
            webs do not buckle in this steel, by the rules' limit.
        permanent_set_mm, load_height_m : float
            The frame capacity by which one profile counts as stronger than another.
        """
        built = (
            _stable_profiles(self.yield_stress_mpa, self.frame_wear_mm)
            if among is None
            else tuple(among)
        )
        if not built:
            return None
        many = self.varied(self.plate_mm, rules.catalogue(built, self.frame_wear_mm))
        with collect_warnings():
            capacity = many.frame_kn_m(permanent_set_mm, load_height_m)
            stronger = np.flatnonzero(np.diff(np.maximum.accumulate(capacity), prepend=0) > 0)
            first = bisect_left(stronger, True, key=lambda i: passes(self.with_profile(built[i])))
        return self.with_profile(built[stronger[first]]) if first < len(stronger) else None

    @cached_property
    def _outside(self) -> list[str]:
        """Her sizes that lie outside the table, in words."""
        sizes = {
            "net plate": self.plate_mm,
            "frame spacing": self.frame_spacing_mm,
            "span": self.span_m,
            "yield stress": self.yield_stress_mpa,
            "ratio of spacing to plate": self.frame_spacing_mm / self.plate_mm,
            "ratio of span to spacing": 1000 * self.span_m / self.frame_spacing_mm,
        }
        if self.profile is not None:
            sizes["frame height"] = self.frame.height_mm
            sizes["ratio of web height to thickness"] = (
                self.frame.web_height_mm / self.frame.web_thickness_mm
            )
            sizes["web angle"] = self.details.web_angle_deg
        words = _beyond(sizes)
        return [*words, "a frame with a simple support"] if self.details.simple_support else words

    def _checked(self, set_mm: ArrayLike, height_m: ArrayLike) -> tuple[Values, Values]:
        sets = size("permanent_set_mm", set_mm, zero_allowed=True)
        heights = size("load_height_m", height_m)
        common_shape("permanent_set_mm and load_height_m", sets.shape, heights.shape)
        most = {"permanent set": sets.max(initial=0), "load height": heights.max(initial=0)}
        if outside := self._outside + _beyond(most):
            warn(
                f"The panel's capacity is extrapolated beyond its finite-element table, for "
                f"{listed(outside)}.",
                code="panel-outside-table",
            )
        return sets, heights


@lru_cache(maxsize=8)
def _stable_profiles(yield_stress_mpa: float, wear_mm: float) -> tuple[Profile, ...]:
    sizes = rules.catalogue(standard_profiles(), wear_mm)
    stable = sizes["tw"] >= sizes["hs"] * math.sqrt(yield_stress_mpa) / sizes["C"]
    return tuple(compress(standard_profiles(), stable.tolist()))


def _beyond(sizes: Mapping[str, float]) -> list[str]:
    found = []
    for name, value in sizes.items():
        low, high, unit = TABLE_RANGES[name]
        if not low <= value <= high:
            side = f"below {low:g}" if value < low else f"above {high:g}"
            found.append(f"a {name} of {value:,.4g}{unit} ({side})")
    return found


def _is_local(load: str) -> bool:
    if load not in ("local", "long"):
        raise InputError(unknown_name("load", load, ("local", "long")))
    return load == "local"
