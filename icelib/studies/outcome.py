"""What a study concludes, in the form that reports, dashboards and results.json share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from icelib._progress import Progress as Progress
from icelib._progress import no_progress as no_progress

Conclusion = Literal["pass", "fail", "inconclusive"]


@dataclass(frozen=True)
class Headline:
    """A figure for the first screen.

    Parameters
    ----------
    key : str
        Its name in the results.
    label, unit : str
        What a reader sees above and beside it.
    quality : str
        Its method, with its convergence or sampling error, in a few words.
    spec : str
        A format specification such as ".1f". Empty gives four significant digits.
    """

    key: str
    label: str
    unit: str = ""
    quality: str = ""
    spec: str = ""


@dataclass(frozen=True)
class Criterion:
    """One target, and whether it is met.

    Parameters
    ----------
    subject : str
        What is judged, such as "Bow plating".
    passed : bool or None
        None where the check is inconclusive.
    margin, mend : str
        By how much it is met or missed, and what would meet it, each in a plain sentence.
    key : str
        The headline that it judges.
    target : float, optional
        The value, in that headline's unit, which parts pass from fail. The charts of a sweep draw
        it as a line.
    question : str
        Where a study answers several questions, the one that this target belongs to, such as
        "POLARIS assessment". Each question has a verdict of its own.
    """

    subject: str
    passed: bool | None
    margin: str
    mend: str = ""
    key: str = ""
    target: float | None = None
    question: str = ""


def conclusion_of(criteria: Iterable[Criterion]) -> Conclusion | None:
    """What some targets come to together.

    Parameters
    ----------
    criteria : iterable of Criterion
        All the targets of an outcome, or those of one question.

    Returns
    -------
    str or None
        "fail" if any fails, else "inconclusive" if any is, else "pass". None without a target.

    Examples
    --------
    >>> conclusion_of([Criterion("Plate", True, ""), Criterion("Frames", None, "")])
    'inconclusive'
    """
    passed = [criterion.passed for criterion in criteria]
    if not passed:
        return None
    if all(passed):
        return "pass"
    return "inconclusive" if all(one or one is None for one in passed) else "fail"


@dataclass(frozen=True)
class Subject:
    """The ship or structure that an outcome is about.

    Parameters
    ----------
    name : str
        Such as the ship's name.
    particulars : tuple of (str, str)
        Each main particular's label, and its value with its unit.
    """

    name: str
    particulars: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Outcome:
    """The answer in plain sentences, the results, and which of them lead.

    Parameters
    ----------
    answer : str
        The answer to the study's question.
    results : mapping
        Numbers, text, booleans, or None where a figure does not exist.
    headlines : tuple of Headline
        The results that the first screen shows.
    criteria : tuple of Criterion
        The targets.
    warnings : tuple of str
        Those that a report shows. The analysis fills them in.
    tables : mapping of str to DataFrame
        The analysis's tables. Each is computed when it is first looked at.
    subject : Subject, optional
        Shown above the answer. By default it is the ship of the ship file.
    unchecked : tuple of str
        The formulas behind these results that are not checked against their source, each as a
        phrase. The first screen lists them in one note.
    files : mapping of str to bytes
        The analysis's output files, by name. Each is made when it is first looked at.
    """

    answer: str
    results: Mapping[str, Any]
    headlines: tuple[Headline, ...] = field(default=())
    criteria: tuple[Criterion, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    subject: Subject | None = None
    unchecked: tuple[str, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict, repr=False, compare=False)

    @property
    def conclusion(self) -> Conclusion | None:
        """Whether the case passes, fails or is inconclusive; None if there is no target."""
        return conclusion_of(self.criteria)

    @property
    def questions(self) -> dict[str, tuple[Criterion, ...]]:
        """The criteria of each question, in order."""
        names = dict.fromkeys(criterion.question for criterion in self.criteria)
        return {name: tuple(c for c in self.criteria if c.question == name) for name in names}

    @property
    def verdict(self) -> Literal["pass", "fail"] | None:
        """The conclusion, with "fail" for an inconclusive case too."""
        if not self.criteria:
            return None
        return "pass" if all(criterion.passed for criterion in self.criteria) else "fail"

    def __post_init__(self) -> None:
        missing = [line.key for line in self.headlines if line.key not in self.results]
        if missing:
            raise ValueError(f"headlines without a result: {', '.join(missing)}")
