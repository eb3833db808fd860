"""Finding named quantities in a user's table of observations, each in its own unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError, warn
from icelib.tables import (
    Table,
    choose_column,
    conversion_factor,
    name_words,
    open_table,
    split_unit,
)

_ENDING = r"(^|[\s_(\[,])({})[)\]]?$"


@dataclass(frozen=True)
class Quantity:
    """What to look for. The input NAME_column chooses its column, and "none" does without.

    `words` and `own` are as in `choose_column`. `spellings` are further units that may end a
    heading, with their size in `unit`. A heading with a word of `others` is never meant.
    """

    name: str
    unit: str
    largest: float
    words: str
    own: str
    spellings: tuple[tuple[str, float], ...] = ()
    others: str = ""


def read_quantities(
    path: str, wanted: Mapping[Quantity, str | None]
) -> tuple[Table, dict[str, tuple[str, Array]]]:
    """The table, and by name each quantity found: its column, and its values with NaN for none."""
    # Dates are not used, so either order of day and month will do.
    try:
        table = open_table(path, day_first=True)
    except InputError:
        table = open_table(path, day_first=False)
    columns = {q: found for q, name in wanted.items() if (found := _column(table, q, name))}
    if not columns:
        raise InputError(
            f"{table.reading.file} has no column of {' or '.join(q.name for q in wanted)}: set "
            f"{' or '.join(f'{q.name}_column' for q in wanted)} to one of "
            f"{', '.join(table.frame.columns[:12])}"
        )
    for column in set(columns.values()):
        if len(both := [f"{q.name}_column" for q in columns if columns[q] == column]) > 1:
            raise InputError(f"{' and '.join(both)} must be different columns")
    for concern in table.reading.concerns(columns.values(), options=False):
        warn(concern)
    for column in columns.values():
        limits = table.reading.columns[column].limits
        if limits is not None and np.isposinf(limits).any():
            warn(f"Without its cells with >, {column} gives too low a load: enter estimates there.")
    if any(line.casefold().startswith("synthetic") for line in table.reading.preamble):
        warn("The observations are labelled synthetic, not measured: do not design to them.")
    return table, {q.name: (column, _values(table, q, column)) for q, column in columns.items()}


def _column(table: Table, quantity: Quantity, name: str | None) -> str | None:
    if name and name.casefold() == "none":
        return None
    others = [c for c in table.frame if set(name_words(c)) & set(quantity.others.split("|"))]
    return choose_column(
        table,
        quantity.name,
        quantity.words,
        unit=quantity.unit,
        own=quantity.own,
        given=name,
        option=f"{quantity.name}_column",
        taken=others,
    )


def _values(table: Table, quantity: Quantity, column: str) -> Array:
    if table.frame[column].dtype.kind not in "iuf":
        raise InputError(f"column {column} does not hold numbers: set {quantity.name}_column")
    unit = table.reading.units.get(column) or split_unit(column)[1]
    factor = conversion_factor(unit or quantity.unit, quantity.unit)
    for pattern, size in quantity.spellings:
        if any(re.search(_ENDING.format(pattern), text, re.IGNORECASE) for text in (column, unit)):
            unit, factor = pattern, size
            break
    if factor is None:
        raise InputError(f"column {column} is in {unit}: give it in {quantity.unit}")
    if not unit:
        warn(f"Column {column} ends in no known unit, and is read as {quantity.unit}.")
    values = table.frame[column].to_numpy(dtype=float, na_value=np.nan) * factor
    wrong = np.flatnonzero((values < 0) | (values > quantity.largest))
    if len(wrong):
        raise InputError(
            f"{column} on line {table.lines[wrong[0]]} is {values[wrong[0]]:g} {quantity.unit}, "
            f"outside 0 to {quantity.largest:g}: correct it, or add its unit to its name"
        )
    return values
