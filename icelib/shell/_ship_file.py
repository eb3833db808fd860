"""Reading a ship file, with each fault placed by its section, its area and its line."""

import re
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from icelib._yaml import Located, read_yaml
from icelib.errors import InputError, unknown_name
from icelib.shell._ship import Ship
from icelib.shell._ship_description import IceClass
from icelib.shell._ship_parts import check_grade
from icelib.strength.polar_class import HullArea

SHIP_FORMAT = 1
_MAX_BYTES = 1_000_000
_MAX_FAULTS = 8


def read_ship(path: str | Path) -> Ship:
    """Read a ship file.

    Parameters
    ----------
    path : str or Path
        A YAML file of at most 1 MB, as `docs/ships.md` describes it.

    Returns
    -------
    Ship
        A fault in the file raises an InputError that gives its line.
    """
    try:
        file = Path(path).expanduser()
        if not file.is_file():
            raise OSError
        if file.stat().st_size > _MAX_BYTES:
            raise InputError(f"{file.name} is over 1 MB, too large for a ship file")
        content = file.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"ship_file {str(path)!r} is no readable file: check the path") from None
    return _read(file, content).model_copy(deep=True)


@lru_cache(maxsize=16)
def _read(file: Path, _content: bytes) -> Ship:
    content = read_yaml(file)
    if not isinstance(content, Located) or "ship_format" not in content:
        raise InputError(f"{file.name} is no ship file: begin it with ship_format: {SHIP_FORMAT}")
    version = content.pop("ship_format")
    if version not in (str(SHIP_FORMAT), SHIP_FORMAT):
        raise InputError(
            f"{file.name}, line {content.lines['ship_format']}: this icelib reads ship_format "
            f"{SHIP_FORMAT} only: correct it, or update icelib"
        )
    if isinstance(content.get("ice_class"), str):
        spellings = {_fold(name): name for name in get_args(IceClass)}
        content["ice_class"] = spellings.get(_fold(content["ice_class"]), content["ice_class"])
    if isinstance(content.get("areas"), Located):
        _respell(content["areas"])
    try:
        ship = Ship.model_validate(content)
    except ValidationError as error:
        faults = list(dict.fromkeys(_fault(content, item) for item in error.errors()))
        if len(faults) > _MAX_FAULTS:
            faults[_MAX_FAULTS:] = [f"and {len(faults) - _MAX_FAULTS} more"]
        raise InputError(f"{file.name}, {'; '.join(faults)}") from None
    ship._lines.update({**content.lines, **getattr(content.get("areas"), "lines", {})})
    for name, area in ship.areas.items():
        try:
            ship.net_plate_mm(name)
        except InputError as error:
            line = _line(content, ("areas", name, "plate_thickness_mm"))
            raise InputError(f"{file.name}, line {line}, {error}") from None
        try:
            check_grade(area.grade, ship.area(name).yield_stress_mpa)
        except ValueError as error:
            line = _line(content, ("areas", name, "grade"))
            raise InputError(f"{file.name}, line {line}, area {name}: {error}") from None
    return ship


def _fold(text: str) -> str:
    return (
        re.sub(r"[\s_-]", "", text)
        .upper()
        .replace("1A", "IA")
        .replace("1B", "IB")
        .replace("1C", "IC")
    )


def _respell(areas: Located) -> None:
    """Take Bow_Intermediate for bow intermediate, unless both are there."""
    spellings = {_fold(name): name for name in get_args(HullArea)}
    for key in list(areas):
        name = spellings.get(_fold(str(key)), key)
        if name not in areas:
            areas[name], areas.lines = areas.pop(key), {**areas.lines, name: areas.lines[key]}


def _line(content: Any, place: tuple[Any, ...]) -> int:
    """The line of the deepest name on the way to a place."""
    line = content.line
    for key in place:
        if not isinstance(content, Located) or key not in content:
            break
        line, content = content.lines.get(str(key), line), content[key]
    return int(line)


def _model_at(place: tuple[Any, ...]) -> type[BaseModel]:
    model: type[BaseModel] = Ship
    for key in place:
        if key in model.model_fields:
            kind = model.model_fields[key].annotation
            inner = [k for k in (kind, *get_args(kind)) if hasattr(k, "model_fields")]
            model = inner[0] if inner else model  # type: ignore[assignment]
    return model


def _fault(content: Located, error: Any) -> str:
    place = tuple(key for key in error["loc"] if key != "[key]")
    rows = [key for key in place if isinstance(key, int)]
    names = tuple(str(key)[:40] for key in place if not isinstance(key, int)) or ("the file",)
    *within, name = names
    value, kind = error["input"], error["type"]
    message = error["msg"].removeprefix("Value error, ")
    field = _model_at(tuple(within)).model_fields.get(name)
    if "[key]" in error["loc"]:
        within, text = [], unknown_name("hull area", name, get_args(HullArea))
    elif kind in ("extra_forbidden", "invalid_key"):
        text = unknown_name("name", name, _model_at(tuple(within)).model_fields)
    elif rows:
        wanted = "three numbers" if name == "waterline" else "a number"
        text = f"{name}, item {rows[0] + 1}: give {wanted}"
    elif kind == "missing":
        text = f"{name} is missing: add it"
    elif kind == "value_error" and isinstance(value, dict):
        # A fault between values stands on the line of the first one that it names.
        named = [word for word in re.findall(r"\w+", message) if word in value]
        within, text, place = list(names), message, (*place, *named[:1])
    elif kind in ("model_type", "dict_type"):
        text = f"{name} must hold names with values, indented under it"
    else:
        limits = [
            getattr(m, k)
            for m in (field.metadata if field else ())
            for k in ("ge", "gt", "le", "lt")
            if hasattr(m, k)
        ]
        if limits:
            number = "whole number" if name == "propellers" else "number"
            message = f"give a {number} from {limits[0]:g} to {limits[1]:g}"
        elif kind == "tuple_type":
            message = "write its numbers here, as a list in square brackets"
        elif kind.startswith("float"):
            message = "give a number"
        elif kind.startswith("bool"):
            message = "give true or false"
        shown = f" = {value[:40]!r}" if isinstance(value, str) else ""
        text = f"{name}{shown} is refused: {message.replace('Input should be', 'give')}"
    where = ", ".join(within).replace("areas, ", "area ")
    line = f"line {_line(content, place)}"
    return f"{line}, {where}: {text}" if where else f"{line}: {text}"
