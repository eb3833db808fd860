"""Names and numbers as a reader sees them."""

from icelib._words import SPELLINGS, number

__all__ = ["label", "number"]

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


def label(name: str) -> str:
    """A name that ends in its unit as a heading. Any other text is kept as it is.

    >>> label("required_thickness_mm")
    'Required thickness (mm)'
    """
    if not (name.isidentifier() and name.islower()):
        return name
    suffix = next((s for s in _UNITS if name.endswith(f"_{s}")), "")
    first, *rest = name.removesuffix(f"_{suffix}").split("_")
    spelt = [SPELLINGS.get(first, first.capitalize()), *(SPELLINGS.get(w, w) for w in rest)]
    words = " ".join(spelt)
    if suffix == "per_year":
        return f"{words} per year"
    return f"{words} ({_UNITS[suffix]})" if suffix else words
