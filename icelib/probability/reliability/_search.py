"""The search for design points, for many cases or many starting points at once.

The step is that of Hasofer and Lind (1974) and Rackwitz and Fiessler (1978). Its part along the
surface is scaled by a secant estimate of the curvature, and a step that does not lower an
augmented Lagrangian is cut back. Arrays have the variables first and the cases last.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from icelib._numbers import Array, Mask

# g at points of shape (variables, points, cases), returned with shape (points, cases).
Surface = Callable[[Array], Array]

_SMALLEST_FRACTION = 1e-4
# A step is at most this much longer than the distance from the origin.
_REACH = 6.0


@dataclass(frozen=True)
class DesignPoints:
    """Where each search ended: at beta × alpha, with alpha the unit normal towards failure."""

    beta: Array
    alpha: Array
    converged: Mask

    @property
    def u(self) -> Array:
        return self.beta * self.alpha

    def updated(self, other: "DesignPoints", where: Mask) -> "DesignPoints":
        return DesignPoints(
            np.where(where, other.beta, self.beta),
            np.where(where, other.alpha, self.alpha),
            np.where(where, other.converged, self.converged),
        )


def dot(a: Array, b: Array) -> Array:
    """Scalar products along the first axis."""
    return np.add.reduce(a * b)


def linearise(surface: Surface, u: Array, spacing: float) -> tuple[Array, Array, Array]:
    """g, the length of its gradient and the unit normal towards failure, by forward differences."""
    values = surface(u[:, None] + spacing * np.eye(len(u), len(u) + 1, 1)[..., None])
    fall = values[0] - values[1:]
    length = np.sqrt(dot(fall, fall))
    return values[0], length / spacing, fall / length


def search(
    surface: Surface,
    start: Array,
    wanted: Mask,
    spacing: float = 1e-5,
    tolerance: float = 2e-4,
    iterations: int = 100,
) -> DesignPoints:
    """Search from each wanted start until the full step is shorter than the tolerance.

    This is the search behind `form`, without its checks and restarts, for a model that is written
    in standard normal space. The step is that of Hasofer and Lind (1974).

    Parameters
    ----------
    surface : callable
        The limit state at points of shape (variables, points, cases).
    start : array
        Starting points, of shape (variables, cases).
    wanted : array of bool
        The cases to search.
    spacing : float
        Step of the finite differences.
    tolerance : float
        Length of the last step, in standard deviations.
    iterations : int
        The most steps.

    Returns
    -------
    DesignPoints
        For each case: `beta`, the unit normal `alpha` towards failure, and `converged`.
    """
    with np.errstate(all="ignore"):
        u = start
        g, slope, alpha = linearise(surface, u, spacing)
        fraction, stretch = np.ones(len(g)), np.ones(len(g))
        along = dot(alpha, u)
        aside = u - along * alpha
        for _ in range(iterations):
            gap = g / slope
            beta = along + gap
            aside2 = dot(aside, aside)
            length2 = gap * gap + aside2
            # NaN fails both tests, so a case without a gradient drops out unconverged.
            active = wanted & (length2 > tolerance**2) & (fraction > _SMALLEST_FRACTION)
            active &= length2 < np.inf
            if not active.any():
                break
            radius2 = along * along + aside2
            share = fraction * np.minimum(1, (_REACH + np.sqrt(radius2)) / np.sqrt(length2))
            step = np.where(active, share * (gap * alpha - stretch * aside), 0)
            trial = u + step
            new_g, new_slope, new_alpha = linearise(surface, trial, spacing)

            new_gap = new_g / slope
            rise = dot(trial, trial) - radius2 + (new_gap - gap) * (2 * beta + 2 * (new_gap + gap))
            accept = active & (rise < 0) & (new_slope > 0) & (new_slope < np.inf)
            new_along = dot(new_alpha, trial)
            new_aside = trial - new_along * new_alpha
            change = new_aside - aside
            secant = dot(step, change) / dot(change, change)
            # The secant tells the curvature only when the step ran mostly along the surface.
            telling = (secant > 0) & (gap * gap < 4 * aside2)
            new_stretch = np.where(telling, np.minimum(secant, 5), 1)

            old = u, g, slope, alpha, along, aside, stretch
            new = trial, new_g, new_slope, new_alpha, new_along, new_aside, new_stretch
            if (accept == active).all():
                # Cases at rest were evaluated where they stand, so they need no masking.
                u, g, slope, alpha, along, aside, stretch = new
            else:
                merged = (np.where(accept, a, b) for a, b in zip(new, old, strict=True))
                u, g, slope, alpha, along, aside, stretch = merged
            fraction = np.where(accept, np.minimum(1, 3 * fraction), fraction * 0.4)
        gap = g / slope
        converged = wanted & (gap * gap + dot(aside, aside) <= tolerance**2)
    return DesignPoints(along + gap, alpha, converged)
