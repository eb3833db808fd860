"""The load, the two capacities, and their indices by the methods of Kujala (2008)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

import numpy as np
import pandas as pd

from icelib import shell
from icelib._numbers import rounded_up
from icelib.errors import collect_warnings
from icelib.loads import SEA_AREAS
from icelib.shell import LifetimeLoad, Safety, YieldStress, sea_area_load
from icelib.strength import read_profile
from icelib.strength.frames import frame_capacity_kn_m
from icelib.strength.hayward import Plate, plate_capacity_kn_m, plate_set_mm
from icelib.studies import _shell
from icelib.studies.baltic_reliability.inputs import Inputs
from icelib.studies.shell_load import line_load
from icelib.tables import published_table

_RETURN_DAYS = (1, 10, 30, 100, 1000, 10000)
_RETURN_YEARS = (2, 10, 25, 100, 1000)


@dataclass(frozen=True)
class Needs:
    """What gives the target index by one method, each with the other sizes as they are."""

    permanent_set_mm: float | None
    thickness_mm: float | None
    plastic_modulus_cm3: float | None


def ice_load(inputs: Inputs) -> LifetimeLoad:
    """The line load over the ship's life."""
    if inputs.has_own_load:
        inputs.warn_unused("your own load replaces the sea area's", "sea_area")
    return line_load(inputs, inputs.sea_area, inputs.frame_spacing_mm)


def steel(inputs: Inputs) -> YieldStress:
    return YieldStress(inputs.yield_mean_mpa, inputs.yield_sd_mpa)


def plate(inputs: Inputs) -> Plate:
    return Plate(
        inputs.plate_thickness_mm, inputs.frame_spacing_mm, inputs.span_m, inputs.load_height_m
    )


def plate_factor(inputs: Inputs, thickness_mm: Any) -> Any:
    """The capacity in kN/m of a plate of this thickness, for each MPa of yield stress."""
    trial = replace(plate(inputs), thickness_mm=thickness_mm)
    return plate_capacity_kn_m(trial, inputs.permanent_set_mm, 1)


def modulus_cm3(inputs: Inputs) -> float:
    """The plastic modulus of the frame with its plate."""
    if inputs.profile is None:
        return inputs.plastic_modulus_cm3
    section = read_profile(inputs.profile).on_plate(
        inputs.frame_spacing_mm, inputs.plate_thickness_mm
    )
    return section.plastic_modulus_cm3


def frame_factor(inputs: Inputs) -> float:
    """The frame's capacity in kN/m for each MPa of yield stress (Eq. 22)."""
    sizes = (modulus_cm3(inputs), inputs.frame_spacing_mm, inputs.span_m)
    return float(frame_capacity_kn_m(*sizes, yield_stress_mpa=1))


def plate_safety(inputs: Inputs, load: LifetimeLoad) -> Safety:
    """The index against a dent deeper than the permanent set (Eq. 20 and 21)."""
    shell.warn_of_plate(inputs.plate_thickness_mm, inputs.frame_spacing_mm, inputs.permanent_set_mm)
    result = shell.safety(plate_factor(inputs, inputs.plate_thickness_mm), steel(inputs), load)
    _shell.warn_of_remote("plating", result)
    return result


def frame_safety(inputs: Inputs, load: LifetimeLoad) -> Safety:
    """The index against three plastic hinges in a frame (Eq. 22)."""
    result = shell.safety(frame_factor(inputs), steel(inputs), load)
    _shell.warn_of_remote("frames", result)
    return result


def needs(inputs: Inputs, load: LifetimeLoad, method: Literal["FORM", "exact"] = "FORM") -> Needs:
    """The set, the thickness and the frame that each reach the target index."""
    factor = shell.required_factor(inputs.target_beta, steel(inputs), load, method)
    thickness = shell.required_thickness_mm(partial(plate_factor, inputs), factor)
    if factor is None or thickness is None:
        _shell.warn_of_unreachable(inputs.target_beta)
        return Needs(None, None, None)
    modulus = modulus_cm3(inputs) * factor / frame_factor(inputs)
    return Needs(float(plate_set_mm(plate(inputs), factor, 1)), thickness, modulus)


def needs_table(by_form: Needs, exactly: Needs) -> pd.DataFrame:
    """What each method needs, rounded up."""
    return pd.DataFrame(
        {
            "method": method,
            "permanent_set_mm": rounded_up(needed.permanent_set_mm),
            "thickness_mm": rounded_up(needed.thickness_mm),
            "plastic_modulus_cm3": rounded_up(needed.plastic_modulus_cm3, 0),
        }
        for method, needed in (("FORM", by_form), ("Exact", exactly))
    )


def safety_table(plating: Safety, frames: Safety) -> pd.DataFrame:
    """Both members by all three methods."""
    return pd.DataFrame(
        {"member": member, "mean_capacity_kn_m": result.mean_capacity}
        | _shell.index_columns(result)
        for member, result in (("Plating", plating), ("Frames", frames))
    )


def compared_loads(load: LifetimeLoad) -> list[LifetimeLoad]:
    """This load, then the paper's two cases unless it is one of them."""
    papers = [sea_area_load(name, area.days_in_ice) for name, area in SEA_AREAS.items()]
    return [load, *(other for other in papers if other.text != load.text)]


def return_levels(load: LifetimeLoad) -> pd.DataFrame:
    """The load at round return periods, and at the exposure itself (Eq. 19)."""
    usual = _RETURN_DAYS if load.counted_in_days else _RETURN_YEARS
    periods = np.unique([*usual, load.exposure])
    periods = periods[periods > load.exposure / load.count]
    column = f"return_period_{load.exposure_unit.split()[0]}"
    return pd.DataFrame({column: periods, "line_load_kn_m": load.return_level(periods)})


def return_curves(load: LifetimeLoad, carry_factor: float = 1.0) -> pd.DataFrame:
    """Load against return period, with the sea areas if this load is counted in days too."""
    loads = {load.name: load}
    if load.counted_in_days:
        loads = loads | {other.name: other for other in compared_loads(load)} | loads
    curves = []
    for name, other in loads.items():
        shortest = 2 * other.exposure / other.count
        periods = np.geomspace(shortest, 10 * max(load.exposure, shortest), 40)
        columns = {
            "return_period": periods,
            "line_load_kn_m": carry_factor * other.return_level(periods),
        }
        curves.append(pd.DataFrame({"load": name, **columns}))
    return pd.concat(curves, ignore_index=True)


def densities(inputs: Inputs, load: LifetimeLoad, plating: Safety, frames: Safety) -> pd.DataFrame:
    """Probability densities of the largest load and of the two capacities, as in Figure 5."""
    curves = {"Largest load of the life": load.largest}
    if inputs.yield_sd_mpa > 0:
        for name, result in (("Plating's capacity", plating), ("Frames' capacity", frames)):
            curves[name] = steel(inputs).capacity(result.mean_capacity / inputs.yield_mean_mpa)
    return density_curves(curves)


def density_curves(curves: Mapping[str, Any]) -> pd.DataFrame:
    """The probability density of each named distribution of a line load."""
    parts = []
    for name, curve in curves.items():
        edges = np.linspace(curve.ppf(1e-4), curve.isf(5e-4), 81)
        step = edges[1] - edges[0]
        columns = {
            "line_load_kn_m": edges[1:] - step / 2,
            "density": np.diff(curve.cdf(edges)) / step,
        }
        parts.append(pd.DataFrame({"curve": name, **columns}))
    return pd.concat(parts, ignore_index=True)


def set_sweep(
    inputs: Inputs, loads: list[LifetimeLoad], *, form_only: bool = False
) -> pd.DataFrame:
    """The plate's index against the permanent set, under each load (Figure 6)."""
    field, set_mm = plate(inputs), inputs.permanent_set_mm
    parts = [
        indices_against_set(field, set_mm, steel(inputs), load, form_only=form_only)
        for load in loads
    ]
    return pd.concat(parts, ignore_index=True)


def indices_against_set(
    field: Plate, set_mm: float, stress: YieldStress, load: LifetimeLoad, *, form_only: bool = False
) -> pd.DataFrame:
    """A plate's index by each method, for permanent sets up to beyond `set_mm`."""
    sets = np.linspace(0, 10 * np.ceil(max(50, 1.1 * set_mm) / 10), 21)
    with collect_warnings():
        factors = plate_capacity_kn_m(field, sets, 1)
        if form_only:
            indices = {"form_beta": shell.safety_index(factors, stress, load)}
        else:
            result = vars(shell.safety(factors, stress, load))
            indices = {key: value for key, value in result.items() if key.endswith("_beta")}
    return pd.DataFrame({"load": load.text, "permanent_set_mm": sets, **indices})


@cache
def _dent_loads() -> pd.DataFrame:
    table, kemira = published_table("oamen2019_appendix_3"), Inputs()
    sizes = (table.plate_thickness_mm, table.frame_spacing_mm, table.span_mm / 1000)
    fields = Plate(*sizes, kemira.load_height_m)
    loads = plate_capacity_kn_m(fields, table.permanent_set_mm, kemira.yield_mean_mpa)
    return table.assign(line_load_kn_m=loads)


def dents(load: LifetimeLoad) -> pd.DataFrame:
    """The load that made each observed dent, and the probability of a larger one in this life.

    The dented ships' steel and load height are not recorded: those of MT Kemira are assumed.
    """
    table = _dent_loads()
    # A load far below the Gumbel's location overflows on its way to a probability of exactly 1.
    with np.errstate(over="ignore"):
        return table.assign(chance_of_more=load.largest.sf(table.line_load_kn_m.to_numpy()))
