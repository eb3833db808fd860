"""One run to be made: a notebook and the inputs given for it, checked before any kernel starts."""

import ast
import hashlib
import json
import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

import icelib
from icelib._typed_lists import split_list
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.resources import shipped
from icelib.studies import InputSpec, get_study, input_digest, input_parts, parse_record, plain

_COMPUTED = object()  # the default of a parameter that is no literal


@dataclass(frozen=True, slots=True)
class Case:
    """`parameters` holds only files and what was given, so an edited notebook keeps its defaults.

    `files` names the parameters that are paths. `group` and `swept` tell which sweep it is part of.
    """

    name: str
    study: str
    notebook: Path
    parameters: Mapping[str, Any]
    files: tuple[str, ...] = ()
    is_shipped: bool = True
    group: str = ""
    swept: tuple[str, ...] = ()


def declared(study: str, base: Path) -> tuple[Path, str, Mapping[str, InputSpec], dict[str, Any]]:
    """A study's notebook, the model that it follows, that model's inputs, and its own defaults."""
    if study.lower().endswith(".ipynb"):
        notebook = _existing_file("notebook", study, base)
        model, defaults = _inspect(notebook.read_bytes(), notebook.name)
    else:
        model, defaults = get_study(study).name, {}
        notebook = _shipped_notebook(study)
    return notebook, model, get_study(model).specs if model else {}, defaults


def make_case(
    study: str,
    values: Mapping[str, Any],
    base: Path,
    bases: Mapping[str, Path] | None = None,
    awaited: Callable[[str, Path], str | None] | None = None,
) -> Case:
    """Check a study's name, or a notebook's path, and its inputs.

    Paths are relative to `base`, but for the inputs to which `bases` gives another folder. In a
    batch, `awaited` gives the stand-in for a file that another case writes, and else None.
    """
    notebook, model, specs, defaults = declared(study, base)
    known = defaults or specs
    if values and not known:
        raise InputError(f"{notebook.name} takes no inputs: set them in a cell tagged 'parameters'")
    faults = [unknown_name("input", key, known) for key in values if key not in known]
    given = {key: value for key, value in values.items() if key in known}
    parameters = dict(given)
    files: dict[str, str] = {}
    unread = set()
    for key, value in (defaults | given).items():
        try:
            if key in given and key not in specs:
                parameters[key] = value = _like_default(key, value, defaults[key])
            if not (specs[key].kind == "file" if key in specs else key.split("_")[-1] == "file"):
                continue
            text = get_study(model).typed({key: value}).get(key) if key in specs else value
            if isinstance(text, str) and text:
                # A file that the notebook names itself must be watched, and sent, all the same.
                start = (bases or {}).get(key, base) if key in given else notebook.parent
                later = awaited(text, start) if awaited else None
                files[key] = later or str(_existing_input(key, text, start, key in specs))
                unread |= {key} if later else set()
        except InputError as error:
            faults += [str(error)] if key in given or key in specs else []
            unread.add(key)
    if model:
        definition = get_study(model)
        edited = {key: value for key, value in defaults.items() if value is not _COMPUTED}
        edited = definition.not_default(edited) if definition.suppliers else edited
        chosen = {k: v for k, v in (edited | given | files).items() if k in specs}
        try:
            at_hand = not any(supplier.file_input in unread for supplier in definition.suppliers)
            with collect_warnings():  # the run raises them again
                parsed = definition.parse(chosen, read_files=at_hand)
            parameters |= {key: plain(getattr(parsed, key)) for key in given if key in specs}
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("; ".join(dict.fromkeys(faults)))
    name = model or notebook.stem
    return Case(name, name, notebook, parameters | files, tuple(files), is_shipped=study == model)


def _existing_input(what: str, text: str, base: Path, of_study: bool) -> Path:
    """An input file. A run's folder stands for its results.json; ice charts may be any folder."""
    if text.lower().startswith("case:"):
        raise InputError(f"{what} {text!r} names a case: that works only in icelib batch")
    for folder in filter(Path.is_dir, _spellings(text, base)):
        if (folder / "results.json").is_file():
            text = str(folder / "results.json")
            break
        if what == "ice_file" or not of_study:
            input_parts(folder)  # refuses a vast one
            return folder
    path = _existing_file(what, text, base)
    if what != "fit_file" or not of_study:
        return path
    with suppress(InputError), path.open("rb") as file:
        if parse_record(file.read(10**6))["study"] == "measured_extremes":
            return path
    raise InputError(f"{what} {text!r} holds no fit: give the results.json of measured_extremes")


def _spellings(text: str, base: Path) -> list[Path]:
    """Where a typed path may lead. A case file written on Windows has backslashes."""
    paths = []
    for spelling in dict.fromkeys([text, text.replace("\\", "/")]):
        with suppress(OSError, ValueError, RuntimeError):
            path = (base / Path(spelling).expanduser()).resolve()
            path.exists()  # raises for a name that no file can have
            paths.append(path)
    return paths


def _existing_file(what: str, text: str, base: Path) -> Path:
    for path in filter(Path.is_file, _spellings(text, base)):
        with suppress(OSError):
            path.open("rb").close()
            return path
    raise InputError(f"{what} {text!r} is no readable file: give its path from {base.resolve()}")


@cache
def _shipped_notebook(study: str) -> Path:
    return shipped("notebooks", f"{study}.ipynb")  # one object for all the cases of a large batch


@lru_cache(maxsize=16)
def _inspect(content: bytes, name: str) -> tuple[str, dict[str, Any]]:
    """The study whose model a notebook follows, if any, and its parameters with their defaults."""
    try:
        notebook = json.loads(content)
        cells = [c for c in notebook["cells"] if "parameters" in c["metadata"].get("tags", [])]
        source = "".join(cells[0]["source"]) if cells else ""
        code = [line for line in source.splitlines() if not line.startswith(("%", "!"))]
        statements = ast.parse("\n".join(code)).body
        model = notebook["metadata"].get("icelib", {}).get("study", "")
    except SyntaxError as error:
        raise InputError(f"{name}: mend line {error.lineno} of its parameters cell") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{name} is no notebook of format 4: save it again from Jupyter") from None
    defaults: dict[str, Any] = {}
    for statement in statements:
        if isinstance(statement, ast.Assign | ast.AnnAssign) and statement.value is not None:
            try:
                value = ast.literal_eval(statement.value)
            except ValueError:
                value = _COMPUTED
            targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
            defaults |= {target.id: value for target in targets if isinstance(target, ast.Name)}
    # A copy that has been turned into another report no longer follows the model.
    return (model if model and f'Report(\\"{model}\\"'.encode() in content else ""), defaults


def notebook_defaults(content: bytes) -> dict[str, Any]:
    """The literal defaults in a notebook's parameters cell."""
    return {k: v for k, v in _inspect(content, "notebook")[1].items() if v is not _COMPUTED}


def _like_default(name: str, value: Any, default: Any) -> Any:
    """A value for a parameter that has no model, read as the type of its default."""
    if isinstance(default, str) and isinstance(value, str):
        return value
    if isinstance(value, list):
        item = default[0] if isinstance(default, list | tuple) and default else None
        value = [_like_default(name, each, item) for each in value]
    elif isinstance(value, str):
        if re.fullmatch(r"\[[-+.,\deE\s]*\]", value):
            split_list(value)  # refuses thousands separators
        with suppress(ValueError):
            value = json.loads(value)
    kinds: list[tuple[Any, Any, str]] = [
        (bool, bool, "true or false"),
        (float, float, "a number"),
        (int, int | float, "a number"),
        (list | tuple, list, "a list such as [1, 2, 3]"),
    ]
    for default_kind, kind, wanted in kinds:
        if isinstance(default, default_kind):
            with suppress(ValidationError):
                taken = TypeAdapter(kind).validate_python(value)
                finite = not isinstance(taken, float) or math.isfinite(taken)
                if finite and (kind is bool or not isinstance(value, bool)):
                    return taken
            raise InputError(f"{name} = {value!r} is refused: give {wanted}")
    return value


@cache
def code_digest() -> str:
    """Tells one icelib from another, even in a checkout that is edited under one version."""
    package = Path(icelib.__file__).parent
    paths = [p for p in package.rglob("*") if p.suffix in (".py", ".j2", ".css", ".js")]
    paths += [
        p
        for folder in ("published", "examples", "ships")
        for p in shipped("data", folder).rglob("*")
    ]
    # Line ends differ between a Windows checkout and a wheel.
    contents = (p.read_bytes().replace(b"\r\n", b"\n") for p in paths if p.is_file())
    parts = sorted(hashlib.sha256(content).hexdigest() for content in contents)
    return hashlib.sha256(" ".join([icelib.__version__, *parts]).encode()).hexdigest()


def fingerprint(case: Case, digests: dict[Path, str]) -> str:
    """Changes when anything does that the case's outputs depend on. `digests` is a cache."""
    paths = {key: Path(case.parameters[key]) for key in case.files}
    for path in {case.notebook, *paths.values()} - digests.keys():
        digests[path] = input_digest(path)
    inputs = dict(case.parameters) | {k: [p.name, digests[p]] for k, p in paths.items()}
    facts = [code_digest(), digests[case.notebook], inputs]
    return hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
