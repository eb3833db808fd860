"""The steps from a Baltic ice load to the safety of a ship's plating and frames, joined once."""

from functools import partial

import pandas as pd

from icelib.shell import LifetimeLoad, Safety
from icelib.studies import _shell
from icelib.studies.baltic_reliability import _damage, _model, _summary, published
from icelib.studies.baltic_reliability._model import (
    density_curves,
    indices_against_set,
    modulus_cm3,
    return_curves,
)
from icelib.studies.baltic_reliability.inputs import Inputs
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table

__all__ = ["Analysis", "density_curves", "indices_against_set", "modulus_cm3", "return_curves"]


class Analysis(DamageTables, StudyAnalysis[Inputs]):
    """The damage assessment of this ship, and the paper's own calculation beside it."""

    @step
    def damage(self) -> Damage:
        return _damage.assessed(self.inputs)

    @step
    def load(self) -> LifetimeLoad:
        return _model.ice_load(self.inputs)

    @step
    def assessment(self) -> _summary.Assessment:
        return _summary.assess(self.inputs, self.load)

    @step
    def ship_load(self) -> LifetimeLoad:
        """The measured load, scaled for this ship's displacement and power."""
        return self.load.scaled(self.assessment.carry_factor)

    @step
    def members(self) -> tuple[Safety, Safety]:
        inputs, load = self.inputs, self.load
        with _shell.of_the_indices():
            return _model.plate_safety(inputs, load), _model.frame_safety(inputs, load)

    @step
    def needs(self) -> tuple[_model.Needs, _model.Needs]:
        inputs, load = self.inputs, self.load
        with _shell.of_the_indices():
            return _model.needs(inputs, load), _model.needs(inputs, load, "exact")

    @step
    def return_curves(self) -> pd.DataFrame:
        return _model.return_curves(self.load, self.assessment.carry_factor)

    @step
    def densities(self) -> pd.DataFrame:
        return _model.densities(self.inputs, self.ship_load, *self.members)

    @step
    def outcome(self) -> Outcome:
        damage, found = self.damage, self.assessment
        return _summary.summarise(self.inputs, self.load, *self.members, *self.needs, found, damage)

    @table
    def indices(self) -> pd.DataFrame:
        return pd.DataFrame([self.assessment.plate.row, self.assessment.frame.row])

    @table
    def index_against_thickness(self) -> pd.DataFrame:
        found, factor_at = self.assessment, partial(_model.plate_factor, self.inputs)
        marks = [self.inputs.plate_thickness_mm, found.thickness_mm.predictive]
        return _shell.thickness_curve(found.chain, factor_at, marks)

    @table
    def return_levels(self) -> pd.DataFrame:
        return _model.return_levels(self.ship_load)

    @table
    def dents(self) -> pd.DataFrame:
        return _model.dents(self.ship_load)

    @table
    def safety(self) -> pd.DataFrame:
        return _model.safety_table(*self.members)

    @table
    def index_against_set(self) -> pd.DataFrame:
        return _model.set_sweep(self.inputs, _model.compared_loads(self.load))

    @table
    def needed_for_target(self) -> pd.DataFrame:
        return _model.needs_table(*self.needs)

    @table
    def readings_of_the_load(self) -> pd.DataFrame:
        return published.readings()
