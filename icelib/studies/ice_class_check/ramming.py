"""Brown's (1993) pressure of Arctic rams, as the load on one plate field over a ship's life."""

from functools import lru_cache

from icelib.errors import InputError, collect_warnings, warn
from icelib.loads.local_pressure import PressureArea, annual_maximum
from icelib.strength.plating import loaded_area_m2
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.shell_load import YEARS, LifetimeLoad, lifetime_load

_WIDEST_SPACING_MM = 800.0


def ramming_load(inputs: Inputs) -> LifetimeLoad:
    """The largest pressure in MPa on Brown's panel of 1.5 s², or on the field if that is less."""
    why = "rams are a pressure, counted by rams_per_year and service_years"
    inputs.warn_unused(why, "days_in_ice", "load_height_m")
    spacing_mm = inputs.frame_spacing_mm
    area_m2 = min(float(loaded_area_m2(spacing_mm)), spacing_mm / 1000 * inputs.span_m)
    annual = annual_maximum(area_m2, inputs.rams_per_year)
    if annual.hits_per_year * inputs.service_years < 5:
        raise InputError(
            "fewer than five rams in the life would hit this plate, too few for a Gumbel "
            "maximum: raise rams_per_year or service_years"
        )
    uncapped = PressureArea(cap_mpa=None).alpha_mpa(area_m2) / annual.alpha_mpa
    if uncapped >= 1.01:
        warn(
            f"The index rests on Brown's {annual.alpha_mpa:g} MPa cap on the slope of the pressure "
            f"tail. Without the cap, the pressure on this plate would be {uncapped - 1:.0%} higher."
        )
    if spacing_mm > _WIDEST_SPACING_MM:
        warn(
            f"Brown covers spacings up to {_WIDEST_SPACING_MM:g} mm. The pressure is spread over "
            "the whole panel, and a more concentrated load on this wide plate is not checked."
        )
    return _largest(area_m2, inputs.rams_per_year, inputs.service_years)


@lru_cache(maxsize=16)
def _largest(area_m2: float, rams_per_year: float, years: float) -> LifetimeLoad:
    with collect_warnings():
        annual = annual_maximum(area_m2, rams_per_year).gumbel
    name = f"{rams_per_year:,.10g} Arctic rams a year"
    return lifetime_load(name, annual, years, years, YEARS, "MPa")
