"""The design load of a life in level ice and the thesis's method beside it, joined once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import pandas as pd

from icelib.errors import InputError, code_of, collect_warnings, warn
from icelib.loads.level_ice import (
    KNOT_M_S,
    FrameLoad,
    Run,
    Ship,
    WaterlineLoad,
    breakable_thickness_m,
    riska_speed_m_s,
)
from icelib.studies.agulhas_uncertainty import (
    _damage,
    _design,
    case,
    performance,
    published,
    uncertainty,
)
from icelib.studies.agulhas_uncertainty._design import Field
from icelib.studies.agulhas_uncertainty._one_run import (
    Section,
    assess,
    load_history,
    section_table,
    simulate_run,
    summarise,
    warn_about_hull,
)
from icelib.studies.agulhas_uncertainty._summary import conclude, warn_of_speed
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.studies.damage import Damage, DamageTables
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table

__all__ = [
    "Analysis",
    "Field",
    "Section",
    "assess",
    "load_history",
    "section_table",
    "simulate_run",
    "summarise",
    "warn_about_hull",
]

# The speed at which a ship's icebreaking is usually stated.
_STATED_KNOTS = 3.0


class Analysis(DamageTables, StudyAnalysis[Inputs]):
    """The load along the hull and the bow's assessment; then the thesis's run and full study."""

    @step
    def ship(self) -> Ship:
        inputs, ship = self.inputs, case.ship_of(self.inputs)
        for name in ("bow_frame_m", "shoulder_frame_m"):
            if getattr(inputs, name) > ship.hull.length_m:
                raise InputError(f"{name} is not on the hull: give at most {ship.hull.length_m:g}")
        case.warn_about_inputs(inputs, ship)
        if case._own_lines(inputs) is None:
            warn(
                "The hull's shape is built from a few angles, and the load depends strongly on "
                "the shell's slope. Give her own lines before you size steel."
            )
        return ship

    @step
    def load(self) -> WaterlineLoad:
        self.progress(0.0, "Simulating the hull in ice of every thickness and strength")
        return _design.waterline_load(self.inputs, self.ship)

    @step
    def fields(self) -> dict[str, Field]:
        """The plate field in the middle of each section."""
        places_m = {name: getattr(self.inputs, f"{name}_frame_m") for name in case.LOCATIONS}
        return {name: Field(self.inputs, self.load.at(m), name) for name, m in places_m.items()}

    @step
    def highest(self) -> FrameLoad:
        """The load on the frame where it is highest."""
        table = self.along_waterline
        return self.load.at(float(table["aft_of_stem_m"][table["load_kn_m"].idxmax()]))

    @step
    def damage(self) -> Damage:
        return _damage.assessed(self.inputs, self.ship)

    @step
    def weakest(self) -> list[Field]:
        """The most loaded field of each plate. The first governs."""
        return _design.weakest(self.inputs, self.load, self.along_waterline)

    @step
    def capability(self) -> dict[str, float | None]:
        """Her speed in the mean ice, and the thickness that she breaks at the towing speed."""
        design = case._filled(self.inputs, design=True)
        speed_m_s = (design.speed_knots or _STATED_KNOTS) * KNOT_M_S
        ship, ice, breaking = self.ship, case.ice_of(design), case._breaking_of(design)
        with collect_warnings():
            run = performance.straight_run(design, ship, design.ice_thickness_m, None)
        thickness_m = breakable_thickness_m(ship, ice, speed_m_s, breaking, design.seed)
        return {
            "design_speed_knots": run.mean_speed_m_s / KNOT_M_S if run else None,
            "riska_speed_knots": float(riska_speed_m_s(ship, ice.thickness_m)) / KNOT_M_S,
            "breakable_thickness_m": None if pd.isna(thickness_m) else thickness_m,
            "breakable_at_knots": speed_m_s / KNOT_M_S,
            "bollard_pull_kn": ship.bollard_pull_kn,
        }

    @contextmanager
    def _of_the_thesis(self) -> Iterator[None]:
        """Mark the warnings that do not bear on the first screen's figures."""
        with collect_warnings() as general:
            _ = self.ship
        with collect_warnings() as raised:
            yield
        for message in raised:
            # The first screen has one probability of a dent, and it is not the thesis's.
            if message not in general and code_of(message) != "thesis-dent":
                warn(f"For the thesis's method only: {message}", code="thesis-method")

    @step
    def run(self) -> Run:
        with self._of_the_thesis():
            return simulate_run(self.inputs, self.progress)

    @step
    def sections(self) -> dict[str, Section]:
        run = self.run
        with self._of_the_thesis():
            return assess(self.inputs, run)

    @step
    def study(self) -> uncertainty.Uncertainty | None:
        run = self.run
        with self._of_the_thesis():
            return uncertainty.study(self.inputs, run, self.progress)

    @step
    def quick_outcome(self) -> Outcome:
        known = self.capability | dict(summarise(self.inputs, self.run, self.sections).results)
        hull = self.ship.hull
        slopes_deg = [hull.slope_at_deg(0), hull.slope_at_deg(hull.bow_length_m)]
        warn_of_speed(self.inputs, known, slopes_deg)
        fields = {"governing": self.weakest[0], **self.fields}
        return conclude(self.inputs, self.highest, fields, known, self.damage)

    @step
    def outcome(self) -> Outcome:
        quick = self.quick_outcome
        thesis = summarise(self.inputs, self.run, self.sections, self.study)
        return replace(quick, results={**quick.results, **thesis.results})

    @table
    def along_waterline(self) -> pd.DataFrame:
        return _design.along_waterline(self.inputs, self.load)

    @table
    def sensitivity(self) -> pd.DataFrame:
        return _design.sensitivity(self.inputs, self.ship, self.weakest[0])

    @table
    def resistance(self) -> pd.DataFrame:
        design = case._filled(self.inputs, design=True)
        return performance.resistance(design, self.ship, self.progress)

    @table
    def attainable_speed(self) -> pd.DataFrame:
        design = case._filled(self.inputs, design=True)
        return performance.attainable_speed(design, self.ship, self.progress)

    @table
    def load_misses(self) -> pd.DataFrame:
        return published._load_misses().copy()

    @table
    def sections_table(self) -> pd.DataFrame:
        return section_table(self.sections)

    @table
    def bow_peaks(self) -> pd.DataFrame | None:
        return _unless_empty(self.sections["bow"].peaks)

    @table
    def shoulder_peaks(self) -> pd.DataFrame | None:
        return _unless_empty(self.sections["shoulder"].peaks)

    @table
    def dynamic_grid(self) -> pd.DataFrame | None:
        return self.study.grid_table("dynamic") if self.study else None

    @table
    def static_grid(self) -> pd.DataFrame | None:
        return self.study.grid_table("static") if self.study else None

    @table
    def grid_spread(self) -> pd.DataFrame | None:
        return self.study.spread if self.study else None

    @table
    def effects(self) -> pd.DataFrame | None:
        return _unless_empty(self.study.effects) if self.study else None

    @table
    def variance_shares(self) -> pd.DataFrame | None:
        return _unless_empty(self.study.shares) if self.study else None

    @table
    def assumptions(self) -> pd.DataFrame | None:
        return self.study.assumptions if self.study else None

    @table
    def runs(self) -> pd.DataFrame | None:
        return self.study.runs if self.study else None

    @table
    def measured_and_simulated_peaks(self) -> pd.DataFrame:
        return published.bow_peaks()

    @table
    def published_indices(self) -> pd.DataFrame:
        return published.recomputed_indices()

    @table
    def trends(self) -> pd.DataFrame:
        return published.trends()


def _unless_empty(frame: pd.DataFrame) -> pd.DataFrame | None:
    return frame if len(frame) else None
