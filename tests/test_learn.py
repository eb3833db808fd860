"""The course: its solutions, its sliders, its links and its example report."""

import ast
import itertools
import json
import re
import shlex
import warnings
from pathlib import Path

import ipywidgets
import nbformat
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from icelib.cli import run_command
from icelib.errors import OldNameWarning
from icelib.reports.workspace import init_workspace
from icelib.studies import STUDY_NAMES

COURSE = Path(__file__).parents[1] / "notebooks" / "learn"
LESSONS = sorted(COURSE.glob("[0-9]*.ipynb"), key=lambda path: int(path.name.split("_")[0]))


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def prose(path):
    return path.read_text("utf-8") if path.suffix == ".md" else "\n".join(sources(path, "markdown"))


def links(path):
    return re.findall(r"\]\(([^)]+)\)", prose(path))


def run(statements, names):
    exec(compile(ast.Module(statements, []), "<lesson>", "exec"), names)


@pytest.fixture(scope="module", params=LESSONS, ids=lambda path: path.stem)
def lesson(request):
    """A lesson's path, its names once it has run, and what its cells show."""
    names, shown = {"__name__": "lesson"}, []
    with warnings.catch_warnings(action="error", category=OldNameWarning):
        for source in sources(request.param, "code"):
            *statements, last = ast.parse(source).body
            run(statements, names)
            shown.append(eval(ast.unparse(last), names))
    return request.param, names, shown


def test_each_solution_passes_its_check_and_a_wrong_answer_would_not(lesson):
    path, names, _ = lesson
    exercises = re.split(r"^\*\*\d\.\*\*", prose(path), flags=re.M)[1:]
    assert len(exercises) == 3
    for exercise in exercises:
        (code,) = re.findall(r"<details>.*?```python\n(.*?)```\s*</details>", exercise, re.S)
        statements, own = ast.parse(code).body, dict(names)
        run(statements, own)
        assert isinstance(statements[-1], ast.Assert)
        # Spoil the answer where it is made, so that all that follows from it is spoilt too.
        made = next(i for i, s in enumerate(statements) if re.match(r"\(?answer\b", ast.unparse(s)))
        for slip in (0.75, 1.25):
            with pytest.raises(AssertionError):
                run(statements[made + 1 :], own | {"answer": slip * own["answer"]})


def test_solutions_leave_the_lesson_as_it_was(lesson):
    """A student runs them in the lesson's own kernel, where the sliders still need their names."""
    path, names, _ = lesson
    solutions = re.findall(r"```python\n(.*?)```", prose(path), re.S)
    assert len(solutions) >= 3
    for code in solutions:
        assigned = {
            node.id
            for node in ast.walk(ast.parse(code))
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        }
        assert not assigned & set(names)


def ends(control):
    if isinstance(control, ipywidgets.Dropdown):
        return control.options
    if isinstance(control, ipywidgets.FloatLogSlider):
        return 10**control.min, 10**control.max
    return control.min, control.max


def test_every_control_moves_its_chart_and_every_corner_has_a_result(lesson):
    boxes = [item for item in lesson[2] if isinstance(item, ipywidgets.VBox)]
    assert boxes
    for box in boxes:
        *controls, sentence, view = box.children
        for control in controls:
            before = sentence.value, view.packed
            control.value = ends(control)[-1]
            assert sentence.value != before[0] and view.packed != before[1], control.description
        for corner in itertools.product(*map(ends, controls)):
            for control, value in zip(controls, corner, strict=True):
                control.value = value
            assert not re.search(r"No result|\b(nan|inf)\b", sentence.value), corner


def test_links_hold_in_a_workspace_and_reach_every_lesson_and_report(tmp_path):
    init_workspace(tmp_path)
    course = tmp_path / "notebooks" / "learn"
    assert len(LESSONS) == 10
    for path in [*LESSONS, COURSE / "README.md"]:
        assert [link for link in links(path) if not (course / link).is_file()] == []
    reports = {f"../{name}.ipynb" for name in STUDY_NAMES}
    assert all(reports & set(links(path)) for path in LESSONS)
    assert all(after.name in links(path) for path, after in itertools.pairwise(LESSONS))
    assert {*reports, *(path.name for path in LESSONS)} <= set(links(COURSE / "README.md"))


def sliding_index(weight_mn, diameter_m):
    """A product of lognormal variables is lognormal."""
    friction, pressure, thickness = np.log1p(np.square([0.15, 0.3, 0.25]))
    ratio = 0.6 * weight_mn / (1.5 * diameter_m * 0.8)
    margin = np.log(ratio) + (pressure + thickness - friction) / 2
    return margin / np.sqrt(friction + pressure + thickness)


def test_the_seventh_lesson_ends_in_a_batch(tmp_path, monkeypatch):
    init_workspace(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks" / "learn")
    text = prose(LESSONS[6])
    assert f"```yaml\n{Path('lighthouse_cases.yaml').read_text()}```" in text
    ((command, reading),) = re.findall(r"-m icelib (batch .*)\n(.*)", text)
    assert run_command([*shlex.split(command), "--jobs", "1"]) == 0
    summary = eval(reading, {"pd": pd})
    assert list(summary.weight_mn) == [40, 60, 80]
    assert list(summary.beta) == pytest.approx(sliding_index(np.array([40, 60, 80]), 5), rel=1e-5)


def test_the_seventh_lessons_command_runs_the_example_report(tmp_path, monkeypatch, capsys):
    init_workspace(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks" / "learn")
    (command,) = re.findall(r"-m icelib (run .*)", prose(LESSONS[6]))
    assert run_command(shlex.split(command)) == 0
    record = json.loads(Path("lighthouse/results.json").read_text())
    assert record["inputs"] == {"weight_mn": 80, "diameter_m": 7, "mean_ice_thickness_m": 0.8}

    beta = sliding_index(80, 7)
    assert record["results"]["beta"] == pytest.approx(beta, rel=1e-5)
    assert record["results"]["sampled_pf"] == pytest.approx(stats.norm.sf(beta), rel=0.06)
    page = Path("lighthouse/report.html").read_text("utf-8")
    first_screen = re.sub("<[^>]*>", "", page[: page.index("<svg")])
    assert f"safety index of {beta:.2f}" in first_screen
    assert Path("lighthouse/variables.csv").is_file()

    assert run_command(["run", "lighthouse_report.ipynb", "-p", "weight_mn", "-5", "--out", "no"])
    assert "give a number (5 to 500 MN)" in capsys.readouterr().err
