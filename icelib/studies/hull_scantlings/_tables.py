"""The tables of hull_scantlings."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from icelib._numbers import rounded_up
from icelib.errors import InputError
from icelib.shell import Member, Scantlings, Ship, verdict
from icelib.strength import Demand, rule_constants, rules
from icelib.strength.rules import CONSTANTS, Line, mark
from icelib.studies.damage import Damage
from icelib.studies.hull_scantlings import _hull
from icelib.studies.hull_scantlings._indices import AreaRisk
from icelib.studies.hull_scantlings._service import Speed


def areas(hull: Scantlings) -> pd.DataFrame:
    rows = []
    for name, area in hull.areas.items():
        plate, frame = area.members[:2]
        rows.append(
            {
                "area": name.capitalize(),
                "required_plate_mm": rounded_up(plate.demands[0].required),
                "plate_mm": area.plate_mm,
                "required_modulus_cm3": rounded_up(frame.demands[0].required, 0),
                "modulus_cm3": np.floor(frame.demands[0].fitted or 0),
                "profile": frame.size,
                "utilisation": area.worst.utilisation_rounded_up,
                "verdict": area.verdict,
                "mark": area.mark,
            }
        )
    return pd.DataFrame(rows)


def _demand_row(area: str, member: Member, demand: Demand, mend: str) -> dict[str, object]:
    return {
        "area": area.capitalize(),
        "member": member.name.capitalize(),
        "size": member.size,
        "quantity": demand.name,
        "required": demand.required_text,
        "fitted": member.size or "–" if demand.unit == "grade" else demand.fitted_text,
        "unit": "" if demand.unit == "grade" else demand.unit,
        "utilisation": demand.utilisation_rounded_up,
        "verdict": verdict(demand.passed, member.chosen),
        "would_pass": mend if demand is member.governing else "",
        "mark": demand.mark,
        "rests_on": "; ".join(sorted(doubt[1:] for doubt in demand.doubts)),
    }


def members(hull: Scantlings, mends: Mapping[tuple[str, str], str]) -> pd.DataFrame:
    return pd.DataFrame(
        _demand_row(name, member, demand, mends.get((name, member.name), ""))
        for name, member in hull.members()
        for demand in member.demands
    )


def profiles(hull: Scantlings) -> pd.DataFrame:
    """Each frame's exact properties on one spacing of plate: as built, and less the additions."""
    rows = []
    for name, area in hull.areas.items():
        gross = area.profile.on_plate(area.area.frame_spacing_mm, area.plate_mm)
        net = area.profile.net().on_plate(area.area.frame_spacing_mm, area.net_plate_mm)
        rows.append(
            {
                "area": name.capitalize(),
                "profile": area.profile.name,
                "gross_elastic_cm3": gross.elastic_modulus_cm3,
                "net_elastic_cm3": net.elastic_modulus_cm3,
                "gross_plastic_cm3": gross.plastic_modulus_cm3,
                "net_plastic_cm3": net.plastic_modulus_cm3,
            }
        )
    return pd.DataFrame(rows)


def belt(hull: Scantlings) -> pd.DataFrame:
    rows = []
    for name, part in hull.belt.items():
        area = hull.areas[name]
        rows.append(
            {
                "area": name.capitalize(),
                "from_stem_m": part.start_m,
                "to_m": part.end_m,
                "height_m": part.height_m,
                "shell_m2": part.shell_m2,
                "plate_mm": area.plate_mm,
                "frame_area_cm2": area.profile.area_cm2,
                "spacing_mm": area.area.frame_spacing_mm,
                "mass_t": area.mass_kg_m2 * part.shell_m2 / 1000,
            }
        )
    return pd.DataFrame(rows)


def masses(
    ship: Ship, classes: Iterable[str], spacings_mm: Iterable[float], kind: str | None
) -> pd.DataFrame:
    """The lightest belt by class and spacing, where the rule and the profiles reach."""
    rows = []
    ships = {spacing: _hull.spaced(ship, float(spacing)) for spacing in spacings_mm}
    for ice_class in classes:
        for spacing, spaced in ships.items():
            try:
                mass = _hull.least_mass_t(spaced, ice_class, kind)
            except InputError:
                continue
            rows += [] if mass is None else [(ice_class, spacing, mass)]
    return pd.DataFrame(rows, columns=["ice_class", "frame_spacing_mm", "steel_mass_t"])


def indices(risks: Mapping[str, AreaRisk]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": name.capitalize(),
            "assumed_load_factor": risk.carried.factor,
            "median_largest_load_kn_m": risk.median_load_kn_m,
            "plate_capacity_kn_m": risk.plate_capacity_kn_m,
            "plate_index": risk.plate.predictive_beta,
            "frame_capacity_kn_m": risk.frame_capacity_kn_m,
            "frame_index": risk.frame.predictive_beta,
        }
        for name, risk in risks.items()
    )


def belt_damage(areas: Mapping[str, Damage]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": name.capitalize(),
            "shell_load_kn_m": damage.found.shell_load_kn_m,
            "dent_probability": damage.found.dent_probability,
            "frame_set_probability": damage.found.frame_set_probability,
        }
        for name, damage in areas.items()
    )


def speeds(speed: Speed, floe_diameter_m: float) -> pd.DataFrame:
    thickness = np.linspace(0.2, 2, 46) * speed.thickness_m
    floes = np.array(sorted({20.0, 50.0, 100.0, 1000.0, floe_diameter_m}))
    knots = speed.among(thickness, floes[:, None])
    return pd.DataFrame(
        {
            "floe_diameter_m": floes.repeat(thickness.size),
            "ice_thickness_m": np.tile(thickness, floes.size),
            "safe_speed_knots": knots.ravel(),
        }
    )


def girder_loads(girder: Member, length_m: float) -> pd.DataFrame:
    force, moment = (demand.required for demand in girder.demands[1:])
    shares = np.array([0, 0.2, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1])
    return pd.DataFrame(
        {
            "from_aft_m": shares * length_m,
            "bending_moment_mnm": moment * np.interp(shares, *rules.MOMENT_SHARES),
            "positive_shear_mn": force * np.interp(shares, *rules.POSITIVE_SHEAR_SHARES),
            "negative_shear_mn": force * np.interp(shares, *rules.NEGATIVE_SHEAR_SHARES),
        }
    )


def working(parts: Iterable[tuple[str, str, Iterable[Line]]]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "area": area.capitalize(),
            "member": member.capitalize(),
            "quantity": line.what,
            "symbol": line.symbol,
            "formula": line.formula,
            "values_put_in": line.values_put_in,
            "result": float(line.result),
            "unit": line.unit,
            "mark": mark(line.doubts),
        }
        for area, member, lines in parts
        for line in lines
    )


def constants(ship: Ship) -> pd.DataFrame:
    values = rule_constants(ship.constants)
    return pd.DataFrame(
        {
            "constant": name,
            "value": values[name],
            "origin": "user" if name in ship.constants else "not checked",
            "belongs_to": constant.subject,
            "meaning": constant.meaning,
        }
        for name, constant in CONSTANTS.items()
    )
