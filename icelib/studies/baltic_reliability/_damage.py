"""The inputs as a stiffened panel and a bow, for the shared damage assessment."""

from contextlib import suppress
from dataclasses import replace

from icelib.errors import InputError, collect_warnings, warn
from icelib.loads import KEMIRA_BOW
from icelib.shell import Ship, StiffenedPanel, read_ship
from icelib.strength import Profile, standard_profiles
from icelib.strength.finnish_swedish import CORROSION_ADDITION_MM
from icelib.studies.baltic_reliability import _model
from icelib.studies.baltic_reliability.inputs import _PAPERS_PROFILE, Inputs
from icelib.studies.damage import Damage
from icelib.studies.damage_load import exposure_load


def assessed(inputs: Inputs) -> Damage:
    """Without a ship file, the ship has MT Kemira's bow and a corrosion addition of 2 mm."""
    area, profile = inputs.hull_area, inputs.profile or _profile_for_modulus(inputs)
    ship = _ship(inputs, profile)
    if ship is None:
        bow = replace(
            KEMIRA_BOW,
            displacement_t=inputs.displacement_t
            or inputs.measured_displacement_t
            or KEMIRA_BOW.displacement_t,
            power_kw=inputs.power_kw or inputs.measured_power_kw or KEMIRA_BOW.power_kw,
        )
        panel = StiffenedPanel(
            inputs.plate_thickness_mm,
            profile,
            inputs.frame_spacing_mm,
            inputs.span_m,
            inputs.yield_mean_mpa,
            wear_mm=CORROSION_ADDITION_MM,
        )
    else:
        bow = ship.bow_contact()
        panel = replace(ship.panel(area), yield_stress_mpa=inputs.yield_mean_mpa)
    return Damage.of(
        inputs,
        panel,
        exposure_load(inputs, bow, area, sea_area=inputs.sea_area),
        minimum=None if ship is None else _minimum(ship, area),
        ice_class=(ship and ship.ice_class) or "",
        area=area,
        yield_cov=inputs.yield_sd_mpa / inputs.yield_mean_mpa,
    )


def _ship(inputs: Inputs, profile: str) -> Ship | None:
    if inputs.ship_file is None:
        return None
    ship, area = read_ship(inputs.ship_file), inputs.hull_area
    return ship.with_values(
        area,
        displacement_t=inputs.displacement_t,
        power_kw=inputs.power_kw,
        frame_spacing_mm=inputs.frame_spacing_mm,
        span_m=inputs.span_m,
        plate_thickness_mm=inputs.plate_thickness_mm + ship.corrosion_addition_mm(area),
        profile=profile,
    )


def _minimum(ship: Ship, area: str) -> StiffenedPanel | None:
    """None if she has no class, or if her file lacks what its rule needs."""
    with suppress(InputError), collect_warnings():
        return ship.minimum_panel(area)
    return None


def _profile_for_modulus(inputs: Inputs) -> str:
    """The strongest bulb flat, or beyond those the strongest tee, within the given modulus."""

    def modulus_cm3(profile: Profile) -> float:
        section = profile.on_plate(inputs.frame_spacing_mm, inputs.plate_thickness_mm)
        return section.plastic_modulus_cm3

    given, profiles = inputs.plastic_modulus_cm3, list(standard_profiles("HP"))
    if given > (most := max(map(modulus_cm3, profiles))):
        profiles += [tee for tee in standard_profiles("T") if modulus_cm3(tee) > most]
    within = [profile for profile in profiles if modulus_cm3(profile) <= given]
    chosen = max(within, key=modulus_cm3) if within else min(profiles, key=modulus_cm3)
    message = (
        f"No profile is given, so the damage assessment takes {chosen.name}, with "
        f"{modulus_cm3(chosen):,.0f} cm³, for the plastic modulus of {given:,.0f} cm³."
    )
    if not inputs.changed("plastic_modulus_cm3"):
        named = _model.modulus_cm3(Inputs(profile=_PAPERS_PROFILE))
        message += (
            f" That modulus is inferred from the paper's formula. The profile that the paper "
            f"names, {_PAPERS_PROFILE}, has only {named:,.0f} cm³ on MT Kemira's plate."
        )
    warn(message, code="profile-assumed")
    return chosen.name
