"""The inputs of the shared damage assessment: its target, its uncertainty and the exposure."""

from statistics import NormalDist
from typing import Literal

from icelib.studies._exposure import VOYAGE_FILE
from icelib.studies.definition import ReportInputs, study_input
from icelib.studies.shared_inputs import shared_input

_DAMAGE = "Damage assessment"


class DamageInputs(ReportInputs):
    """What counts as damage, how probable it may be, and how uncertain the models are.

    A study's own `load_bias` and `capacity_bias` act too, and so does a changed `target_beta`.
    """

    permanent_set_mm: float = shared_input(
        "permanent_set_mm", 25.0, "published", group=_DAMAGE, ge=0, le=300, slider=(0, 60)
    )
    target_probability: float | None = shared_input(
        "target_probability",
        None,
        "assumed",
        "It is for the whole life. If unset, it is 0.1, or the probability of the target safety "
        "index if you change that.",
        group=_DAMAGE,
        ge=1e-6,
        le=0.9,
        slider=(0.001, 0.5),
        log=True,
        automatic=True,
    )
    damage_load_cov: float | None = study_input(
        None,
        "Load COV in the assessment",
        "",
        "COV of the true load over the modelled one. If unset, it is 0.3, or 0.15 for a "
        "measured load.",
        "assumed",
        group=_DAMAGE,
        ge=0,
        le=1,
        slider=(0, 0.5),
        automatic=True,
    )
    damage_capacity_cov: float = study_input(
        0.15,
        "Capacity COV in the assessment",
        "",
        "COV of the true capacity over the modelled one.",
        "assumed",
        group=_DAMAGE,
        ge=0,
        le=1,
        slider=(0, 0.5),
    )

    @property
    def given_target(self) -> float | None:
        """The target probability that the user asked for, in either way; None for the default."""
        beta = getattr(self, "target_beta", None)
        if self.target_probability is None and beta is not None and self.changed("target_beta"):
            return NormalDist().cdf(-beta)
        return self.target_probability


class ExposureInputs(DamageInputs):
    """Those, with a voyage's ice or with the way in which she sails in a sea area."""

    voyage_file: str | None = VOYAGE_FILE
    days_in_ice: float = shared_input(
        "days_in_ice",
        980.0,
        "published",
        group=_DAMAGE,
        ge=0.5,
        le=36500,
        slider=(10, 5000),
        log=True,
    )
    escorted: bool = shared_input(
        "escorted",
        True,
        "assumed",
        "Baltic merchant ships follow channels and icebreakers.",
        group=_DAMAGE,
    )
    ice_speed_knots: float = study_input(
        5.0,
        "Speed in ice",
        "knots",
        "At which she meets the ice, unless a voyage gives it. The model is calibrated at 5 knots.",
        "assumed",
        group=_DAMAGE,
        ge=1,
        le=25,
        slider=(2, 15),
    )


class SeaAreaInputs(ExposureInputs):
    """Those, for a study that has ice of its own and takes a sea area only on request."""

    sea_area: Literal["Bay of Bothnia", "Gulf of Finland"] | None = shared_input(
        "sea_area",
        None,
        "assumed",
        "In the damage assessment it replaces the study's own ice.",
        group=_DAMAGE,
    )
