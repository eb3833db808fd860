"""The Polar Classes' factors and tables, and the patch and the bow that their loads take."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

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
    """The factors of a Polar Class.

    Attributes
    ----------
    crushing, flexural, patch : float
        CF_C, CF_F and CF_D.
    displacement_kt : float
        CF_DIS, the displacement in kilotonnes above which the load grows linearly.
    vertical : tuple of float, optional
        CF_CV, CF_QV and CF_PV for a vertical bow, in the classes that allow one.
    """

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
    """A design load, on a patch that is F/Q wide and Q/P high.

    Parameters
    ----------
    force_mn : float
        The force F, in MN.
    line_load_mn_m : float
        The line load Q, in MN/m.
    pressure_mpa : float
        The mean pressure P, in MPa.
    """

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
    """A bow by its angles. The rule takes the middles of four equal parts of its waterline.

    Parameters
    ----------
    stations : tuple of float
        Distances aft of the stem, over the length, from 0 to 0.5.
    waterline_angles_deg : tuple of float
        The angle α between waterline and centreline at each station, in degrees.
    normal_frame_angles_deg : tuple of float
        The angle β' of the shell from the vertical, square to the waterline, in degrees.
    form : {"icebreaking", "vertical", "bulbous"}
        The last two are for PC6 and PC7.
    vertical_constants : tuple of float
        For a vertical bow: the angle that divides α, and the exponents in F, Q and P. They are not
        checked against IACS UR I2.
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


def class_factors(ice_class: str) -> PolarClass:
    if ice_class not in POLAR_CLASSES:
        raise InputError(unknown_name("Polar Class", ice_class, POLAR_CLASSES))
    return POLAR_CLASSES[ice_class]


def takes_bow_load(ice_class: str, area: HullArea) -> bool:
    """Whether an area takes the bow's load.

    Parameters
    ----------
    ice_class : str
        "PC1" to "PC7".
    area : str
        A hull area, such as "bow intermediate" or "midbody lower".

    Returns
    -------
    bool
        True for the bow, and in PC6 and PC7 also for the bow-intermediate ice belt.
    """
    return area == "bow" or (area == "bow intermediate" and ice_class in ("PC6", "PC7"))


def _column(ice_class: str, area: HullArea) -> int:
    class_factors(ice_class)
    if area not in _AREA_FACTORS:
        raise InputError(unknown_name("hull area", area, _AREA_FACTORS))
    return list(POLAR_CLASSES).index(ice_class)


def area_factor(ice_class: str, area: HullArea) -> float:
    """The hull area factor AF, for ships other than icebreakers and those with azimuth drives.

    Parameters
    ----------
    ice_class : str
        "PC1" to "PC7".
    area : str
        A hull area, such as "bow intermediate" or "midbody lower".

    Returns
    -------
    float
        The factor on the design pressure. An area that needs no strengthening is refused.
    """
    column = _column(ice_class, area)
    factor = _AREA_FACTORS[area][column]
    if factor is None:
        raise InputError(f"{ice_class} needs no strengthening at hull_area {area}: choose another")
    return factor


def corrosion_addition_mm(ice_class: str, area: HullArea, *, protected: bool) -> float:
    """The shell's corrosion and abrasion addition. Its table is not checked against IACS UR I2.

    Parameters
    ----------
    ice_class : str
        "PC1" to "PC7".
    area : str
        A hull area, such as "bow intermediate" or "midbody lower".
    protected : bool
        Whether the shell has effective protection, such as an ice coating.

    Returns
    -------
    float
        The addition t_s, in mm.
    """
    # The classes share columns: PC1 to PC3, PC4 and PC5, PC6 and PC7.
    group = (0, 0, 0, 1, 1, 2, 2)[_column(ice_class, area)]
    if area in ("bow", "bow intermediate"):
        coated, bare = (3.5, 2.5, 2.0), (7.0, 5.0, 4.0)
    elif area in ("bow intermediate lower", "midbody", "stern"):
        coated, bare = (2.5, 2.0, 2.0), (5.0, 4.0, 3.0)
    else:
        coated, bare = (2.0, 2.0, 2.0), (4.0, 3.0, 2.5)
    return (coated if protected else bare)[group]
