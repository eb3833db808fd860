"""Choosing the column that holds a quantity, and asking where two could be meant."""

import re
from collections.abc import Iterable

from icelib.errors import InputError, warn
from icelib.tables.reader import Table
from icelib.tables.units import conversion_factor, find_column, name_words, split_unit

# What else is measured beside ice, and has a speed, a length or a depth of its own.
_OTHER_SUBJECTS = "wind|gusts?|waves?|swell|currents?|water|tide|tidal|air|snow|ship|vessel|tow"
# Figures about a quantity, which are not the quantity.
_ABOUT = "sd|std|stdev|err|error|uncertainty|flag|qc|quality|dir|direction|id"
_NEUTRAL = "ice|of|the|in|mean|avg|average|obs|observed|measured|value|feet|yd"


def choose_column(
    table: Table,
    quantity: str,
    words: str,
    *,
    unit: str = "",
    own: str = "",
    given: str | None = None,
    option: str = "",
    taken: Iterable[str] = (),
) -> str | None:
    """The column that is given, or else the only one that can hold a quantity.

    The speed of the wind or the current, and the error of a speed, are passed over. If two names
    fit, or a name fits in part while another column has a unit of the same kind, an InputError asks
    which is meant.

    Parameters
    ----------
    table : Table
        From `open_table`.
    quantity : str
        What messages call the quantity.
    words : str
        A regular expression of the words that name it, such as "speed|velocity".
    unit : str
        A unit of its kind, such as "m/s".
    own : str
        A regular expression of the words that may stand beside those, such as "iceberg|berg".
    given : str, optional
        The user's choice.
    option : str
        The input that a message asks the user to set.
    taken : iterable of str
        Columns to leave out.

    Returns
    -------
    str or None
        The column's name; None if none fits.
    """
    if given:
        return find_column(table.frame, given)

    def strange(column: str) -> list[str]:
        known = f"{words}|{own}|{_NEUTRAL}"
        return [w for w in name_words(split_unit(column)[0]) if not re.fullmatch(known, w)]

    def is_other(column: str) -> bool:
        glued = (re.sub(words, "", word) for word in strange(column))
        return any(re.fullmatch(f"{_OTHER_SUBJECTS}|{_ABOUT}", word) for word in glued)

    free = [c for c in table.frame if c not in set(taken) and not is_other(c)]
    named = [c for c in free if any(re.search(words, word) for word in name_words(c))]
    named = [c for c in named if table.reading.columns[c].kind == "number"] or named
    if len(named) == 1 and strange(named[0]):
        units = table.reading.units
        named += [
            c for c in free if c not in named and unit and conversion_factor(units.get(c, ""), unit)
        ]
        if len(named) == 1:
            warn(f"The column {named[0]} is taken as the {quantity}: check that it is.")
    if len(named) > 1:
        remedy = f"set {option}" if option else "rename or remove the others"
        raise InputError(f"the {quantity} could be {' or '.join(named[:12])}: {remedy}")
    return named[0] if named else None
