"""What a study concludes, in the form that reports, dashboards and results.json share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

# Called with the share of the work that is done (0 to 1) and a few words on the current step.
Progress = Callable[[float, str], None]


def no_progress(share: float, step: str) -> None:
    """The progress callback for callers that show none."""


@dataclass(frozen=True)
class Headline:
    """A figure for the first screen. `key` names it in the results.

    `quality` gives its method with its convergence or sampling error, in a few words.
    `spec` is a format specification such as ".1f"; empty gives four significant digits.
    """

    key: str
    label: str
    unit: str = ""
    quality: str = ""
    spec: str = ""


@dataclass(frozen=True)
class Outcome:
    """The answer in plain sentences, the results, and which of them lead.

    Results are flat: numbers, text, booleans, or None where a figure does not exist.
    """

    answer: str
    results: Mapping[str, Any]
    headlines: tuple[Headline, ...] = field(default=())

    def __post_init__(self) -> None:
        missing = [line.key for line in self.headlines if line.key not in self.results]
        if missing:
            raise ValueError(f"headlines without a result: {', '.join(missing)}")
