"""The largest load of a life, from the expected number of peaks above each level."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import positive
from icelib.errors import InputError

# The logarithm that stands for a count of zero.
_NEVER = -690.0


class ExceedanceLoad:
    """P(largest ≤ q) = exp(-N(q)), for a table of the expected number N of peaks above q in a life.

    Parameters
    ----------
    levels_kn_m
        Rising line loads. The first is the least load.
    counts
        N at each level. Counts from different kinds of ice add. ln N is linear between the levels,
        and goes on at its last slope beyond them, unless a count of zero ends it.

    Examples
    --------
    >>> round(float(ExceedanceLoad([0, 100], [100, 1]).sf(200)), 5)
    0.00995
    """

    def __init__(self, levels_kn_m: ArrayLike, counts: ArrayLike) -> None:
        levels = positive("levels_kn_m", levels_kn_m, or_zero=True)
        numbers = positive("counts", counts, or_zero=True)
        if levels.ndim != 1 or levels.shape != numbers.shape or len(levels) < 2:
            raise InputError("levels_kn_m and counts must be two lists of one length, at least 2")
        if (np.diff(levels) <= 0).any() or (np.diff(numbers) > 1e-9 * numbers[1:]).any():
            raise InputError("levels_kn_m must rise, and the counts above them must not")
        logs = np.minimum.accumulate(np.log(np.maximum(numbers, np.exp(_NEVER))))
        if numbers[-1] > np.exp(_NEVER):
            above = np.flatnonzero(logs > logs[-1])
            if not above.size:
                raise InputError("the counts never fall: add higher levels, or end them with a 0")
            slope = (levels[-1] - levels[above[-1]]) / (logs[above[-1]] - logs[-1])
            levels = np.append(levels, levels[-1] + slope * (logs[-1] - _NEVER))
            logs = np.append(logs, _NEVER)
        end = int(np.argmin(logs)) + 1
        self._levels, self._logs = levels[:end], logs[:end]
        # A last step down to zero is straight in the count: in its logarithm it would end at once.
        if end > 1 and numbers[-1] == 0:
            shares = np.geomspace(1, 1e-6, 25)[1:]
            step = levels[end - 1] - levels[end - 2]
            between = np.maximum(logs[end - 2] + np.log(shares), _NEVER)
            self._levels = np.insert(self._levels, -1, levels[end - 1] - step * shares)
            self._logs = np.insert(self._logs, -1, between)

    def _count(self, load: ArrayLike) -> Any:
        at = np.asarray(load, dtype=float)
        return np.exp(np.interp(at, self._levels, self._logs, left=np.inf, right=-np.inf))

    def _level(self, count: Any) -> Any:
        return np.interp(-np.log(count), -self._logs, self._levels)

    def cdf(self, load: ArrayLike) -> Any:
        """The probability that the life's largest load is at most this."""
        return np.exp(-self._count(load))

    def sf(self, load: ArrayLike) -> Any:
        """The probability that the life brings a larger load."""
        return -np.expm1(-self._count(load))

    def ppf(self, p: ArrayLike) -> Any:
        """The load that the life stays below with this probability."""
        with np.errstate(divide="ignore"):
            return self._level(np.abs(np.log(p)))

    def isf(self, p: ArrayLike) -> Any:
        """The load that the life exceeds with this probability."""
        with np.errstate(divide="ignore"):
            return self._level(np.abs(np.log1p(-np.asarray(p, dtype=float))))
