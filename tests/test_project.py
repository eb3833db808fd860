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
LAYERS = [
    {"_numbers", "_typed_lists", "_words", "_yaml", "constants", "errors", "resources"},
    {"probability"},
    {"tables"},
    {"records"},
    {"navigation"},
    {"loads"},
    {"strength"},
    {"shell"},
    {"studies"},
    {"views"},
    {"reports"},
    {"__init__", "__main__", "_evaluate", "_old", "_sweep", "cli"},
]


def test_environment_and_pyproject_agree():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    own = {f"python{project['requires-python']}", "pip", "-e ."}
    assert {*conda, *pip["pip"]} == {
        *project["dependencies"],
        *extras["test"],
        *extras["dask"],
        *own,
    }


def test_imports_run_one_way():
    rank = {name: level for level, names in enumerate(LAYERS) for name in names}
    for path in (ROOT / "icelib").rglob("*.py"):
        own = rank[path.relative_to(ROOT / "icelib").parts[0].removesuffix(".py")]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("icelib."):
                assert rank[node.module.split(".")[1]] <= own, f"{path} imports {node.module}"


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
