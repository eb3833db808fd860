"""Every name, argument, flag and study input of the release must still work."""

import json
import re
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import griffe
import pytest

from docs.generate import public_names
from icelib._moves import _SUCCESSORS

ROOT = Path(__file__).parents[2]
INPUTS = """
import json
from icelib.studies import STUDY_NAMES, get_study
print(json.dumps({
    f"{study}.{name}": [spec.kind, spec.default, spec.optional, spec.choices, spec.bounds]
    for study in STUDY_NAMES for name, spec in get_study(study).specs.items()
} | {f"{study}: {name}": None for study in STUDY_NAMES for name in get_study(study).presets}))
"""
# Defaults that were wrong, and why.
CORRECTED_DEFAULTS = {}
# Now unset, so that the kind of ice and the design load can fill them. Released results take the
# old values, as tests/studies/test_agulhas_design.py shows.
CORRECTED_DEFAULTS |= dict.fromkeys(
    f"agulhas_uncertainty.{name}"
    for name in (
        "c_l",
        "flexural_strength_mpa",
        "crushing_strength_mpa",
        "thickness_cov",
        "strength_cov",
    )
)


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
    return member.final_target if member.is_alias else member


def pairs(old, new):
    """Each released name and method, with what answers to it today."""
    for before in modules(old):
        live = import_module(before.path)
        paths = [before.path, *_SUCCESSORS.get(before.path, ())]
        homes = [module for path in paths for module in modules_at(new, path)]
        for name, member in offered(before).items():
            path = f"{before.path}.{name}"
            assert hasattr(live, name), f"{path} is gone"
            then = real(member)
            now = real(next(home.members[name] for home in homes if name in home.members))
            for method in then.all_members.keys() & now.all_members.keys() if then.is_class else ():
                yield f"{path}.{method}", real(then[method]), real(now[method])
            yield path, then, now


def modules_at(package, path):
    with suppress(KeyError):
        yield package.modules_collection[path]


def breaks(old, new):
    # griffe passes over an object that has become an alias, so it is given the objects themselves.
    before, after = griffe.Module("before"), griffe.Module("after")
    for path, then, now in pairs(old, new):
        then.public = not then.name.startswith("_") or then.is_special
        before.members[path], after.members[path] = then, now
    # Lists and tables grow; what their values do is held by the notebooks' results.
    return [
        f"{found.obj.path}: {found.kind.value}: {found.old_value} -> {found.new_value}"
        for found in griffe.find_breaking_changes(before, after)
        if found.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
    ]


def test_no_released_name_or_argument_has_changed(released):
    assert breaks(load(released), load(ROOT)) == []


def test_the_comparison_sees_changes_to_what_has_moved(released):
    new = load(ROOT)
    new["probability.reliability._first_order.form"].parameters[0].name = "renamed"
    new["probability.reliability._estimate.Estimate"].del_member("pf")
    found = "\n".join(breaks(load(released), new))
    assert "form: Parameter was removed" in found and "pf: Public object was removed" in found


def test_a_new_name_is_private_or_on_the_reference_page(released):
    known = {name for module in modules(load(released)) for name in offered(module)}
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
    assert stray == []


def test_released_inputs_keep_their_defaults_and_their_whole_range(released, python):
    old, new = (json.loads(python(tree, "-c", INPUTS)) for tree in (released, ROOT))
    assert old.keys() <= new.keys()
    for name, (kind, default, optional, choices, bounds) in filter(lambda i: i[1], old.items()):
        now = new[name]
        assert now[0] == kind and now[2] >= optional and set(choices) <= set(now[3]), name
        assert (now[1] == default) != (name in CORRECTED_DEFAULTS), name
        for side, limit in now[4].items():
            before = next(value for key, value in bounds.items() if key[0] == side[0])
            assert limit <= before if side[0] == "g" else limit >= before, name


@pytest.mark.parametrize("command", ["list", "run", "batch", "serve", "init", "validate"])
def test_released_flags_remain(released, python, command):
    helps = (python(tree, "-m", "icelib", command, "--help") for tree in (released, ROOT))
    old, new = (set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", text)) for text in helps)
    assert "--help" in old and old <= new
