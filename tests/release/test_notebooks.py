"""Each release's notebooks, as users' copies, must give today what they gave then.

What the release stored must open too. `-k STUDY` runs that study's notebooks alone.
"""

import json
import shutil
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

import pytest

import icelib
from icelib.cases import make_case
from icelib.errors import collect_warnings
from icelib.reports.yaml_files import read_inputs
from icelib.studies import get_study, plain
from tests.release.conftest import RELEASES
from tests.release.corrections import corrected

ROOT = Path(__file__).parents[2]
SHORT = {"repeats": 2, "distance_m": 400}
PC5 = {"ship_file": "../data/ships/pc5_research_ship.yaml"}
TANKER = {"ship_file": "../data/ships/ia_super_tanker.yaml"}
CHARTED = {
    "route_file": "../data/voyages/baltic_west.csv",
    "ice_file": "../data/voyages/baltic_ice.geojson",
}
CASES = {
    "42b7ff0": {
        "local_pressure": [{}, {"area_m2": 2, "rams_per_year": 30}],
        "plate_optimisation": [{}, {"frame_spacing_mm": 650, "plate_thickness_mm": 40}],
        "baltic_reliability": [{}, {"sea_area": "Gulf of Finland", "days_in_ice": 200}],
        "ridge_contours": [{}, {"correlation": 0.25}],
        "agulhas_uncertainty": [SHORT, {"full_study": False, "c_l": 0.3}],
        "csa_load_factors": [{}, {"mass_factor": 4}],
        "measured_extremes": [{}, {"distribution": "gev", "return_period_years": 500}],
        "ice_class_check": [{}, {"ice_class": "PC5"}],
        "learn/lighthouse_report": [{}],
    },
    "04a7903": {
        "local_pressure": [PC5],
        "plate_optimisation": [PC5],
        "baltic_reliability": [TANKER],
        "ridge_contours": [{}, PC5],
        "agulhas_uncertainty": [SHORT | {"design_effort": 0.1}],
        "csa_load_factors": [{}],
        "measured_extremes": [{"file": "../data/examples/ice_loads.csv"}],
        "ice_class_check": [{}, PC5],
        "hull_scantlings": [PC5, TANKER],
        "voyage_risk": [TANKER | CHARTED, {"example": "Arctic passage", "departure": "2024-08-10"}],
    },
}
each_study = pytest.mark.parametrize(
    ("release", "study"), [(release, study) for release in CASES for study in CASES[release]]
)


def names(release, study):
    return {f"{Path(study).name}-{i}": given for i, given in enumerate(CASES[release][study])}


@pytest.fixture(scope="module")
def outputs(request, trees, python, tmp_path_factory):
    """A release's output folder, and a copy into which today's icelib has run its notebooks."""
    chosen = [item.callspec.params for item in request.session.items if hasattr(item, "callspec")]

    @cache
    def run(release):
        home = tmp_path_factory.mktemp("user")
        for folder in ("notebooks", "data"):
            shutil.copytree(trees[release] / folder, home / folder)
        studies = {p["study"] for p in chosen if p.get("release") == release and "study" in p}

        def batch(tree, out, as_copies):
            cases = [
                {"name": name, "study": f"{study}.ipynb" if as_copies or "/" in study else study}
                | {"inputs": given}
                for study in sorted(studies)
                for name, given in names(release, study).items()
            ]
            path = home / "notebooks" / "cases.yaml"
            path.write_text(json.dumps({"cases": cases}))
            python(tree, "-m", "icelib", "batch", path, "--out", out, allowed=(0, 1))

        batch(trees[release], home / "then", as_copies=False)
        shutil.copytree(home / "then", home / "now")
        batch(ROOT, home / "now", as_copies=True)
        return home / "then", home / "now"

    return run


def record(folder):
    if (folder / "error.txt").exists():
        pytest.fail(f"{folder}: {(folder / 'error.txt').read_text('utf-8')}", pytrace=False)
    return json.loads((folder / "results.json").read_bytes())


def same(old, new):
    return new == (pytest.approx(old, rel=1e-6, abs=1e-300) if isinstance(old, float) else old)


@each_study
def test_a_released_report_gives_the_same_results(outputs, release, study):
    then, now = outputs(release)
    differing = {}
    for name in names(release, study):
        old, new = record(then / name), record(now / name)
        assert old["icelib_version"] == RELEASES[release]
        assert new["icelib_version"] == icelib.__version__
        assert old["results"] and old["results"].keys() - new["results"].keys() == set()
        for key, value in old["results"].items():
            if not same(value, new["results"][key]):
                differing[key] = f"{name}: {key}: {value!r} -> {new['results'][key]!r}"
    listed = corrected(release, "results", study)
    faults = [text for k, text in differing.items() if not any(fnmatchcase(k, p) for p in listed)]
    if release == list(RELEASES)[-1]:
        unused = (p for p in listed if not any(fnmatchcase(key, p) for key in differing))
        faults += [f"{pattern} is listed as corrected, but is the same" for pattern in unused]
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


@each_study
def test_a_released_output_folder_is_taken_over_with_all_its_tables(outputs, release, study):
    for name in names(release, study):
        old, new = ({path.name for path in (out / name).iterdir()} for out in outputs(release))
        assert "report.html" in old and old - new == set()
        assert not [file for file in new if ".edited-" in file]


@each_study
def test_stored_results_open_with_every_input(outputs, release, study):
    for name in names(release, study):
        path = outputs(release)[0] / name / "results.json"
        stored = record(path.parent)["inputs"]
        if "/" in study:  # a notebook with no input model
            assert read_inputs(path, f"{study}.ipynb") == stored
            continue
        with collect_warnings():
            case = make_case(study, read_inputs(path, study), path.parent)
            inputs = plain(get_study(study).parse(case.parameters).model_dump())
        assert {key: inputs[key] for key in stored} == stored


@pytest.mark.parametrize(
    ("release", "study", "taken_as"),
    [("04a7903", "measured_extremes", "fit_file"), ("04a7903", "voyage_risk", "voyage_file")],
)
def test_stored_results_can_be_handed_on(outputs, release, study, taken_as):
    folder = outputs(release)[0] / f"{study}-0"
    taken = icelib.evaluate("baltic_reliability", **{taken_as: folder}).results
    assert taken["plate_beta"] != icelib.evaluate("baltic_reliability").results["plate_beta"]


def test_the_released_lessons_and_dashboards_run(trees, python, tmp_path):
    """A notebook that two releases share is run once."""
    notebooks = {}
    for commit, tree in trees.items():
        for folder in ("notebooks", "dashboards"):
            shutil.copytree(tree / folder, tmp_path / commit / folder)
        for pattern in ("notebooks/learn/[0-9]*.ipynb", "dashboards/*.ipynb"):
            for path in sorted((tmp_path / commit).glob(pattern)):
                cells = json.loads(path.read_bytes())["cells"]
                code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
                notebooks[json.dumps(code)] = path
    nbval = ["--nbval-lax", "--nbval-current-env", "--dist", "loadscope", "-n", "2"]
    assert " passed" in python(ROOT, "-m", "pytest", "-q", *nbval, *notebooks.values())


def test_the_level_ice_study_keeps_the_tables_of_its_full_run():
    tables = icelib.evaluate("agulhas_uncertainty", design_effort=0.1, **SHORT).tables
    assert "as given" in set(tables["assumptions"]["change"]) & set(tables["runs"]["part"])
