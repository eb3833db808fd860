"""The best belt for the inputs, the cost of each class, and their tables."""

from collections.abc import Iterable
from dataclasses import fields
from functools import lru_cache

import pandas as pd

from icelib.errors import InputError, collect_warnings
from icelib.shell import (
    AreaDesign,
    Bill,
    Optimum,
    Prices,
    Service,
    Ship,
    YardLimits,
    hull_bill,
    optimise,
)
from icelib.strength import standard_profiles
from icelib.studies.hull_scantlings import _hull
from icelib.studies.hull_scantlings.inputs import Inputs

BELT = "ice belt"


def prices(inputs: Inputs) -> Prices:
    return Prices(**{field.name: getattr(inputs, field.name) for field in fields(Prices)})


def limits(inputs: Inputs) -> YardLimits:
    """A spacing or a steel that is given to every area is the only one that is tried."""
    spacing, steel = inputs.frame_spacing_mm, inputs.yield_stress_mpa
    return YardLimits(
        inputs.spacings_mm or (None if spacing is None else [spacing]),
        inputs.steels_mpa or (None if steel is None else [steel]),
        None if inputs.framing_choice == "any" else [inputs.framing_choice],
        standard_profiles(_hull.kind(inputs)),
        inputs.thinnest_plate_mm,
        inputs.thickest_plate_mm,
        inputs.highest_frame_mm,
    )


@lru_cache(maxsize=16)
def _cheapest_bill(ship: Ship, ice_class: str, kind: str | None, paid: Prices) -> list[Bill]:
    """The cheapest hull of a class on her own spacings, framing and steel; empty if it has none."""
    own = YardLimits(profiles=standard_profiles(kind), own_layout=True)
    try:
        with collect_warnings():
            best = optimise(ship, "cost", ice_class, limits=own, prices=paid)
    except InputError:
        return []
    return hull_bill(best.ship, best.hull, paid)


def class_step(inputs: Inputs, ship: Ship) -> pd.DataFrame | None:
    """Part by part, the mass and the cost of her class and of the next. None without a next."""
    following = _hull.next_class(inputs.ice_class)
    if following is None:
        return None
    own, higher = (
        _cheapest_bill(ship, name, _hull.kind(inputs), prices(inputs))
        for name in (inputs.ice_class, following)
    )
    if not own or not higher:
        return None
    # An area that only one class strengthens has ordinary plating in the other, which is unknown.
    both = bills(own).merge(bills(higher), on=["area", "part"], suffixes=("", "_next"))
    parts = both.groupby("part", sort=False).sum(numeric_only=True)
    table = pd.DataFrame(
        {
            "mass_t": parts.mass_t,
            "added_mass_t": parts.mass_t_next - parts.mass_t,
            "cost_musd": parts.cost_musd,
            "added_cost_musd": parts.cost_musd_next - parts.cost_musd,
        }
    )
    table.loc["In all"] = table.sum()
    return table.reset_index()


def bills(parts: Iterable[Bill]) -> pd.DataFrame:
    return pd.DataFrame(
        {"area": bill.area.capitalize(), "part": bill.part.capitalize(), "mass_t": bill.mass_t}
        | {name.replace("usd", "musd"): usd / 1e6 for name, usd in bill.cost._asdict().items()}
        | {"cost_musd": bill.cost.total_usd / 1e6}
        for bill in parts
    )


def belt_cost_musd(parts: Iterable[Bill]) -> float:
    return sum(bill.cost.total_usd for bill in parts if bill.part == BELT) / 1e6


def _layout(design: AreaDesign) -> dict[str, str | float]:
    return {
        "framing": design.framing,
        "frame_spacing_mm": design.frame_spacing_mm,
        "yield_stress_mpa": design.yield_stress_mpa,
    }


def best_areas(best: Optimum) -> pd.DataFrame:
    return pd.DataFrame(
        {"area": name.capitalize()}
        | _layout(design)
        | {"plate_mm": design.plate_thickness_mm, "profile": design.profile}
        | {"plate_kg_m2": design.plate_kg_m2, "frames_kg_m2": design.frames_kg_m2}
        for name, design in best.best.items()
    )


def passing_belts(best: Optimum) -> pd.DataFrame:
    """The belts that pass with one spacing, framing and steel in all of their areas."""
    rows = pd.DataFrame(
        _layout(design)
        | {
            "plate_t": part.shell_m2 * design.plate_kg_m2 / 1000,
            "frames_t": part.shell_m2 * design.frames_kg_m2 / 1000,
            "steel_mass_t": part.shell_m2 * design.mass_kg_m2 / 1000,
            "cost_musd": part.shell_m2 * design.cost.total_usd / 1e6,
        }
        for name, part in best.hull.belt.items()
        for design in best.passing[name]
    )
    layouts = rows.groupby(["framing", "frame_spacing_mm", "yield_stress_mpa"])
    return layouts.sum()[layouts.size() == len(best.hull.belt)].reset_index()


def balance(best: Optimum, service: Service | None, permanent_set_mm: float) -> pd.DataFrame:
    """What the plate and the frames of each belt area bear, and how probable their damage is."""
    rows = []
    for name in best.hull.belt:
        panel = best.ship.panel(name)
        row = {
            "area": name.capitalize(),
            "three_hinge_kn_m": panel.three_hinge_kn_m(),
            "dent_kn_m": panel.plate_capacity_kn_m(permanent_set_mm),
            "frame_set_kn_m": panel.frame_capacity_kn_m(permanent_set_mm),
        }
        if service:
            found = service.areas[name].of(panel)
            row["dent_probability"] = found.dent_probability
            row["frame_set_probability"] = found.frame_set_probability
        rows.append(row)
    return pd.DataFrame(rows)
