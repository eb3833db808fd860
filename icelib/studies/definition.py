"""One definition of a study's inputs, for the command line, batches, dashboards and docs."""

import re
import types
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    field_validator,
)

from icelib._typed_lists import split_list
from icelib.errors import InputError, collect_warnings, unknown_name, warn

if TYPE_CHECKING:
    from icelib.shell import Ship

Origin = Literal["published", "inferred", "assumed", "synthetic"]
Kind = Literal["number", "integer", "flag", "choice", "text", "file", "list"]

_TITLE_BLOCK = "Title block"
_KINDS: dict[Any, Kind] = {float: "number", int: "integer", bool: "flag", str: "text"}
_BOUND_WORDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}
_KIND_WORDS = {
    "number": "a number",
    "integer": "a whole number",
    "flag": "true or false",
    "text": "text",
    "file": "a file's path",
    "list": "a list such as [1, 2, 3]",
}


def study_input(
    default: Any,
    label: str,
    unit: str,
    meaning: str,
    origin: Origin,
    *,
    primary: bool = False,
    group: str = "",
    slider: tuple[float, float] | None = None,
    log: bool = False,
    file: bool = False,
    **limits: Any,
) -> Any:
    """Declare an input: its default, the default's origin, and its limits (pydantic's ge, le...).

    `primary` inputs stand in view and the rest are folded under `group`. `slider` is the everyday
    range where the limits are much wider, `log` asks for a logarithmic slider, and `file` marks
    text that names a file.
    """
    extra: dict[str, Any] = {
        "unit": unit,
        "origin": origin,
        "primary": primary,
        "group": group,
        "slider": slider,
        "log": log,
        "file": file,
    }
    return Field(default, title=label, description=meaning, json_schema_extra=extra, **limits)


@dataclass(frozen=True)
class InputSpec:
    """All that is declared about one input."""

    name: str
    kind: Kind
    default: Any
    label: str
    meaning: str
    optional: bool
    choices: tuple[Any, ...]
    bounds: Mapping[str, float]
    unit: str = ""
    origin: Origin = "assumed"
    primary: bool = False
    group: str = ""
    slider: tuple[float, float] | None = None
    log: bool = False

    @property
    def range_text(self) -> str:
        """The values allowed, in words; empty if any value of the kind will do."""
        if self.choices:
            return ", ".join(map(str, self.choices))
        if self.bounds.keys() == {"ge", "le"}:
            return f"{self.bounds['ge']:.10g} to {self.bounds['le']:.10g}"
        return " and ".join(f"{_BOUND_WORDS[k]} {v:.10g}" for k, v in self.bounds.items())

    @property
    def wanted_text(self) -> str:
        """What to give for this input, in words."""
        if self.choices:
            return f"one of {self.range_text}"
        limits = f"{self.range_text} {self.unit}".strip() if self.bounds else ""
        return _KIND_WORDS[self.kind] + (f" ({limits})" if limits else "")


class StudyInputs(BaseModel):
    """Base of every study's inputs: flat, frozen, finite, and with no unknown names."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    _sources: dict[str, str] = PrivateAttr(default_factory=dict)
    # What the supplying files warned of. An analysis raises it with its outcome.
    _warnings: tuple[str, ...] = PrivateAttr(default=())

    @property
    def sources(self) -> Mapping[str, str]:
        """Where a file supplies inputs: its label, or "user", for each that is not a default."""
        return self._sources

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        return _tidy(input_specs(cls)[info.field_name or ""], value)

    def changed(self, *names: str) -> list[str]:
        """Those of the named inputs that differ from their defaults."""
        return [n for n in names if getattr(self, n) != type(self).model_fields[n].default]

    def warn_unused(self, why: str, *names: str) -> None:
        """Warn of each named input that was changed although it has no effect."""
        for name in self.changed(*names):
            if self._sources.get(name, "user") == "user":
                warn(f"The input {name} has no effect: {why}.")


def _title_field(label: str, meaning: str) -> Any:
    return study_input(None, label, "", meaning, "assumed", group=_TITLE_BLOCK, max_length=200)


class ReportInputs(StudyInputs):
    """Inputs with the optional fields of a report's title block."""

    project: str | None = _title_field("Project", "Printed in the report's title block.")
    author: str | None = _title_field("Author", "Printed in the report's title block.")
    revision: str | None = _title_field("Revision", "Printed in the report's title block.")


class ShipInputs(ReportInputs):
    """Inputs that a ship file can fill. The study lists `from_ship(...)` among its suppliers."""

    ship_file: str | None = study_input(
        None,
        "Ship file",
        "",
        "A ship described once, in YAML. It fills the inputs that you do not give.",
        "assumed",
        primary=True,
        file=True,
    )


@dataclass(frozen=True)
class Supplier:
    """A file input that supplies other inputs, and what reports call that file.

    `values` takes the file and the inputs that were given, and returns input values. None says
    that the file is silent on an input, which must then be given unless its default is unset.
    """

    file_input: str
    label: str
    values: Callable[[Path, Mapping[str, Any]], Mapping[str, Any]]


# The inputs that a ship file has under another name.
_IN_SHIP_FILE = {
    "net_plate_mm": "plate_thickness_mm in area bow",
    "bow_plate_mm": "plate_thickness_mm in area bow",
    "shoulder_plate_mm": "plate_thickness_mm in area bow intermediate (or bow, if it has none)",
}


def from_ship(values: "Callable[[Ship, Mapping[str, Any]], Mapping[str, Any]]") -> Supplier:
    """The supplier for `ship_file`, from a function of the ship and the given inputs."""

    def read(path: Path, given: Mapping[str, Any]) -> Mapping[str, Any]:
        # Imported late, so that reading a study's inputs does not load SciPy.
        from icelib.shell import read_ship

        return values(read_ship(path), given)

    return Supplier("ship_file", "ship file", read)


@cache
def _adapter(model: type[StudyInputs], name: str) -> TypeAdapter[Any]:
    info = model.model_fields[name]
    return TypeAdapter(Annotated[info.annotation, *info.metadata, name])  # type: ignore[arg-type]


def _tidy(spec: InputSpec, value: Any) -> Any:
    """Take a value as it is typed on a command line or in a sheet."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    # pydantic would read true as 1.0.
    items = value if isinstance(value, list | tuple) else [value]
    if spec.kind != "flag" and any(isinstance(item, bool) for item in items):
        raise ValueError(f"give {spec.wanted_text}")
    if spec.kind == "file" and hasattr(value, "__fspath__"):
        return str(value)
    if spec.kind == "list" and isinstance(value, int | float):
        return [value]
    if value is None or not (isinstance(value, str) or spec.choices):
        return value
    text = str(value).strip()
    for choice in spec.choices:
        if _fold(text) == _fold(str(choice)):
            return choice
    blanks = ("", "null") if spec.kind in ("text", "file") else ("", "null", "none", "unset")
    if spec.optional and text.casefold() in blanks:
        return None
    if spec.kind == "list":
        if text[:1] not in "[(" and re.search(r"\d,\d", text):
            raise ValueError("its commas could be decimal marks: write the list as [1, 2.5]")
        return split_list(text)
    if spec.kind in ("number", "integer") and re.fullmatch(r"[-+.\d]+([,\s][.\d]+)+", text):
        marks = "commas" if "," in text else "spaces"
        raise ValueError(f"give a number with no {marks} in it, as in 1500 or 0.5")
    if spec.kind == "integer" and re.fullmatch(r"\d+[eE]\+?\d{1,2}", text):
        return float(text)
    return value if spec.kind in ("text", "file") else text


def _fold(text: str) -> str:
    return re.sub(r"[\s_]+", "", text).casefold()


@cache
def input_specs(model: type[StudyInputs]) -> Mapping[str, InputSpec]:
    """The declaration of each of a model's inputs, in order."""
    specs = {}
    for name, info in model.model_fields.items():
        annotation, optional = info.annotation, False
        if get_origin(annotation) in (Union, types.UnionType):
            optional = type(None) in get_args(annotation)
            annotation = next(a for a in get_args(annotation) if a is not type(None))
        if get_origin(annotation) is Annotated:
            annotation = get_args(annotation)[0]
        choices = get_args(annotation) if get_origin(annotation) is Literal else ()
        declared = info.json_schema_extra
        extra: dict[str, Any] = dict(declared) if isinstance(declared, dict) else {}
        kind: Kind = "choice" if choices else _KINDS.get(annotation, "list")
        specs[name] = InputSpec(
            name=name,
            kind="file" if extra.pop("file", False) else kind,
            default=info.default,
            label=info.title or name,
            meaning=info.description or "",
            optional=optional,
            choices=choices,
            bounds={k: getattr(m, k) for k in _BOUND_WORDS for m in info.metadata if hasattr(m, k)},
            **extra,
        )
    return dict(sorted(specs.items(), key=lambda item: item[1].group == _TITLE_BLOCK))


@dataclass(frozen=True)
class Study:
    """A study's name, the question it answers, its source, inputs and published cases.

    `slow` studies take seconds, so their dashboards wait for a Run button. `suppliers` are the
    file inputs that fill other inputs.
    """

    name: str
    title: str
    question: str
    source: str
    inputs: type[StudyInputs]
    presets: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    slow: bool = False
    suppliers: tuple[Supplier, ...] = ()

    @property
    def specs(self) -> Mapping[str, InputSpec]:
        return input_specs(self.inputs)

    def typed(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the values that are valid by themselves, each as its input's type."""
        typed = {}
        for name in values.keys() & self.specs.keys():
            with suppress(ValueError):
                tidy = _tidy(self.specs[name], values[name])
                typed[name] = _adapter(self.inputs, name).validate_python(tidy)
        return typed

    def not_default(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the values that differ from their defaults."""
        same = {k for k, value in self.typed(values).items() if value == self.specs[k].default}
        return {name: value for name, value in values.items() if name not in same}

    def _offers(self, values: Mapping[str, Any]) -> dict[str, tuple[Any, str]]:
        """Each value that a file offers, with the file's label. The first offer of a value wins."""
        used = [s for s in self.suppliers if values.get(s.file_input) is not None]
        given = self.typed(values) if used else {}
        offers: dict[str, tuple[Any, str]] = {}
        for supplier in used:
            if path := given.get(supplier.file_input):
                for name, value in supplier.values(Path(path), given).items():
                    if offers.get(name, (None,))[0] is None:
                        offers[name] = value, supplier.label
        return offers

    def supplied(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs that the files among the values supply, whether or not they are given too."""
        with collect_warnings():
            return {k: value for k, (value, _) in self._offers(values).items() if value is not None}

    def parse(self, values: Mapping[str, Any], *, read_files: bool = True) -> Any:
        """The validated inputs, or an InputError that names every fault in one line.

        Files fill the inputs that are not given, unless `read_files` is false.
        """
        with collect_warnings() as raised:
            offers = self._offers(values) if read_files else {}
        filled = {name: value for name, (value, _) in offers.items() if value is not None}
        if gaps := [
            f"the {label} gives no {_IN_SHIP_FILE.get(name, name)}: add it there, or give "
            + (f"the input {name}" if name in _IN_SHIP_FILE else "that input")
            for name, (value, label) in offers.items()
            if value is None and name not in values and self.specs[name].default is not None
        ]:
            raise InputError("; ".join(gaps))
        labels = {name: offers[name][1] for name in filled if name not in values}
        inputs = self._validate(filled | dict(values), labels)
        if offers:
            inputs._warnings = tuple(raised)
            offered = self.typed(filled)
            for name, value in self.typed(filled | dict(values)).items():
                if name in offered and value == offered[name]:
                    inputs._sources[name] = offers[name][1]
                elif name in filled or value != self.specs[name].default:
                    inputs._sources[name] = "user"
        return inputs

    def _validate(self, values: Mapping[str, Any], labels: Mapping[str, str]) -> Any:
        try:
            return self.inputs.model_validate(dict(values))
        except ValidationError as error:
            faults = [self._fault(item, values) for item in error.errors()]
            refused = {str(item["loc"][0]) for item in error.errors() if item["loc"]}
            faults += self._faults_between(values, refused)
            text = "; ".join(dict.fromkeys(faults))
            for label in dict.fromkeys(labels.values()):
                named = [n for n in labels if labels[n] == label and re.search(rf"\b{n}\b", text)]
                text += f" ({', '.join(named)} came from the {label})" if named else ""
            raise InputError(text) from None

    def _faults_between(self, values: Mapping[str, Any], refused: set[str]) -> list[str]:
        """What is wrong between the other inputs, which pydantic skips once one is refused."""
        specs = [self.specs[name] for name in refused if name in self.specs]
        # A default put in place of a choice or an optional input would change what the rest mean.
        if not refused or any(s.optional or s.kind not in ("number", "integer") for s in specs):
            return []
        try:
            self.inputs.model_validate({k: v for k, v in values.items() if k not in refused})
        except ValidationError as error:
            faults = [self._fault(item, values) for item in error.errors()]
            return [fault for fault in faults if not any(s.name in fault for s in specs)]
        return []

    def _fault(self, error: Any, values: Mapping[str, Any]) -> str:
        message = error["msg"].removeprefix("Value error, ")
        if not error["loc"]:
            return str(message)
        name = error["loc"][0]
        if name not in self.specs:
            return unknown_name("input", name, self.specs)
        spec = self.specs[name]
        if error["type"] != "value_error" and spec.kind not in ("list", "text"):
            message = f"give {spec.wanted_text}"
        shown = repr(values.get(name))
        shown = shown if len(shown) <= 60 else f"{shown[:57]}..."
        return f"{name} = {shown} is refused: {message[0].lower()}{message[1:]}"
