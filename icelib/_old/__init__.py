"""Names that only earlier releases need, and the one hook that keeps them at their old paths.

The files of ``moves/`` say where each has gone. All paths are written without ``icelib.``::

    [modules]  # A released module, gone or not, and the modules that hold the names it lacks.
    "probability.edges" = ["probability.reliability._edges"]

    [names]  # A released name that is called something else today.
    "loads.ridges.old_name" = "loads.ridges.new_name"

Code that today's library does not need stands in the other modules of this package, marked with
`succeeded_by`. An old name warns once, and names its successor.
"""

import sys
import tomllib
import warnings
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from icelib.errors import OldNameWarning

_Marked = TypeVar("_Marked")


def _read_moves() -> tuple[dict[str, list[str]], dict[str, str]]:
    modules: dict[str, list[str]] = {}
    names: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name("moves").glob("*.toml")):
        moves = tomllib.loads(path.read_text(encoding="utf-8"))
        for old, homes in moves.get("modules", {}).items():
            modules.setdefault(f"icelib.{old}", []).extend(f"icelib.{home}" for home in homes)
        for old, new in moves.get("names", {}).items():
            names[f"icelib.{old}"] = f"icelib.{new}"
            modules.setdefault(f"icelib.{old.rpartition('.')[0]}", [])
    return modules, names


SUCCESSORS, RENAMED = _read_moves()
_PARENTS = {old.rpartition(".")[0] for old in SUCCESSORS}
_warned: set[str] = set()


def succeeded_by(successor: str) -> Callable[[_Marked], _Marked]:
    """Mark a function or class of this package with the full name of what to use today."""

    def mark(old: _Marked) -> _Marked:
        old.__successor__ = successor  # type: ignore[attr-defined]
        return old

    return mark


def warn_old(old: str, successor: str | None) -> None:
    """Say once that a name is old, at the line of the program that asked its module for it."""
    if old not in _warned:
        _warned.add(old)
        advice = f"use {successor}" if successor else "it has no public successor"
        message = f"{old} is kept for programs of an earlier release: {advice}."
        warnings.warn(message, OldNameWarning, stacklevel=3)


def _public_name(home: str, name: str, value: object) -> str | None:
    """The shortest path without a private part by which a value is reached today."""
    parts = home.split(".")
    for end in range(1, len(parts) + 1):
        path = ".".join(parts[:end])
        if "._" not in path and vars(sys.modules[path]).get(name) is value:
            return f"{path}.{name}"
    return getattr(value, "__successor__", None)


def _home(module: str, name: str) -> tuple[str, str] | None:
    """The module that holds a released name today, and what it is called there."""
    if new := RENAMED.get(f"{module}.{name}"):
        home, _, called = new.rpartition(".")
        return home, called
    for home in SUCCESSORS.get(module, ()):
        if hasattr(import_module(home), name):
            return home, name
    return None


def _forward(module: ModuleType, *, gone: bool) -> None:
    """Let a module answer for the names, and a package for the modules, that it once had."""
    own, old = vars(module).get("__getattr__"), module.__name__

    def moved(name: str) -> object:
        if f"{old}.{name}" in SUCCESSORS:
            return import_module(f"{old}.{name}")
        if gone and name == "__all__":
            held = [key for home in SUCCESSORS[old] for key in vars(import_module(home))]
            held += [k.rpartition(".")[2] for k in RENAMED if k.rpartition(".")[0] == old]
            return [key for key in held if not key.startswith("_")]
        if not name.startswith("__") and (found := _home(old, name)):
            value = getattr(import_module(found[0]), found[1])
            warn_old(f"{old}.{name}", _public_name(*found, value))
            return value
        if own is None:
            raise AttributeError(f"module {old!r} has no attribute {name!r}")
        return own(name)

    vars(module)["__getattr__"] = moved


class _Importer:
    """Finds and loads the modules that are gone, and hooks the ones that have lost a name."""

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in SUCCESSORS and name not in _PARENTS:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:
            return ModuleSpec(name, self)  # type: ignore[arg-type]
        execute = spec.loader.exec_module

        def execute_and_forward(module: ModuleType) -> None:
            execute(module)
            _forward(module, gone=False)

        spec.loader.exec_module = execute_and_forward  # type: ignore[method-assign]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        _forward(module, gone=True)


sys.meta_path.insert(0, _Importer())
