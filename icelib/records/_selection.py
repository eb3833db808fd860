"""Choosing rows by conditions such as `station=Resolute; season>=2005`."""

import operator
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from icelib.errors import InputError, unknown_name, warn
from icelib.tables import (
    Clock,
    Table,
    find_column,
    name_words,
    parse_dates,
    read_number,
    split_unit,
    time_parts,
)

_TESTS = {
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    "<": operator.lt,
}
_CONDITION = re.compile(rf"(.+?)({'|'.join(_TESTS)})(.+)")
_LABEL = re.compile(r"t|index|no|nr|record|(.* )?id|.*sid|station.*|x value( \d+)?")
_QUALITY = re.compile(r"flag|qual|kvalit|laatu|status|valid|(\b|_)q[cn]?(\b|_)", re.IGNORECASE)
SERIES = re.compile(r"station|site|sensor|channel|mooring|location|ship|gauge|asema", re.IGNORECASE)


def select_rows(frame: pd.DataFrame, conditions: str | None) -> NDArray[np.bool_]:
    """The rows that meet every condition. Names and words match in any letter case."""
    keep = np.ones(len(frame), dtype=bool)
    for _, _, met in _tested(frame, conditions):
        keep &= met
    if not keep.any():
        raise InputError(f"filter {conditions!r} leaves no row: widen it")
    return keep


def observed_rows(table: Table, conditions: str | None, clock: Clock | None) -> NDArray[np.bool_]:
    """The rows that show the chosen series being observed, whether or not they are kept.

    A condition on a time, a station or a quality flag chooses the record. One on something that
    was measured, such as the speed or the kind of ice, only chooses among its events.
    """
    seen = np.ones(len(table.frame), dtype=bool)
    frame = comparable(table)
    for name, sign, met in _tested(frame, conditions):
        column = frame[name]
        timing = column.dtype.kind == "M" or (clock and name in clock.columns)
        if timing or is_label(table, name) or _QUALITY.search(name):
            measured = False
        elif column.dtype.kind == "O" or sign in ("=", "==", "!="):
            measured = clock is not None and _is_a_state(
                clock.seconds[seen], column[seen], met[seen]
            )
        else:
            measured = True
        if measured and (blank := column[seen].isna().mean()) > 0.05:
            warn(
                f"The filter cannot judge the {blank:.0%} of the rows that have no {name}, and any "
                "extremes in them are lost. If it is a slower channel, fill in its blanks."
            )
        seen &= (met | column.notna().to_numpy()) if measured else met
    return seen


def comparable(table: Table) -> pd.DataFrame:
    """The table's rows, in which a cell such as <31 is below any number, and >120 above."""
    frame = table.frame.copy(deep=False)
    for name, column in table.reading.columns.items():
        if column.limits is not None:
            frame[name] = frame[name].fillna(pd.Series(column.limits.sum(axis=1)))
    return frame


def _is_a_state(seconds: NDArray[np.float64], column: pd.Series, met: NDArray[np.bool_]) -> bool:
    """Whether a condition comes and goes in one sampled series, and so names no other series."""
    order = np.argsort(seconds)[: np.count_nonzero(~np.isnan(seconds))]
    steps = np.diff(seconds[order])
    # Each series has one spell, whereas a kind of ice comes back.
    spells = 1 + np.count_nonzero(np.diff(pd.factorize(column)[0][order]))
    if (
        met.all()
        or spells <= min(column.nunique(dropna=False), len(column) / 2)
        or (steps == 0).mean() > 0.01
    ):
        return False
    return bool((np.abs(steps / np.median(steps) - 1) < 0.25).mean() > 0.8)


def is_label(table: Table, name: str) -> bool:
    """Whether a column only counts time or names a row or a series."""
    stem = split_unit(name)[0]
    return bool(
        _LABEL.fullmatch(" ".join(name_words(stem)))
        or SERIES.fullmatch(stem)
        or any(time_parts(name).values())
        or name in table.reading.dimensions
    )


def _tested(
    frame: pd.DataFrame, conditions: str | None
) -> Iterator[tuple[str, str, NDArray[np.bool_]]]:
    for condition in filter(str.strip, (conditions or "").split(";")):
        match = _CONDITION.fullmatch(condition.strip())
        if not match:
            raise InputError(f"filter {condition!r} is not a condition: write it as column=value")
        try:
            name = find_column(frame, match[1].strip())
            yield name, match[2], _meets(frame[name], match[2], match[3].strip().strip("'\""))
        except InputError as error:
            raise InputError(f"filter: {error}") from None


def _meets(column: pd.Series, sign: str, text: str) -> NDArray[np.bool_]:
    test, values = _TESTS[sign], column.to_numpy()
    if column.dtype.kind in "iuf":
        if (number := read_number(text)) is None:
            raise InputError(f"{column.name} holds numbers, which {text!r} is not")
        return test(values, number)
    if column.dtype.kind == "M":
        moment = parse_dates(pa.array([text]), None, named=False)[0][0]
        if np.isnat(moment):
            raise InputError(f"{column.name} holds dates: write {text!r} as 2024-01-31")
        # A date without a time of day stands for the whole day.
        return test(values if ":" in text else values.astype("datetime64[D]"), moment)
    if test not in (operator.eq, operator.ne):
        raise InputError(f"{column.name} holds words: compare it with = or !=")
    words = column.dropna().unique().tolist()
    same = [word for word in words if word.casefold().split() == text.casefold().split()]
    if not same:
        raise InputError(unknown_name(str(column.name), text, words)[:300])
    return test(column.isin(same).to_numpy(), True)
