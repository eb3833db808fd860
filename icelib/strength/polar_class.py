"""The design ice load of the Polar Classes, and the tables that go with it (IACS UR I2).

After second-hand extracts of Rev. 4 and 5, not the requirement's own text. What is called
unverified was found in no source at all, and can be replaced. A design aid, not a class approval.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from icelib._numbers import check_sizes, size
from icelib.errors import InputError, unknown_name

BowForm = Literal["icebreaking", "vertical", "bulbous"]
HullArea = Literal[
    "bow",
    "bow intermediate",
    "bow intermediate lower",
    "bow intermediate bottom",
    "midbody",
    "midbody lower",
    "midbody bottom",
    "stern",
    "stern lower",
    "stern bottom",
]


@dataclass(frozen=True)
class PolarClass:
    """Class factors CF_C, CF_F, CF_D and CF_DIS; and CF_CV, CF_QV, CF_PV for a vertical bow."""

    crushing: float
    flexural: float
    patch: float
    displacement_kt: float
    vertical: tuple[float, float, float] | None = None


POLAR_CLASSES = {
    "PC1": PolarClass(17.69, 68.60, 2.01, 250),
    "PC2": PolarClass(9.89, 46.80, 1.75, 210),
    "PC3": PolarClass(6.06, 21.17, 1.53, 180),
    "PC4": PolarClass(4.50, 13.48, 1.42, 130),
    "PC5": PolarClass(3.10, 9.00, 1.31, 70),
    "PC6": PolarClass(2.40, 5.49, 1.17, 40, (3.43, 2.82, 0.65)),
    "PC7": PolarClass(1.80, 4.06, 1.11, 22, (2.60, 2.33, 0.65)),
}

# PC1 to PC7, from a single extract. None: no strengthening is required.
_AREA_FACTORS: dict[str, tuple[float | None, ...]] = {
    "bow": (1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00),
    "bow intermediate": (0.90, 0.85, 0.85, 0.80, 0.80, 1.00, 1.00),
    "bow intermediate lower": (0.70, 0.65, 0.65, 0.60, 0.55, 0.55, 0.50),
    "bow intermediate bottom": (0.55, 0.50, 0.45, 0.40, 0.35, 0.30, 0.25),
    "midbody": (0.70, 0.65, 0.55, 0.55, 0.50, 0.45, 0.45),
    "midbody lower": (0.50, 0.45, 0.40, 0.35, 0.30, 0.25, 0.25),
    "midbody bottom": (0.30, 0.30, 0.25, None, None, None, None),
    "stern": (0.75, 0.70, 0.65, 0.60, 0.50, 0.40, 0.35),
    "stern lower": (0.45, 0.40, 0.35, 0.30, 0.25, 0.25, 0.25),
    "stern bottom": (0.35, 0.30, 0.30, 0.25, 0.15, None, None),
}


@dataclass(frozen=True)
class Patch:
    """A design load: force F, line load Q and pressure P, on a patch F/Q wide and Q/P high."""

    force_mn: float
    line_load_mn_m: float
    pressure_mpa: float

    @property
    def width_m(self) -> float:
        return self.force_mn / self.line_load_mn_m

    @property
    def height_m(self) -> float:
        return self.line_load_mn_m / self.pressure_mpa


@dataclass(frozen=True)
class Bow:
    """A bow by its angles α and β' at stations x/L, aft of the stem (unverified).

    The rule takes the middles of four equal parts of the bow's waterline. The constants of a
    vertical bow are unverified: the angle that divides α, and the exponents in F, Q and P.
    """

    stations: tuple[float, ...]
    waterline_angles_deg: tuple[float, ...]
    normal_frame_angles_deg: tuple[float, ...]
    form: BowForm = "icebreaking"
    vertical_constants: tuple[float, ...] = (30.0, 0.47, 0.22, 0.56)

    def __post_init__(self) -> None:
        if self.form not in get_args(BowForm):
            raise InputError(unknown_name("bow form", self.form, get_args(BowForm)))
        counts = {len(self.waterline_angles_deg), len(self.normal_frame_angles_deg)}
        if not self.stations or counts != {len(self.stations)}:
            raise InputError(
                "bow_stations, waterline_angles_deg and normal_frame_angles_deg need one value "
                "for each station"
            )
        _within("bow_stations", self.stations, 0, 0.5)
        _within("waterline_angles_deg", self.waterline_angles_deg, 1, 90)
        _within("normal_frame_angles_deg", self.normal_frame_angles_deg, 0, 90)
        if len(self.vertical_constants) != 4:
            raise InputError("vertical_bow_constants needs an angle and three exponents")
        _within("the angle in vertical_bow_constants", self.vertical_constants[:1], 1, 90)
        _within("the exponents in vertical_bow_constants", self.vertical_constants[1:], 0, 1)
        _, foremost_deg = min(zip(self.stations, self.normal_frame_angles_deg, strict=True))
        if self.form == "icebreaking" and foremost_deg <= 10:
            raise InputError(
                "normal_frame_angles_deg must exceed 10 at the foremost station of an icebreaking "
                "bow: otherwise set bow_form to vertical"
            )


def _within(name: str, values: Iterable[float], low: float, high: float) -> None:
    if not all(low <= value <= high for value in values):
        raise InputError(f"{name} must lie between {low:g} and {high:g}")


def _class_factors(ice_class: str) -> PolarClass:
    if ice_class not in POLAR_CLASSES:
        raise InputError(unknown_name("Polar Class", ice_class, POLAR_CLASSES))
    return POLAR_CLASSES[ice_class]


def _displacement_kt(displacement_t: float, floor_t: float) -> float:
    check_sizes(displacement_t=displacement_t)
    return max(displacement_t, float(size("min_displacement_t", floor_t, zero_allowed=True))) / 1000


def _crushing_patch(factors: PolarClass, force_mn: float, aspect: float) -> Patch:
    return Patch(
        force_mn,
        force_mn**0.61 * factors.patch / aspect**0.35,
        force_mn**0.22 * factors.patch**2 * aspect**0.3,
    )


def _largest(patches: Iterable[Patch]) -> Patch:
    loads = [(p.force_mn, p.line_load_mn_m, p.pressure_mpa) for p in patches]
    return Patch(*map(max, zip(*loads, strict=True)))


def station_loads(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> list[Patch]:
    """F, Q and P at each bow station. The floor on the displacement D is unverified.

    On an icebreaking bow F = fa CF_C D^0.64, where fa is the least of the crushing term
    (0.097 - 0.68 (x/L - 0.15)²) α / sqrt(β'), the flexural limit, and 0.6.
    """
    factors = _class_factors(ice_class)
    displacement = _displacement_kt(displacement_t, min_displacement_t)
    if bow.form != "icebreaking":
        if factors.vertical is None:
            raise InputError(f"bow_form {bow.form} is for PC6 and PC7 only, not {ice_class}")
        cv, qv, pv = factors.vertical
        angle, f_power, q_power, p_power = bow.vertical_constants
        forces = [alpha / angle * cv * displacement**f_power for alpha in bow.waterline_angles_deg]
        return [Patch(force, force**q_power * qv, force**p_power * pv) for force in forces]
    full_force = factors.crushing * displacement**0.64
    patches = []
    for x, alpha, normal in zip(
        bow.stations, bow.waterline_angles_deg, bow.normal_frame_angles_deg, strict=True
    ):
        sine = math.sin(math.radians(normal))
        shape = 0.6
        if sine > 0:
            crushing = (0.097 - 0.68 * (x - 0.15) ** 2) * alpha / math.sqrt(normal)
            shape = min(shape, crushing, 1.2 * factors.flexural / (sine * full_force))
        patches.append(_crushing_patch(factors, shape * full_force, max(7.46 * sine, 1.3)))
    return patches


def bow_load(
    ice_class: str, displacement_t: float, bow: Bow, min_displacement_t: float = 5000.0
) -> Patch:
    """The largest F, the largest Q and the largest P, which may lie at different stations.

    A bulb takes at least the load of an icebreaking bow with fa = 0.6 and an aspect ratio of 1.3.
    """
    patches = station_loads(ice_class, displacement_t, bow, min_displacement_t)
    if bow.form == "bulbous":
        factors = _class_factors(ice_class)
        full_force = factors.crushing * _displacement_kt(displacement_t, min_displacement_t) ** 0.64
        patches.append(_crushing_patch(factors, 0.6 * full_force, 1.3))
    return _largest(patches)


def hull_load(ice_class: str, displacement_t: float, min_displacement_t: float = 10000.0) -> Patch:
    """Away from the bow: F = 0.36 CF_C DF and Q = 0.639 F^0.61 CF_D, 3.6 times as wide as high.

    The floor on the displacement is unverified.
    """
    factors = _class_factors(ice_class)
    displacement = _displacement_kt(displacement_t, min_displacement_t)
    knee = min(displacement, factors.displacement_kt)
    force = 0.36 * factors.crushing * (knee**0.64 + 0.10 * (displacement - knee))
    line_load = 0.639 * force**0.61 * factors.patch
    return Patch(force, line_load, 3.6 * line_load**2 / force)


def takes_bow_load(ice_class: str, area: HullArea) -> bool:
    """For PC6 and PC7 the bow's load also acts on the bow-intermediate ice belt."""
    return area == "bow" or (area == "bow intermediate" and ice_class in ("PC6", "PC7"))


def _column(ice_class: str, area: HullArea) -> int:
    _class_factors(ice_class)
    if area not in _AREA_FACTORS:
        raise InputError(unknown_name("hull area", area, _AREA_FACTORS))
    return list(POLAR_CLASSES).index(ice_class)


def area_factor(ice_class: str, area: HullArea) -> float:
    """The hull area factor AF, for ships other than icebreakers and those with azimuth drives."""
    column = _column(ice_class, area)
    factor = _AREA_FACTORS[area][column]
    if factor is None:
        raise InputError(f"{ice_class} needs no strengthening at hull_area {area}: choose another")
    return factor


def corrosion_addition_mm(ice_class: str, area: HullArea, *, protected: bool) -> float:
    """The shell's corrosion and abrasion addition t_s. The whole table is unverified."""
    # The classes share columns: PC1 to PC3, PC4 and PC5, PC6 and PC7.
    group = (0, 0, 0, 1, 1, 2, 2)[_column(ice_class, area)]
    if area in ("bow", "bow intermediate"):
        coated, bare = (3.5, 2.5, 2.0), (7.0, 5.0, 4.0)
    elif area in ("bow intermediate lower", "midbody", "stern"):
        coated, bare = (2.5, 2.0, 2.0), (5.0, 4.0, 3.0)
    else:
        coated, bare = (2.0, 2.0, 2.0), (4.0, 3.0, 2.5)
    return (coated if protected else bare)[group]
