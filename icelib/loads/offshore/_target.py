"""The resistance and the load factor that meet a target annual probability among icebergs."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.loads.offshore._rare_impacts import sampled_loads
from icelib.loads.offshore.events import EventLoads
from icelib.loads.offshore.icebergs import IcebergModel
from icelib.loads.offshore.population import empirical
from icelib.probability import calibrate_load_factor

TAILS: dict[str, Literal["lognormal", "exponential"]] = {
    "speed": "lognormal",
    "size": "exponential",
}
_DRAWS = 100
# Only ratios are taken of the refits, so one replicate of the sample will do.
_ONE_REPLICATE = slice(2048)


@dataclass(frozen=True)
class RequiredResistance:
    """The resistance that meets a target, and its factor on the 100-year load.

    Attributes
    ----------
    target_per_year : float
        Annual probability of failure.
    resistance_mn : float
        The mean resistance, in MN.
    load_factor : float or None
        None if impacts are rarer than one in 100 years.
    low_mn, high_mn, predictive_mn : float or None
        For observed icebergs: the 90% interval of the resistance, and the resistance that meets
        the target on average over the observations' sampling error.
    """

    target_per_year: float
    resistance_mn: float
    load_factor: float | None
    low_mn: float | None = None
    high_mn: float | None = None
    predictive_mn: float | None = None


def required_resistance(
    model: IcebergModel,
    impacts_per_year: float,
    target_per_year: float = 1e-5,
    *,
    resistance_cov: float = 0.0,
    observations: Mapping[str, int] | None = None,
    unweighted: IcebergModel | None = None,
    seed: int = 0,
) -> RequiredResistance:
    """The mean resistance that icebergs in calm water exceed with a target annual probability.

    The load is that on a rigid wall, after Allyn et al. (1995). The method is
    `icelib.probability.calibrate_load_factor`.

    Parameters
    ----------
    model : IcebergModel
        The icebergs and the structure.
    impacts_per_year : float
        Mean rate of impacts.
    target_per_year : float
        Annual probability of failure. The default is CSA S471's for Safety Class 1.
    resistance_cov : float
        Coefficient of variation of the lognormal resistance.
    observations : mapping, optional
        How many observations lie behind the model's "speed" and "size". Their sampling error is
        found from 100 records of that length, drawn from the model's own fit.
    unweighted : IcebergModel, optional
        The icebergs as observed, if `model` has Sanderson's weighting.
    seed : int
        Seed of the sampling.

    Returns
    -------
    RequiredResistance

    Examples
    --------
    >>> found = required_resistance(IcebergModel(), impacts_per_year=0.08, target_per_year=1e-4)
    >>> round(found.resistance_mn, -2), round(found.load_factor, 1)
    (1300.0, 6.5)
    """
    (rigid,) = sampled_loads(model, (), seed)

    def load_mn(annual: Array) -> Array:
        return rigid.level_mn(annual, impacts_per_year)

    fitted = calibrate_load_factor(load_mn, target_per_year, resistance_cov=resistance_cov)
    found = RequiredResistance(target_per_year, fitted.resistance, fitted.factor)
    if not observations:
        return found
    for name in observations.keys() - TAILS.keys():
        raise InputError(unknown_name("observed quantity", name, TAILS))
    refitted = _refitted(model, unweighted, tuple(observations.items()), seed)

    def curves_mn(annual: Array) -> Array:
        same, *refits = (np.maximum(x.level_mn(annual, impacts_per_year), 1e-9) for x in refitted)
        # Each refit's error is applied in reverse, as for any fit's interval.
        return np.maximum.accumulate(load_mn(annual) * same / np.array(refits), axis=1)

    def resistance_mn(quantile: float | None) -> float:
        def curves(annual: Array) -> Array:
            every = curves_mn(annual)
            return every if quantile is None else np.quantile(every, quantile, axis=0)

        return calibrate_load_factor(
            curves, target_per_year, resistance_cov=resistance_cov
        ).resistance

    return replace(
        found,
        low_mn=resistance_mn(0.05),
        high_mn=resistance_mn(0.95),
        predictive_mn=resistance_mn(None),
    )


@lru_cache(maxsize=4)
def _refitted(
    model: IcebergModel,
    unweighted: IcebergModel | None,
    counts: tuple[tuple[str, int], ...],
    seed: int,
) -> list[EventLoads]:
    """The model's loads, then those of records as long as the user's, drawn from its own fit."""
    source = (unweighted or model).population
    (rigid,) = sampled_loads(model, (), seed)
    scores = {name: u[_ONE_REPLICATE] for name, u in rigid.scores.items()}
    weights = rigid.weights[_ONE_REPLICATE] / rigid.weights[_ONE_REPLICATE].sum()
    rng, models = np.random.default_rng(seed), [model]
    for _ in range(_DRAWS):
        records = {name: getattr(source, name)(rng.standard_normal(k)) for name, k in counts}
        fits = {name: empirical(x, TAILS[name]) for name, x in records.items()}
        population = replace(
            source, speed=fits.get("speed", source.speed), size=fits.get("size", source.size)
        )
        if unweighted:
            population = population.sanderson(model.wall_radius_m)
        models.append(replace(model, population=population))
    with collect_warnings():
        return [EventLoads(each.load_mn(scores), weights, {}) for each in models]
