import json
from typing import Literal

import numpy as np
import pytest

from icelib.cases import notebook_defaults
from icelib.errors import InputError
from icelib.resources import shipped
from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.checks import Check
from icelib.studies.definition import Study, StudyInputs, study_input
from icelib.studies.record import make_record, parse_record, plain


class Inputs(StudyInputs):
    span_m: float = study_input(1.0, "Span", "m", "", "assumed", gt=0, le=10)
    count: int = study_input(1, "Count", "", "", "assumed", ge=1, le=10**6)
    grade: Literal["IA Super", "PC6"] = study_input("PC6", "Grade", "", "", "assumed")
    cap_mpa: float | None = study_input(1.9, "Cap", "MPa", "", "published", gt=0)
    sets_mm: tuple[float, ...] = study_input((1.0,), "Sets", "mm", "", "assumed")


STUDY = Study("beam", "Beam", "", "", Inputs)


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("span_m", " 2.5 ", 2.5),
        ("span_m", np.float32(2), 2.0),
        ("count", "1e3", 1000),
        ("grade", "ia_super", "IA Super"),
        ("cap_mpa", "none", None),
        ("sets_mm", "[1,2.5]", (1, 2.5)),
        ("sets_mm", "1, 2", (1, 2)),
        ("sets_mm", 3, (3,)),
    ],
)
def test_values_as_people_type_them(name, typed, value):
    assert getattr(STUDY.parse({name: typed}), name) == value


@pytest.mark.parametrize(
    ("name", "typed", "mend"),
    [
        ("span_m", True, "give a number"),
        ("span_m", "0,5", "give a number"),
        ("span_m", 11, r"above 0 and at most 10 m"),
        ("cap_mpa", "inf", "give a number"),
        ("count", 1.5, "whole number"),
        ("grade", "PC9", "one of IA Super, PC6"),
        ("sets_mm", "1,5", "decimal marks"),
    ],
)
def test_refusals_name_the_input_and_the_mend(name, typed, mend):
    with pytest.raises(InputError, match=f"{name} = .*{mend}"):
        STUDY.parse({name: typed})


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_the_parameters_cell_holds_the_models_defaults(name):
    defaults = notebook_defaults(shipped("notebooks", f"{name}.ipynb").read_bytes())
    assert plain(defaults) == plain(get_study(name).inputs().model_dump())


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_defaults_and_presets_survive_a_results_file(name):
    study = get_study(name)
    for preset in [{}, *study.presets.values()]:
        inputs = study.parse(preset)
        stored = json.dumps(make_record(name, inputs.model_dump(), {}, []))
        assert study.parse(parse_record(stored)["inputs"]) == inputs


def test_a_record_from_a_later_release_is_refused():
    with pytest.raises(InputError, match="upgrade icelib"):
        parse_record('{"format_version": 99}')


@pytest.mark.parametrize(
    ("recomputed", "notes", "verdict"),
    [
        (10.1, {}, "reproduced"),
        (10.1, {"correction": "a sign"}, "reproduced after correction"),
        (10.2, {"correction": "a sign"}, "not reproduced"),
        (float("nan"), {}, "not reproduced"),
        (10.0, {"no_evidence": "fitted to it"}, "not reproduced"),
    ],
)
def test_verdicts_follow_from_the_numbers(recomputed, notes, verdict):
    assert Check("Table 1", "load", 10, recomputed, rel_tol=0.01, **notes).verdict == verdict
