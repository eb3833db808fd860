"""The steps from the site to its load and combination factors, joined once."""

import pandas as pd

from icelib.loads.offshore import SimulatedCosts
from icelib.studies.csa_load_factors import _summary, _target, combinations, costs, forces
from icelib.studies.csa_load_factors._summary import MASS_FACTORS as MASS_FACTORS
from icelib.studies.csa_load_factors._summary import Decisions as Decisions
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.site import Site, build_site
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table


class Analysis(StudyAnalysis[Inputs]):
    """Iceberg forces, the factor that meets the target, the cheapest wall, and waves."""

    @step
    def site(self) -> Site:
        return build_site(self.inputs)

    @step
    def decisions(self) -> Decisions:
        return _summary.decide(self.site)

    @step
    def impacts(self) -> forces.Forces:
        return self.decisions.costs.forces

    @step
    def masses(self) -> list[Decisions]:
        return _summary.with_both_masses(self.site)

    @step
    def likeliest_impact(self) -> forces.DesignPoint | None:
        return forces.likeliest_impact(self.site, self.impacts.rigid_mn(10_000))

    @step
    def lives(self) -> list[SimulatedCosts]:
        return costs.simulated_costs(self.decisions.costs)

    @step
    def quick_outcome(self) -> Outcome:
        outcome = _summary.summarise(self.decisions)
        combinations.readings_table(self.decisions.combinations, resample=False)  # for its warnings
        return outcome

    @step
    def outcome(self) -> Outcome:
        outcome = _summary.summarise(self.decisions, self.masses, self.iceberg_forces)
        self.combination_readings  # noqa: B018  (for its warnings)
        return outcome

    @table
    def load_factors(self) -> pd.DataFrame:
        return _target.need_table(self.site)

    @table
    def iceberg_forces(self) -> pd.DataFrame:
        return forces.force_table(self.impacts)

    @table
    def exceedance(self) -> pd.DataFrame:
        return forces.exceedance_table(self.impacts)

    @table
    def design_point(self) -> pd.DataFrame | None:
        return self.likeliest_impact.variables if self.likeliest_impact else None

    @table
    def sensitivities(self) -> pd.DataFrame | None:
        return self.likeliest_impact.sensitivities if self.likeliest_impact else None

    @table
    def sliding(self) -> pd.DataFrame:
        return forces.sliding_table(self.impacts)

    @table
    def project_costs(self) -> pd.DataFrame:
        return costs.cost_table(self.decisions.costs)

    @table
    def repair_cost_distribution(self) -> pd.DataFrame:
        return costs.spread_table(self.decisions.costs, self.lives)

    @table
    def combination_factors(self) -> pd.DataFrame:
        return combinations.storm_days_table(self.decisions.combinations)

    @table
    def combined_loads(self) -> pd.DataFrame:
        return combinations.form_table(self.decisions.combinations)

    @table
    def combination_readings(self) -> pd.DataFrame:
        return combinations.readings_table(self.decisions.combinations)

    @table
    def decisions_by_mass(self) -> pd.DataFrame:
        return _summary.mass_table([*self.masses, self.decisions])

    @table
    def other_programs(self) -> pd.DataFrame:
        from icelib.studies.csa_load_factors.published import _other_programs

        return _other_programs()
