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
from icelib.studies._inputs import Offer, ReportInputs, StudyInputs, Supplier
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


class InputFaults(InputError):
    """A refusal that keeps its faults apart.

    Parameters
    ----------
    *faults : str
        Each names an input and its remedy. The message joins them with semicolons.
    """

    def __init__(self, *faults: str) -> None:
        self.faults = tuple(dict.fromkeys(faults))
        super().__init__("; ".join(self.faults))


def faults_of(error: InputError) -> tuple[str, ...]:
    """Each fault that a refusal of inputs names.

    Parameters
    ----------
    error : InputError
        As `Study.parse` raises it.

    Returns
    -------
    tuple of str
    """
    return error.faults if isinstance(error, InputFaults) else (str(error),)


@cache
def _adapter(model: type[StudyInputs], name: str) -> TypeAdapter[Any]:
    info = model.model_fields[name]
    return TypeAdapter(Annotated[info.annotation, *info.metadata, name])  # type: ignore[arg-type]


@dataclass(frozen=True)
class Study:
    """A study's name, the question it answers, its source, inputs and published cases.

    Parameters
    ----------
    name : str
        The name on the command line, and of its notebook.
    title, question, source : str
        The head of its report.
    inputs : type
        Its subclass of `StudyInputs`.
    presets : mapping, optional
        Named cases for its dashboard, each as the inputs that it gives.
    slow : bool, optional
        Whether it takes seconds, so that its dashboard waits for a Run button.
    suppliers : tuple of Supplier, optional
        The file inputs that fill other inputs.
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

    def offers(self, values: Mapping[str, Any]) -> dict[str, Offer]:
        """What the files among the values offer, by input. The first offer of a value wins."""
        used = [s for s in self.suppliers if values.get(s.file_input) is not None]
        given = self.typed(values) if used else {}
        offers: dict[str, Offer] = {}
        for supplier in used:
            if path := given.get(supplier.file_input):
                for name, offer in supplier.offers(Path(path), given).items():
                    if name not in offers or offers[name].value is None:
                        offers[name] = offer
        return offers

    def supplied(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The inputs that the files among the values supply, whether or not they are given too."""
        with collect_warnings():
            return {k: o.value for k, o in self.offers(values).items() if o.value is not None}

    def parse(self, values: Mapping[str, Any], *, read_files: bool = True) -> Any:
        """The validated inputs, or an InputError that names every fault in one line.

        Files fill the inputs that are not given, unless `read_files` is false.
        """
        with collect_warnings() as raised:
            offers = self.offers(values) if read_files else {}
        wanted = {name: offer for name, offer in offers.items() if name not in values}
        if gaps := [
            f"the {offer.label} gives no {offer.entry or name}: add it there, or give "
            + (f"the input {name}" if offer.entry else "that input")
            for name, offer in wanted.items()
            if offer.value is None and self.specs[name].default is not None
        ]:
            raise InputFaults(*gaps)
        taken = {name: offer for name, offer in wanted.items() if offer.value is not None}
        whole = {name: offer.value for name, offer in taken.items()} | dict(values)
        labels = {name: offer.label for name, offer in taken.items() if offer.origin != "default"}
        inputs = self._validate(whole, labels)
        if offers:
            inputs._warnings, inputs._taken = tuple(raised), taken
            inputs._sources = labels | self._sources_of_given(values, offers)
        return inputs

    def _sources_of_given(
        self, values: Mapping[str, Any], offers: Mapping[str, Offer]
    ) -> dict[str, str]:
        """A value that only repeats the file's changes nothing, and so counts as the file's."""
        offered = self.typed({k: o.value for k, o in offers.items() if o.value is not None})
        sources = {}
        for name, value in self.typed(values).items():
            if name in offered and value == offered[name] and offers[name].origin != "default":
                sources[name] = offers[name].label
            elif value != offered.get(name, self.specs[name].default):
                sources[name] = "user"
        return sources

    def _validate(self, values: Mapping[str, Any], labels: Mapping[str, str]) -> Any:
        try:
            return self.inputs.model_validate(dict(values))
        except ValidationError as error:
            faults = [self._fault(item, values) for item in error.errors()]
            refused = {str(item["loc"][0]) for item in error.errors() if item["loc"]}
            faults += self._faults_between(values, refused)
            faults = list(dict.fromkeys(faults))
            # A fault between inputs has no place in pydantic's report, but it names them.
            words = set(re.findall(r"\w+", " ".join(faults)))
            for label in dict.fromkeys(labels.values()):
                if named := [name for name in labels if labels[name] == label and name in words]:
                    faults[-1] += f" ({', '.join(named)} came from the {label})"
            raise InputFaults(*faults) from None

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
