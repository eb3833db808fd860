"""The steps from the ridges to the bow's line load and the plate's index, joined once."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.errors import collect_warnings, warn
from icelib.loads.ridges import (
    LOAD_VARIABLES,
    RidgeDraws,
    SampledLoad,
    WorstRidge,
    contact_ridges,
    first_variables,
    flexural_load_mn,
    ridge_draws,
    sample_ridges,
    worst_ridge,
)
from icelib.probability.contours import Contour, NatafModel, iform_radius
from icelib.shell import Reliability
from icelib.studies._shell import thickness_curve
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.outcome import Outcome
from icelib.studies.ridge_contours import _bending, _bow, _summary, conditions, variables
from icelib.studies.ridge_contours._table import family_table
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.studies.steps import StudyAnalysis, step, table


class Analysis(DamageTables, StudyAnalysis[Inputs]):
    """The critical ridges of the contours, their load on the bow, and the damage assessment."""

    @step
    def ridges(self) -> variables.Ridges:
        return variables.ridge_population(self.inputs)

    @step
    def draws(self) -> RidgeDraws | None:
        """The sampling error of whatever was fitted."""
        ridges, measured, extremes = self.ridges, self.ridges.measured, {}
        if measured and measured.draws:
            tail = None if measured.join is None else measured.distribution
            extremes[measured.column] = measured.draws, tail
        if not (ridges.table or extremes):
            return None
        return ridge_draws(ridges.joint, ridges.table, extremes, self.inputs.seed)

    @step
    def bow(self) -> _bow.Bow:
        return _bow.Bow(self.inputs)

    @step
    def beta(self) -> float:
        return iform_radius(1 / self.inputs.ridge_count)

    @step
    def model(self) -> NatafModel:
        """The ridges as the bow meets them, with the pressure on a square metre."""
        return contact_ridges(self.ridges.joint, self.inputs.contact_pressure_cov)

    @step
    def contact_draws(self) -> RidgeDraws | None:
        return self.draws and self.draws.in_contact(self.inputs.contact_pressure_cov)

    @step
    def critical(self) -> WorstRidge:
        return worst_ridge(self.model, self.inputs.ridge_count, self.bow.line_load_kn_m)

    @step
    def critical_without_keel(self) -> WorstRidge:
        three = first_variables(self.model, 3)
        return worst_ridge(three, self.inputs.ridge_count, self.bow.line_load_kn_m)

    @step
    def critical_at_mean_strength(self) -> WorstRidge:
        """With no scatter in the contact's pressure."""
        mean = min(
            self.ridges.variables["crushing_mpa"].mean(), self.critical.ridge["crushing_mpa"]
        )
        load = self.bow.line_load_kn_m
        return worst_ridge(
            self.model, self.inputs.ridge_count, lambda **x: load(**x | {"crushing_mpa": mean})
        )

    @step
    def sampled(self) -> list[SampledLoad]:
        """One ridge's load on the plate, and on the frame."""

        def loads(**ridge: Array) -> list[Array]:
            return [self.bow.plating.load_kn_m(**ridge), self.bow.line_load_kn_m(**ridge)]

        return sample_ridges(self.model, loads, self.inputs.seed)

    @step
    def chain(self) -> Reliability:
        return _bow.plate_chain(self.bow, self.sampled[0], self.contact_draws)

    @step
    def stated(self) -> Inputs:
        """The inputs, with a table's correlation in place of the guess."""
        correlation = self.ridges.correlations[LOAD_VARIABLES]
        return self.inputs.model_copy(update={"correlation": correlation})

    @step
    def bending(self) -> tuple[_bending.Design, list[str]]:
        """The paper's simple load, and the cautions that belong to it alone."""
        stated, ridges = self.stated, self.ridges
        with collect_warnings() as cautions:
            return _bending.design_load(stated, ridges), cautions

    @step
    def design(self) -> _bending.Design:
        return self.bending[0]

    @step
    def plate(self) -> tuple[dict[str, Any], list[str]]:
        """The plate under the ridge model's own load, and the cautions that belong to it alone."""
        chain = self.chain
        with collect_warnings() as cautions:
            return _bow.plate_results(self.bow, chain), cautions

    @step
    def damage(self) -> Damage:
        return _bow.assessed(self.inputs, float(self.ridges.variables["layer_m"].mean()))

    @step
    def bow_results(self) -> dict[str, Any]:
        """The critical ridge for this bow, and its load."""
        worst, sampled, probability = self.critical, self.sampled[1], 1 / self.inputs.ridge_count
        limits: tuple[float | None, ...] = None, None, None
        if self.contact_draws is not None:
            limits = self.contact_draws.limits(self.bow.line_load_kn_m, worst.direction, self.beta)
        ends = dict(zip(("low", "high", "predictive"), limits, strict=True))
        ridge = self._sampled_as(worst)
        results = {
            **{f"bow_{name}": value for name, value in _summary.contact(self.bow, worst).items()},
            **{f"bow_line_load_{end}_kn_m": value for end, value in ends.items()},
            "sampled_line_load_kn_m": float(sampled.level(probability)),
            "sampled_line_load_error_kn_m": sampled.error(probability),
            **{f"bow_critical_{name}": value for name, value in ridge.items()},
        }
        _summary.warn_of_ridge(self.ridges, ridge, results)
        if not self.inputs.bollard_pull_kn and results["bow_ends_by"] == "stopping":
            warn("No thrust is counted, which lowers the load at low speed: give the bollard pull.")
        return results

    def _sampled_as(self, worst: WorstRidge) -> dict[str, float]:
        """A ridge with the crushing strength that a specimen of it would show."""
        specimens = self.ridges.model(len(worst.ridge)).to_physical(self.beta * worst.direction)
        return worst.ridge | {"crushing_mpa": float(specimens["crushing_mpa"])}

    @step
    def quick_outcome(self) -> Outcome:
        bending = _bending.summarise(self.stated, self.design).results
        results = {**self.bow_results, **self.plate[0], **bending}
        return _summary.conclude(self.inputs, results, self.damage)

    @step
    def outcome(self) -> Outcome:
        quick, three = self.quick_outcome, self.critical_without_keel
        results = {
            **quick.results,
            **_bending.summarise(self.stated, self.design, self.monte_carlo).results,
            "bow_line_load_mean_strength_kn_m": self.critical_at_mean_strength.response,
            "bow_line_load_3d_kn_m": three.response,
            **{f"bow_critical_3d_{name}": value for name, value in self._sampled_as(three).items()},
            **self._simple_limits(),
        }
        self.layer_cuts, self.keel_cuts  # noqa: B018  (for their warnings)
        return replace(quick, results=results)

    def _simple_limits(self) -> dict[str, float | None]:
        keys = [f"contour_load_{end}_mn" for end in ("low", "high", "predictive")]
        if self.draws is None:
            return dict.fromkeys(keys)
        load = partial(flexural_load_mn, c_f=self.inputs.c_f)
        direction = worst_ridge(self.design.case.model, self.inputs.ridge_count, load).direction
        return dict(zip(keys, self.draws.limits(load, direction, self.beta), strict=True))

    @step
    def three(self) -> Contour:
        return conditions.higher_contour(self.inputs, self.ridges, 3)

    @step
    def layer_cuts(self) -> conditions.Slices:
        return conditions.slices(self.inputs, self.three, "layer")

    @step
    def keel_cuts(self) -> conditions.Slices:
        four = conditions.higher_contour(self.inputs, self.ridges, 4)
        return conditions.slices(self.inputs, four, "keel")

    @step
    def methods(self) -> _bending.Comparison:
        return _bending.compare_methods(self.inputs, self.design)

    @step
    def correlation_cases(self) -> list[_bending.Case]:
        return _bending.correlation_cases(self.stated, self.ridges)

    @step
    def by_correlation(self) -> _bending.Comparison:
        return _bending.compare_cases(self.inputs, self.correlation_cases, "correlation")

    @step
    def by_frequency(self) -> _bending.Comparison:
        cases = _bending.frequency_cases(self.stated, self.ridges)
        return _bending.compare_cases(self.inputs, cases, "encounter_frequency")

    @table
    def critical_ridges(self) -> pd.DataFrame:
        found = {3: self.critical_without_keel, 4: self.critical}
        return pd.DataFrame(
            {"variables": count, **self._sampled_as(worst), **_summary.contact(self.bow, worst)}
            for count, worst in found.items()
        )[["variables", *self.critical.ridge, *_summary.contact(self.bow, self.critical)]]

    @table
    def line_loads(self) -> pd.DataFrame:
        counts = self.inputs.ridge_count * np.logspace(-2, 2, 17)
        counts = counts[counts >= 3]
        years = counts / self.inputs.ridges_per_year
        loads = self.sampled[1].level(1 / counts)
        return pd.DataFrame({"return_period_years": years, "line_load_kn_m": loads})

    @table
    def plate_indices(self) -> pd.DataFrame:
        marks = self.inputs.net_plate_mm, self.plate[0]["design_thickness_mm"]
        return thickness_curve(self.chain, self.bow.factor, marks)

    @table
    def families(self) -> pd.DataFrame | None:
        return family_table(self.inputs, self.ridges.table) if self.ridges.table else None

    @table
    def contour_band(self) -> pd.DataFrame | None:
        return self.draws.band(self.beta) if self.draws else None

    @table
    def variables_table(self) -> pd.DataFrame:
        return variables.variable_table(self.inputs, self.ridges)

    @table
    def correlations(self) -> pd.DataFrame:
        return variables.correlation_table(self.ridges)

    @table
    def design_conditions(self) -> pd.DataFrame:
        return conditions.design_conditions(self.inputs, self.ridges, self.design)

    @table
    def combined_conditions(self) -> pd.DataFrame:
        frame = conditions.combined_conditions(self.inputs, self.ridges, self.design)
        ridges = {name: frame[name].to_numpy() for name in variables.NOUNS}
        scores = self.ridges.joint.marginals["crushing_mpa"].to_normal(ridges["crushing_mpa"])
        ridges["crushing_mpa"] = self.model.marginals["crushing_mpa"].from_normal(scores)
        return frame.assign(line_load_kn_m=self.bow.line_load_kn_m(**ridges))

    @table
    def contour(self) -> pd.DataFrame:
        return conditions.contour_table(self.inputs, self.design)

    @table
    def contour_methods(self) -> pd.DataFrame:
        return self.methods.table

    @table
    def correlation_effect(self) -> pd.DataFrame:
        return self.by_correlation.table

    @table
    def encounter_effect(self) -> pd.DataFrame:
        return self.by_frequency.table

    @table
    def monte_carlo(self) -> pd.DataFrame:
        return _bending.monte_carlo(self.inputs, self.correlation_cases)

    @table
    def layer_slices(self) -> pd.DataFrame | None:
        return conditions.slice_points(self.layer_cuts) if self.layer_cuts.contours else None

    @table
    def keel_slices(self) -> pd.DataFrame:
        return self.keel_cuts.table

    @table
    def radii(self) -> pd.DataFrame:
        return conditions.radius_table(self.inputs, self.design)
