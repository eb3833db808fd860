"""What follows from the sampled impacts: sliding, dents, and the likeliest impact of a size."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from icelib.errors import collect_warnings
from icelib.loads.offshore.events import EventLoads, Scores, annual_probability
from icelib.loads.offshore.first_order import FormCurve, design_point, form_curve_near
from icelib.loads.offshore.icebergs import IcebergModel, iceberg_loads
from icelib.loads.offshore.impact import Wall
from icelib.loads.offshore.population import lognormal_factor

# Below this probability in one impact, the sample no longer resolves the tail.
_RESOLVED = 1e-10
_STEP = 1e-3

# A dashboard's sliders for rates and costs leave the sample as it is.
sampled_loads = lru_cache(maxsize=16)(iceberg_loads)


def sliding_probability(
    loads: EventLoads, resistance_mn: float, impacts: float
) -> tuple[float, float | None]:
    """The probability that some impact exceeds a resistance: 1 - exp(-n P) (Eq. 11.2).

    Parameters
    ----------
    loads : EventLoads
        The load in one impact.
    resistance_mn : float
        Horizontal force at which the structure slides, in MN.
    impacts : float
        Expected number n of impacts, in a year or in the service life.

    Returns
    -------
    probability : float
        The probability of sliding.
    error_percent : float or None
        Its standard error. None means that P is too small to sample, below 1e-10, and that the
        probability is an upper bound.
    """
    event = float(loads.exceedance(resistance_mn))
    cov = loads.exceedance_cov(resistance_mn)
    probability = float(annual_probability(max(event, _RESOLVED), impacts))
    return probability, 100 * cov if event > _RESOLVED and np.isfinite(cov) else None


def wall_dents(model: IcebergModel, wall: Wall, loads: EventLoads) -> EventLoads:
    """A wall's dents, (F - F₀)/k, worked back from its loads by Eq. 11.14.

    Parameters
    ----------
    model : IcebergModel
        The icebergs that were sampled.
    wall : Wall
        The wall, whose resistance was fitted to dents of up to 1.5 m.
    loads : EventLoads
        Its loads, from `iceberg_loads`.

    Returns
    -------
    EventLoads
        The same events, with the dent in metres in place of the load.
    """
    force_mn = loads.load_mn / np.maximum(model.load_factor(loads.scores), 1e-12)
    stiffness = wall.stiffness_mn_m * lognormal_factor(model.wall_cov, loads.scores["wall"])
    return loads.with_loads(np.maximum(force_mn - wall.onset_mn, 0) / stiffness)


def form_forces(model: IcebergModel, wall: Wall | None, sampled_mn: ArrayLike) -> FormCurve:
    """FORM's curve of the iceberg load on one wall, the method of Allyn et al. (1995).

    Parameters
    ----------
    model : IcebergModel
        The icebergs and the structure.
    wall : Wall or None
        None is a rigid wall.
    sampled_mn : array
        Loads in MN, which the curve is to span.

    Returns
    -------
    FormCurve
    """
    variables = (*model.variables, "wall") if wall else model.variables
    return form_curve_near(partial(model.load_mn, wall=wall), variables, sampled_mn)


def form_sliding(model: IcebergModel, wall: Wall | None, resistance_mn: float) -> float:
    """FORM's probability that one impact slides the structure.

    Parameters
    ----------
    model : IcebergModel
        The icebergs and the structure.
    wall : Wall or None
        None is a rigid wall.
    resistance_mn : float
        Horizontal force at which the structure slides, in MN.

    Returns
    -------
    float
        The probability, or NaN if the search does not converge.
    """
    with collect_warnings():
        result = design_point(
            partial(model.load_mn, wall=wall), (*model.variables, "wall"), resistance_mn
        )
    return float(result.pf)


@dataclass(frozen=True)
class DesignImpact:
    """The likeliest impact on a rigid wall that reaches a load.

    Attributes
    ----------
    beta : float
        FORM's index for one impact.
    scores, values, importance : mapping
        For each variable: its standard normal score, its value (m/s, m or a factor), and its
        share of the variance.
    ice_crushed_m : float
        Penetration into the iceberg, in m.
    log_slope : float
        Rise of the load's logarithm for a unit rise of β.
    """

    beta: float
    scores: Scores
    values: Mapping[str, float]
    importance: Mapping[str, float]
    ice_crushed_m: float
    log_slope: float

    def effect(self, before: IcebergModel, after: IcebergModel) -> tuple[float, float]:
        """What a small change of model does to ln(load) at this β, and to β at this load.

        Both follow from the load at the design point alone, since moving the point along the
        failure surface changes nothing to first order.
        """
        rise = _log_load(after, self.scores) - _log_load(before, self.scores)
        return rise, -rise / self.log_slope


def _log_load(model: IcebergModel, scores: Scores) -> float:
    return float(np.log(model.load_mn(scores)))


def design_impact(model: IcebergModel, load_mn: float) -> DesignImpact | None:
    """The likeliest iceberg, speed and ice strength that give a load: FORM's design point.

    Parameters
    ----------
    model : IcebergModel
        The icebergs and the structure.
    load_mn : float
        The load on a rigid wall, in MN.

    Returns
    -------
    DesignImpact or None
        None if the load is zero, or if the search fails, which gives a warning.
    """
    if not load_mn > 0:
        return None
    result = design_point(model.load_mn, model.variables, load_mn)
    if not (result.converged and np.isfinite(result.beta)):
        return None
    u = {name: np.asarray(score) for name, score in result.standard_point.items()}
    iceberg, error = model.iceberg(u), 1 + model.error_sd * u["error"]
    values = {
        "speed": model.population.speed(u["speed"]),
        "size": iceberg.diameter_m,
        "draft": iceberg.draft_m,
        "pressure": model.strength(u),
        "error": error,
    }
    if model.eccentric:
        values["eccentricity"] = model.load_factor(u) / error
    base = _log_load(model, u)
    rises = [_log_load(model, {**u, name: u[name] + _STEP}) - base for name in u]
    return DesignImpact(
        beta=result.beta,
        scores=u,
        values={name: float(value) for name, value in values.items()},
        importance=result.importance,
        ice_crushed_m=float(model.impacts(u)[0].ice_penetration_m),
        log_slope=float(np.linalg.norm(rises)) / _STEP,
    )
