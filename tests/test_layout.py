"""The rules of the layout, which docs/adding-a-study.md states."""

import ast
import inspect
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

from docs.generate import arguments, documented
from icelib._old import RENAMED, SUCCESSORS
from icelib.studies import STUDY_NAMES

ROOT = Path(__file__).parents[1]
MODELS = ["probability", "tables", "records", "navigation", "loads", "strength", "shell"]
LAYERS = [
    {
        "_numbers",
        "_progress",
        "_text",
        "_threads",
        "_typed_lists",
        "_words",
        "_yaml",
        "constants",
        "errors",
        "resources",
    },
    *({name} for name in (*MODELS, "studies", "cases", "views", "reports")),
    {"__init__", "__main__", "_evaluate", "_old", "_sweep", "cli"},
]


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


@cache
def modules():
    paths = sorted((ROOT / "icelib").rglob("*.py"))
    return {name_of(path): ast.parse(path.read_text(encoding="utf-8")) for path in paths}


def is_package(name):
    return ROOT.joinpath(*name.split("."), "__init__.py").exists()


def package_of(name):
    return name if is_package(name) else name.rpartition(".")[0]


def imports():
    """Each importing module, with the module and the name that it imports from icelib."""
    for own, tree in modules().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("icelib"):
                for alias in node.names:
                    whole = f"{node.module}.{alias.name}"
                    yield own, whole if whole in modules() else node.module, alias.name


def todays_imports():
    """Those of all but the code that is kept for earlier releases, and the hook that finds it."""
    return [found for found in imports() if not f"{found[0]}{found[1]}".count("icelib._old")]


def test_imports_run_one_way():
    rank = {f"icelib.{name}": level for level, names in enumerate(LAYERS) for name in names}
    rank["icelib"] = 0  # for its version

    def level(name):
        return rank[".".join(name.split(".")[:2])]

    upward = [(a, b) for a, b, _ in imports() if a != "icelib" and level(b) > level(a)]
    assert upward == []


def test_packages_meet_at_their_init():
    """Above the models, a module with a plain name may be imported too, so that less is loaded."""
    faults = set()
    for own, other, name in todays_imports():
        package = package_of(other)
        if f"{own}.".startswith(f"{package}."):
            continue
        private = "._" in other or name.startswith("_")
        offered = other.rpartition(".")[2] in getattr(import_module(package), "__all__", ())
        if private or (other != package and not offered and package.split(".")[1] in MODELS):
            faults.add(f"{own}: {other}.{name}")
    assert not faults, "\n".join(sorted(faults))


def test_no_imports_run_in_a_circle():
    graph = {}
    for own, other, _ in todays_imports():
        if other != "icelib":
            graph.setdefault(own, set()).add(other)
    TopologicalSorter(graph).prepare()


def test_icelib_uses_no_old_name():
    defined = {
        own: {getattr(n, "name", getattr(n, "id", None)) for n in ast.walk(tree)}
        for own, tree in modules().items()
    }
    old = [
        f"{own}: {other}.{name}"
        for own, other, name in todays_imports()
        if f"{other}.{name}" in RENAMED
        or (other in SUCCESSORS and not is_package(other) and name not in defined.get(other, ()))
        if not other.endswith(f".{name}")
    ]
    assert old == []


def test_general_code_names_no_study():
    general = ("reports", "cases", "cli", "views.dashboard", "views.report", "studies.definition")
    named = [
        f"{own}: {node.value}"
        for own, tree in modules().items()
        if own.removeprefix("icelib.").startswith(general)
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and node.value in STUDY_NAMES
    ]
    assert named == []


def test_each_docstring_of_the_reference_lists_its_parameters():
    lacking = []
    for path, values in documented().items():
        for name, value in values.items():
            text = inspect.getdoc(value) or ""
            heads = " ".join(re.findall(r"^([\w*, ]+?)(?: :.*)?\n    \S", text, re.MULTILINE))
            listed = set(re.findall(r"\w+", heads))
            missing = [
                a.name for a in arguments(value) if a.name not in listed and a.name[0] != "_"
            ]
            if missing or not text:
                lacking.append(f"{path}.{name}: {', '.join(missing)}")
    assert not lacking, "\n".join(lacking)
