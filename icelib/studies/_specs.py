"""The declaration of one input, and how a typed value is read for it."""

import re
import types
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, Field

from icelib._typed_lists import split_list

Origin = Literal["published", "inferred", "assumed", "synthetic"]
Kind = Literal["number", "integer", "flag", "choice", "text", "file", "list"]

TITLE_BLOCK = "Title block"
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
    folder: bool = False,
    fit_units: tuple[str, ...] = (),
    automatic: bool = False,
    describes: str = "",
    **limits: Any,
) -> Any:
    """Declare an input, as a field of a study's inputs.

    Parameters
    ----------
    default : object
        The value where none is given. None makes the input optional.
    label, unit, meaning : str
        What reports, dashboards and the manual say of it.
    origin : {"published", "inferred", "assumed", "synthetic"}
        Where the default comes from.
    primary : bool, optional
        Whether it stands in view. The others are folded.
    group : str, optional
        The heading under which it is folded.
    slider : (float, float), optional
        The everyday range, where the limits are much wider.
    log : bool, optional
        Whether its slider is logarithmic.
    file, folder : bool, optional
        Whether its text names a file, and whether that may also be a folder of files.
    fit_units : tuple of str, optional
        For an input that takes a fit, the units that the fit must be convertible to. A dashboard
        offers the study only for such a fit.
    automatic : bool, optional
        Whether the study chooses a value where the input is unset.
    describes : str, optional
        The file input to whose content this one belongs, as a column's name does. A dashboard
        resets it when another file takes that one's place.
    **limits
        As for `pydantic.Field`: `ge`, `gt`, `le`, `lt`, `max_length` and so on.

    Returns
    -------
    pydantic.fields.FieldInfo
        The declaration.

    Examples
    --------
    >>> span_m = study_input(2.0, "Span", "m", "Between supports.", "assumed", ge=0.5, le=8)
    >>> span_m.default
    2.0
    """
    extra: dict[str, Any] = {
        "unit": unit,
        "origin": origin,
        "primary": primary,
        "group": group,
        "slider": slider,
        "log": log,
        "file": file,
        "folder": folder,
        "fit_units": fit_units,
        "automatic": automatic,
        "describes": describes,
    }
    return Field(default, title=label, description=meaning, json_schema_extra=extra, **limits)


@dataclass(frozen=True)
class InputSpec:
    """All that is declared about one input. `Study.specs` holds one for each.

    Attributes
    ----------
    name : str
        The input's name.
    kind : str
        "number", "integer", "flag", "choice", "text", "file" or "list".
    optional : bool
        Whether it may be unset.
    choices : tuple
        The values of a choice.
    bounds : mapping
        Its limits, under "ge", "gt", "le" and "lt".
    default, label, unit, meaning, origin
        As given to `study_input`.
    primary, group, slider, log, folder, fit_units, automatic, describes
        Its options there.
    """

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
    folder: bool = False
    fit_units: tuple[str, ...] = ()
    automatic: bool = False
    describes: str = ""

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


def as_typed(spec: InputSpec, value: Any) -> Any:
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
    return re.sub(r"[\s_]+|(?<=[a-z])-(?=[a-z])", "", text).casefold()


@cache
def input_specs(model: type[BaseModel]) -> Mapping[str, InputSpec]:
    """The declaration of each of a model's inputs.

    Parameters
    ----------
    model : type
        A subclass of `StudyInputs`.

    Returns
    -------
    mapping of str to InputSpec
        In the order of declaration, with the title block last.
    """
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
    return dict(sorted(specs.items(), key=lambda item: item[1].group == TITLE_BLOCK))
