"""A published value beside the recomputed one, and the verdict that follows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    import pandas as pd

Verdict = Literal["reproduced", "reproduced after correction", "not reproduced"]


@dataclass(frozen=True)
class Check:
    """One row of `icelib validate`. The verdict is computed, never declared.

    Parameters
    ----------
    source, quantity : str
        Where the value is printed, and what it is.
    published, recomputed : float
        The source's value, and icelib's.
    unit : str, optional
        The unit of both.
    rel_tol, abs_tol : float, optional
        From the printed precision or the source's own method. The wider of the two holds.
    correction : str, optional
        A misprint, or a reading, that the recomputed value depends on.
    reason : str, optional
        Why the values differ. It is shown only if they do.
    no_evidence : str, optional
        Why agreement would prove nothing, as for a diagnosis fitted to the printed value. Such a
        row is never counted as reproduced.

    Examples
    --------
    >>> Check("Table 1", "Load", 100.0, 103.0, "kN", rel_tol=0.02).verdict
    'not reproduced'
    """

    source: str
    quantity: str
    published: float
    recomputed: float
    unit: str = ""
    rel_tol: float = 0.0
    abs_tol: float = 0.0
    correction: str = ""
    reason: str = ""
    no_evidence: str = ""

    @property
    def deviation(self) -> float:
        """Recomputed minus published."""
        return self.recomputed - self.published

    @property
    def verdict(self) -> Verdict:
        allowed = max(self.abs_tol, self.rel_tol * abs(self.published))
        # The slack absorbs binary rounding only, as in 0.3 - 0.2 against 0.1.
        agrees = abs(self.deviation) <= allowed + 1e-12 * abs(self.published)
        if self.no_evidence or not agrees:
            return "not reproduced"
        return "reproduced after correction" if self.correction else "reproduced"

    @property
    def has_run(self) -> bool:
        """False where the value was not recomputed, as when it needs data that is not at hand."""
        return not (self.no_evidence and math.isnan(self.recomputed))

    @property
    def status(self) -> str:
        """The verdict as a reader sees it."""
        return self.verdict if self.has_run else "not checked here"

    @property
    def is_unexpected(self) -> bool:
        """Whether the value misses with no reason on record."""
        return self.verdict == "not reproduced" and not (self.no_evidence or self.reason)

    @property
    def note(self) -> str:
        """The correction that was needed, or why the value is not reproduced."""
        if self.verdict == "not reproduced":
            return self.no_evidence or self.reason or "Unexplained."
        return self.correction

    @property
    def deviation_text(self) -> str:
        """The deviation in the terms of the tolerance: absolute, or per cent."""
        if not math.isfinite(self.deviation):
            return "n/a"
        if self.published == 0 or (self.abs_tol and not self.rel_tol):
            return f"{round(self.deviation, 12) + 0.0:+.3g}"
        return f"{round(self.deviation / abs(self.published), 4) + 0.0:+.2%}"

    @property
    def tolerance_text(self) -> str:
        parts = [f"{self.rel_tol * 100:.3g}%"] if self.rel_tol else []
        parts += [f"{self.abs_tol:.3g}"] if self.abs_tol else []
        return " or ".join(parts) or "exact"


def checks_frame(checks: Sequence[Check]) -> "pd.DataFrame":
    """Published values beside recomputed ones, for a CSV file.

    Parameters
    ----------
    checks : sequence of Check
        One study's rows.

    Returns
    -------
    DataFrame
        A row for each, with its deviation, verdict and note.
    """
    import pandas as pd  # a study's inputs are read without it

    columns = ["source", "quantity", "published", "recomputed", "unit", "deviation"]
    columns += ["rel_tol", "abs_tol", "verdict", "note"]
    return pd.DataFrame([[getattr(c, name) for name in columns] for c in checks], columns=columns)
