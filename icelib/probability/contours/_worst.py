"""The point of a contour at which a response is largest, refined beyond the contour's points."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from icelib._numbers import Array
from icelib.errors import InputError, warn
from icelib.probability.contours._methods import Contour, sphere_directions

# Takes one array per variable, by keyword, and works elementwise.
Response = Callable[..., Any]

_STARTS = 4
_LINE_POINTS = 360
_SPHERE_POINTS = 4000
# A smooth peak is reached in fewer steps. At a kink, evolution is quicker than more of them.
_MOST_STEPS_PER_VARIABLE = 8
_KEPT_PER_VARIABLE, _CHILDREN, _MOST_GENERATIONS = 8, 12, 200
# Starts on a sphere are at least 25 degrees apart.
_SAME_HILL = np.cos(np.radians(25))


@dataclass(frozen=True)
class WorstPoint:
    """The point of a contour at which a response is largest.

    Attributes
    ----------
    point : mapping of float
        The variables there, by name and in their own units.
    response : float
        The response there.
    converged : bool
        False if the search did not settle, so that a worse point may exist.
    """

    point: Mapping[str, float]
    response: float
    converged: bool


def worst_point(contour: Contour, response: Response) -> WorstPoint:
    """Find the design condition: the point of a contour at which a response is largest.

    The search scans the contour and climbs its four highest separate peaks, so a spike narrower
    than the scan (one degree on a circle) can be missed. The response may have kinks.

    Parameters
    ----------
    contour : Contour
        A contour of any kind and dimension, or a slice of one.
    response : callable
        Takes an array for each variable, by name, and gives one value for each point. Negate a
        response whose least value is wanted.

    Returns
    -------
    WorstPoint

    Examples
    --------
    >>> from icelib.probability import normal
    >>> from icelib.probability.contours import iform_contour, nataf_model
    >>> contour = iform_contour(nataf_model({"a": normal(0, 3), "b": normal(0, 4)}), 0.001)
    >>> round(worst_point(contour, lambda a, b: a + b).response / contour.radius, 3)
    5.0
    """
    dimension = len(contour.model.names)
    converged = True
    if dimension == 1:
        points = contour.points
    elif dimension == 2:
        points = _search_line(contour, response)
    else:
        points, converged = _search_sphere(contour, response)
    if not converged:
        warn("The search for the contour's worst point did not settle: a worse point may exist.")
    values = _evaluate(response, points)
    best = values.argmax()
    point = {name: float(x[best]) for name, x in points.items()}
    return WorstPoint(point, float(values[best]), converged)


def _evaluate(response: Response, points: Mapping[str, Array]) -> Array:
    with np.errstate(all="ignore"):
        values = np.asarray(response(**points), dtype=float)
    if values.shape != next(iter(points.values())).shape:
        raise InputError("the response must work elementwise, giving one value for each point")
    if not np.isfinite(values).all():
        at = np.isfinite(values).argmin()
        where = ", ".join(f"{name} = {x[at]:.4g}" for name, x in points.items())
        raise InputError(f"the response is not finite at {where}: define it on the whole contour")
    return values


def _search_line(contour: Contour, response: Response) -> Mapping[str, Array]:
    """Scan a closed line, then rescan ever smaller pieces around each peak; kinks do no harm."""
    count = len(next(iter(contour.points.values())))

    def along(turns: Array) -> Mapping[str, Array]:
        if contour.radius is None:
            nodes = np.arange(count) / count
            return {n: np.interp(turns, nodes, x, period=1) for n, x in contour.points.items()}
        angle = 2 * np.pi * turns
        return contour.model.to_physical(contour.radius * np.stack([np.cos(angle), np.sin(angle)]))

    scanned = count * -(-_LINE_POINTS // count)
    values = _evaluate(response, along(np.arange(scanned) / scanned))
    peaks = np.flatnonzero((values >= np.roll(values, 1)) & (values >= np.roll(values, -1)))
    turns = peaks[np.argsort(-values[peaks])[:_STARTS]] / scanned
    for step in 1 / scanned / 16.0 ** np.arange(6):
        trial = turns[:, None] + step * np.linspace(-1, 1, 33)
        values = _evaluate(response, along(trial.ravel())).reshape(trial.shape)
        turns = trial[np.arange(len(turns)), values.argmax(axis=1)]
    return along(turns)


def _search_sphere(contour: Contour, response: Response) -> tuple[Mapping[str, Array], bool]:
    """Climb by gradient from separate starts, then polish by evolution, which passes kinks."""
    dimension = len(contour.model.names)
    axes, radius = np.eye(dimension), contour.radius or 0.0

    def along(vectors: Array) -> Mapping[str, Array]:
        return contour.model.to_physical(radius * vectors / np.linalg.norm(vectors, axis=0))

    count = max(_SPHERE_POINTS, len(next(iter(contour.points.values()))))
    scan = np.hstack([sphere_directions(dimension, count), axes, -axes])
    values = _evaluate(response, along(scan))
    top, spread = values.max(), np.ptp(values) or 1.0

    def cost(vectors: Array) -> Array:
        # The length of a vector has no effect on the response, so hold it near one.
        stray = (np.linalg.norm(vectors, axis=0) - 1) ** 2
        return (top - _evaluate(response, along(vectors))) / spread + stray

    def with_slope(vector: Array) -> tuple[float, Array]:
        costs = cost(vector[:, None] + 1e-6 * np.hstack([np.zeros((dimension, 1)), axes, -axes]))
        return costs[0], (costs[1 : dimension + 1] - costs[dimension + 1 :]) / 2e-6

    climbs, left = [], values
    for _ in range(_STARTS):
        at = left.argmax()
        near = scan[:, at] @ scan > _SAME_HILL
        left = np.where(near, -np.inf, left)
        # A start with a higher point beside it lies on the flank of a peak that is climbed already.
        if values[at] >= values[near].max():
            options = {"gtol": 1e-7, "maxiter": _MOST_STEPS_PER_VARIABLE * dimension}
            climbs.append(optimize.minimize(with_slope, scan[:, at], jac=True, options=options))
    best = min(climbs, key=lambda climb: climb.fun)
    if best.success:
        return along(best.x[:, None]), True
    vector, converged = _evolve(cost, best.x)
    return along(vector[:, None]), converged


def _evolve(cost: Callable[[Array], Array], start: Array) -> tuple[Array, bool]:
    """Differential evolution from a cloud round the start. One call tries a whole generation."""
    rng, kept = np.random.default_rng(0), _KEPT_PER_VARIABLE * len(start)
    count = _CHILDREN * kept
    cloud = np.geomspace(1e-4, 0.3, count) * rng.standard_normal((len(start), count))
    vectors = start[:, None] + np.hstack([np.zeros((len(start), 1)), cloud])
    vectors /= np.linalg.norm(vectors, axis=0)
    costs = cost(vectors)
    for _ in range(_MOST_GENERATIONS):
        best = np.argsort(costs)[:kept]
        if np.ptp(costs[best]) < 1e-10:
            return vectors[:, best[0]], True
        parent, first, second = vectors[:, best[rng.integers(0, kept, (3, count))]].swapaxes(0, 1)
        children = parent + rng.uniform(0.2, 2.0, count) * (first - second)
        children /= np.linalg.norm(children, axis=0)
        vectors = np.hstack([vectors[:, best], children])
        costs = np.append(costs[best], cost(children))
    return vectors[:, costs.argmin()], False
