"""The result keys of hull_scantlings."""

from typing import get_args

from icelib.errors import collect_warnings
from icelib.shell import Member, Scantlings
from icelib.strength.polar_class import HullArea
from icelib.studies.hull_scantlings import _design, _indices
from icelib.studies.hull_scantlings._hull import next_class
from icelib.studies.hull_scantlings._steps import HullSteps

Placed = tuple[str, Member]
Results = dict[str, object]
_AREA_KEYS = (
    "required_thickness_mm",
    "thickness_mm",
    "profile",
    "required_modulus_cm3",
    "modulus_cm3",
    "utilisation",
)


def called(area: str, member: Member) -> str:
    return member.name if member.name in ("stem", "blunt bow") else f"{area} {member.name}"


def shell_members(hull: Scantlings) -> list[Placed]:
    """Plates and profiles, the most used first. A sized one counts if it fails, or if all are."""
    every = [(n, m) for n, a in hull.areas.items() for m in a.members if m.demands[0].strength]
    judged = [(name, member) for name, member in every if member.judged]
    return sorted(judged or every, key=lambda placed: -(placed[1].governing.utilisation or 0))


def _area_results(hull: Scantlings, members: list[Placed]) -> Results:
    """An area has a utilisation only if it counts in that of the hull."""
    counted = {name for name, _ in members}
    results: Results = {}
    for name in get_args(HullArea):
        values: tuple[object, ...] = (None,) * len(_AREA_KEYS)
        if area := hull.areas.get(name):
            plate, modulus = (member.demands[0] for member in area.members[:2])
            values = (plate.required, area.plate_mm, area.profile.name, modulus.required)
            values += (modulus.fitted, area.worst.utilisation if name in counted else None)
        prefix = name.replace(" ", "_")
        results |= {f"{prefix}_{key}": v for key, v in zip(_AREA_KEYS, values, strict=True)}
    return results


def _optimum_results(study: HullSteps) -> Results:
    best = study.optimum
    bow = best and best.best["bow"]
    return {
        "optimised_steel_mass_t": best and best.belt_mass_t,
        "optimised_cost_musd": best and best.belt_cost_musd,
        "optimised_bow_framing": bow and bow.framing,
        "optimised_bow_spacing_mm": bow and bow.frame_spacing_mm,
        "optimised_bow_yield_stress_mpa": bow and bow.yield_stress_mpa,
        "optimised_bow_thickness_mm": bow and bow.plate_thickness_mm,
        "optimised_bow_profile": bow and bow.profile,
    }


def results(study: HullSteps) -> Results:
    """Those that a slider can follow."""
    hull, members = study.hull, shell_members(study.hull)
    (area, worst), (mass, higher) = members[0], study.least_masses_t
    girder = [demand.required for demand in hull.girder.demands] if hull.girder else [None] * 3
    with collect_warnings():
        damage = study.damage.results
    return {
        "ice_class": hull.ice_class,
        "utilisation": worst.governing.utilisation,
        "utilisation_rounded_up": worst.governing.utilisation_rounded_up,
        "governing": f"{called(area, worst)}, {worst.governing.name}",
        "failing_members": sum(member.passed is False for _, member in hull.members()),
        "steel_mass_t": mass,
        "fitted_steel_mass_t": hull.belt_mass_t,
        "next_class": next_class(hull.ice_class),
        "next_class_steel_mass_t": higher,
        "required_power_kw": hull.power.demands[0].required if hull.power else None,
        "required_girder_modulus_m3": girder[0],
        "girder_shear_force_mn": girder[1],
        "girder_bending_moment_mnm": girder[2],
        "safe_speed_knots": study.speed and study.speed.knots,
        **damage,
        **_optimum_results(study),
        **_area_results(hull, members),
    }


def slow_results(study: HullSteps) -> Results:
    """The costs, the next class, and the figures that earlier releases led with."""
    inputs, hull, impact, step = study.inputs, study.hull, study.class_impact, study.next_class_cost
    following = study.least_ship(next_class(hull.ice_class))
    with collect_warnings():
        speed, cost_musd = study.speed, _design.belt_cost_musd(study.bill)
        popov = speed and min(_indices.popov_knots(inputs, study.ship, hull), speed.full_knots)
    return {
        "fitted_cost_musd": cost_musd,
        "next_class_added_mass_t": None if step is None else step.added_mass_t.iloc[-1],
        "next_class_added_cost_musd": None if step is None else step.added_cost_musd.iloc[-1],
        **{f"next_class_{key}": value for key, value in following.items()},
        "sailing_days": study.sailing_days.get(hull.ice_class),
        "bow_force_mn": impact and hull.areas["bow"].load["F"],
        "impact_force_mn": impact and impact["F"],
        "popov_force_mn": impact and impact["Fp"],
        "popov_speed_knots": popov,
        **_indices.index_results(study.risks),
    }
