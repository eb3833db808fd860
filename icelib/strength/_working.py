"""A calculation that keeps its working: each formula, the values put in, and the result.

The formula that a reviewer reads is the one that is computed. Formulas are literals in icelib's
source, and a user's input enters them only as numbers.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, reduce
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from icelib._numbers import rounded_up
from icelib.strength._constants import CONSTANTS, rule_constants

UNCONFIRMED, ONE_SOURCE = "†", "*"
# The steel grades, from the least tough. A demand for a grade holds its place here.
GRADES = "ABDEF"
Doubts = frozenset[str]


def _functions(of: Any, least: Any, most: Any) -> dict[str, Any]:
    """Angles are in degrees, as in the rules."""
    arctan = np.arctan if of is np else math.atan
    return {
        "__builtins__": {},
        "sqrt": of.sqrt,
        "min": least,
        "max": most,
        "sin": lambda angle: of.sin(of.radians(angle)),
        "cos": lambda angle: of.cos(of.radians(angle)),
        "tan": lambda angle: of.tan(of.radians(angle)),
        "atan": lambda ratio: of.degrees(arctan(ratio)),
    }


_ONE = _functions(math, min, max)
_MANY = _functions(np, lambda *v: reduce(np.minimum, v), lambda *v: reduce(np.maximum, v))


@cache
def _compiled(formula: str) -> tuple[CodeType, tuple[str, ...]]:
    code = compile(formula.replace("^", "**"), "<formula>", "eval")
    return code, tuple(name for name in code.co_names if name not in _ONE)


def mark(doubts: Doubts) -> str:
    """† for a figure that rests on memory, * for one that rests on one second-hand source."""
    return next(
        (sign for sign in (UNCONFIRMED, ONE_SOURCE) if any(d[0] == sign for d in doubts)), ""
    )


class Line(NamedTuple):
    """One line of a working. `doubts` names what it rests on that is not confirmed."""

    what: str
    symbol: str
    formula: str
    values: Mapping[str, float]
    result: float
    unit: str
    doubts: Doubts

    @property
    def values_put_in(self) -> str:
        def number(match: re.Match[str]) -> str:
            value = self.values.get(match[0])
            if value is None:
                return match[0]
            text = np.format_float_positional(value, 5, fractional=False, trim="-")
            return f"({text})" if value < 0 else text

        return re.sub(r"\b[^\W\d]\w*", number, self.formula)


@dataclass(frozen=True)
class Demand:
    """What a rule requires beside what is fitted, if anything is.

    Attributes
    ----------
    name, unit : str
        The quantity, such as "modulus" in "cm³".
    required, fitted : float
        Its two values. `fitted` is None where nothing is.
    doubts : frozenset of str
        What it rests on that is not checked against the rule's own text.
    strength : bool
        False for an extent or a grade, which has no utilisation.
    """

    name: str
    required: float
    fitted: float | None
    unit: str
    doubts: Doubts = frozenset()
    strength: bool = True

    @property
    def utilisation(self) -> float | None:
        return self.required / self.fitted if self.fitted and self.strength else None

    @property
    def passed(self) -> bool | None:
        return None if self.fitted is None else self.required <= self.fitted * (1 + 1e-9)

    @property
    def utilisation_rounded_up(self) -> float | None:
        """The utilisation to two decimals, so that a fail never reads 1.00."""
        if self.utilisation is None:
            return None
        return float(max(rounded_up(self.utilisation, 2), 0 if self.passed else 1.01))

    @property
    def required_text(self) -> str:
        """What is required, which never reads less than it is."""
        return self._text(self.required, 1)

    @property
    def fitted_text(self) -> str:
        """What is fitted, which never reads more than it is."""
        return "–" if self.fitted is None else self._text(self.fitted, -1)

    def _text(self, value: float, side: int) -> str:
        if self.unit == "grade":
            return GRADES[int(value)]
        decimals = 0 if value >= 200 else 2 if self.unit in ("m", "m³") else 1
        return f"{side * rounded_up(side * value, decimals):,.{decimals}f}"

    @property
    def mark(self) -> str:
        """† if it rests on memory, * if on one second-hand source, and otherwise nothing."""
        return mark(self.doubts)


class Sheet:
    """Symbols with their values. A doubt passes to every figure that is computed from it.

    With `many`, values may be arrays, and no working is kept.
    """

    def __init__(self, constants: Mapping[str, float] | None = None, **given: Any) -> None:
        self.values: dict[str, Any] = rule_constants(constants) | given
        self.doubts: dict[str, Doubts] = {}
        self.lines: list[Line] = []
        self.many = False

    def __getitem__(self, symbol: str) -> Any:
        return self.values[symbol]

    def branch(self, *, many: bool = False, **given: Any) -> "Sheet":
        """A sheet that knows these symbols, and starts a working of its own."""
        sheet = object.__new__(Sheet)
        sheet.values, sheet.doubts = self.values | given, dict(self.doubts)
        sheet.lines, sheet.many = [], many
        return sheet

    def put(self, what: str, symbol: str, value: Any, unit: str = "", doubt: str = "") -> Any:
        """A value that is given, or read from a table."""
        return self.let(what, f"{symbol} = ", unit, doubt, value)

    def let(
        self, what: str, equation: str, unit: str = "", doubt: str = "", value: Any = None
    ) -> Any:
        """Compute `symbol = formula`. `put` gives the `value` in its place."""
        symbol, _, formula = equation.partition(" = ")
        code, names = _compiled(formula or "0")
        if value is None:
            value = eval(code, _MANY if self.many else _ONE, self.values)
        if not self.many:
            doubts = frozenset([doubt] if doubt else []).union(*map(self._doubts, names))
            used = {name: self.values[name] for name in names}
            self.lines.append(Line(what, symbol, formula, used, value, unit, doubts))
            self.doubts[symbol] = doubts
        self.values[symbol] = value
        return value

    def either(
        self, what: str, test: Any, first: str, second: str, unit: str = "", doubt: str = ""
    ) -> Any:
        """The first equation where the test holds, and the second where it does not."""
        if not self.many:
            return self.let(what, first if test else second, unit, doubt)
        both = np.where(test, self.let(what, first), self.let(what, second))
        return self.put(what, first.partition(" = ")[0], both)

    def _doubts(self, symbol: str) -> Doubts:
        if symbol in CONSTANTS:
            return frozenset([UNCONFIRMED + CONSTANTS[symbol].subject])
        return self.doubts.get(symbol, frozenset())

    def demand(
        self, name: str, required: str, fitted: str | None, unit: str, strength: bool = True
    ) -> Demand:
        """Two of the symbols, set side by side."""
        doubts = self._doubts(required) | self._doubts(fitted or "")
        return Demand(
            name, self[required], self[fitted] if fitted else None, unit, doubts, strength
        )
