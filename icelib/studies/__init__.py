"""The studies: one package per report.

Each holds `inputs` (its input model and its `STUDY`; quick to import), `analysis` (its `Analysis`,
which joins loads to strength) and `published` (its rows of `icelib validate`).
"""

from importlib import import_module
from typing import Any

from icelib.errors import InputError, unknown_name
from icelib.studies._input_files import file_digest, input_digest, input_parts
from icelib.studies.checks import Check, checks_frame
from icelib.studies.definition import (
    InputSpec,
    ReportInputs,
    ShipInputs,
    Study,
    StudyInputs,
    Supplier,
    from_ship,
    ship_subject,
    study_input,
)
from icelib.studies.outcome import (
    Conclusion,
    Criterion,
    Headline,
    Outcome,
    Progress,
    Subject,
    conclusion_of,
    no_progress,
)
from icelib.studies.record import (
    input_digests,
    make_record,
    parse_record,
    plain,
    run_record,
    shortfall,
    stored_conclusion,
)
from icelib.studies.steps import StudyAnalysis, output_file, step, table

__all__ = [
    "STUDY_NAMES",
    "Check",
    "Conclusion",
    "Criterion",
    "Headline",
    "InputSpec",
    "Outcome",
    "Progress",
    "ReportInputs",
    "ShipInputs",
    "Study",
    "StudyAnalysis",
    "StudyInputs",
    "Subject",
    "Supplier",
    "analyse",
    "checks_frame",
    "conclusion_of",
    "file_digest",
    "from_ship",
    "get_study",
    "input_digest",
    "input_digests",
    "input_parts",
    "make_record",
    "no_progress",
    "output_file",
    "parse_record",
    "plain",
    "published_checks",
    "run_record",
    "ship_subject",
    "shortfall",
    "step",
    "stored_conclusion",
    "study_input",
    "table",
]

STUDY_NAMES = (
    "local_pressure",
    "plate_optimisation",
    "baltic_reliability",
    "ridge_contours",
    "agulhas_uncertainty",
    "csa_load_factors",
    "measured_extremes",
    "ice_class_check",
    "hull_scantlings",
    "voyage_risk",
)


def get_study(name: str) -> Study:
    """A study's definition by its name."""
    if name not in STUDY_NAMES:
        raise InputError(unknown_name("study", name, STUDY_NAMES))
    study: Study = import_module(f"{__name__}.{name}.inputs").STUDY
    return study


def published_checks(name: str) -> list[Check]:
    """A study's published values beside the recomputed ones."""
    return list(import_module(f"{__name__}.{get_study(name).name}.published").checks())


def analyse(name: str, inputs: Any, progress: Progress = no_progress) -> StudyAnalysis[Any]:
    """A study's analysis of validated inputs. Nothing is computed until a step is asked for."""
    module = import_module(f"{__name__}.{get_study(name).name}.analysis")
    # Where a study has released another class as Analysis, its steps are called Steps.
    analysis: StudyAnalysis[Any] = getattr(module, "Steps", module.Analysis)(inputs, progress)
    return analysis
