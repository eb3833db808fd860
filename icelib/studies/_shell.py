"""A plate's or a frame's index as results, a headline, a criterion and plain words."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np
import pandas as pd

from icelib._numbers import rounded_up
from icelib._words import chance
from icelib.errors import code_of, collect_warnings, warn
from icelib.shell import (
    Index,
    LifetimeLoad,
    ModelFactors,
    Reliability,
    Required,
    Safety,
    YieldStress,
    warn_of_plate,
)
from icelib.studies.outcome import Criterion, Headline

_NAMES = {"plate": ("Plating", "a dent"), "frame": ("Frames", "three hinges")}
# Beyond this, only the far tails of assumed distributions decide.
_REMOTE, _REMOTE_BETA = 1e-9, 6.0
OUT_OF_REACH = "No size would pass: the load or the steel scatters too widely for this target."


@lru_cache(maxsize=16)
def reliability(
    load: LifetimeLoad, factor: float, steel: YieldStress, factors: ModelFactors
) -> Reliability:
    """The chain for a load times a factor, kept while a slider changes only the structure."""
    return Reliability(load.scaled(factor), steel, factors)


def chance_words(probability: float) -> str:
    """A probability with its article.

    >>> chance_words(0.79), chance_words(0.013), chance_words(0.85)
    ('a 79% probability', 'a 1 in 77 probability', 'an 85% probability')
    """
    if probability < _REMOTE:
        return "a remote probability"
    words = chance(probability)
    return f"{'an' if words.startswith(('8', 'o', '11%', '18%')) else 'a'} {words} probability"


@dataclass(frozen=True)
class Member:
    """A member against its target, judged by the predictive index. `prefix` starts its keys."""

    kind: Literal["plate", "frame"]
    index: Index
    target_beta: float
    prefix: str

    @property
    def passed(self) -> bool:
        # A size that was solved for the target meets it, to the solver's tolerance.
        return self.index.predictive_beta >= self.target_beta - 1e-4

    @property
    def words(self) -> str:
        return f"{chance_words(self.index.predictive_pf)} of {_NAMES[self.kind][1]}"

    @property
    def results(self) -> dict[str, Any]:
        return {
            f"{self.prefix}_beta": self.index.predictive_beta,
            f"{self.prefix}_pf": self.index.predictive_pf,
            f"{self.prefix}_beta_fitted": self.index.beta,
            f"{self.prefix}_beta_low": self.index.low,
            f"{self.prefix}_beta_high": self.index.high,
        }

    @property
    def row(self) -> dict[str, Any]:
        """The member's line in a table of indices. The limits stand only where they are known."""
        index = self.index
        row = {"member": _NAMES[self.kind][0], "safety_index": index.predictive_beta}
        if index.low is not None:
            row |= {"as_fitted": index.beta, "lower_limit": index.low, "upper_limit": index.high}
        return row | {"chance": index.predictive_pf}

    def headline(self, label: str | None = None) -> Headline:
        index, quality = self.index, self.words
        if index.low is not None:
            quality += f"; predictive, 90% interval {index.low:.2f} to {index.high:.2f}"
        label = label or f"Safety index, {_NAMES[self.kind][0].lower()}"
        return Headline(f"{self.prefix}_beta", label, "", quality, ".2f")

    def criterion(
        self, mend: str = "", subject: str | None = None, *, withheld: bool = False
    ) -> Criterion:
        """`mend` is shown on a fail. `withheld` keeps back a pass, but never a fail."""
        beta, target = self.index.predictive_beta, self.target_beta
        # A near miss must not read as the target itself.
        shown = beta if self.passed else min(beta, math.ceil(100 * target - 1) / 100)
        margin = f"Safety index {shown:.2f} against a target of {target:g}: {self.words}."
        if self.passed and self.index.low is not None and self.index.low < target:
            margin += f" Its interval reaches down to {self.index.low:.2f}."
        return Criterion(
            subject or _NAMES[self.kind][0],
            None if withheld and self.passed else self.passed,
            margin,
            "" if self.passed else mend,
            f"{self.prefix}_beta",
            target,
        )


def required_results(name: str, unit: str, need: Required, add: float = 0.0) -> dict[str, Any]:
    """A required size, plus any addition, under the keys NAME_UNIT, NAME_low_UNIT and so on."""
    sizes = {"": need.predictive, "_fitted": need.size, "_low": need.low, "_high": need.high}
    return {f"{name}{k}_{unit}": None if v is None else v + add for k, v in sizes.items()}


def interval_words(need: Required, decimals: int = 1, add: float = 0.0) -> str:
    """The limits of a required size; empty if it has none."""
    if need.low is None:
        return ""
    low = f"{rounded_up(need.low + add, decimals):,.{decimals}f}"
    if need.high is None:
        return f"{low} or more"
    return f"{low} to {rounded_up(need.high + add, decimals):,.{decimals}f}"


def size_words(need: Required, unit: str, decimals: int = 1, add: float = 0.0) -> str:
    """The predictive size rounded up, with its interval; empty if it is out of reach."""
    if need.predictive is None:
        return ""
    words = f"{rounded_up(need.predictive + add, decimals):,.{decimals}f} {unit}"
    interval = interval_words(need, decimals, add)
    return f"{words} ({interval})" if interval else words


def required_plate(
    chain: Reliability,
    target_beta: float,
    factor_at: Callable[[float], Any],
    frame_spacing_mm: float,
) -> Required:
    """The net thickness for the target, with a warning where the formulas do not reach it."""
    need = chain.required(target_beta, factor_at)
    if need.predictive is None:
        warn_of_unreachable(target_beta)
    else:
        warn_of_plate(need.predictive, frame_spacing_mm, 0)
        factor_at(need.predictive)  # for its warning, if the load is too high for this plate
    return need


def model_error_words(factors: ModelFactors) -> str:
    return "without model error" if factors == ModelFactors() else "with model error"


def plate_headline(need: Required, add: float, detail: str) -> Headline:
    """The thickness for the target, under the key that `design_results` gives it."""
    if interval := interval_words(need, add=add):
        detail += f"; predictive, 90% interval {interval} mm"
    return Headline("design_thickness_rounded_up_mm", "Plate for the target", "mm", detail, ".1f")


def design_results(need: Required, add: float = 0.0) -> dict[str, Any]:
    results = required_results("design_thickness", "mm", need, add)
    return results | {"design_thickness_rounded_up_mm": rounded_up(results["design_thickness_mm"])}


def thickness_curve(
    chain: Reliability, factor_at: Callable[[Any], Any], marks_mm: Iterable[float | None]
) -> pd.DataFrame:
    """The predictive index against net thickness, over a range that holds the marks."""
    marks = [mark for mark in marks_mm if mark]
    thickness = np.linspace(0.75 * min(marks), 1.15 * max(marks), 15)
    with collect_warnings():
        beta = chain.beta(factor_at(thickness))
    return pd.DataFrame({"net_thickness_mm": thickness, "safety_index": beta})


def on_safe_side(by_form: float | None, exactly: float | None) -> float | None:
    """The size that reaches the target by both methods; None unless both find one."""
    return None if by_form is None or exactly is None else max(by_form, exactly)


def warn_of_remote(member: str, result: Safety) -> None:
    """Warn of an index that only the far tails of the assumed distributions decide."""
    if result.exact_beta > _REMOTE_BETA:
        warn(
            f"The index of the {member} is above {_REMOTE_BETA:g}, far beyond the data on load and "
            "steel. Read it as 'damage is remote under this load', not as a probability."
        )


def warn_of_unreachable(target_beta: float) -> None:
    warn(
        f"No plate reaches the target index of {target_beta:g}: the load's tail is too heavy, or "
        "the yield stress scatters too widely."
    )


def index_columns(result: Safety) -> dict[str, Any]:
    """A member's figures as the columns of a table."""
    return {
        "form_beta": result.form_beta,
        "converged": result.converged,
        "exact_beta": result.exact_beta,
        "two_moment_beta": result.two_moment_beta,
        "exact_pf": result.pf,
        "load_importance": result.load_importance,
    }


def index_results(member: str, result: Safety) -> dict[str, Any]:
    """A member's figures under the names that results.json gives them."""
    return {
        f"{member}_beta": finite(result.form_beta),
        f"{member}_converged": bool(result.converged),
        f"{member}_beta_exact": finite(result.exact_beta),
        f"{member}_beta_two_moment": finite(result.two_moment_beta),
        f"{member}_pf": float(result.pf),
    }


def finite(value: Any) -> float | None:
    """The number, or None where it does not exist."""
    return float(value) if value is not None and math.isfinite(value) else None


@contextmanager
def of_the_indices() -> Iterator[None]:
    """Mark the block's warnings as those of the safety indices, which give no verdict."""
    with collect_warnings() as raised:
        yield
    for message in raised:
        warn(f"Of the safety indices only: {message}", code=code_of(message))
