"""What the page needs to build the control for an input."""

import math
from collections.abc import Mapping
from typing import Any

from icelib._words import choice_text, in_full
from icelib.studies import InputSpec
from icelib.views.text import number

_ROUND_FIGURES = (*range(10, 20), *range(20, 50, 2), *range(50, 100, 5))
# Limits this many times wider than the default would give a slider that cannot be set.
_WIDEST_RATIO = 500


def slider_stops(spec: InputSpec) -> list[float]:
    """The round values that a slider steps through, with its ends and the default.

    Empty where a slider would be of no use.
    """
    bounds: Mapping[str, Any] = spec.bounds
    low, high = spec.slider or (
        bounds.get("ge", bounds.get("gt")),
        bounds.get("le", bounds.get("lt")),
    )
    if spec.kind not in ("number", "integer") or low is None or high is None or low >= high:
        return []
    if spec.log and low > 0:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        stops = [figure * 10.0 ** (decade - 1) for decade in decades for figure in _ROUND_FIGURES]
    elif spec.slider or high - low <= _WIDEST_RATIO * abs(spec.default or 10):
        decade = 10.0 ** math.floor(math.log10((high - low) / 50))
        step = next(decade * k for k in (5, 2, 1) if (high - low) / (decade * k) > 49.9)
        stops = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    else:
        return []
    values = {round(v) if spec.kind == "integer" else float(f"{v:.10g}") for v in stops}
    values |= {low, high, low if spec.default is None else spec.default}
    return sorted(v for v in values if low <= v <= high and v not in map(bounds.get, ("gt", "lt")))


def value_text(value: Any) -> str:
    """An input's value in full, so that two values that differ never look alike."""
    if isinstance(value, list | tuple):
        return ", ".join(map(value_text, value))
    if isinstance(value, float):
        return in_full(value, 15)
    return "automatic" if value is None else number(value)


def _blank(spec: InputSpec) -> str:
    """What an input without a value stands for: a choice left to icelib, or nothing at all."""
    return "automatic" if spec.automatic else "not set"


def _text(spec: InputSpec, value: Any) -> str:
    if value is None:
        return _blank(spec)
    return choice_text(value) if spec.choices else value_text(value)


def with_unit(words: str, unit: str) -> str:
    """A label and its unit, unless it ends in that already, as "Rams per year" does."""
    return f"{words} ({unit})" if unit and not words.endswith(f" {unit}") else words


def control(spec: InputSpec) -> dict[str, Any]:
    """An input's declaration, as JSON for the page."""
    notes = [spec.meaning.rstrip(".")]
    if spec.kind != "file":
        if spec.bounds:
            notes.append(f"Allowed: {spec.range_text}")
        notes.append(f"Default: {_text(spec, spec.default)} ({spec.origin})")
        notes.append(f"In case files: {spec.name}")
    return {
        "name": spec.name,
        "kind": spec.kind,
        "label": spec.label,
        "unit": spec.unit,
        "heading": with_unit(spec.label, spec.unit),
        "help": ". ".join(notes) + ".",
        "optional": spec.optional,
        "blank": _blank(spec),
        "choices": list(spec.choices),
        "choice_texts": [choice_text(choice) for choice in spec.choices],
        "describes": spec.describes,
        "stops": slider_stops(spec),
        "most": spec.bounds.get("le", spec.bounds.get("lt")),
        "group": "" if spec.primary else spec.group or "More inputs",
    }
