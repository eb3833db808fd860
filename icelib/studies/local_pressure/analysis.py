"""The steps from the tail of one hit to a design pressure, joined once."""

import numpy as np
import pandas as pd

from icelib.loads.local_pressure import GaugedPanel, coverage
from icelib.studies.local_pressure import _model, panels, published
from icelib.studies.local_pressure._model import LoadModel as LoadModel
from icelib.studies.local_pressure._model import exceedance_curve as exceedance_curve
from icelib.studies.local_pressure._summary import hull_areas, summarise
from icelib.studies.local_pressure.inputs import Inputs
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table


class Analysis(StudyAnalysis[Inputs]):
    """The design pressure, its curves, and the evidence of the instrumented panels."""

    @step
    def model(self) -> LoadModel:
        return _model.load_model(self.inputs)

    @step
    def gauged_panel(self) -> GaugedPanel:
        return panels.gauged_panel(self.inputs)

    @step
    def quick_outcome(self) -> Outcome:
        return self._summary(None)

    @step
    def outcome(self) -> Outcome:
        return self._summary(self.form_beside_exact)

    def _summary(self, methods: pd.DataFrame | None) -> Outcome:
        outcome = summarise(self.inputs, self.model, methods)
        self.gauged_panel  # noqa: B018  (for its warnings)
        return outcome

    @step
    def exposure_by_factor(self) -> pd.DataFrame:
        """The curve of the thesis's Figure 3.13."""
        factors = {f"{factor:.2f}": factor for factor in np.linspace(0.05, 1, 20)}
        return _model.pressure_by_hull_area(self.model, factors)

    @step
    def alpha_by_area(self) -> pd.DataFrame:
        return _model.alpha_by_area(self.model)

    @step
    def curve_against_fits(self) -> str:
        return _model.curve_against_fits(self.model)

    @table
    def return_periods(self) -> pd.DataFrame:
        return _model.pressure_by_period(self.model)

    @table
    def hull_areas(self) -> pd.DataFrame:
        return hull_areas(self.model)

    @table
    def pressure_by_area(self) -> pd.DataFrame:
        return _model.pressure_by_area(self.model)

    @table
    def pressure_by_rams(self) -> pd.DataFrame | None:
        return _model.pressure_by_rams(self.model) if self.model.counts_rams else None

    @table
    def form_beside_exact(self) -> pd.DataFrame:
        return _model.form_beside_exact(self.model)

    @table
    def exposure(self) -> pd.DataFrame:
        return published.exposure()

    @table
    def coverage(self) -> pd.DataFrame:
        return panels.coverage_table(coverage(self.inputs.panel_layout))

    @table
    def fixed_area_curves(self) -> pd.DataFrame:
        return panels.fixed_curves(self.gauged_panel, self.inputs.simulated_hits, self.inputs.seed)

    @table
    def fixed_area_tails(self) -> pd.DataFrame:
        return panels.fixed_tails(self.gauged_panel)

    @table
    def large_panel_tails(self) -> pd.DataFrame:
        return panels.large_panel_tails()

    @table
    def alpha_and_x0(self) -> pd.DataFrame:
        return panels.with_recomputed(self.fixed_area_tails)

    @table
    def slopes_by_range(self) -> pd.DataFrame:
        return published.slopes_by_range()
