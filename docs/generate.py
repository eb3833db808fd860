"""Write studies.md from the input models, and reference.md from the docstrings: make docs."""

import inspect
import pkgutil
import re
from functools import cache, cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from icelib.studies import STUDY_NAMES, get_study
from icelib.studies.definition import InputSpec, ReportInputs
from icelib.views.fragments import input_text

_HEAD = """\
# The studies and their inputs

<!-- Written by `make docs` from the input models. Edit those. -->

`icelib list STUDY` prints the same in a terminal. Inputs in bold are the ones that matter most.
An optional input is unset with `null`. Every study also takes `project`, `author` and `revision`,
for its report's title block. Each default is labelled by its origin:

| origin | meaning |
|---|---|
| published | printed in the source |
| inferred | worked back from the source's results |
| assumed | missing from the source, and chosen here: check it for your ship |
| synthetic | simulated, as an example |
"""


_REFERENCE_HEAD = """\
# Reference

<!-- Written by `make docs` from the docstrings. Edit those. -->

This is icelib's public surface, and [the library](library.md) has longer examples. Each package has
a page with the parameters, equation, range and source of its functions and classes, which
`help(NAME)` prints too. What starts with an underscore is private. A name of an earlier release
that is not listed keeps working at its old path, and warns once if it has moved.
"""
_NOTICE = "<!-- Written by `make docs` from the docstrings. Edit those. -->"
_PACKAGES = ("probability", "tables", "records", "navigation", "loads", "strength", "shell")
_OTHER_MODULES = (
    "errors",
    "studies",
    "studies.shared_inputs",
    "studies.damage",
    "studies.damage_inputs",
    "studies.damage_load",
    "cases",
    "views.report",
    "views.charts",
    "views.damage",
)
_FOR_THE_SHELL_ALONE = {"rules"}
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_LISTS = {"Parameters", "Returns", "Yields", "Raises", "Warns", "Attributes", "See Also"}


def public_names() -> dict[str, list[str]]:
    """Each public module's functions and classes: its `__all__`, or else those that it defines."""
    paths = ["icelib"]
    for package in _PACKAGES:
        module = import_module(f"icelib.{package}")
        offered = set(module.__all__) - _FOR_THE_SHELL_ALONE
        found = [m for m in pkgutil.iter_modules(module.__path__) if m.ispkg or m.name in offered]
        paths += [module.__name__, *(f"{module.__name__}.{m.name}" for m in found)]
    paths += [f"icelib.{name}" for name in _OTHER_MODULES]
    names = {}
    for path in paths:
        module = import_module(path)
        own = [n for n, v in vars(module).items() if getattr(v, "__module__", None) == path]
        listed = getattr(module, "__all__", own)
        values = {n: getattr(module, n) for n in listed if not n.startswith("_")}
        names[path] = [n for n, v in values.items() if _is_own_code(v)]
    return names


def _is_own_code(value: object) -> bool:
    """Not a constant, nor an alias of a type."""
    return callable(value) and getattr(value, "__module__", "").startswith("icelib")


@cache
def documented() -> dict[str, dict[str, Any]]:
    """Each function and class once, under the innermost package that offers it."""
    homes: dict[int, tuple[str, str, Any]] = {}
    for path, names in public_names().items():
        for name in names:
            value = getattr(import_module(path), name)
            if id(value) not in homes or value.__module__.startswith(f"{path}."):
                homes[id(value)] = path, name, value
    found: dict[str, dict[str, Any]] = {path: {} for path in public_names()}
    for path, name, value in homes.values():
        found[path][name] = value
    return {path: values for path, values in found.items() if values}


def arguments(value: Any) -> list[inspect.Parameter]:
    if getattr(value, "_is_protocol", False):
        return []
    if inspect.isclass(value) and issubclass(value, BaseException | BaseModel | str):
        return []
    return [
        a for a in inspect.signature(value).parameters.values() if a.name not in ("self", "cls")
    ]


def _call(name: str, value: Any) -> str:
    shown = []
    for argument in arguments(value):
        stars = {argument.VAR_POSITIONAL: "*", argument.VAR_KEYWORD: "**"}.get(argument.kind, "")
        default = argument.default
        plain = default is None or isinstance(default, bool | int | float | str)
        given = "" if default is argument.empty else f"={default!r}" if plain else "=…"
        shown.append(f"{stars}{argument.name}{given}")
    return f"{name}({', '.join(shown)})"


def _as_list(body: str) -> str:
    items = []
    for item in re.split(r"\n(?=\S)", body):
        head, _, text = item.partition("\n")
        name, _, kind = head.partition(" : ")
        items.append(
            f"- `{name}`{f' ({kind})' if kind else ''}: {' '.join(text.split())}".rstrip(": ")
        )
    return "\n".join(items)


def _as_prose(body: str) -> str:
    blocks = body.replace("::\n", ":\n").split("\n\n")
    return "\n\n".join(f"```pycon\n{b}\n```" if b.startswith(">>>") else b for b in blocks)


def _markdown(value: Any) -> str:
    """A NumPy-style docstring."""
    opening, *sections = _SECTION.split(inspect.getdoc(value) or "")
    parts = [_as_prose(opening.strip())]
    for title, body in zip(sections[::2], sections[1::2], strict=True):
        parts += [f"**{title}**", (_as_list if title in _LISTS else _as_prose)(body.strip("\n"))]
    return "\n\n".join(parts)


def _members(owner: type) -> list[str]:
    """Its documented methods in full, and its properties in a line each."""
    methods, properties = [], []
    for name, member in vars(owner).items():
        if name.startswith("_") or not getattr(member, "__doc__", None):
            continue
        if isinstance(member, property | cached_property):
            summary = " ".join(inspect.cleandoc(member.__doc__).split("\n\n")[0].split())
            properties.append(f"- `{name}` {summary}")
        elif inspect.isfunction(member) or isinstance(member, classmethod | staticmethod):
            method = getattr(owner, name)
            methods += [
                f"### {owner.__name__}.{name}",
                f"`{_call(name, method)}`",
                _markdown(method),
            ]
    return ["**Properties**", "\n".join(properties), *methods] if properties else methods


def _page_name(path: str) -> str:
    return f"reference/{path.removeprefix('icelib.')}.md"


def package_page(path: str) -> str:
    parts = [f"# {path}", _NOTICE, _markdown(import_module(path))]
    for name, value in documented()[path].items():
        parts += [f"## {name}", f"`{_call(name, value)}`", _markdown(value)]
        parts += _members(value) if inspect.isclass(value) else []
    return "\n\n".join(parts) + "\n"


def reference_page() -> str:
    lines = [_REFERENCE_HEAD]
    for path, values in documented().items():
        page = _page_name(path)
        summary = (import_module(path).__doc__ or "").split("\n\n")[0]
        lines += [f"## [{path}]({page})", "", summary, ""]
        for name, value in values.items():
            summary = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())
            lines.append(f"- [`{name}`]({page}#{name.lower()}) {summary}")
        lines.append("")
    return "\n".join(lines)


def _row(spec: InputSpec) -> str:
    name = f"**`{spec.name}`**" if spec.primary else f"`{spec.name}`"
    allowed = spec.range_text or spec.wanted_text
    cells = [name, input_text(spec, spec.default), spec.unit, allowed, spec.origin, spec.meaning]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def studies_page() -> str:
    studies = [get_study(name) for name in STUDY_NAMES]
    lines = [_HEAD, "| study | question |", "|---|---|"]
    lines += [f"| [{study.name}](#{study.name}) | {study.question} |" for study in studies]
    for study in studies:
        lines += ["", f"## {study.name}", "", f"{study.title}. Source: {study.source}.", ""]
        lines += ["| input | default | unit | allowed | origin | meaning |", "|---" * 6 + "|"]
        lines += [_row(s) for s in study.specs.values() if s.name not in ReportInputs.model_fields]
    return "\n".join(lines) + "\n"


PAGES = {"studies.md": studies_page, "reference.md": reference_page} | {
    _page_name(path): partial(package_page, path) for path in documented()
}

if __name__ == "__main__":
    folder = Path(__file__).parent
    (folder / "reference").mkdir(exist_ok=True)
    for old in folder.glob("reference/*.md"):
        old.unlink()
    for name, page in PAGES.items():
        (folder / name).write_text(page(), encoding="utf-8")
