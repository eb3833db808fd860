"""The capacities of a stiffened panel, for arrays of sizes, sets and load heights."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from icelib._numbers import Values
from icelib.errors import InputError, collect_warnings
from icelib.strength import hayward, rules

Load = Literal["local", "long"]


@dataclass(frozen=True)
class PanelArrays:
    """Net sizes. The plate and the frame may be arrays, which broadcast with the arguments."""

    plate_mm: Values
    spacing_m: float
    span_m: float
    yield_mpa: float
    longitudinal: bool
    sizes: Mapping[str, Values]
    section: rules.HingeSection | None
    constants: Mapping[str, float]

    def hinges_kn_m(self, height_m: Values, load: Load = "local") -> Values:
        if self.section is None:
            raise InputError("the panel has no frame: give a profile, such as HP 260x10")
        pressure_mpa = rules.mechanism_pressure_mpa(
            self.section,
            self.spacing_m,
            self.span_m,
            height_m,
            self.yield_mpa,
            longitudinal=self.longitudinal,
            constants=self.constants,
        )
        local = self.longitudinal and load == "local"
        share = np.sqrt(self.spacing_m / self.span_m) if local else 1.0
        return 1000 * height_m * pressure_mpa / share

    def _plate_kn_m(self, set_mm: Values, height_m: Values) -> Values:
        within_m = np.minimum(height_m, self.span_m)
        plate = hayward.Plate(self.plate_mm, 1000 * self.spacing_m, self.span_m, within_m)
        formula = hayward.strip_capacity_kn_m if self.longitudinal else hayward.plate_capacity_kn_m
        with collect_warnings():
            return formula(plate, set_mm, self.yield_mpa) * height_m / within_m

    def frame_kn_m(self, set_mm: Values, height_m: Values, load: Load = "local") -> Values:
        share = 0.5 if load == "local" else 0.0
        return self.hinges_kn_m(height_m, load) + share * self._plate_kn_m(set_mm, 0.075)

    def dent_kn_m(self, set_mm: Values, height_m: Values, load: Load = "local") -> Values:
        plate = self._plate_kn_m(set_mm, height_m)
        return (
            plate
            if self.section is None
            else np.minimum(plate, self.frame_kn_m(set_mm, height_m, load))
        )
