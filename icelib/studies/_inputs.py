"""The base of every study's inputs, and the files that can fill them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationInfo, field_validator

from icelib.errors import warn
from icelib.studies._specs import TITLE_BLOCK, as_typed, input_specs, study_input
from icelib.studies.outcome import Subject

ValueOrigin = Literal["user", "file", "derived", "default"]


class Offer(NamedTuple):
    """A value that a file offers for an input.

    Attributes
    ----------
    value : object
        None where the file is silent.
    origin : {"file", "derived", "default"}
        Whether the file states it, implies it, or leaves it at a default.
    file_input, label : str
        The input that holds the file, and what reports call the file.
    entry : str or None
        What the file calls the input, if that is another name.
    """

    value: Any
    origin: ValueOrigin
    file_input: str
    label: str
    entry: str | None


class StudyInputs(BaseModel):
    """Base of every study's inputs: flat, frozen, finite, and with no unknown names.

    Declare each field with `study_input`, and make an instance with `Study.parse`.
    """

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )

    _sources: dict[str, str] = PrivateAttr(default_factory=dict)
    # The offers that were taken, since the user gave no value.
    _taken: dict[str, Offer] = PrivateAttr(default_factory=dict)
    # What the supplying files warned of. An analysis raises it with its outcome.
    _warnings: tuple[str, ...] = PrivateAttr(default=())

    def __eq__(self, other: object) -> bool:
        # A value that repeats a file's gives the same run as that file's, whatever its origin.
        return type(other) is type(self) and self._compared() == other._compared()

    def _compared(self) -> tuple[object, ...]:
        return dict(self), self._sources, self._warnings

    @property
    def sources(self) -> Mapping[str, str]:
        """Where a file supplies inputs: its label, or "user", for each that is not a default."""
        return self._sources

    @property
    def origins(self) -> dict[str, ValueOrigin]:
        """Where each value comes from.

        It is "user", a "file" that states it, "derived" from such a file, or a "default".
        """
        origins: dict[str, ValueOrigin] = dict.fromkeys(input_specs(type(self)), "default")
        origins |= dict.fromkeys(self.model_fields_set, "user")
        return origins | {name: offer.origin for name, offer in self._taken.items()}

    @property
    def supplied_by(self) -> dict[str, str]:
        """For each value that is stated by a file or derived from one, that file's input."""
        return {
            k: offer.file_input for k, offer in self._taken.items() if offer.origin != "default"
        }

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        return as_typed(input_specs(cls)[info.field_name or ""], value)

    def subject(self) -> Subject | None:
        """The ship or structure that these inputs describe, if they name one."""
        return None

    def changed(self, *names: str) -> list[str]:
        """Those of the named inputs that differ from their defaults."""
        return [n for n in names if getattr(self, n) != type(self).model_fields[n].default]

    def warn_unused(self, why: str, *names: str) -> None:
        """Warn of each named input that was changed although it has no effect."""
        for name in self.changed(*names):
            if name not in self._taken and self._sources.get(name, "user") == "user":
                warn(f"The input {name} has no effect: {why}.")


def _title_field(label: str, meaning: str) -> Any:
    return study_input(None, label, "", meaning, "assumed", group=TITLE_BLOCK, max_length=200)


class ReportInputs(StudyInputs):
    """Inputs with the fields of a report's title block.

    Attributes
    ----------
    project, author, revision : str or None
        Printed above the answer, where they are given.
    """

    project: str | None = _title_field("Project", "Printed in the report's title block.")
    author: str | None = _title_field("Author", "Printed in the report's title block.")
    revision: str | None = _title_field("Revision", "Printed in the report's title block.")


@dataclass(frozen=True)
class Supplier:
    """A file input that supplies other inputs, and what reports call that file.

    Parameters
    ----------
    file_input : str
        The name of the input that holds the file.
    label : str
        What reports call the file, such as "ship file".
    values : callable
        Takes the file's path and the inputs that were given, and returns input values. None says
        that the file is silent on an input, which must then be given unless its default is unset.
    origins : callable, optional
        Takes the same and those values. It tells which the file states ("file"), and which are
        only a "default". The rest count as "derived".
    entries : mapping of str to str, optional
        What the file calls an input, where that is another name.
    """

    file_input: str
    label: str
    values: Callable[[Path, Mapping[str, Any]], Mapping[str, Any]]
    origins: Callable[[Path, Mapping[str, Any], Mapping[str, Any]], Mapping[str, ValueOrigin]] = (
        lambda path, given, values: {}
    )
    entries: Mapping[str, str] = field(default_factory=dict, hash=False)

    def offers(self, path: Path, given: Mapping[str, Any]) -> dict[str, Offer]:
        """What this file offers, by input."""
        values = self.values(path, given)
        origins = self.origins(path, given, values)
        return {
            name: Offer(
                value,
                origins.get(name, "derived"),
                self.file_input,
                self.label,
                self.entries.get(name),
            )
            for name, value in values.items()
        }
