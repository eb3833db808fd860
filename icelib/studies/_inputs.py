"""The base of every study's inputs, and the files that can fill them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationInfo, field_validator

from icelib.errors import warn
from icelib.studies._specs import TITLE_BLOCK, as_typed, input_specs, study_input
from icelib.studies.outcome import Subject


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
            if self._sources.get(name, "user") == "user":
                warn(f"The input {name} has no effect: {why}.")


def _title_field(label: str, meaning: str) -> Any:
    return study_input(None, label, "", meaning, "assumed", group=TITLE_BLOCK, max_length=200)


class ReportInputs(StudyInputs):
    """Inputs with the optional fields of a report's title block."""

    project: str | None = _title_field("Project", "Printed in the report's title block.")
    author: str | None = _title_field("Author", "Printed in the report's title block.")
    revision: str | None = _title_field("Revision", "Printed in the report's title block.")


@dataclass(frozen=True)
class Supplier:
    """A file input that supplies other inputs, and what reports call that file.

    `values` takes the file and the inputs that were given, and returns input values. None says
    that the file is silent on an input, which must then be given unless its default is unset.
    """

    file_input: str
    label: str
    values: Callable[[Path, Mapping[str, Any]], Mapping[str, Any]]
