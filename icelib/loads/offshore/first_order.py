"""Load against return period by FORM, one force level at a time as in the source (Eq. 11.1)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats
from scipy.special import ndtr, ndtri, roots_legendre

from icelib._numbers import Array, positive
from icelib.loads.offshore.events import LoadModel, Scores, event_probability
from icelib.probability import FormResult, form
from icelib.probability.reliability import search

_STANDARD_NORMAL = stats.norm()
_PHASES = 10
# A search that strays beyond this score has no bearing on any probability of interest.
_FARTHEST = 10.0
_RAY = np.linspace(-6, 10, 801)
_ALL = slice(None)


def _margin(model: LoadModel, scores: Scores, load_mn: Array) -> Array:
    near = {n: np.clip(np.nan_to_num(u), -_FARTHEST, _FARTHEST) for n, u in scores.items()}
    # The load is nearly a product, so its logarithm is nearly a plane. The small addition keeps
    # a load of zero finite without moving the surface.
    return np.log(1.01 / (model(near) / load_mn + 0.01))


def design_point(model: LoadModel, variables: Sequence[str], load_mn: ArrayLike) -> FormResult:
    """FORM for one event exceeding each load. Its `standard_point` holds the model's scores.

    Parameters
    ----------
    model : callable
        The load in MN, from a mapping of standard normal scores by name.
    variables : sequence of str
        Names of the scores that the model reads.
    load_mn : float or array
        The loads, in MN.

    Returns
    -------
    FormResult
    """
    level = positive("load_mn", load_mn)
    normals = dict.fromkeys(variables, _STANDARD_NORMAL)
    return form(lambda **scores: _margin(model, scores, level), normals)


@dataclass(frozen=True, eq=False)
class FormCurve:
    """FORM's probability that one event exceeds each of some rising loads.

    Where a search did not converge, its last direction was followed to the failure surface, and
    the probability is approximate.

    Attributes
    ----------
    load_mn, probability : array
        The loads in MN, and the probability that one event exceeds each.
    converged : array of bool
        Whether each search converged.
    """

    load_mn: Array
    probability: Array
    converged: NDArray[np.bool_]

    def _at(self, annual: ArrayLike, events_per_year: float, values: Array) -> Array:
        wanted = -ndtri(np.minimum(event_probability(annual, events_per_year), 1))
        index = np.maximum.accumulate(-ndtri(self.probability))
        return np.interp(wanted, np.clip(index, -40, 40), values, np.nan, np.nan)

    def level_mn(self, annual: ArrayLike, events_per_year: float) -> Array:
        """The load exceeded with an annual probability; NaN beyond the curve's loads."""
        return np.exp(self._at(annual, events_per_year, np.log(self.load_mn)))

    def converged_at(self, annual: ArrayLike, events_per_year: float) -> NDArray[np.bool_]:
        """Whether the searches behind `level_mn` converged."""
        return self._at(annual, events_per_year, self.converged.astype(float)) == 1


def form_curve(
    model: LoadModel, variables: Sequence[str], lowest_mn: float, highest_mn: float
) -> FormCurve:
    """Search from the medians at loads about 10% apart, between two.

    A variable named "phase" is periodic, and would give several design points. As in section
    11.3, FORM is then solved at fixed phases and averaged over them with Gauss's rule.

    Parameters
    ----------
    model : callable
        The load in MN, from a mapping of standard normal scores by name.
    variables : sequence of str
        Names of the scores that the model reads.
    lowest_mn, highest_mn : float
        The span of the loads, in MN.

    Returns
    -------
    FormCurve
    """
    span = np.log(positive("highest_mn", highest_mn) / positive("lowest_mn", lowest_mn))
    levels = np.geomspace(lowest_mn, highest_mn, 2 + int(positive("the span", span) / 0.1))
    nodes, weights = roots_legendre(_PHASES if "phase" in variables else 1)
    names = [name for name in variables if name != "phase"]
    loads, phases = np.repeat(levels, len(nodes)), np.tile(ndtri((nodes + 1) / 2), len(levels))

    def surface(u: Array, cases: slice | NDArray[np.bool_] = _ALL) -> Array:
        scores = dict(zip(names, u, strict=True), phase=phases[cases])
        return _margin(model, scores, loads[cases])

    # The force jumps where an iceberg all but stops and is driven on by the next wave. `form`
    # would spend seconds on each such edge, so there is one search, with wide differences.
    origin, wanted = np.zeros((len(names), len(loads))), np.ones(len(loads), dtype=bool)
    found = search(surface, origin, wanted, spacing=3e-3, tolerance=1e-2, iterations=40)
    index, stalled = found.beta.copy(), ~found.converged
    if stalled.any():
        fails = surface(found.alpha[:, None, stalled] * _RAY[:, None], stalled) < 0
        index[stalled] = np.where(fails.any(axis=0), _RAY[fails.argmax(axis=0)], np.inf)
    shape = len(levels), len(nodes)
    probability = np.minimum(ndtr(-index).reshape(shape) @ weights / 2, 1)
    return FormCurve(levels, probability, np.all(found.converged.reshape(shape), axis=1))


def form_curve_near(model: LoadModel, variables: Sequence[str], sampled_mn: ArrayLike) -> FormCurve:
    """`form_curve` over a span wide enough to hold FORM's counterparts of some sampled loads.

    Parameters
    ----------
    model : callable
        The load in MN, from a mapping of standard normal scores by name.
    variables : sequence of str
        Names of the scores that the model reads.
    sampled_mn : float or array
        The sampled loads, in MN.

    Returns
    -------
    FormCurve
    """
    loads = np.ravel(positive("sampled_mn", sampled_mn, or_zero=True))
    loads = loads[loads > 0] if loads.any() else np.ones(1)
    return form_curve(model, variables, 0.7 * loads.min(), 1.6 * loads.max())
