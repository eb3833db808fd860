import ast
import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]


def test_environment_and_pyproject_agree():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    own = [f"python{project['requires-python']}", "sqlite>=3.40", "pip", "-e ."]
    wanted = [*project["dependencies"], *extras["test"], *extras["dask"], *own]
    # conda-forge spells some names with an underscore.
    assert {name.replace("_", "-") for name in (*conda, *pip["pip"])} == {
        name.replace("_", "-") for name in wanted
    }


def test_probability_imports_nothing_heavy():
    code = "import sys, icelib.probability; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"altair", "numba", "IPython", "ipywidgets", "jupyter_client"} & set(loaded)


@pytest.mark.parametrize("folder", ["notebooks", "dashboards"])
def test_notebooks_hold_no_outputs(folder):
    paths = list((ROOT / folder).rglob("*.ipynb"))
    assert len(paths) >= 8
    for path in paths:
        assert not any(cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"]), path


def imported(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".ipynb":
        cells = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
        text = re.sub(r"(?m)^[%!].*", "", "\n".join("".join(cell["source"]) for cell in cells))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


def test_all_that_is_imported_is_declared():
    def name(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = set(map(name, project["dependencies"] + project["optional-dependencies"]["dask"]))
    providers = packages_distributions()
    folders = [ROOT / folder for folder in ("icelib", "notebooks", "dashboards")]
    paths = [path for f in folders for kind in ("*.py", "*.ipynb") for path in f.rglob(kind)]
    modules = {module for path in paths for module in imported(path)}
    outside = modules - sys.stdlib_module_names - {"icelib"}
    assert {"numpy", "voila"} <= outside
    assert {m for m in outside if not declared & set(map(name, providers.get(m, [m])))} == set()
