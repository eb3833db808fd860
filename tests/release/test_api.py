"""Every name, argument, flag and study input of each release must still work. This is quick."""

import json
import re
from functools import cache
from importlib import import_module
from pathlib import Path

import griffe
import pytest

from docs.generate import public_names
from icelib._old import _home
from icelib.studies import analyse, get_study
from tests.release.conftest import RELEASES
from tests.release.corrections import corrected

ROOT = Path(__file__).parents[2]
SURFACE = """
import contextlib, io, json, re, sys
from icelib.cli import main
from icelib.studies import STUDY_NAMES, get_study

flags = []
for command in ("list", "run", "batch", "serve", "init", "validate"):
    sys.argv = ["icelib", command, "--help"]
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main()
    found = re.findall(r"(?<![\\w-])--?[a-z][\\w-]*", text.getvalue())
    flags += [f"{command} {flag}" for flag in found]
inputs = {
    f"{study}.{name}": [spec.kind, spec.default, spec.optional, spec.choices, spec.bounds]
    for study in STUDY_NAMES for name, spec in get_study(study).specs.items()
}
presets = [f"{study}: {name}" for study in STUDY_NAMES for name in get_study(study).presets]
print(json.dumps({"flags": flags, "inputs": inputs, "presets": presets}))
"""
# Set only where the module runs as a program.
NEVER_IMPORTABLE = {"icelib.reports.kernel_process.unused"}
each_release = pytest.mark.parametrize("release", RELEASES)
pytestmark = pytest.mark.filterwarnings("ignore::icelib.errors.OldNameWarning")


@cache
def load(tree):
    # Left to itself, griffe takes the working directory's icelib for every tree.
    found = griffe.load(
        "icelib", search_paths=[tree], try_relative_path=False, allow_inspection=False
    )
    assert found.filepath.is_relative_to(tree)
    return found


def modules(module):
    yield module
    for member in module.members.values():
        if not member.is_alias and member.is_module and not member.name.startswith("_"):
            yield from modules(member)


def offered(module):
    """What a module defines or exports under a plain name. The release marked nothing else."""
    return {
        name: member
        for name, member in module.members.items()
        if not name.startswith("_")
        and (name in (module.exports or ()) if member.is_alias else not member.is_module)
    }


def real(member):
    try:
        return member.final_target if member.is_alias else member
    except griffe.AliasResolutionError:  # griffe does not see names that are assigned as a tuple
        return griffe.Attribute(member.name)


def successor(new, module, name):
    """What answers to a released name today, or None."""
    try:
        if not hasattr(import_module(module), name):
            return None
    except ModuleNotFoundError:
        return None
    if name not in vars(import_module(module)):
        module, name = _home(module, name) or (module, name)
    return real(new.modules_collection[module].members.get(name, griffe.Attribute(name)))


def breaks(old, new):
    # griffe passes over an object that has become an alias, so it is given the objects themselves.
    before, after = griffe.Module("before"), griffe.Module("after")
    gone = []
    for module in modules(old):
        for name, member in offered(module).items():
            path = f"{module.path}.{name}"
            if path in NEVER_IMPORTABLE:
                continue
            then, now = real(member), successor(new, module.path, name)
            if now is None:
                gone.append(f"{path} is gone")
                continue
            pairs = {path: (then, now)}
            if then.is_class and now.is_class:
                for method in then.all_members.keys() & now.all_members.keys():
                    pairs[f"{path}.{method}"] = real(then[method]), real(now[method])
            for key, (was, is_) in pairs.items():
                was.public = not was.name.startswith("_") or was.is_special
                before.members[key], after.members[key] = was, is_
    # Lists and tables grow; what their values do is held by the notebooks' results.
    changed = [
        f"{found.obj.path}: {found.kind.value}: {found.old_value} -> {found.new_value}"
        for found in griffe.find_breaking_changes(before, after)
        if found.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
        if not (isinstance(found.old_value, griffe.Parameter) and found.old_value.name[0] == "_")
    ]
    return list(dict.fromkeys(gone + changed))


def none_of(faults):
    if faults:
        pytest.fail("\n".join(sorted(faults)), pytrace=False)


@pytest.fixture(scope="module")
def surface(python):
    return cache(lambda tree: json.loads(python(tree, "-c", SURFACE)))


@each_release
def test_no_released_name_or_argument_has_changed(trees, release):
    none_of(breaks(load(trees[release]), load(ROOT)))


def test_the_comparison_sees_changes_to_what_has_moved(trees):
    new = load.__wrapped__(ROOT)
    form = real(new["probability.reliability.form"])
    form.parameters[0].name = "renamed"
    real(new["probability.reliability.Estimate"]).del_member("pf")
    found = "\n".join(breaks(load(trees["42b7ff0"]), new))
    assert "form: Parameter was removed" in found and "pf: Public object was removed" in found


def test_a_new_name_is_private_or_on_the_reference_page(trees):
    released = (module for tree in trees.values() for module in modules(load(tree)))
    known = {name for module in released for name in offered(module)}
    known |= {name for names in public_names().values() for name in names}
    # What every study has, by the names that the framework looks for.
    known |= {"Analysis", "Steps", "choices", "sketch"}
    # Users copy the notebooks, so the charts that those call are public.
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        known.update(re.findall(r"\bcharts\.(\w+)", notebook.read_text("utf-8")))
    stray = [
        member.path
        for module in modules(load(ROOT))
        for name, member in offered(module).items()
        if name not in known and not member.is_alias and not member.is_attribute
    ]
    none_of(stray)


@each_release
def test_released_inputs_keep_their_defaults_and_their_whole_range(trees, surface, release):
    old, new = surface(trees[release])["inputs"], surface(ROOT)["inputs"]
    faults = [f"{name} is gone" for name in old.keys() - new.keys()]
    changed = set()
    for name in old.keys() & new.keys():
        kind, default, optional, choices, bounds = old[name]
        now = new[name]
        if now[0] != kind or now[2] < optional or not set(choices) <= set(now[3]):
            faults.append(f"{name} no longer takes all that it took")
        if now[1] != default:
            changed.add(name)
        for side, limit in now[4].items():
            before = next((value for key, value in bounds.items() if key[0] == side[0]), None)
            if before is None or (limit > before if side[0] == "g" else limit < before):
                faults.append(f"{name} has a narrower range: {side} {limit}")
    listed = corrected(release, "defaults") & old.keys()
    faults += [f"{name} has another default" for name in changed - listed]
    faults += [f"{name} is listed as corrected, but is not" for name in listed - changed]
    none_of(faults)


@each_release
@pytest.mark.parametrize("kind", ["flags", "presets"])
def test_released_flags_and_presets_remain(trees, surface, release, kind):
    old, new = (set(surface(tree)[kind]) for tree in (trees[release], ROOT))
    assert len(old) > 10
    none_of(old - new)


def test_the_steps_that_released_notebooks_call_remain(trees):
    """A quick look, which test_notebooks.py completes by running them."""
    missing, seen = set(), 0
    for path in trees["04a7903"].glob("notebooks/*.ipynb"):
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        analysis = analyse(path.stem, get_study(path.stem).parse({}))
        names = "|".join(re.findall(r"(\w+) = (?:report\.inputs, )?report\.analysis$", code, re.M))
        steps = set(re.findall(rf"(?<![\w.])(?:{names or 'report.analysis'})\.(\w+)", code))
        missing |= {f"{path.stem}: {step}" for step in steps - set(dir(analysis))}
        seen += len(steps)
    assert seen > 50
    none_of(missing)
