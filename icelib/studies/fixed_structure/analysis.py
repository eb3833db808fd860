"""From a site's ice to a structure's design load: the steps, joined once."""

from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings, warn
from icelib.loads import sea_ice
from icelib.probability import calibrate_load_factor
from icelib.records import fit_record, load_fit, open_record, warn_of_tail
from icelib.studies.fixed_structure._summary import summarise, warn_of_case
from icelib.studies.fixed_structure.inputs import Inputs
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, output_file, step, table
from icelib.tables import csv_text

_PERIODS_YEARS = (2, 5, 10, 20, 50, 100, 300, 1000, 3000, 10_000)


@lru_cache(maxsize=1)
def _read_winters(
    path: str, changed_ns: int, column: str | None, unit: str | None, rows: str | None
) -> tuple[sea_ice.Winters, list[str]]:
    """A record's winters and its warnings, kept while a slider moves."""
    with collect_warnings() as raised:
        record = open_record(path, column, unit=unit, filter=rows)
        if record.synthetic:
            warn("The thickness record is synthetic, not measured: do not design to it.")
        return sea_ice.Winters.of_record(fit_record(record, "gumbel", block="winter")), raised


class Analysis(StudyAnalysis[Inputs]):
    """The study's analysis. Its step `design` is a `sea_ice.Design`."""

    def _named_for(self, model: type) -> dict[str, Any]:
        """The inputs that have the names of a model's arguments."""
        return self.inputs.model_dump(include={field.name for field in fields(model)})

    @step
    def structure(self) -> sea_ice.Structure:
        return sea_ice.Structure(
            crushing=sea_ice.Crushing(**self._named_for(sea_ice.Crushing)),
            bending=sea_ice.Bending(**self._named_for(sea_ice.Bending)),
            **self._named_for(sea_ice.Structure),
        )

    @step
    def winters(self) -> sea_ice.Winters:
        given = self.inputs
        if given.fit_file:
            fit = load_fit(given.fit_file, "m")
            warn_of_tail(fit, fit.extremes_per_year * given.return_period_years)
            return sea_ice.Winters.of_fit(fit, fit.extremes_per_year, fit.draws)
        if not given.record_file:
            return sea_ice.Winters.of_thickness(given.ice_thickness_m, given.thickness_cov)
        file = Path(given.record_file).expanduser()
        changed_ns = file.stat().st_ctime_ns if file.exists() else 0
        winters, raised = _read_winters(
            str(file), changed_ns, given.record_column, given.record_unit, given.record_filter
        )
        for message in raised:
            warn(message)
        return winters

    @step
    def design(self) -> sea_ice.Design:
        given = self.inputs

        def strength(fixed_mpa: float | None, characteristic_mpa: float) -> sea_ice.Strength:
            cov = 0 if fixed_mpa else given.strength_cov
            return sea_ice.Strength(fixed_mpa or characteristic_mpa, cov)

        ridges = sea_ice.Ridges(given.ridges_per_year, **self._named_for(sea_ice.Ridges))
        site = sea_ice.Site(
            self.winters,
            strength(given.strength_coefficient_mpa, given.characteristic_strength_mpa),
            strength(given.flexural_strength_mpa, given.characteristic_flexural_mpa),
            given.events_per_year,
            ridges if given.ridges else None,
        )
        return site.design(self.structure, given.return_period_years, given.seed)

    def _resistance_mn(self, target_per_year: float) -> float:
        curve, cov = self.design.loads.either.predictive_mn, self.inputs.resistance_cov
        return calibrate_load_factor(curve, target_per_year, resistance_cov=cov).resistance

    @step
    def _quick_results(self) -> dict[str, float | None]:
        given, design, ridge = self.inputs, self.design, self.design.ridge
        warn_of_case(given, design)
        curves = self.return_periods
        (chosen,) = curves[curves["return_period_years"] == given.return_period_years].to_dict(
            "records"
        )
        resistance_mn = self._resistance_mn(given.target_per_year)
        pressure_mpa = sea_ice.first_year_pressure_mpa(design.thickness_m, given.local_pressure_mpa)
        return {
            "design_force_mn": design.force_mn,
            "design_force_lower_mn": chosen.get("lower_mn"),
            "design_force_upper_mn": chosen.get("upper_mn"),
            "design_line_load_mn_m": design.force_mn / design.structure.waterline_width_m,
            "level_ice_force_mn": design.level_ice_force_mn,
            "customary_force_mn": design.customary_force_mn,
            "ridge_force_mn": design.ridge_force_mn,
            "overturning_moment_mnm": design.moment_mnm,
            "design_thickness_m": design.thickness_m,
            "ridge_layer_m": ridge.layer_m if ridge else None,
            "ridge_keel_m": ridge.keel_m if ridge else None,
            "local_pressure_mpa": given.local_factor * float(pressure_mpa),
            "required_resistance_mn": resistance_mn,
            "load_factor": resistance_mn / design.force_mn,
        }

    @step
    def quick_outcome(self) -> Outcome:
        return summarise(self.inputs, self.design, self._quick_results)

    @step
    def outcome(self) -> Outcome:
        table, names = self.simulator, ("simulator_over_ralston", "simulator_over_croasdale")
        ratios = [None, None] if table is None else table["ratio_to_whole_force"].tolist()
        results = self._quick_results | dict(zip(names, ratios, strict=True))
        return summarise(self.inputs, self.design, results)

    @table
    def return_periods(self) -> pd.DataFrame:
        return self.design.curves(np.union1d(_PERIODS_YEARS, self.inputs.return_period_years))

    @table
    def simulation(self) -> pd.DataFrame:
        return self.design.beside_simulation(self.inputs.seed)

    @table
    def load_factors(self) -> pd.DataFrame:
        targets = np.union1d([1e-3, 1e-4, 1e-5], self.inputs.target_per_year)[::-1]
        needed_mn = np.array([self._resistance_mn(target) for target in targets])
        columns = {"resistance_mn": needed_mn, "load_factor": needed_mn / self.design.force_mn}
        return pd.DataFrame({"failure_once_in_years": 1 / targets} | columns)

    @table
    def local_pressures(self) -> pd.DataFrame:
        given, areas_m2 = self.inputs, (0.5, 1, 3, 10)
        rows = []
        for h in np.unique([min(0.35, self.design.thickness_m), self.design.thickness_m]):
            full_mpa = float(sea_ice.first_year_pressure_mpa(h, given.local_pressure_mpa))
            rows.append((f"first-year, {h:.2f} m", "the full thickness", full_mpa))
            rows.append((f"first-year, {h:.2f} m", "part of it", given.local_factor * full_mpa))
        thick = sea_ice.thick_ice_pressure_mpa(
            areas_m2, given.thick_pressure_mpa, given.thick_exponent
        )
        rows += [("over 1.5 m", f"{a:g} m²", p) for a, p in zip(areas_m2, thick, strict=True)]
        return pd.DataFrame(rows, columns=["ice", "loaded_area", "pressure_mpa"])

    @table
    def shapes(self) -> pd.DataFrame:
        return self.design.beside_other_shapes(self.inputs.seed)

    @table
    def against_angle(self) -> pd.DataFrame:
        return self.design.against_angle()

    @table
    def against_water_level(self) -> pd.DataFrame:
        return self.design.against_water_level()

    @step
    def _sheet(self) -> tuple[sea_ice.Structure, float, float]:
        """The cone and the ice of the customary product. The simulator starts at 0.1 m."""
        flexural_mpa = self.design.site.flexural.characteristic_mpa
        return self.structure, max(self.design.thickness_m, 0.1), flexural_mpa

    @step
    def history(self) -> pd.DataFrame:
        """The simulator's history on a cone, and the lock-in sawtooth where the ice crushes."""
        given = self.inputs
        if self.structure.slope_deg:
            return sea_ice.cone_history(*self._sheet, given.drift_speed_m_s, given.seed)
        shape = given.model_dump(include={"least_share", "rise_share"})
        peak_mn = self.design.level_ice_force_mn
        return sea_ice.lock_in_history(peak_mn, given.tower_frequency_hz, **shape)

    @table
    def simulator(self) -> pd.DataFrame | None:
        if not self.structure.slope_deg:
            return None
        return sea_ice.cone_beside_formulas(self.history, *self._sheet)

    @output_file("lock_in_history.csv", when=lambda study: not study.structure.slope_deg)
    def lock_in_file(self) -> str:
        return csv_text(self.history.round(6))

    @output_file("cone_history.csv", when=lambda study: study.structure.slope_deg)
    def cone_file(self) -> str:
        return csv_text(self.history.round(6))
