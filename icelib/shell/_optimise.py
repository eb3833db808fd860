"""The lightest or the cheapest shell that meets a class, within the limits of a yard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from icelib._numbers import check_sizes
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.shell._areas import PLATE_STEP_MM, AreaCheck, plate_size_mm, rechecked
from icelib.shell._design import AreaDesign, Field, Service, Stock, framing_of
from icelib.shell._prices import Prices
from icelib.shell._scantlings import Scantlings, scantle
from icelib.shell._search import Floor, Objective, Search, best_designs
from icelib.shell._ship import Ship
from icelib.shell._ship_parts import Area
from icelib.shell._ship_writer import filled_in, grade_name
from icelib.strength import Profile, rules, standard_profiles

_USUAL_SPACINGS_MM = tuple(float(spacing) for spacing in range(300, 801, 50))
_USUAL_STEELS_MPA = (235.0, 315.0, 355.0)


@dataclass(frozen=True)
class YardLimits:
    """What a yard can build.

    Parameters
    ----------
    spacings_mm : sequence of float, optional
        The frame spacings. By default they are 300 to 800 mm in steps of 50, and the area's own.
    steels_mpa : sequence of float, optional
        The specified yield stresses. By default they are 235, 315 and 355 MPa, and the area's own.
    framings : sequence of str, optional
        "transverse", "longitudinal", or "own" for the area's. By default all are tried.
    profiles : sequence of Profile, optional
        The profiles in stock, as built. By default they are `standard_profiles()`.
    thinnest_plate_mm, thickest_plate_mm : float
        The plates as built, which come in steps of 0.5 mm.
    highest_frame_mm : float
        The greatest height of a frame.
    own_layout : bool
        Whether each area keeps its own spacing, steel and framing, in place of the first three.
    """

    spacings_mm: Sequence[float] | None = None
    steels_mpa: Sequence[float] | None = None
    framings: Sequence[str] | None = None
    profiles: Sequence[Profile] | None = None
    thinnest_plate_mm: float = 4.0
    thickest_plate_mm: float = 100.0
    highest_frame_mm: float = 4000.0
    own_layout: bool = False

    def __post_init__(self) -> None:
        check_sizes(
            spacings_mm=self.spacings_mm or 1,
            steels_mpa=self.steels_mpa or 1,
            thinnest_plate_mm=self.thinnest_plate_mm,
            thickest_plate_mm=self.thickest_plate_mm,
            highest_frame_mm=self.highest_frame_mm,
        )
        known = ("transverse", "longitudinal", "own")
        if unknown := [name for name in self.framings or () if name not in known]:
            raise InputError(unknown_name("framing", unknown[0], known))


@dataclass(frozen=True)
class Optimum:
    """The best design of a hull.

    Attributes
    ----------
    ship : Ship
        The ship with every size filled in.
    hull : Scantlings
        Her check against the class.
    best : dict of str to AreaDesign
        The design of each area.
    passing : dict of str to list of AreaDesign
        For each area, one design that passes for each spacing, framing and steel that has one. It
        is a good design for that layout, but only the best of them all is searched to the end.
    """

    ship: Ship
    hull: Scantlings
    best: dict[str, AreaDesign]
    passing: dict[str, list[AreaDesign]]

    @property
    def belt_mass_t(self) -> float:
        """The plate and frames of the ice belt, in tonnes."""
        return self.hull.belt_mass_t

    @property
    def belt_cost_musd(self) -> float:
        """Their life-cycle cost, in million US dollars."""
        belt = self.hull.belt.items()
        return sum(self.best[name].cost.total_usd * part.shell_m2 for name, part in belt) / 1e6


def _layouts(ship: Ship, ice_class: str, own: AreaCheck, limits: YardLimits) -> Iterator[AreaCheck]:
    """The area's check at each spacing, framing and steel that its rule covers."""
    area = own.area
    if limits.own_layout:
        limits = YardLimits([area.frame_spacing_mm], [area.yield_stress_mpa or 0], ["own"])
    spacings = limits.spacings_mm or sorted({*_USUAL_SPACINGS_MM, area.frame_spacing_mm})
    steels = limits.steels_mpa or sorted({*_USUAL_STEELS_MPA, area.yield_stress_mpa or 0})
    asked = limits.framings or ("own", "transverse", "longitudinal")
    framings = dict.fromkeys(framing_of(area) if name == "own" else name for name in asked)
    bare = {
        "plate_thickness_mm": None,
        "profile": own.profile.name,
        "stringer": None,
        "web_frame": None,
    }
    for framing, spacing, steel in product(framings, spacings, steels):
        values = {"frame_spacing_mm": float(spacing), "yield_stress_mpa": float(steel)}
        turned = {"framing": framing, "framing_angle_deg": None}
        if framing == "longitudinal" and area.web_frame:
            turned["span_m"] = area.web_frame.spacing_m
        layout = area.model_copy(
            update=bare | values | ({} if framing == framing_of(area) else turned)
        )
        if spacing / 1000 <= layout.span_m:
            try:
                yield rechecked(ship, ice_class, own, layout)
            except InputError:  # the rules for longitudinals end at a certain spacing
                continue


def optimise(
    ship: Ship,
    objective: Objective = "cost",
    ice_class: str | None = None,
    *,
    limits: YardLimits | None = None,
    prices: Prices | None = None,
    service: Service | None = None,
) -> Optimum:
    """The plate and frames of least mass or least life-cycle cost, for every strengthened area.

    Parameters
    ----------
    ship : Ship
        Her spans, supports and extents are kept, and her fitted sizes are set aside.
    objective : {"mass", "cost"}
        What is minimised.
    ice_class : str, optional
        The class to meet. By default it is her own.
    limits : YardLimits, optional
        The spacings, framings, steels, plates and profiles among which to choose.
    prices : Prices, optional
        By default the assumed ones.
    service : Service, optional
        The load on the belt. Without it there are no repairs, and the class alone is met.

    Returns
    -------
    Optimum

    Raises
    ------
    InputError
        If no design within the limits passes in some area.

    Notes
    -----
    The search is exact: it gives what trying every combination would give. Each area is searched
    by itself. Stringers, web frames and the stem are then sized by the rule, and are not part of
    the objective. Frames that are turned to longitudinals span between the web frames where those
    are listed, and otherwise a change of direction keeps the span.

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> from icelib.shell import read_ship
    >>> ship = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
    >>> limits = YardLimits(spacings_mm=(400, 600), steels_mpa=(355,))
    >>> optimise(ship, "mass", limits=limits).best["bow"].frame_spacing_mm
    400.0
    """
    if objective not in ("mass", "cost"):
        raise InputError(unknown_name("objective", objective, ("mass", "cost")))
    limits, prices = limits or YardLimits(), prices or Prices()
    offered = standard_profiles() if limits.profiles is None else limits.profiles
    profiles = [profile for profile in offered if profile.height_mm <= limits.highest_frame_mm]
    if not profiles:
        raise InputError("no profile is within the yard's limits: allow a higher frame")
    hull = scantle(ship, ice_class)
    stock = Stock(profiles, hull.areas["bow"].frame.addition_mm)
    best, passing = {}, {}
    areas = {str(name): area for name, area in ship.areas.items()}
    with collect_warnings():
        for name, own in hull.areas.items():
            searches = []
            floors: dict[float, Floor] = {}
            for check in _layouts(ship, hull.ice_class, own, limits):
                thinnest_mm = plate_size_mm(max(check.plate_mm, limits.thinnest_plate_mm))
                plates_mm = np.arange(thinnest_mm, limits.thickest_plate_mm + 1e-6, PLATE_STEP_MM)
                field = Field(
                    ship, hull.ice_class, check, stock, prices, service, hull.belt.get(name)
                )
                searches.append(Search(field, plates_mm, objective, floors))
            found = best_designs(searches)
            if not found:
                aim = " and the target" if service and service.must_meet_target else ""
                raise InputError(
                    f"no design of the {name} within the yard's limits meets {hull.ice_class}"
                    f"{aim}: allow a closer spacing, stronger steel, thicker plate or higher frames"
                )
            winner = min(found, key=lambda search: search.value(found[search]))
            best[name], passing[name] = found[winner], list(found.values())
            areas[name] = _built(winner.field, best[name], own)
        bare = ship.model_copy(update={"areas": areas, "ice_class": hull.ice_class})
        built = filled_in(bare, resized=True)
        return Optimum(built, scantle(built), best, passing)


def _built(field: Field, design: AreaDesign, own: AreaCheck) -> Area:
    rank = field.grade_ranks(np.array(design.plate_thickness_mm)).item()
    graded = own.area.grade or rank
    return field.check.area.model_copy(
        update={
            "plate_thickness_mm": design.plate_thickness_mm,
            "profile": design.profile,
            "grade": grade_name(rules.GRADES[rank], design.yield_stress_mpa) if graded else None,
            "stringer": own.area.stringer,
            "web_frame": own.area.web_frame,
        }
    )
