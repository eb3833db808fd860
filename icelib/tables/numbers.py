"""Numbers as people write them: either decimal mark, and thousands separators."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from icelib.errors import InputError

MISSING_WORDS = (
    "", "-", "--", "---", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "nan", "-nan", "nat",
    "null", "none", "missing",
)  # fmt: skip


def _pattern(mark: str, group: str) -> str:
    whole = rf"([0-9]+|[1-9][0-9]{{0,2}}({group}[0-9]{{2}})*({group}[0-9]{{3}})+)"
    if group == r"\.":  # Pairs of digits between points are a date, never a number.
        whole = r"([0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+)"
    spaced = "[1-9][0-9]{0,2}([ \u00a0\u202f\u2009'’][0-9]{3})+"
    return rf"^[-+−–]?(({whole}|{spaced})({mark}[0-9]*)?|{mark}[0-9]+)([eEdD][-+−]?[0-9]+)?$"


_WITH_POINT, _WITH_COMMA = _pattern(r"\.", ","), _pattern(",", r"\.")
NUMBER = re.compile(f"{_WITH_POINT}|{_WITH_COMMA}")
# A cell that gives only a limit, such as <31.
LIMIT = r"^(<=?|>=?|≤|≥) ?"
# A number in one mark and a thousand times as much in the other.
_EITHER = r"^[-+−–]?[1-9][0-9]{0,2}[.,][0-9]{3}$"


def matches(cells: pa.Array, pattern: str) -> NDArray[np.bool_]:
    """Which cells hold a regular expression."""
    return pc.match_substring_regex(cells, pattern).to_numpy(zero_copy_only=False)


def is_missing(cells: pa.Array) -> NDArray[np.bool_]:
    """Which cells are empty, or say that there is no value."""
    words = pa.array(MISSING_WORDS, cells.type)
    return pc.is_in(pc.ascii_lower(cells), words).to_numpy(zero_copy_only=False)


def proven_marks(cells: pa.Array) -> set[str]:
    """The decimal marks that some cell can only be read with."""
    marked = cells.filter(pc.or_(pc.match_substring(cells, "."), pc.match_substring(cells, ",")))
    point, comma = matches(marked, _WITH_POINT), matches(marked, _WITH_COMMA)
    return {mark for mark, only in ((".", point & ~comma), (",", comma & ~point)) if only.any()}


def _decimal_mark(proven: set[str], cells: pa.Array, delimiter: str) -> str | None:
    """The mark for cells such as 1,250, given those that other cells prove; None if in doubt."""
    if proven:
        return next(iter(proven)) if len(proven) == 1 else None
    # Semicolons come from the countries that write a thousand as 1.000.
    doubtful = delimiter == "semicolon" or pc.any(pc.match_substring(cells, ",")).as_py()
    return None if doubtful else "."


def parse_numbers(cells: pa.Array, decimal: str | None) -> NDArray[np.float64]:
    """The cells as floats, NaN where there is no finite number.

    `decimal` settles only the cells that can be read both ways; without it they are refused.
    """
    either = matches(cells, _EITHER)
    if decimal is None and either.any():
        raise InputError(
            f"{cells[int(either.argmax())].as_py()!r} may have a decimal mark or a thousands "
            "separator: set decimal to '.' or ','"
        )
    values = np.full(len(cells), np.nan)
    plain = matches(cells, r"^-?[0-9]+(\.[0-9]+)?(e[-+]?[0-9]+)?$") & ~(either & (decimal == ","))
    values[plain] = pc.cast(cells.filter(plain), pa.float64()).to_numpy()
    rest, places = cells.filter(~plain), np.flatnonzero(~plain)
    point, comma = matches(rest, _WITH_POINT), matches(rest, _WITH_COMMA)
    point = point & ~(comma & (decimal == ","))
    for mark, chosen in ((".", point), (",", comma & ~point)):
        text = pc.replace_substring_regex(rest.filter(chosen), "[−–]", "-")
        text = pc.replace_substring_regex(text, f"[^-0-9eEdD{mark}]", "")
        text = pc.replace_substring(pc.replace_substring_regex(text, "[dD]", "e"), ",", ".")
        values[places[chosen]] = pc.cast(text, pa.float64()).to_numpy()
    values[np.isinf(values)] = np.nan
    return values


def read_number(text: str, decimal: str | None = None) -> float | None:
    """Read one number, with either decimal mark and any thousands separator.

    Parameters
    ----------
    text : str
        The number as written.
    decimal : {".", ","}, optional
        Settles a number such as 1,234, which otherwise raises an InputError. A lone point is a
        decimal mark by default.

    Returns
    -------
    float or None
        None if the text is no number.

    Examples
    --------
    >>> read_number("1.234,5"), read_number("1,234", decimal=","), read_number("PC3")
    (1234.5, 1.234, None)
    """
    value = parse_numbers(pa.array([text.strip()]), decimal or (None if "," in text else "."))[0]
    return None if np.isnan(value) else float(value)


_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99999, 999999)
# Campbell loggers store a value past their range as one of these.
LOGGER_CODES = (7999.0, -7999.0, 6999.0, -6999.0)
# And catman as one of these, which in any other file is just a round number.
OVERFLOW_CODES = (1e6, -1e6)
FULL_SCALE_CODES = (*LOGGER_CODES, 32767.0, 65535.0)
_CODES = (
    *_NINES, *(-code for code in _NINES),
    -999.25, -777, -888, -7777, -8888, -32767, -32768, -9999999, *FULL_SCALE_CODES,
)  # fmt: skip


def sentinel_codes(values: NDArray[np.float64]) -> tuple[list[float], list[float]]:
    """The numbers that stand for no measurement, and those that only may.

    A load of 999 can be real, so a code must also lie well clear of the other values.
    """
    is_code = np.isin(values, _CODES) | (np.abs(values) >= 1e30)
    others = values[~is_code & ~np.isnan(values)]
    low, high = (others.min(), others.max()) if others.size else (0.0, np.inf)
    certain, possible = [], []
    for code, count in zip(*np.unique(values[is_code], return_counts=True), strict=True):
        if code < min(2 * low, 0) or (code > 2 * max(high, 0) and (code >= 999 or count > 1)):
            certain.append(float(code))
        elif (
            code < min(low, 0) or code > high or (abs(code) >= 999 and _piled(others, code, count))
        ):
            possible.append(float(code))
    # A column that is never negative but for one number, such as -1 or -9.99.
    negative = others[others < 0]
    if low <= -1 and high > 0 and (negative == low).all() and negative.size > 1:
        possible.append(float(low))
    return certain, possible


def _piled(others: NDArray[np.float64], code: float, count: int) -> bool:
    """Whether a value comes far more often than any of its neighbours."""
    near = others[np.abs(others - code) < 0.05 * abs(code)]
    return bool(count > 2 + 3 * np.unique(near, return_counts=True)[1].max(initial=0))
