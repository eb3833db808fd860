"""The design load of a life on each frame, and the plating's index under it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from icelib._numbers import Values
from icelib.loads.level_ice import (
    ICE_TYPES,
    KNOT_M_S,
    FrameLoad,
    Ship,
    WaterlineLoad,
    lifetime_load,
)
from icelib.shell import ExceedanceLoad, Index, ModelFactors, Reliability, Required, YieldStress
from icelib.studies.agulhas_uncertainty import case, reliability
from icelib.studies.agulhas_uncertainty.inputs import Inputs

# Equally likely versions of the load, for the interval of an index.
_VERSIONS = 101


def life_km(inputs: Inputs) -> float:
    """The thesis's count of peaks has no distance, so the default one stands in for it."""
    per_year = inputs.ice_km_per_year or Inputs.model_fields["ice_km_per_year"].default
    return float(per_year * inputs.lifetime_years)


def waterline_load(inputs: Inputs, ship: Ship) -> WaterlineLoad:
    """The largest load of the life, along the hull."""
    design = case._filled(inputs, design=True)
    row = {name: [getattr(design, name)] for name in case._OF_THE_TYPE} | {
        "distance_km": [life_km(inputs)],
        "thickness_m": [inputs.ice_thickness_m],
        "speed_m_s": [(inputs.speed_knots or math.nan) * KNOT_M_S],
    }
    return lifetime_load(
        ship,
        row,
        inputs.frame_spacing_mm / 1e3,
        breaking=case._breaking_of(design),
        friction=inputs.friction,
        elastic_modulus_gpa=inputs.elastic_modulus_gpa,
        seed=inputs.seed,
        effort=inputs.design_effort,
    )


def simulator_factors(inputs: Inputs) -> ModelFactors:
    """The errors of the simulated load and of Hayward's capacity."""
    return replace(inputs.model_factors, load_bias=inputs.load_bias * inputs.simulator_bias)


def plate_at(inputs: Inputs, aft_of_stem_m: float) -> str:
    """Whose plate a frame has: that of the nearer section."""
    return min(case.LOCATIONS, key=lambda n: abs(getattr(inputs, f"{n}_frame_m") - aft_of_stem_m))


@dataclass(frozen=True, eq=False)
class Field:
    """The plate field at one frame, with the plate of the bow or of the shoulder."""

    inputs: Inputs
    load: FrameLoad
    plate: str

    @property
    def plate_mm(self) -> float:
        return float(getattr(self.inputs, f"{self.plate}_plate_mm"))

    @property
    def loaded(self) -> bool:
        return bool(self.load.counts[0] > 0)

    def factor(self, thickness_mm: float) -> Values:
        """Hayward's capacity for each MPa of yield stress."""
        return reliability._per_mpa(self.inputs, thickness_mm)

    @cached_property
    def _chain(self) -> Reliability:
        factors = self.load.error_factors(_VERSIONS) if self.load.error else np.empty(0)
        levels, counts = self.load.levels_kn_m, self.load.counts
        fitted, *others = (ExceedanceLoad(f * levels, counts) for f in (1, *factors))
        steel = YieldStress(self.inputs.yield_mean_mpa, self.inputs.yield_sd_mpa)
        return Reliability(fitted, steel, simulator_factors(self.inputs), others or None)

    @cached_property
    def index(self) -> Index | None:
        """None where the ice never touches the hull."""
        return self._chain.index(self.factor(self.plate_mm)) if self.loaded else None

    @cached_property
    def required(self) -> Required:
        if not self.loaded:
            return Required(None, None, None, None)
        return self._chain.required(self.inputs.target_beta, self.factor, (1.0, 200.0))


def along_waterline(inputs: Inputs, load: WaterlineLoad) -> pd.DataFrame:
    """The load from stem to stern, the two sections included, with the plate and its index."""
    table = load.along([inputs.bow_frame_m, inputs.shoulder_frame_m])
    fields = [
        Field(inputs, load.at(m, with_error=False), plate_at(inputs, m))
        for m in table["aft_of_stem_m"]
    ]
    return table.assign(
        plate=[field.plate if field.loaded else None for field in fields],
        plate_mm=[field.plate_mm if field.loaded else math.nan for field in fields],
        safety_index=[field.index.beta if field.index else math.nan for field in fields],
    )


def weakest(inputs: Inputs, load: WaterlineLoad, table: pd.DataFrame) -> list[Field]:
    """The most loaded field of each plate, with the one of the lowest index first."""
    rows = table.sort_values("load_kn_m", ascending=False).dropna().drop_duplicates("plate")
    rows = rows.sort_values("safety_index", kind="stable")
    places = zip(rows["aft_of_stem_m"], rows["plate"], strict=True)
    return [Field(inputs, load.at(place_m), plate) for place_m, plate in places]


def sensitivity(inputs: Inputs, ship: Ship, governing: Field) -> pd.DataFrame:
    """The load and the index of one field, with one assumption changed at a time."""
    ice = case._filled(inputs, design=True)
    strengths, scatters = case._OF_THE_TYPE[:2], case._OF_THE_TYPE[2:]
    changes: dict[str, dict[str, Any]] = {
        "as given": {},
        "ice 20% thicker": {"ice_thickness_m": 1.2 * inputs.ice_thickness_m},
        "ice 20% stronger": {name: 1.2 * getattr(ice, name) for name in strengths},
        "0.1 more in both COVs of the ice": {name: getattr(ice, name) + 0.1 for name in scatters},
        "uniform ice": dict.fromkeys(scatters, 0.0),
        "ten times the distance": {"lifetime_years": 10 * inputs.lifetime_years},
        "at 5 knots": {"speed_knots": 5.0},
        "no error in the models": {"simulator_bias": 1, "load_cov": 0, "capacity_cov": 0},
    }
    for name in ICE_TYPES:
        changes[case.ICE_WORDS[name]] = dict.fromkeys(strengths) | {"ice_type": name}
    rows = []
    for words, change in changes.items():
        other = inputs.model_copy(update=change)
        load = waterline_load(other, ship).at(governing.load.aft_of_stem_m, with_error=False)
        index = Field(other, load, governing.plate).index
        rows.append((words, load.median_kn_m, index.beta if index else math.nan))
    return pd.DataFrame(rows, columns=["change", "design_load_kn_m", "safety_index"])
