"""The voyage's models beside what was measured on two ships, and beside the rule's sample ships."""

from dataclasses import replace
from functools import cache

import numpy as np

from icelib._numbers import Array
from icelib.constants import DAY_S, KNOT_M_S
from icelib.errors import collect_warnings
from icelib.loads import KEMIRA_BOW, IceTable, bow_hits, sea_area_ice
from icelib.loads.level_ice import riska_speed_m_s
from icelib.loads.route import encounters, route_load
from icelib.navigation import Ice
from icelib.resources import shipped
from icelib.shell import (
    KEMIRA_DISPLACEMENT_T,
    KEMIRA_POWER_KW,
    Ship,
    SimulatedLoad,
    channel_speed_knots,
    read_ship,
    sea_area_load,
)
from icelib.studies.checks import Check
from icelib.tables import published_table

__all__ = ["checks"]

_AGULHAS = (
    "The peaks are from some six days of the summer of 2013-14, and the ice is that of her log of "
    "spring 2019, all taken as broken. The model is calibrated on those peaks."
)
_KEMIRA_DAYS = 980
# A case, its measured line load and the modelled one, in kN/m.
_Row = tuple[str, float, float]


def _example(name: str) -> Ship:
    return read_ship(shipped("data", "ships", f"{name}.yaml"))


def _agulhas() -> tuple[Array, Array, dict[str, float]]:
    """The thicknesses and the km of her log, and her greatest measured peaks by case."""
    log = published_table("agulhas_2019_ice_km")
    peaks = published_table("oamen2019_table_4_2").query("kind == 'measured'")
    case = "S.A. Agulhas II, 2019 voyage against her greatest peak in {} m"
    cases = {case.format(p.ice_thickness_m): p.max_peak_kn_m for p in peaks.itertuples()}
    return log.thickness_m.to_numpy(), log.distance_km.to_numpy(), cases


def _simulated_kn_m(
    ship: Ship, ice_type: str, thickness_m: Array, km: Array, strength_cov: float = 0.2
) -> float:
    """The median largest load in this much first-year ice, by the simulator's model."""
    met = encounters(Ice.measured(np.full(len(km), 10.0), thickness_m), floes_per_km=0)
    peaks = route_load(
        ship.in_level_ice(), met, km[None], 1, ice_type, 0.4, ridge_strength_cov=strength_cov
    )
    return SimulatedLoad(peaks, ship.panel("bow"), "").largest_kn_m(400)


@cache
def _simulated() -> tuple[_Row, ...]:
    """Kujala gives neither Kemira's ice nor her hull, so the example's breaks unbroken ice."""
    example = _example("pc5_research_ship")
    kemira = example.with_values(displacement_t=KEMIRA_DISPLACEMENT_T, power_kw=KEMIRA_POWER_KW)
    measured, rows = sea_area_load("Bay of Bothnia", _KEMIRA_DAYS).median, []
    with collect_warnings():
        for thickness_m, strength_cov in ((0.3, 0.2), (0.5, 0.2), (0.7, 0.2), (0.5, 0.59)):
            speed_m_s = max(float(riska_speed_m_s(kemira.in_level_ice(), thickness_m)), KNOT_M_S)
            ice = np.array([thickness_m]), np.array([_KEMIRA_DAYS * DAY_S * speed_m_s / 1000])
            case = f"MT Kemira, median of a life in {thickness_m:g} m, strength COV {strength_cov}"
            rows.append((case, measured, _simulated_kn_m(kemira, "baltic", *ice, strength_cov)))
        thicknesses_m, km, peaks = _agulhas()
        modelled = _simulated_kn_m(example, "antarctic_summer", thicknesses_m, km)
    return (*rows, *((case, peak, modelled) for case, peak in peaks.items()))


def _calibrated_agulhas() -> list[_Row]:
    thickness_m, km, peaks = _agulhas()
    ice = IceTable(thickness_m, km, ice_type="antarctic_summer")
    modelled = bow_hits(ice, _example("pc5_research_ship").bow_contact(), 400).largest_kn_m()
    return [(case, peak, modelled) for case, peak in peaks.items()]


def _calibrated() -> tuple[_Row, ...]:
    area = "Bay of Bothnia"
    modelled = bow_hits(sea_area_ice(area, _KEMIRA_DAYS), KEMIRA_BOW, 350).largest_kn_m()
    case = f"MT Kemira, median of a life in the {area}, to which that area's ice is fitted"
    return ((case, sea_area_load(area, _KEMIRA_DAYS).median, modelled), *_calibrated_agulhas())


def checks() -> list[Check]:
    """The rule's sample ship in her channel, and a real voyage's load beside measured peaks."""
    tanker = _example("ia_super_tanker")
    channels = [
        Check(
            "Traficom (2021), Annex I",
            f"Sample ship's speed in the channel of {ice_class}, with the required {power_kw:,} kW",
            5.0,
            channel_speed_knots(
                replace(tanker.in_level_ice(), power_kw=power_kw), ice_class, tanker.hull_form
            ),
            "knots",
            no_evidence="The rule states no thrust curve, and her open-water speed is assumed.",
        )
        for ice_class, power_kw in (("IA Super", 7840), ("IA", 4941), ("IB", 3478), ("IC", 2253))
    ]
    return channels + [
        Check("Oamen (2019), Table 4.2", case, peak, modelled, "kN/m", no_evidence=_AGULHAS)
        for case, peak, modelled in _calibrated_agulhas()
    ]
