"""The inputs that the shell studies share: the line load, and the model factors."""

from typing import TYPE_CHECKING, Any, Self

from pydantic import model_validator

from icelib.studies.definition import ReportInputs, study_input
from icelib.studies.shared_inputs import shared_input

if TYPE_CHECKING:
    from icelib.shell import ModelFactors


def _model_cov(name: str, default: float) -> Any:
    """The declaration of `load_cov` or `capacity_cov`, with a study's own default."""
    note = "It acts on the safety indices, and not on the damage assessment."
    return shared_input(
        name, default, "assumed", note, group="Model factors", ge=0, le=1, slider=(0, 0.5)
    )


def _known_profile(designation: str | None) -> str | None:
    from icelib.strength import read_profile

    if designation is not None:
        read_profile(designation)
    return designation


class _ModelFactorInputs(ReportInputs):
    """The error of the load model and of the capacity formulas, each a lognormal factor."""

    load_bias: float = shared_input(
        "load_bias", 1.0, "assumed", group="Model factors", ge=0.2, le=5, slider=(0.5, 2)
    )
    load_cov: float = _model_cov("load_cov", 0.15)
    capacity_bias: float = shared_input(
        "capacity_bias", 1.0, "assumed", group="Model factors", ge=0.2, le=5, slider=(0.5, 2)
    )
    capacity_cov: float = _model_cov("capacity_cov", 0.1)

    @property
    def model_factors(self) -> "ModelFactors":
        # Imported late, so that reading a study's inputs does not load SciPy.
        from icelib.shell import ModelFactors

        return ModelFactors(self.load_bias, self.load_cov, self.capacity_bias, self.capacity_cov)


class _LineLoad(ReportInputs):
    days_in_ice: float = shared_input(
        "days_in_ice",
        980.0,
        "published",
        primary=True,
        ge=0.5,
        le=36500,
        slider=(10, 5000),
        log=True,
    )
    permanent_set_mm: float = shared_input(
        "permanent_set_mm", 25.0, "published", primary=True, ge=0, le=300, slider=(0, 60)
    )
    target_beta: float = shared_input(
        "target_beta",
        2.0,
        "published",
        "If you change it, it also sets the target of the damage assessment.",
        group="Load and target",
        ge=0,
        le=7,
        slider=(0, 5),
    )
    load_height_m: float = shared_input(
        "load_height_m",
        0.075,
        "published",
        "Of a measured load. The load model has heights of its own.",
        group="Load and target",
        ge=0.01,
        le=2,
        slider=(0.02, 0.5),
    )
    load_location_kn_m: float | None = study_input(
        None,
        "Own Gumbel location",
        "kN/m",
        "Location u of your own 12-hour maxima; with the scale, it replaces the built-in load.",
        "assumed",
        group="Own load",
        ge=0,
        le=20000,
        slider=(0, 1500),
    )
    load_scale_kn_m: float | None = study_input(
        None,
        "Own Gumbel scale",
        "kN/m",
        "Scale 1/c of your own 12-hour maxima.",
        "assumed",
        group="Own load",
        ge=1,
        le=5000,
        slider=(10, 600),
    )
    fit_file: str | None = shared_input(
        "fit_file",
        None,
        "assumed",
        "It replaces the built-in load.",
        group="Own load",
        fit_units=("kN/m", "kN"),
    )
    measured_spacing_mm: float | None = shared_input(
        "measured_spacing_mm",
        None,
        "assumed",
        group="Own load",
        ge=100,
        le=2000,
        slider=(250, 1000),
    )
    service_years: float = shared_input(
        "service_years",
        25.0,
        "published",
        "It is the exposure to a load that is counted by the year, such as a fit of winter maxima.",
        group="Own load",
        ge=1,
        le=100,
    )
    measured_displacement_t: float | None = study_input(
        None,
        "Displacement of the measured ship",
        "t",
        "If unset, it is 8,000 t for MT Kemira's loads, and this ship's for your own load.",
        "assumed",
        group="Own load",
        ge=100,
        le=600000,
        slider=(1000, 200000),
        log=True,
        automatic=True,
    )
    measured_power_kw: float | None = study_input(
        None,
        "Power of the measured ship",
        "kW",
        "If unset, it is 3,400 kW for MT Kemira's loads, and this ship's for your own load.",
        "assumed",
        group="Own load",
        ge=100,
        le=200000,
        slider=(1000, 60000),
        log=True,
        automatic=True,
    )


class LineLoadInputs(_ModelFactorInputs, _LineLoad):
    """The exposure, the limit on the dent, the user's own load if any, and the model factors."""

    @property
    def has_own_load(self) -> bool:
        return self.fit_file is not None or self.load_scale_kn_m is not None

    @model_validator(mode="after")
    def _one_own_load(self) -> Self:
        if (self.load_location_kn_m is None) != (self.load_scale_kn_m is None):
            raise ValueError("give load_location_kn_m and load_scale_kn_m together, or neither")
        if self.fit_file is not None and self.load_scale_kn_m is not None:
            raise ValueError("give fit_file or load_location_kn_m and load_scale_kn_m, not both")
        if self.fit_file is None and self.measured_spacing_mm is not None:
            raise ValueError("measured_spacing_mm belongs to a fit: give fit_file too, or unset it")
        one_alone = (self.measured_displacement_t is None) != (self.measured_power_kw is None)
        if self.has_own_load and one_alone:
            raise ValueError("give measured_displacement_t and measured_power_kw, or neither")
        return self

    def check_panel(self, frame_spacing_mm: float, span_m: float) -> None:
        """Refuse a plate field that the capacity formulas do not cover."""
        if frame_spacing_mm / 1000 > span_m:
            raise ValueError("frame_spacing_mm exceeds span_m: the spacing must be the short side")
        if self.load_height_m > span_m:
            raise ValueError("load_height_m exceeds span_m: the load must fit on the plate")
