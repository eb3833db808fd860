"""The figures that earlier releases led with. Their keys keep their values, and give no verdict.

They are Kujala's safety indices under a scaled Baltic load, and the speed by Popov's mechanics.
"""

import math
from dataclasses import dataclass, replace

from icelib.errors import InputError
from icelib.shell import (
    CLASS_ICE,
    KEMIRA_DISPLACEMENT_T,
    KEMIRA_POWER_KW,
    AreaCheck,
    CarriedLoad,
    Index,
    Scantlings,
    Ship,
    StiffenedPanel,
    YieldStress,
    carry_load,
    safe_speed,
)
from icelib.strength import hayward
from icelib.strength.finnish_swedish import Region
from icelib.studies import _shell
from icelib.studies.hull_scantlings.inputs import Inputs
from icelib.studies.shell_load import line_load

_KUJALA_TARGET = 2.0
# The level ice that each Finnish-Swedish class is meant for.
_BALTIC_ICE_M = {"IA Super": 1.0, "IA": 0.8, "IB": 0.6, "IC": 0.4}
_REGIONS: dict[str, Region] = {
    "bow": "bow",
    "bow intermediate": "bow",
    "midbody": "midbody",
    "stern": "stern",
}


@dataclass(frozen=True)
class AreaRisk:
    """A belt area's load over the measured one, its mean capacities, and their indices."""

    carried: CarriedLoad
    median_load_kn_m: float
    plate_capacity_kn_m: float
    frame_capacity_kn_m: float
    plate: Index
    frame: Index


def _three_hinges_kn_m(panel: StiffenedPanel, check: AreaCheck, height_m: float) -> float:
    """An oblique frame counts as the weaker of the two kinds."""
    # The load was measured over one spacing. Over a whole span it falls as the rule's c_a does.
    shares = {False: 1.0, True: min(max(math.sqrt(0.6 / panel.span_m), 0.35), 1)}
    ways = (False, True) if check.area.framing_angle_deg else (panel.longitudinal,)
    return min(
        float(replace(panel, longitudinal=along).three_hinge_kn_m(height_m, load="long"))
        / shares[along]
        for along in ways
    )


def region(ship: Ship, area: str) -> Region:
    """A stern for going astern counts as a bow."""
    return "bow" if area == "stern" and ship.goes_astern else _REGIONS[area]


def risks(inputs: Inputs, ship: Ship, hull: Scantlings) -> dict[str, AreaRisk]:
    """Each belt area under the measured bow load, scaled to this ship and to its region."""
    closest_mm = min(hull.areas[name].area.frame_spacing_mm for name in hull.belt)
    load = line_load(inputs, inputs.sea_area, closest_mm)
    usual = KEMIRA_DISPLACEMENT_T, KEMIRA_POWER_KW
    tonnes, power = (inputs.displacement_t, inputs.power_kw) if inputs.has_own_load else usual
    found = {}
    for name in hull.belt:
        check = hull.areas[name]
        panel = ship.panel_of(check, hull.ice_class)
        carried = carry_load(
            inputs.displacement_t,
            inputs.power_kw,
            region(ship, name),
            measured_displacement_t=inputs.measured_displacement_t or tonnes,
            measured_power_kw=inputs.measured_power_kw or power,
        )
        if inputs.load_height_m > panel.span_m:
            raise InputError(f"{ship.place(name)}: load_height_m exceeds span_m: give a lower load")
        mean_mpa = panel.yield_stress_mpa
        steel = YieldStress(mean_mpa, ship.steel.yield_cov * mean_mpa)
        chain = _shell.reliability(load, carried.factor, steel, inputs.model_factors)
        plate = hayward.Plate(
            panel.plate_mm, panel.frame_spacing_mm, panel.span_m, inputs.load_height_m
        )
        formula = hayward.strip_capacity_kn_m if panel.longitudinal else hayward.plate_capacity_kn_m
        plate_kn_m = float(formula(plate, inputs.permanent_set_mm, mean_mpa))
        frame_kn_m = _three_hinges_kn_m(panel, check, inputs.load_height_m)
        found[name] = AreaRisk(
            carried,
            carried.factor * load.median,
            plate_kn_m,
            frame_kn_m,
            chain.index(plate_kn_m / mean_mpa),
            chain.index(frame_kn_m / mean_mpa),
        )
    return found


def index_results(found: dict[str, AreaRisk]) -> dict[str, float | None]:
    """The indices of the belt's weakest plate and weakest frame."""
    plate = min((risk.plate for risk in found.values()), key=lambda index: index.predictive_beta)
    frame = min((risk.frame for risk in found.values()), key=lambda index: index.predictive_beta)
    return {
        "load_factor": found["bow"].carried.factor,
        **_shell.Member("plate", plate, _KUJALA_TARGET, "plate").results,
        **_shell.Member("frame", frame, _KUJALA_TARGET, "frame").results,
    }


def popov_knots(inputs: Inputs, ship: Ship, hull: Scantlings) -> float:
    """In the ice of her class, at the Polar Class's limit states."""
    ice = CLASS_ICE.get(hull.ice_class, CLASS_ICE["PC7"])
    limits = safe_speed(
        ship.with_values(ice_class=hull.ice_class),
        hull.areas["bow"],
        inputs.crushing_strength_mpa or ice.crushing_mpa,
        inputs.flexural_strength_mpa or ice.flexural_mpa,
    )
    thickness_m = inputs.ice_thickness_m or _BALTIC_ICE_M.get(hull.ice_class, ice.thickness_m)
    return limits._popov_knots(thickness_m, inputs.floe_diameter_m)
