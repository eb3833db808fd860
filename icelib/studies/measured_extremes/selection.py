"""Choosing rows by conditions such as `station=Resolute; season>=2005`."""

import operator
import re

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from icelib.errors import InputError, unknown_name
from icelib.tables import find_column, read_number
from icelib.tables.dates import parse_dates

_TESTS = {
    "==": operator.eq, "!=": operator.ne, ">=": operator.ge, "<=": operator.le,
    "=": operator.eq, ">": operator.gt, "<": operator.lt,
}  # fmt: skip
_CONDITION = re.compile(rf"(.+?)({'|'.join(_TESTS)})(.+)")


def select_rows(frame: pd.DataFrame, conditions: str | None) -> NDArray[np.bool_]:
    """The rows that meet every condition. Names and words match in any letter case."""
    keep = np.ones(len(frame), dtype=bool)
    for condition in filter(str.strip, (conditions or "").split(";")):
        match = _CONDITION.fullmatch(condition.strip())
        if not match:
            raise InputError(f"filter {condition!r} is not a condition: write it as column=value")
        try:
            column = frame[find_column(frame, match[1].strip())]
            keep &= _meets(column, match[2], match[3].strip().strip("'\""))
        except InputError as error:
            raise InputError(f"filter: {error}") from None
    if not keep.any():
        raise InputError(f"filter {conditions!r} leaves no row: widen it")
    return keep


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
