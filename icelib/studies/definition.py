"""One definition of a study's inputs, for the command line, batches, dashboards and docs."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import TypeAdapter, ValidationError

from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.studies._inputs import ReportInputs, StudyInputs, Supplier
from icelib.studies._ship_inputs import ShipInputs, from_ship, ship_subject
from icelib.studies._specs import InputSpec, Kind, Origin, as_typed, input_specs, study_input

__all__ = [
    "InputSpec",
    "Kind",
    "Origin",
    "ReportInputs",
    "ShipInputs",
    "Study",
    "StudyInputs",
    "Supplier",
    "from_ship",
    "input_specs",
    "ship_subject",
    "study_input",
]

# The inputs that a ship file has under another name.
_IN_SHIP_FILE = {
    "net_plate_mm": "plate_thickness_mm in area bow",
    "bow_plate_mm": "plate_thickness_mm in area bow",
    "shoulder_plate_mm": "plate_thickness_mm in area bow intermediate (or bow, if it has none)",
}


@cache
def _adapter(model: type[StudyInputs], name: str) -> TypeAdapter[Any]:
    info = model.model_fields[name]
    return TypeAdapter(Annotated[info.annotation, *info.metadata, name])  # type: ignore[arg-type]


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
                tidy = as_typed(self.specs[name], values[name])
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
