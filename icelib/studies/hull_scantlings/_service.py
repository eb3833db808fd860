"""The belt in service: its damage, the safe speed, and the days on which she may sail."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values
from icelib.errors import InputError, collect_warnings, warn
from icelib.shell import (
    TARGET_PROBABILITY,
    Scantlings,
    Ship,
    StiffenedPanel,
    carry_load,
    safe_speed_knots,
)
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.studies import parse_record
from icelib.studies.damage import Damage
from icelib.studies.damage_load import exposure_load
from icelib.studies.hull_scantlings._indices import region
from icelib.studies.hull_scantlings.inputs import Inputs

# The same floes for every class, so that their safe speeds can be compared.
_FLOE_THICKNESS_M = 2.0
# Assumed, where the ship file has no speed in open water.
_FULL_SPEED_KNOTS = 20.0
_EXPOSURE = ("sea_area", "days_in_ice", "escorted", "ice_speed_knots")


def is_exposed(inputs: Inputs) -> bool:
    """Whether the exposure is hers. The default Baltic one says nothing of a polar ship."""
    typed = bool(inputs.changed(*_EXPOSURE)) or inputs.origins["sea_area"] == "user"
    given = inputs.voyage_file is not None or inputs.has_own_load or inputs.given_target is not None
    return typed or given or inputs.ice_class not in POLAR_CLASSES


def minimum_panel(ship: Ship, area: str, ice_class: str | None) -> StiffenedPanel | None:
    """None where the class's rule does not cover her framing."""
    try:
        with collect_warnings():
            return ship.minimum_panel(area, ice_class) if ice_class else None
    except InputError:
        return None


def damage(inputs: Inputs, ship: Ship, hull: Scantlings, area: str) -> Damage:
    """One belt area's assessment, as fitted or as sized."""
    part = region(ship, area)
    loaded = "bow" if area == "stern" and part == "bow" else area
    load = exposure_load(inputs, ship.bow_contact(), loaded, sea_area=inputs.sea_area)
    if inputs.has_own_load:
        # It was measured on a bow, and falls towards the stern as the design pressure does.
        size = inputs.displacement_t, inputs.power_kw
        load = load.scaled(carry_load(*size, part).factor / carry_load(*size).factor)
    return Damage.of(
        inputs,
        ship.panel_of(hull.areas[area], hull.ice_class),
        load,
        minimum=minimum_panel(ship, area, hull.ice_class) if area == "bow" else None,
        ice_class=hull.ice_class,
        area=area,
        yield_cov=ship.steel.yield_cov,
        judged=inputs.given_target is not None,
    )


@dataclass(frozen=True)
class Speed:
    """The safe speed among the inputs' floes, which is at most her full speed."""

    inputs: Inputs
    ship: Ship
    panel: StiffenedPanel

    @property
    def thickness_m(self) -> float:
        return self.inputs.ice_thickness_m or _FLOE_THICKNESS_M

    @property
    def leads(self) -> bool:
        """Whether it belongs on the first screen. A Baltic ship meets no old floes unless asked."""
        return self.inputs.ice_class in POLAR_CLASSES or self.inputs.ice_thickness_m is not None

    @property
    def full_knots(self) -> float:
        drive = self.ship.propulsion
        return (drive and drive.open_water_speed_knots) or _FULL_SPEED_KNOTS

    @property
    def knots(self) -> float:
        return float(self.among(self.thickness_m, self.inputs.floe_diameter_m))

    def among(self, thickness_m: ArrayLike, diameter_m: ArrayLike) -> Values:
        inputs = self.inputs
        with collect_warnings():
            knots = safe_speed_knots(
                self.ship,
                thickness_m,
                diameter_m,
                panel=self.panel,
                crushing_mpa=inputs.crushing_strength_mpa,
                flexural_mpa=inputs.flexural_strength_mpa,
                permanent_set_mm=inputs.permanent_set_mm,
                target_probability=inputs.given_target or TARGET_PROBABILITY,
            )
        return np.minimum(knots, self.full_knots)


def speed(inputs: Inputs, ship: Ship, hull: Scantlings) -> Speed | None:
    """None, with a warning, where the bow's angles are not known."""
    try:
        bow = ship.bow()
    except InputError as error:
        warn(f"The safe speed is not given ({error}).")
        return None
    if bow is None:
        warn("The safe speed is not given: the ship file has no waterline and no bow angles.")
        return None
    found = Speed(inputs, ship, ship.panel_of(hull.areas["bow"], hull.ice_class))
    if bow.form != "icebreaking" and found.leads:
        warn(f"The safe speed may be too high for a {bow.form} bow, on which the ice may not bend.")
    return found


def sailing_days(inputs: Inputs) -> dict[str, float]:
    """By class, the days of the voyage's season on which POLARIS lets her leave."""
    if inputs.voyage_file is None:
        return {}
    path = Path(inputs.voyage_file).expanduser()
    record = parse_record((path / "results.json" if path.is_dir() else path).read_bytes())
    stored = record["results"].get("sailing_days_by_class")
    try:
        pairs = [item.split(":") for item in stored.split(";")] if stored else []
        return {name.strip(): float(days) for name, days in pairs}
    except (AttributeError, ValueError):
        raise InputError(
            "voyage_file: its sailing_days_by_class was edited: run it again"
        ) from None
