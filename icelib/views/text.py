"""Names and numbers as a reader sees them."""

from decimal import Decimal

from icelib._words import number

__all__ = ["choice_text", "in_full", "label", "number"]

# Longest first, so that kn_m is not taken for m.
_UNITS = {
    "per_year": "per year", "per_mn": "1/MN",
    "kg_m3": "kg/m³", "kn_m": "kN/m", "mn_m": "MN/m", "m_s": "m/s",
    "percent": "%", "knots": "knots", "years": "years", "hours": "h", "days": "days",
    "musd": "million USD", "mcad": "million CAD", "usd": "USD", "mpa": "MPa", "kpa": "kPa",
    "gpa": "GPa", "cm2": "cm²", "cm3": "cm³", "deg": "°", "m2": "m²", "mm": "mm", "cm": "cm",
    "km": "km", "kn": "kN", "mn": "MN", "mnm": "MN m",
    "mj": "MJ", "kw": "kW", "m": "m", "s": "s", "t": "t",
}  # fmt: skip
_WORDS = {
    "beta": "β", "alpha": "α", "pf": "Pf", "form": "FORM", "sorm": "SORM", "cov": "COV",
    "dnv": "DNV", "boreas": "BOREAS",
    "iform": "IFORM", "isorm": "ISORM", "aic": "AIC", "x0": "x₀", "rio": "RIO",
    "gev": "GEV", "gpd": "GPD",
}  # fmt: skip


def label(name: str) -> str:
    """A name that ends in its unit as a heading. Any other text is kept as it is.

    >>> label("required_thickness_mm")
    'Required thickness (mm)'
    """
    if not (name.isidentifier() and name.islower()):
        return name
    suffix = next((s for s in _UNITS if name.endswith(f"_{s}")), "")
    first, *rest = name.removesuffix(f"_{suffix}").split("_")
    words = " ".join([_WORDS.get(first, first.capitalize()), *(_WORDS.get(w, w) for w in rest)])
    if suffix == "per_year":
        return f"{words} per year"
    return f"{words} ({_UNITS[suffix]})" if suffix else words


def choice_text(choice: object) -> str:
    """A choice in words. They may be typed in place of its name.

    >>> choice_text("arctic_first_year"), choice_text("gev"), choice_text("IA Super")
    ('Arctic first-year', 'GEV', 'IA Super')
    """
    if not (isinstance(choice, str) and choice.isidentifier() and choice.islower()):
        return number(choice)
    words = _WORDS.get(choice, choice.replace("_", " ").capitalize())
    return words.replace(" year", "-year")


def in_full(value: float, digits: int = 10) -> str:
    """A number with all its digits, and with no power of ten unless it is very small or large.

    >>> in_full(1e-5), in_full(350.0), in_full(1e-15)
    ('0.00001', '350', '1e-15')
    """
    text = f"{value:.{digits}g}"
    return f"{Decimal(text):f}" if 1e-9 <= abs(value) < 1e12 else text
