"""The shared damage assessment for a study that describes a bow by inputs of its own."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from icelib._words import roughly
from icelib.loads import BowContact, IceTable
from icelib.resources import shipped
from icelib.shell import Ship, StiffenedPanel, read_ship
from icelib.studies._bow_inputs import BowDamageInputs
from icelib.studies.damage import Damage
from icelib.studies.damage_load import exposure_load


@dataclass(frozen=True)
class AssessedBow:
    """The bow of the ship file, with what the user typed in place of its values.

    Without a ship file the study's inputs describe her, and the example ship fills the gaps.
    The last three fields name the study's inputs for the net plate, the span and the life.
    """

    inputs: BowDamageInputs
    plate_input: str
    span_input: str
    years_input: str

    def given(self, *names: str) -> dict[str, Any]:
        """Those of the named inputs that take the place of the ship's own values."""
        inputs = self.inputs
        typed = [n for n in names if not inputs.ship_file or inputs.sources.get(n) == "user"]
        return {name: getattr(inputs, name) for name in typed}

    @cached_property
    def ship(self) -> Ship:
        example = shipped("data", "ships", "pc5_research_ship.yaml")
        ship = read_ship(self.inputs.ship_file or example)
        values = self.given("displacement_t", "framing", "frame_spacing_mm")
        if "framing" in values:
            values["framing_angle_deg"] = None
        if self.given(self.span_input):
            values["span_m"] = getattr(self.inputs, self.span_input)
        if self.inputs.profile:
            values["profile"] = self.inputs.profile
        return ship.with_values("bow", **values)

    @cached_property
    def panel(self) -> StiffenedPanel:
        inputs, panel = self.inputs, self.ship.panel("bow")
        if self.given(self.plate_input):
            panel = replace(panel, plate_mm=getattr(inputs, self.plate_input))
        if steel := self.given("yield_mean_mpa"):
            panel = replace(panel, yield_stress_mpa=steel["yield_mean_mpa"])
        if inputs.corrosion_addition_mm is not None:
            panel = replace(panel, wear_mm=inputs.corrosion_addition_mm)
        return panel

    @property
    def in_own_ice(self) -> bool:
        """Whether the study's own ice is assessed, and not a voyage's or a sea area's."""
        return self.inputs.voyage_file is None and self.inputs.sea_area is None

    def damage(
        self,
        contact: BowContact,
        own_ice: tuple[IceTable, str],
        own_factor: float = 1.0,
        own_doubt: str = "",
    ) -> Damage:
        """The assessment. The last three arguments count only in the study's own ice."""
        inputs, ship = self.inputs, self.ship
        load = exposure_load(
            inputs, contact, sea_area=inputs.sea_area, own_ice=own_ice, years_input=self.years_input
        )
        if self.in_own_ice:
            load = load.scaled(own_factor)
            of_sea_area = "days_in_ice", "escorted", "ice_speed_knots"
            inputs.warn_unused("no sea area is chosen", *of_sea_area)
        elif inputs.voyage_file:
            inputs.warn_unused("the voyage gives her ice", "sea_area")
        classed = bool(inputs.ship_file and ship.ice_class)
        yield_cov = ship.steel.yield_cov
        if steel := self.given("yield_sd_mpa"):
            yield_cov = steel["yield_sd_mpa"] / self.panel.yield_stress_mpa
        return Damage.of(
            inputs,
            self.panel,
            load,
            minimum=ship.minimum_panel("bow") if classed else None,
            ice_class=str(ship.ice_class) if classed else "",
            yield_cov=yield_cov,
            withheld=own_doubt if self.in_own_ice else "",
        )


def dent_sentence(damage: Damage) -> str:
    """The exposure and the probability of a dent, in one short sentence."""
    probability = roughly(damage.results["dent_probability"])
    return (
        f"With {damage.found.load.text}, the estimated probability of a "
        f"{damage.found.permanent_set_mm:g} mm dent in the bow is {probability}."
    )
