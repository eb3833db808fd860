"""The study's record: the user's file, or the synthetic example."""

from pathlib import Path

from icelib.records import Record, open_record
from icelib.resources import shipped
from icelib.studies.measured_extremes.inputs import Inputs
from icelib.tables import Table, open_table

_CHOOSING = {"column", "extreme", "filter", "unit", "time_column", "time_unit"}


def record_path(inputs: Inputs) -> Path:
    return Path(inputs.file) if inputs.file else shipped("data", "examples", "ice_loads.csv")


def open_file(inputs: Inputs) -> Table:
    return open_table(record_path(inputs), variable=inputs.column, **inputs.reading_options)


def read_record(inputs: Inputs, table: Table | None = None) -> Record:
    """The chosen column of the chosen rows, sorted by time."""
    return open_record(table or open_file(inputs), **inputs.model_dump(include=_CHOOSING))
