"""The steps from a ship file to her check, her damage and her best belt, joined once."""

from dataclasses import replace

import pandas as pd

from icelib._words import listed
from icelib.errors import InputError, collect_warnings, warn
from icelib.shell import (
    CLASS_ICE,
    Bill,
    Optimum,
    Scantlings,
    Service,
    Ship,
    class_impact,
    hull_bill,
    optimise,
)
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.strength.rules import Sheet
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.hull_scantlings import _design, _hull, _indices, _service
from icelib.studies.hull_scantlings._design_inputs import LAYOUT_LIMITS, SIZE_LIMITS
from icelib.studies.hull_scantlings.inputs import Inputs
from icelib.studies.steps import StudyAnalysis, step, table

_MANY_REPAIRS = 0.25


class HullSteps(DamageTables, StudyAnalysis[Inputs]):
    """What the first screen is made from."""

    @step
    def described(self) -> Ship:
        """The ship at the frame spacings of her file."""
        ship = _hull.described(self.inputs)
        if self.inputs.ship_file is None:
            warn(
                "This is the example ship, whose form and structure are invented: give a ship file."
            )
        if not 0.2 <= ship.particulars.block_coefficient <= 1:
            warn("This displacement does not fit the ship's length, beam and draught.")
        return ship

    @step
    def ship(self) -> Ship:
        return _hull.spaced(self.described, self.inputs.frame_spacing_mm)

    @step
    def hull(self) -> Scantlings:
        inputs, ship = self.inputs, self.ship
        hull = _hull.checked(ship, inputs)
        if hull.ice_class not in POLAR_CLASSES:
            inputs.warn_unused("only the Polar Classes have a rule for it", "azimuthing")
            if not any(area.stringer or area.web_frame for area in ship.areas.values()):
                warn("The ship file lists no stringer or web frame, so none is checked.")
            if inputs.astern_in_ice and hull.power:
                warn("The rule's engine power is for going ahead: astern, it takes a model test.")
            if inputs.icebreaker:
                warn("The Finnish-Swedish rules are for merchant ships: an icebreaker needs more.")
        elif any(area.stringer or area.web_frame for area in ship.areas.values()):
            warn(
                "The Polar Class has no formula for the strength of stringers and web frames, "
                "which takes a direct analysis. Only their stability is checked."
            )
        return hull

    @step
    def unforeseen_bow(self) -> bool:
        """Whether the bow is vertical or bulbous, in a class that has a load for neither."""
        rules = POLAR_CLASSES.get(self.inputs.ice_class)
        bow = self.ship.bow() if rules and rules.vertical is None else None
        if bow is None or bow.form == "icebreaking":
            return False
        warn(
            f"{self.inputs.ice_class} has no rule for a {bow.form} bow. It is loaded here as an "
            "icebreaking one, which may be too little, and no pass is given."
        )
        return True

    @step
    def mends(self) -> dict[tuple[str, str], str]:
        return _hull.mends(self.ship, self.hull, self.inputs)

    def _least_mass_t(self, ice_class: str | None) -> float | None:
        try:
            return (
                _hull.least_mass_t(self.ship, ice_class, _hull.kind(self.inputs))
                if ice_class
                else None
            )
        except InputError:  # another class's rule may not cover this framing
            return None

    @step
    def least_masses_t(self) -> tuple[float | None, float | None]:
        """The lightest belt for this class, and for the next."""
        own = self.hull.ice_class
        return self._least_mass_t(own), self._least_mass_t(_hull.next_class(own))

    @property
    def exposed(self) -> bool:
        """Whether the exposure is hers, and so belongs on the first screen."""
        return _service.is_exposed(self.inputs)

    @step
    def damage(self) -> Damage:
        """The shared assessment of the bow."""
        if self.inputs.has_own_load or self.inputs.voyage_file:
            self.inputs.warn_unused("your own load or the voyage replaces it", "sea_area")
        return _service.damage(self.inputs, self.ship, self.hull, "bow")

    @step
    def damage_by_area(self) -> dict[str, Damage]:
        """That of each belt area. Only bows were measured, so the others' loads are assumed."""
        found = {"bow": self.damage}
        with collect_warnings():
            for name in list(self.hull.belt)[1:]:
                found[name] = _service.damage(self.inputs, self.ship, self.hull, name)
        if self.inputs.given_target is not None or self.inputs.optimise == "cost":
            warn(
                "Loads were measured on bows only. The midbody and the stern are assumed to take a "
                "share of the bow's load, and compressive ice is left out.",
                code="area-load-assumed",
            )
        return found

    @step
    def service(self) -> Service | None:
        if not self.exposed:
            return None
        areas = {name: damage.found for name, damage in self.damage_by_area.items()}
        return Service(areas, self.inputs.service_years, self.inputs.given_target is not None)

    @step
    def speed(self) -> _service.Speed | None:
        return _service.speed(self.inputs, self.ship, self.hull)

    @step
    def bill(self) -> list[Bill]:
        """The mass and the cost of her parts, as fitted or sized."""
        service = self.service
        with collect_warnings():
            return hull_bill(self.ship, self.hull, _design.prices(self.inputs), service)

    @step
    def optimum(self) -> Optimum | None:
        inputs = self.inputs
        if inputs.optimise is None:
            inputs.warn_unused("optimise is not set", *LAYOUT_LIMITS, *SIZE_LIMITS)
            return None
        if not self.exposed:
            warn("The cost leaves out repairs. Give a voyage or a sea area to include them.")
        limits, prices = _design.limits(inputs), _design.prices(inputs)
        service = self.service
        with collect_warnings():
            best = optimise(
                self.ship,
                inputs.optimise,
                inputs.ice_class,
                limits=limits,
                prices=prices,
                service=service,
            )
        repairs_usd = sum(bill.cost.repairs_usd for bill in self.bill)
        share = repairs_usd / 1e6 / _design.belt_cost_musd(self.bill)
        if share > _MANY_REPAIRS:
            warn(
                f"Expected repairs are {share:.0%} of the cost of the belt as fitted or sized. "
                "They count every frame space as loaded independently, which overstates them. Set "
                "repair_price_usd_per_t to 0 to see the design without them."
            )
        turned = [
            name
            for name, area in self.hull.areas.items()
            if best.best[name].framing not in (area.area.framing, "oblique")
        ]
        if turned:
            warn(
                f"The best design turns the frames of the {listed(turned)}. Their supports must "
                "then be arranged anew, and the cost of that is not included."
            )
        short = [f"{name} {m.name}" for name, m in best.hull.members() if m.passed is False]
        if short:
            short = [words.removeprefix("whole ship ") for words in short]
            warn(f"The best design still falls short of the class in the {listed(short)}.")
        return best

    @table
    def next_class_cost(self) -> pd.DataFrame | None:
        """The cheapest hull of her class on her own framing, and what the next class adds."""
        return _design.class_step(self.inputs, self.ship)

    @step
    def sailing_days(self) -> dict[str, float]:
        return _service.sailing_days(self.inputs)

    def least_ship(self, ice_class: str | None) -> dict[str, float | None]:
        """What the minimum ship of a class can expect in her ice, and among the same floes."""
        panel = _service.minimum_panel(self.ship, "bow", ice_class)
        with collect_warnings():
            found = self.damage.found.of(panel) if panel else None
            return {
                "dent_probability": found.dent_probability if found else None,
                "frame_set_probability": found.frame_set_probability if found else None,
                "safe_speed_knots": replace(self.speed, panel=panel).knots
                if panel and self.speed
                else None,
                "sailing_days": self.sailing_days.get(ice_class or ""),
            }

    @step
    def risks(self) -> dict[str, _indices.AreaRisk]:
        """Kujala's safety indices, as earlier releases gave them."""
        with collect_warnings():
            return _indices.risks(self.inputs, self.ship, self.hull)

    @step
    def class_impact(self) -> Sheet | None:
        """The impact at the Polar Class's own speed and ice, which gives its bow force."""
        if self.hull.ice_class not in CLASS_ICE:
            return None
        return class_impact(self.ship.with_values(ice_class=self.hull.ice_class))
