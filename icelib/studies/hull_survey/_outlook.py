"""The rest of one hull area's life, before and after its survey."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

from icelib.errors import warn
from icelib.shell import Assessment, Limit, LoadUpdate, SurveyedArea, update_load
from icelib.studies.hull_survey.inputs import Inputs

# A survey that the model gave less probability than this is remarked on.
_SURPRISING = 0.01


@dataclass(frozen=True, eq=False)
class Outlook:
    """An area's assessment as designed, its updated load, and the share of life left."""

    area: SurveyedArea
    designed: Assessment
    update: LoadUpdate
    share: float

    @classmethod
    def of(
        cls, inputs: Inputs, area: SurveyedArea, designed: Assessment, remaining_years: float
    ) -> Self:
        update = update_load(
            designed.of(area.panel(area.gauged_mm)),
            area.ice_dents_mm,
            inputs.years_in_service / inputs.service_years,
            as_built_mm=area.as_built_mm,
            frame_spaces=inputs.frame_spaces,
            least_reported_mm=inputs.least_reported_dent_mm,
            every_dent_listed=inputs.every_dent_listed,
            remaining_cov=inputs.remaining_load_cov,
        )
        _warn_of_surprise(area, update.survey_probability, inputs.least_reported_dent_mm)
        return cls(area, designed, update, remaining_years / inputs.service_years)

    @cached_property
    def worn(self) -> Assessment:
        return self.designed.of(self.area.final_panel)

    def as_designed(self, limit: Limit) -> float:
        """With the net plate and the model's load: what was known without a survey."""
        return self.update.before.probability(self.designed, limit, self.share)

    def before(self, limit: Limit) -> float:
        """With her own wear, but the model's load."""
        return self.update.before.probability(self.worn, limit, self.share)

    def after(self, limit: Limit) -> float:
        """With her own wear and her own load."""
        return self.update.probability(self.worn, limit, self.share)


def _warn_of_surprise(area: SurveyedArea, as_shallow: float | None, least_mm: float) -> None:
    deepest_mm = max(area.ice_dents_mm or [0.0])
    if as_shallow is None:
        return
    if deepest_mm >= least_mm and as_shallow > 1 - _SURPRISING:
        warn(
            f"Her ice is unlikely to have made the {deepest_mm:g} mm dent in the {area.name}. "
            "Check her exposure, and whether a quay or a tug made it: a column named cause in the "
            "survey leaves such a dent out of the update.",
            code="dent-unexplained",
        )
    elif as_shallow < _SURPRISING:
        warn(
            f"The model expects deeper dents in the {area.name} than the survey lists, so the "
            "update lowers its load far. Check her exposure, and list repaired dents too.",
            code="dents-expected",
        )
