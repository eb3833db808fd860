"""The steps from a class's scantlings to the safety that they give, joined once."""

from dataclasses import replace
from functools import partial

import pandas as pd

from icelib.errors import collect_warnings
from icelib.shell import LifetimeLoad, Safety
from icelib.studies import _shell
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.ice_class_check import _damage, _frame, _model
from icelib.studies.ice_class_check._assessment import Assessment, assess
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.rules import Requirement
from icelib.studies.ice_class_check.summary import summarise
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table


class Analysis(DamageTables, StudyAnalysis[Inputs]):
    """The chosen class's shell, its safety on this ship, and the other classes beside it."""

    @step
    def rule(self) -> Requirement:
        return _model.rule_shell(self.inputs)

    @step
    def damage(self) -> Damage:
        framed = self.assessment.frame is not None
        return _damage.assessed(self.inputs, self.rule, frame_has_rule=framed)

    @step
    def load(self) -> LifetimeLoad:
        return _model.ice_load(self.inputs)

    @step
    def assessment(self) -> Assessment:
        return assess(self.inputs, self.rule, self.load)

    @step
    def worn(self) -> Safety:
        """The rule's net plate, under the load as it was measured."""
        inputs, load, rule = self.inputs, self.load, self.rule
        with _shell.of_the_indices():
            return _model.plate_safety(inputs, load, rule.net_thickness_mm)

    @step
    def new(self) -> Safety:
        inputs, load, rule = self.inputs, self.load, self.rule
        with _shell.of_the_indices():
            return _model.plate_safety(inputs, load, rule.thickness_mm)

    @step
    def needed(self) -> _model.Needed | None:
        inputs, load = self.inputs, self.load
        with _shell.of_the_indices():
            return _model.net_thickness_for_target(inputs, load)

    @step
    def comparison(self) -> _model.Comparison:
        """Every class's net plate, with its index on this ship."""
        classes = _model.all_classes(self.inputs, self.load, form_only=True)
        with collect_warnings():
            thickness = classes.table.net_thickness_mm.to_numpy()
            factors = _model.plate_factor(self.inputs, self.load, thickness)
        return replace(
            classes, table=classes.table.assign(safety_index=self.assessment.chain.beta(factors))
        )

    def _summarise(self, new: Safety | None) -> Outcome:
        rule, damage, found = self.rule, self.damage, self.assessment
        return summarise(self.inputs, rule, self.load, self.worn, self.needed, new, found, damage)

    @step
    def quick_outcome(self) -> Outcome:
        return self._summarise(None)

    @step
    def outcome(self) -> Outcome:
        return self._summarise(self.new)

    @table
    def damage_by_class(self) -> pd.DataFrame:
        return _damage.class_table(self.inputs, self.damage)

    @table
    def rule_table(self) -> pd.DataFrame:
        return _model.rule_table(self.rule)

    @table
    def bow_stations(self) -> pd.DataFrame | None:
        return _model.station_table(self.inputs)

    @table
    def frame(self) -> pd.DataFrame | None:
        frame = self.assessment.frame
        return None if frame is None else _frame.demand_table(frame.check)

    @table
    def frame_working(self) -> pd.DataFrame | None:
        frame = self.assessment.frame
        return None if frame is None else _frame.working_table(frame.check)

    @table
    def indices(self) -> pd.DataFrame:
        members = self.assessment.plate, self.assessment.frames
        return pd.DataFrame([member.row for member in members if member])

    @table
    def classes(self) -> pd.DataFrame:
        exact = _model.all_classes(self.inputs, self.load).table.exact_beta
        return _model.class_table(self.comparison).assign(exact_beta=exact)

    @table
    def index_against_thickness(self) -> pd.DataFrame:
        found, factor_at = self.assessment, partial(_model.plate_factor, self.inputs, self.load)
        marks = [*self.comparison.table.net_thickness_mm, found.net_thickness_mm.predictive]
        return _shell.thickness_curve(found.chain, factor_at, marks)

    @table
    def safety(self) -> pd.DataFrame:
        return _model.safety_table(self.rule, self.worn, self.new, self.load.unit)
