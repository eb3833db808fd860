"""The inputs that the damage assessment adds to a study of a bow's plate."""

from pydantic import field_validator

from icelib.studies._ship_inputs import ShipInputs
from icelib.studies.damage_inputs import SeaAreaInputs
from icelib.studies.shared_inputs import shared_input

_DAMAGE = "Damage assessment"


class BowDamageInputs(SeaAreaInputs, ShipInputs):
    """What the assessment needs beyond a plate: the frames, and the plate's wear."""

    profile: str | None = shared_input(
        "profile",
        None,
        "synthetic",
        "If unset, it is the ship file's, or else the example PC5 ship's T 340x15+100x18.",
        group=_DAMAGE,
        max_length=60,
        automatic=True,
    )
    corrosion_addition_mm: float | None = shared_input(
        "corrosion_addition_mm",
        None,
        "assumed",
        "The net plate plus this is the plate as built. If unset, it is the ship file's, or else "
        "the example PC5 ship's 2.5 mm.",
        group=_DAMAGE,
        ge=0,
        le=10,
        automatic=True,
    )

    @field_validator("profile")
    @classmethod
    def _readable(cls, profile: str | None) -> str | None:
        from icelib.strength import read_profile

        if profile is not None:
            read_profile(profile)
        return profile
