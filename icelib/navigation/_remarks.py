"""What a reader has to say of a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field

_MOST_NAMED = 8


@dataclass
class Remarks:
    """`notes` are warned of. `unused` names what was left out and cannot change the answer."""

    notes: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)

    def leave_out(self, what: str, names: Iterable[str]) -> None:
        if named := briefly(names):
            self.unused.append(f"{what}: {named}")


def briefly(names: Iterable[str]) -> str:
    """The first few of some names.

    >>> briefly("abcdefghij")
    'a, b, c, d, e, f, g, h and 2 more'
    """
    distinct = list(dict.fromkeys(names))
    first = ", ".join(distinct[:_MOST_NAMED])
    more = len(distinct) - _MOST_NAMED
    return f"{first} and {more:,} more" if more > 0 else first
