"""Numbers, counts, probabilities and periods, in words."""

import math
from collections.abc import Iterable
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

# Parts of names that are written otherwise in a sentence.
SPELLINGS = {
    "beta": "β", "alpha": "α", "pf": "Pf", "form": "FORM", "sorm": "SORM", "cov": "COV",
    "dnv": "DNV", "boreas": "BOREAS",
    "iform": "IFORM", "isorm": "ISORM", "aic": "AIC", "x0": "x₀", "rio": "RIO",
    "gev": "GEV", "gpd": "GPD",
}  # fmt: skip


def about(value: float) -> str:
    """A count to two significant digits, with no powers of ten.

    >>> about(43.96), about(3.3e6), about(2.5)
    ('44', '3.3 million', '2.5')
    """
    if not value < 1e12:
        return "more than a trillion"
    value = float(f"{value:.2g}")
    for size, word in ((1e9, " billion"), (1e6, " million")):
        if value >= size:
            return f"{value / size:g}{word}"
    return f"{value:,.0f}" if value >= 10 else f"{value:g}"


def once_in(per_year: float) -> str:
    """A yearly rate, or a small yearly probability, as a period.

    >>> once_in(3e-7), once_in(4)
    ('once in 3.3 million years', '4 times a year')
    """
    if per_year > 0.95:
        return "once a year" if per_year < 1.05 else f"{about(per_year)} times a year"
    return f"once in {about(1 / per_year if per_year > 0 else math.inf)} years"


def chance(probability: float) -> str:
    """A probability as people say it.

    >>> chance(0.79), chance(0.0228), chance(0.9999)
    ('79%', '1 in 44', 'over 99%')
    """
    if probability >= 0.1:
        return "over 99%" if probability > 0.99 else f"{probability:.0%}"
    return f"1 in {about(1 / probability if probability > 0 else math.inf)}"


def roughly(probability: float) -> str:
    """A probability to one significant digit, for a model that earns no more.

    >>> roughly(0.56), roughly(0.14), roughly(0.037), roughly(0.0021), roughly(0.97), roughly(1e-7)
    ('60%', '14%', '4%', '1 in 500', 'over 90%', 'under 1 in 10,000')
    """
    if probability >= 0.95:
        return "over 90%"
    # One digit would show both sides of the usual target, 10%, as that target.
    if 0.095 <= probability < 0.195:
        return f"{probability:.0%}"
    if probability >= 0.0095:
        return f"{float(f'{probability:.1g}'):.0%}"
    if probability < 1e-4:
        return "under 1 in 10,000"
    return f"1 in {float(f'{1 / probability:.1g}'):,.0f}"


def counted(count: float, noun: str, plural: str = "") -> str:
    """A count with its noun.

    >>> counted(1, "year"), counted(2500, "ram"), counted(2.5, "day"), counted(0, "hull", "hulls")
    ('1 year', '2,500 rams', '2.5 days', '0 hulls')
    """
    figure = f"{count:,.0f}" if abs(count) >= 100 else f"{count:.3g}"
    return f"{figure} {noun if figure == '1' else plural or noun + 's'}"


def listed(items: Iterable[object], last: str = "and", most: int | None = None) -> str:
    """Items as in a sentence. Those beyond `most` are only counted.

    >>> listed(["bow", "midbody", "stern"], "or"), listed(range(9), most=2), listed(["bow"])
    ('bow, midbody or stern', '0, 1 and 7 more', 'bow')
    """
    words = [str(item) for item in items]
    if most is not None and len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def number(value: Any, spec: str = "") -> str:
    """A value for display: four significant digits unless a format specification is given.

    The specification "rough" gives a probability as `roughly` does.
    """
    if hasattr(value, "dtype") and value.dtype.kind in "biuf":
        value = value.item()
    if value is None or (isinstance(value, Real) and math.isnan(value)):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    size = abs(float(value))
    if spec == "rough":
        return roughly(float(value))
    if spec:
        return format(value, spec)
    if isinstance(value, Integral) or 1e4 <= size < 1e9:
        # No separator below 10,000, so that a year reads as one.
        return f"{value:,.0f}" if size >= 1e4 else str(value)
    return f"{value:.2e}" if 0 < size < 1e-3 else f"{value:.4g}"


def choice_text(choice: object) -> str:
    """A choice in words. They may be typed in place of its name.

    >>> choice_text("arctic_first_year"), choice_text("gev"), choice_text("IA Super")
    ('Arctic first-year', 'GEV', 'IA Super')
    """
    if not (isinstance(choice, str) and choice.isidentifier() and choice.islower()):
        return number(choice)
    words = SPELLINGS.get(choice, choice.replace("_", " ").capitalize())
    return words.replace(" year", "-year")


def in_full(value: float, digits: int = 10) -> str:
    """A number with all its digits, and with no power of ten unless it is very small or large.

    >>> in_full(1e-5), in_full(350.0), in_full(1e-15)
    ('0.00001', '350', '1e-15')
    """
    text = f"{value:.{digits}g}"
    return f"{Decimal(text):f}" if 1e-9 <= abs(value) < 1e12 else text
