"""The steps from a class's rule thickness to the safety index that it gives."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from icelib import shell
from icelib._numbers import rounded_up
from icelib.errors import InputError, collect_warnings, warn
from icelib.shell import LifetimeLoad, Safety, YieldStress
from icelib.strength import hayward
from icelib.strength.polar_class import station_loads, takes_bow_load
from icelib.studies import _shell
from icelib.studies.ice_class_check import rules
from icelib.studies.ice_class_check.inputs import ARCTIC_RAMS, Inputs
from icelib.studies.ice_class_check.rules import POLAR_RULES, Requirement
from icelib.studies.shell_load import _is_carried, line_load

# Assumed: the rams were measured on ships well under this size.
_LARGE_SHIP_T = 20_000.0
_WEB_REASONS = {"buckling": "against buckling", "shell": "for its shell", "shear": "for shear"}


@dataclass(frozen=True)
class Comparison:
    """The classes whose rules cover this plate field, and why each of the others does not.

    `cautions` names the classes whose plate lies outside the range of the capacity formulas.
    """

    table: pd.DataFrame
    left_out: dict[str, str]
    cautions: tuple[str, ...]


@dataclass(frozen=True)
class Needed:
    """The net thickness that reaches the target index, by FORM and by the exact integral."""

    form_mm: float
    exact_mm: float

    @property
    def net_mm(self) -> float:
        """The thickness that satisfies both methods."""
        return max(self.form_mm, self.exact_mm)


def _on_polar_bow(inputs: Inputs) -> bool:
    return inputs.ice_class.startswith("PC") and takes_bow_load(inputs.ice_class, inputs.hull_area)


def under_rams(inputs: Inputs) -> bool:
    return inputs.load_model == ARCTIC_RAMS and not inputs.has_own_load


def rule_shell(inputs: Inputs) -> Requirement:
    """The chosen class's scantlings, with a warning for each default that may not be hers."""
    rule = rules.requirement(inputs, inputs.ice_class)
    _warn_of_unused(inputs, rule)
    if rule.rules != POLAR_RULES:
        return rule
    on_bow = _on_polar_bow(inputs)
    used_angles = ["waterline_angles_deg"]
    used_angles += ["normal_frame_angles_deg"] if inputs.bow_form == "icebreaking" else []
    if on_bow and len(inputs.changed(*used_angles)) < len(used_angles):
        warn(
            "The Polar Class bow load depends on the hull's angles, and not all of them are yours: "
            "the defaults are of an invented bow. Give your bow's stations and angles, or a ship "
            "file with her hull form."
        )
    floor = "min_bow_displacement_t" if on_bow else "min_hull_displacement_t"
    if inputs.displacement_t < getattr(inputs, floor):
        warn(
            f"The displacement is raised to {getattr(inputs, floor):,.0f} t, the rule's least. "
            f"That limit is not checked against IACS UR I2, and {floor} sets it."
        )
    if inputs.sources.get("area_factor") == "ship file":
        warn(
            f"The hull area factor of {inputs.area_factor:g} follows from the ship file. Unless "
            "the file states it, it is from a table that is not checked against IACS UR I2."
        )
    return rule


def _warn_of_unused(inputs: Inputs, rule: Requirement) -> None:
    bow = ("bow_form", "vertical_bow_constants", "min_bow_displacement_t")
    transverse = inputs.framing == "transverse" and inputs.framing_angle_deg is None
    if rule.rules != POLAR_RULES:
        unused = [*bow, "min_hull_displacement_t", "limit_patch_height", "effective_protection"]
        unused += ["stringers", "longitudinal_end_factor" if transverse else "end_factor"]
    else:
        unused = ["end_factor", "longitudinal_end_factor"]
        unused += [] if _is_carried(inputs) and not under_rams(inputs) else ["power_kw"]
        unused += ["min_hull_displacement_t"] if _on_polar_bow(inputs) else bow
        unused += ["vertical_bow_constants"] if inputs.bow_form == "icebreaking" else []
        unused += [] if inputs.corrosion_addition_mm is None else ["effective_protection"]
        unused += [] if transverse and not inputs.hull_area.endswith("bottom") else ["stringers"]
    why = f"{rule.ice_class} does not use it for this plate field, though another class may"
    inputs.warn_unused(why, *dict.fromkeys(unused))
    if inputs.profile is not None:
        inputs.warn_unused("the profile gives the web", "web_height_mm", "flat_bar")


def rule_table(rule: Requirement) -> pd.DataFrame:
    """The rule's working, step by step, and its scantlings rounded up."""
    net = "net " if rule.rules == POLAR_RULES else ""
    web = f"Web of a frame {rule.web_height_mm:g} mm high," if rule.web_height_mm else "Web"
    results = (
        ("Net plate thickness", rounded_up(rule.net_thickness_mm), "mm"),
        ("Corrosion and abrasion addition", rule.corrosion_addition_mm, "mm"),
        ("Rule plate thickness", rounded_up(rule.thickness_mm), "mm"),
        *((f"{web} {_WEB_REASONS[why]}", rounded_up(t), "mm") for why, t in rule.web_limits_mm),
        ("Frame: elastic section modulus", rounded_up(rule.section_modulus_cm3, 0), "cm³"),
        (f"Frame: {net}shear area", rounded_up(rule.shear_area_cm2), "cm²"),
        (
            "Frame: least web thickness at that height",
            rounded_up(rule.web_thickness_mm),
            "mm",
        ),
    )
    rows = [row for row in (*rule.working, *results) if row[1] is not None]
    return pd.DataFrame(rows, columns=["quantity", "value", "unit"])


def station_table(inputs: Inputs) -> pd.DataFrame | None:
    """F, Q and P along the bow, if the chosen class takes its load from there."""
    if not _on_polar_bow(inputs):
        return None
    bow = rules.polar_bow(inputs)
    loads = station_loads(
        inputs.ice_class, inputs.displacement_t, bow, inputs.min_bow_displacement_t
    )
    return pd.DataFrame(
        {
            "station": bow.stations,
            "waterline_angle_deg": bow.waterline_angles_deg,
            "normal_frame_angle_deg": bow.normal_frame_angles_deg,
        }
    ).join(pd.DataFrame(map(vars, loads)))


def ice_load(inputs: Inputs) -> LifetimeLoad:
    """The load over the ship's life: a line load in kN/m, or the pressure of rams in MPa."""
    if inputs.has_own_load:
        inputs.warn_unused("your own load replaces the load model", "load_model", "rams_per_year")
        return line_load(inputs, inputs.load_model, inputs.frame_spacing_mm)
    if under_rams(inputs):
        return ramming_load(inputs)
    inputs.warn_unused(f"it belongs to the load_model {ARCTIC_RAMS}", "rams_per_year")
    if inputs.ice_class.startswith("PC") and inputs.voyage_file is None:
        warn(
            "The probabilities are for Baltic first-year ice, and say nothing of polar service. "
            f"For that, give a voyage or your own load, or set load_model to {ARCTIC_RAMS}.",
            code="baltic-ice-for-polar-ship",
        )
    return line_load(inputs, inputs.load_model, inputs.frame_spacing_mm)


def ramming_load(inputs: Inputs) -> LifetimeLoad:
    """The largest pressure in MPa on the user's plate field."""
    why = "rams are a pressure, counted by rams_per_year and service_years"
    inputs.warn_unused(why, "days_in_ice", "load_height_m")
    why = "the pressure of rams is not scaled for displacement and power"
    inputs.warn_unused(why, "measured_displacement_t", "measured_power_kw")
    inputs.warn_unused("an escort does not shield her from old floes", "escorted")
    with _shell.of_the_indices():
        if inputs.displacement_t > _LARGE_SHIP_T:
            warn(
                "Brown's pressures were measured on smaller ships, and do not grow with the "
                "displacement, so the indices are likely too high."
            )
        return shell.ramming_load(
            inputs.frame_spacing_mm, inputs.span_m, inputs.rams_per_year, inputs.service_years
        )


def steel(inputs: Inputs) -> YieldStress:
    mean_mpa = inputs.yield_bias * inputs.yield_stress_mpa
    return YieldStress(mean_mpa, inputs.yield_cov * mean_mpa)


def plate_factor(inputs: Inputs, load: LifetimeLoad, thickness_mm: Any) -> Any:
    """The plate's capacity in the load's unit, for each MPa of yield stress.

    Oblique framing counts as longitudinal, which is the weaker under a line load.
    """
    plate = hayward.Plate(
        thickness_mm, inputs.frame_spacing_mm, inputs.span_m, inputs.load_height_m
    )
    if load.unit == "MPa":
        return hayward.uniform_capacity_mpa(plate, inputs.permanent_set_mm, 1)
    if inputs.framing == "transverse" and inputs.framing_angle_deg is None:
        return hayward.plate_capacity_kn_m(plate, inputs.permanent_set_mm, 1)
    return hayward.strip_capacity_kn_m(plate, inputs.permanent_set_mm, 1)


def plate_safety(inputs: Inputs, load: LifetimeLoad, thickness_mm: float) -> Safety:
    """The index of a plate against a dent deeper than the permanent set."""
    shell.warn_of_plate(thickness_mm, inputs.frame_spacing_mm, inputs.permanent_set_mm)
    result = shell.safety(plate_factor(inputs, load, thickness_mm), steel(inputs), load)
    _shell.warn_of_remote("plating", result)
    return result


def net_thickness_for_target(inputs: Inputs, load: LifetimeLoad) -> Needed | None:
    """The thickness, before the corrosion addition, that reaches the target index."""

    def solve(method: Literal["FORM", "exact"]) -> float | None:
        factor = shell.required_factor(inputs.target_beta, steel(inputs), load, method)
        return shell.required_thickness_mm(lambda t: plate_factor(inputs, load, t), factor)

    by_form, exactly = solve("FORM"), solve("exact")
    if by_form is None or exactly is None:
        _shell.warn_of_unreachable(inputs.target_beta)
        return None
    return Needed(by_form, exactly)


def safety_table(rule: Requirement, worn: Safety, new: Safety, unit: str) -> pd.DataFrame:
    """The rule's plate without and with its corrosion addition, by all three methods."""
    capacity = "mean_capacity_mpa" if unit == "MPa" else "mean_capacity_kn_m"
    states = (("Net", rule.net_thickness_mm, worn), ("As built", rule.thickness_mm, new))
    return pd.DataFrame(
        {"plate": state, "thickness_mm": rounded_up(thickness), capacity: result.mean_capacity}
        | _shell.index_columns(result)
        for state, thickness, result in states
    )


def all_classes(inputs: Inputs, load: LifetimeLoad, *, form_only: bool = False) -> Comparison:
    """Every class on the same plate field and under the same load, with its net plate's index."""
    rows, left_out, cautions = [], {}, []
    for name in rules.ICE_CLASSES:
        try:
            rule = rules.requirement(inputs, name)
        except InputError as error:
            left_out[name] = str(error)
            continue
        with collect_warnings() as stretched:
            shell.warn_of_plate(rule.net_thickness_mm, inputs.frame_spacing_mm, 0)
            plate_factor(inputs, load, rule.net_thickness_mm)
        cautions += [name] if stretched else []
        rows.append(
            {
                "ice_class": name,
                "rules": rule.rules,
                "pressure_mpa": rule.pressure_mpa,
                "load_height_m": rule.load_height_m,
                "net_thickness_mm": rule.net_thickness_mm,
                "rule_thickness_mm": rule.thickness_mm,
            }
        )
    table = pd.DataFrame(rows)
    with collect_warnings():
        factors = plate_factor(inputs, load, table.net_thickness_mm.to_numpy())
        table["form_beta"] = shell.safety_index(factors, steel(inputs), load)
        if not form_only:
            table["exact_beta"] = shell.safety_index(factors, steel(inputs), load, "exact")
    return Comparison(table, left_out, tuple(cautions))


def class_table(classes: Comparison) -> pd.DataFrame:
    """The comparison as it is shown, with each thickness rounded up."""
    table = classes.table
    return table.assign(**{name: rounded_up(table[name]) for name in table.filter(like="_mm")})


def thickness_sweep(
    inputs: Inputs, load: LifetimeLoad, classes: Comparison, needed_mm: float | None
) -> pd.DataFrame:
    """The FORM index against net thickness, across all the classes and the target."""
    marks = [*classes.table.net_thickness_mm, *([needed_mm] if needed_mm else [])]
    thickness = np.linspace(0.85 * min(marks), 1.05 * max(marks), 30)
    with collect_warnings():
        beta = shell.safety_index(plate_factor(inputs, load, thickness), steel(inputs), load)
    return pd.DataFrame({"net_thickness_mm": thickness, "form_beta": beta})
