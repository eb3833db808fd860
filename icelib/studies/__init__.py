"""The studies: one package per report.

Each holds `inputs` (its input model and its `STUDY`; quick to import), `analysis` (its `Analysis`,
which joins loads to strength) and `published` (its rows of `icelib validate`).
"""

from importlib import import_module
from typing import Any

from icelib.errors import InputError, unknown_name
from icelib.studies._input_files import file_digest, input_digest, input_parts
from icelib.studies._inputs import Offer
from icelib.studies.checks import Check, checks_frame
from icelib.studies.definition import (
    InputFaults,
    InputSpec,
    ReportInputs,
    ShipInputs,
    Study,
    StudyInputs,
    Supplier,
    faults_of,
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
    given_inputs,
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
    "FILES_TAKEN_AS",
    "RESULTS_TAKEN_AS",
    "STUDY_NAMES",
    "Check",
    "Conclusion",
    "Criterion",
    "Headline",
    "InputFaults",
    "InputSpec",
    "Offer",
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
    "faults_of",
    "file_digest",
    "from_ship",
    "get_study",
    "given_inputs",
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
    "hull_survey",
    "voyage_risk",
    "fixed_structure",
)
# The inputs that take a study's results.json, and that study.
RESULTS_TAKEN_AS = {"fit_file": "measured_extremes", "voyage_file": "voyage_risk"}
# The inputs that take a study's output file, with that study and that file.
FILES_TAKEN_AS = {"ship_file": ("hull_scantlings", "ship.yaml")}


def get_study(name: str) -> Study:
    """A study's definition.

    Parameters
    ----------
    name : str
        One of `STUDY_NAMES`.

    Returns
    -------
    Study

    Examples
    --------
    >>> get_study("local_pressure").specs["area_m2"].unit
    'm²'
    """
    if name not in STUDY_NAMES:
        raise InputError(unknown_name("study", name, STUDY_NAMES))
    study: Study = import_module(f"{__name__}.{name}.inputs").STUDY
    return study


def published_checks(name: str) -> list[Check]:
    """A study's published values beside the recomputed ones.

    Parameters
    ----------
    name : str
        One of `STUDY_NAMES`.

    Returns
    -------
    list of Check
    """
    return list(import_module(f"{__name__}.{get_study(name).name}.published").checks())


def analyse(name: str, inputs: Any, progress: Progress = no_progress) -> StudyAnalysis[Any]:
    """A study's analysis. Nothing is computed until a step is asked for.

    Parameters
    ----------
    name : str
        One of `STUDY_NAMES`.
    inputs : StudyInputs
        As the study's `parse` gives them.
    progress : callable, optional
        Called with the share of the work that is done, and a few words on the current step.

    Returns
    -------
    StudyAnalysis
    """
    module = import_module(f"{__name__}.{get_study(name).name}.analysis")
    # Where a study has released another class as Analysis, its steps are called Steps.
    analysis: StudyAnalysis[Any] = getattr(module, "Steps", module.Analysis)(inputs, progress)
    return analysis
