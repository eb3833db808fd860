"""One hull area's design: its mass, its cost, and its probabilities of damage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Array, Mask, Values
from icelib.constants import STEEL_DENSITY_T_M3
from icelib.shell._areas import BELT, AreaCheck, Member
from icelib.shell._assess import Assessment, Limit
from icelib.shell._panel import StiffenedPanel
from icelib.shell._prices import Cost, Prices
from icelib.shell._scantlings import Scantlings, Stretch
from icelib.shell._shell_load import Capacity
from icelib.shell._ship import Ship
from icelib.shell._ship_parts import Area
from icelib.strength import Profile, rules
from icelib.strength.polar_class import POLAR_CLASSES

Indices = NDArray[np.intp]
LIMITS: tuple[Limit, Limit] = ("dent", "frame_set")


@dataclass(frozen=True)
class Service:
    """The ice in which a design serves, for its repairs and for a safety target.

    Parameters
    ----------
    areas : mapping of str to Assessment
        For each belt area, `assess` of any panel under that area's load. It gives the load, the
        permanent set, the model factors and the target probability.
    years : float
        The life over which the load acts.
    must_meet_target : bool
        Whether a design must meet that target as well as the class.
    """

    areas: Mapping[str, Assessment]
    years: float = 25.0
    must_meet_target: bool = False


class AreaDesign(NamedTuple):
    """One area's plate and frames, as built, with the mass and the cost of a square metre.

    Attributes
    ----------
    framing : str
        "transverse", "longitudinal" or "oblique".
    frame_spacing_mm, span_m, yield_stress_mpa, plate_thickness_mm, profile
        As in a ship file.
    plate_kg_m2, frames_kg_m2 : float
        The masses.
    cost : Cost
        In US dollars for each m².
    """

    framing: str
    frame_spacing_mm: float
    span_m: float
    yield_stress_mpa: float
    plate_thickness_mm: float
    profile: str
    plate_kg_m2: float
    frames_kg_m2: float
    cost: Cost

    @property
    def mass_kg_m2(self) -> float:
        """The mass of plate and frames."""
        return self.plate_kg_m2 + self.frames_kg_m2


def framing_of(area: Area) -> str:
    return "oblique" if area.framing_angle_deg else area.framing


def joints(profile: Profile) -> int:
    """A built profile has a joint at its flange too."""
    return 2 if profile.kind in ("T", "L") else 1


class Stock:
    """Profiles as arrays: their masses, their joints and their net sizes."""

    def __init__(self, profiles: Sequence[Profile], addition_mm: float) -> None:
        self.profiles = profiles
        self.mass_kg_m = np.array([profile.mass_kg_m for profile in profiles])
        self.joints = np.array([joints(profile) for profile in profiles])
        by_mass = np.argsort(self.mass_kg_m, kind="stable")
        # For each count of joints. One of them is the cheapest, at any prices.
        self.lightest = by_mass[np.unique(self.joints[by_mass], return_index=True)[1]]
        self.sizes = rules.catalogue(profiles, addition_mm)

    def sizes_at(self, chosen: Indices) -> dict[str, Array]:
        return {symbol: values[chosen] for symbol, values in self.sizes.items()}


@dataclass(frozen=True)
class Field:
    """An area at one spacing, framing and steel. Plates and profiles are arrays of one shape."""

    ship: Ship
    ice_class: str
    check: AreaCheck
    stock: Stock
    prices: Prices
    service: Service | None
    belt: Stretch | None

    @property
    def exposed(self) -> Assessment | None:
        """The assessment of the area, if it is in the belt and meets any ice."""
        found = self.service.areas.get(self.check.name) if self.service and self.belt else None
        return found if found and len(found.load.names) else None

    def grade_ranks(self, plates_mm: Array) -> Indices:
        """The toughness of her own grade, or that which the class asks of each plate."""
        grade = self.check.area.grade
        own = np.full(plates_mm.shape, rules.grade_rank(grade) if grade else 0)
        if self.ice_class not in POLAR_CLASSES or self.check.name not in BELT:
            return own
        material = int(self.check.member("steel").working[0].result)
        return np.maximum(own, rules.required_grade(self.ice_class, material, plates_mm))

    def masses_kg_m2(self, plates_mm: Array, chosen: Indices) -> tuple[Array, Array]:
        frames = 1000 * self.stock.mass_kg_m[chosen] / self.check.area.frame_spacing_mm
        return plates_mm * STEEL_DENSITY_T_M3, frames

    def building(self, plates_mm: Array, chosen: Indices) -> Cost:
        area = self.check.area
        plate, frames = self.masses_kg_m2(plates_mm, chosen)
        joints_m = 1000 * self.stock.joints[chosen] / area.frame_spacing_mm
        ranks = self.grade_ranks(plates_mm)
        return self.prices.building(plate + frames, joints_m, area.yield_stress_mpa or 0, ranks)

    def meets_class(self, plates_mm: Array, chosen: Indices) -> Mask:
        net_mm = plates_mm - self.check.sheet["tc"]
        return self.check.frame.meets(self.stock.sizes_at(chosen) | {"tpn": net_mm})

    @cached_property
    def panel(self) -> StiffenedPanel:
        return self.ship.panel_of(self.check, self.ice_class)

    def capacity(self, plates_mm: Array, chosen: Indices | None, limit: Limit) -> Capacity:
        """For each pair, a capacity at every height. Without profiles, the frames are rigid."""
        assert self.exposed is not None
        sizes = None if chosen is None else self.stock.sizes_at(chosen[:, None])
        many = self.panel.varied(plates_mm[:, None] - self.panel.wear_mm, sizes)
        method = many.dent_kn_m if limit == "dent" else many.frame_kn_m
        return partial(method, self.exposed.permanent_set_mm)

    def probability(self, plates_mm: Array, chosen: Indices, limit: Limit) -> Array:
        """For each pair, as `assess` gives it."""
        assert self.exposed is not None
        capacity = self.capacity(plates_mm, chosen, limit)
        factors, weights = self.exposed.load_factors
        counts = self.exposed.load.exceedances(self.panel, lambda b: capacity(b)[:, None], factors)
        return np.asarray(-np.expm1(-counts.sum(axis=-1)) @ weights)

    def repairs_usd_m2(
        self, plates_mm: Array, chosen: Indices, dent: Values, bent: Values
    ) -> Array:
        """From the two probabilities. A dent renews the plate, and a frame's set the frames too."""
        assert self.service is not None and self.belt is not None
        space_m2 = self.check.area.frame_spacing_mm / 1000 * self.belt.height_m
        masses = np.array(self.masses_kg_m2(plates_mm, chosen))
        probabilities = np.array(np.broadcast_arrays(dent, bent))
        each = self.prices.repairs_usd_m2(masses, probabilities, space_m2, self.service.years)
        return np.sum(each, axis=0)

    def design(self, plate_mm: float, profile: int) -> AreaDesign:
        area, plates, chosen = self.check.area, np.array([plate_mm]), np.array([profile])
        cost = self.building(plates, chosen)._replace(repairs_usd=np.zeros(1))
        if self.exposed:
            dent, bent = (self.probability(plates, chosen, limit) for limit in LIMITS)
            cost = cost._replace(repairs_usd=self.repairs_usd_m2(plates, chosen, dent, bent))
        plate_kg_m2, frames_kg_m2 = self.masses_kg_m2(plates, chosen)
        return AreaDesign(
            framing_of(area),
            area.frame_spacing_mm,
            area.span_m,
            area.yield_stress_mpa or 0,
            float(plate_mm),
            self.stock.profiles[profile].name,
            plate_kg_m2.item(),
            frames_kg_m2.item(),
            Cost(*(part.item() for part in cost)),
        )


class Bill(NamedTuple):
    """The mass and the cost of one part of a hull.

    Attributes
    ----------
    area : str
        The hull area.
    part : str
        "ice belt" or "below the belt" for plate and frames, or "stringers" or "web frames".
    mass_t : float
        In tonnes, on both sides.
    cost : Cost
        In US dollars.
    """

    area: str
    part: str
    mass_t: float
    cost: Cost


def _girder_length_m(member: Member, area: Area, belt: Stretch) -> float:
    sides_m = belt.shell_m2 / belt.height_m
    if member.name == "web frame" and area.web_frame:
        return sides_m / area.web_frame.spacing_m * area.web_frame.span_m
    return sides_m


def hull_bill(
    ship: Ship, hull: Scantlings, prices: Prices | None = None, service: Service | None = None
) -> list[Bill]:
    """The mass and the life-cycle cost of every strengthened part whose extent is known.

    Parameters
    ----------
    ship : Ship
        The ship.
    hull : Scantlings
        Her check, from `scantle`. What is not fitted counts at the size that the rule gives it.
    prices : Prices, optional
        By default the assumed ones.
    service : Service, optional
        Without it, repairs are left out.

    Returns
    -------
    list of Bill
        The belt; the sides below it, down to the keel; a bottom area whose `shell_area_m2` is
        stated; and the belt's listed stringers and web frames.
    """
    prices, bills = prices or Prices(), []
    for name, check in hull.areas.items():
        belt, area = hull.belt.get(name), check.area
        stock = Stock([check.profile], check.frame.addition_mm)
        field = Field(ship, hull.ice_class, check, stock, prices, service, belt)
        design = field.design(check.plate_mm, 0)
        if belt:
            cost = Cost(*(belt.shell_m2 * part for part in design.cost))
            bills.append(Bill(name, "ice belt", belt.shell_m2 * design.mass_kg_m2 / 1000, cost))
        if below_m2 := hull.below_m2.get(name):
            cost = Cost(*(below_m2 * part for part in design.cost._replace(repairs_usd=0.0)))
            bills.append(Bill(name, "below the belt", below_m2 * design.mass_kg_m2 / 1000, cost))
        rank = field.grade_ranks(np.array(check.plate_mm)).item()
        for member in check.members[2:]:
            if belt and member.profile:
                length_m = _girder_length_m(member, area, belt)
                mass_kg, joints_m = (
                    length_m * member.profile.mass_kg_m,
                    length_m * joints(member.profile),
                )
                cost = prices.building(mass_kg, joints_m, design.yield_stress_mpa, rank)
                bills.append(Bill(name, f"{member.name}s", mass_kg / 1000, cost))
    return bills
