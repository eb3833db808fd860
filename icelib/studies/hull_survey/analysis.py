"""A survey's readings against their limits, and the rest of her life in ice."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from icelib._words import counted, listed
from icelib.errors import InputError, collect_warnings, warn
from icelib.shell import (
    Scantlings,
    Ship,
    SurveyedArea,
    SurveyReading,
    read_ship,
    read_survey,
    scantle,
    survey_areas,
)
from icelib.strength.polar_class import POLAR_CLASSES
from icelib.studies import file_digest
from icelib.studies.damage import Damage
from icelib.studies.damage_load import exposure_load
from icelib.studies.hull_survey import _tables, published
from icelib.studies.hull_survey._outlook import Outlook
from icelib.studies.hull_survey._summary import Findings
from icelib.studies.hull_survey.inputs import EXAMPLE_SHIP, EXAMPLE_SURVEY, Inputs
from icelib.studies.outcome import Outcome
from icelib.studies.steps import StudyAnalysis, step, table

# The time between two class renewal surveys.
_CLASS_PERIOD_YEARS = 5.0
_EXPOSURE = ("voyage_file", "sea_area", "days_in_ice", "escorted", "ice_speed_knots")


class Analysis(StudyAnalysis[Inputs]):
    """A ship's gauged plating and her dents, and what they say of her load."""

    @step
    def ship(self) -> Ship:
        inputs = self.inputs
        if inputs.ship_file is None and inputs.survey_file is not None:
            warn("Your survey is held against the example tanker: give her own ship file.")
        ship = read_ship(inputs.ship_file or EXAMPLE_SHIP)
        if ship.ice_class is None:
            raise InputError("the ship file gives no ice_class, which sets her limits: add it")
        return ship

    @step
    def hull(self) -> Scantlings:
        with collect_warnings():  # they concern her power, her girder and her steel's mass
            return scantle(self.ship)

    @step
    def readings(self) -> tuple[SurveyReading, ...]:
        inputs = self.inputs
        if inputs.survey_file is None and inputs.ship_file is not None:
            warn("No survey is given, so nothing is judged and her load is not updated.")
            return ()
        path = Path(inputs.survey_file or EXAMPLE_SURVEY).expanduser()
        readings = read_survey(path)
        if file_digest(path) == file_digest(EXAMPLE_SURVEY):
            warn("The survey is a synthetic example: give your own.", code="synthetic-survey")
        elif inputs.origins["years_in_service"] == "default":
            warn("Her age is taken as 15 years. If that is not so, give her years in service.")
        if all(reading.dent_mm is None for reading in readings):
            warn(
                "The survey does not record dents, so none is judged and her load is not updated. "
                "If she has none, write 0 in a column dent_mm.",
                code="dents-not-recorded",
            )
        if all(reading.plate_thickness_mm is None for reading in readings):
            warn("The survey has no gauged thickness, so her wear is that of the design.")
        return readings

    @step
    def remaining_years(self) -> float:
        age, life = self.inputs.years_in_service, self.inputs.service_years
        if age < life:
            return life - age
        warn(
            f"She has reached her service life of {counted(life, 'year')}, so the next 5 years are "
            "assessed, with as much ice each year. Give a longer service life to look further.",
            code="life-reached",
        )
        return _CLASS_PERIOD_YEARS

    @step
    def areas(self) -> dict[str, SurveyedArea]:
        """Those that have readings, and the chosen one."""
        inputs, age = self.inputs, self.inputs.years_in_service
        areas = survey_areas(
            self.ship,
            self.hull,
            self.readings,
            age,
            self.remaining_years,
            inputs.allowed_wear_percent,
        )
        if inputs.hull_area not in areas:
            own = listed(areas, "or")
            raise InputError(f"she has no {inputs.hull_area}: give {own} as the hull_area")
        if self.readings and (missed := [name for name in areas if not areas[name].readings]):
            warn(f"The survey has no reading in the {listed(missed)}.", code="area-not-surveyed")
        if 0 < age < _CLASS_PERIOD_YEARS and any(area.gaugings for area in areas.values()):
            warn("Her rate of wear is uncertain, since she is under 5 years old.")
        if age == 0 and any(area.dents for area in areas.values()):
            warn("She has dents but no years in service, so they do not update her load.")
        return {k: area for k, area in areas.items() if area.readings or k == inputs.hull_area}

    @step
    def exposed(self) -> bool:
        """Whether the exposure is hers. The default Baltic one says nothing of a polar ship."""
        inputs = self.inputs
        given = inputs.changed(*_EXPOSURE) or inputs.origins["sea_area"] == "user"
        if given or self.hull.ice_class not in POLAR_CLASSES:
            return True
        warn(
            "No exposure is given for this polar ship, so her probabilities are those of Baltic "
            "service. Give a voyage, or a sea area with her days in ice.",
            code="exposure-not-given",
        )
        return False

    def _designed(self, area: SurveyedArea) -> Damage:
        inputs, ship = self.inputs, self.ship
        loaded = "bow" if area.name == "stern" and ship.goes_astern else area.name
        load = exposure_load(inputs, ship.bow_contact(), loaded, sea_area=inputs.sea_area)
        panel, cov = area.design_panel, ship.steel.yield_cov
        return Damage.of(inputs, panel, load, area=area.name, yield_cov=cov)

    @step
    def damage(self) -> Damage:
        """The chosen area as designed, over her whole life, as the other ship studies have it."""
        return self._designed(self.areas[self.inputs.hull_area])

    @step
    def outlooks(self) -> dict[str, Outlook]:
        """Each area is updated by its own dents, since its share of the bow's load is assumed."""
        with collect_warnings():  # the chosen area's warnings stand for all
            designed = {name: self._designed(area).found for name, area in self.areas.items()}
        return {
            name: Outlook.of(self.inputs, area, designed[name], self.remaining_years)
            for name, area in self.areas.items()
        }

    @step
    def findings(self) -> Findings:
        return Findings(self.inputs, self.ship, self.outlooks, self.remaining_years, self.exposed)

    @step
    def outcome(self) -> Outcome:
        outcome = self.findings.outcome
        return replace(outcome, unchecked=(*outcome.unchecked, *self.damage.unchecked))

    @table
    def thicknesses(self) -> pd.DataFrame | None:
        return _tables.thicknesses(self.findings) if self.findings.gaugings else None

    @table
    def dents(self) -> pd.DataFrame | None:
        return _tables.dents(self.findings) if self.findings.dents else None

    @table
    def remaining_life(self) -> pd.DataFrame:
        return _tables.remaining_life(self.outlooks.values())

    @table
    def load_factors(self) -> pd.DataFrame:
        return _tables.load_factors(self.outlooks.values())

    @table
    def sensitivity(self) -> pd.DataFrame:
        return _tables.sensitivity(self.findings)

    @table
    def baltic_dents(self) -> pd.DataFrame:
        return published.baltic_dents()

    @step
    def baltic_depths(self) -> pd.DataFrame:
        """The distribution of those dents' depths, as observed and by the model."""
        return published._depth_distributions()
