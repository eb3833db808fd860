"""SIMCOST: the present value of repairs over a service life, simulated and in closed form."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, positive
from icelib.errors import InputError
from icelib.loads.offshore.events import EventLoads
from icelib.loads.offshore.population import lognormal_factor

# The simulation's size: lives with damage, or fewer if each holds many repairs.
_LIVES, _MOST_REPAIRS = 100_000, 2_000_000
_MOST_REPAIRS_IN_A_LIFE = 10_000


@dataclass(frozen=True)
class RepairCurve:
    """Cost of one repair against force, straight between points as in Table 6.2.

    Parameters
    ----------
    forces_mn : tuple of float
        Rising forces, in MN. The cost is zero below the first, and constant past the last.
    costs : tuple of float
        The cost at each, in any currency.
    cov : float
        Coefficient of variation of one repair's lognormal cost.
    """

    forces_mn: tuple[float, ...]
    costs: tuple[float, ...]
    cov: float = 0.0

    def __post_init__(self) -> None:
        forces = positive("forces_mn", self.forces_mn)
        positive("costs and cov", (*self.costs, self.cov), or_zero=True)
        if not 0 < len(forces) == len(self.costs) or np.any(np.diff(forces) <= 0):
            raise InputError("forces_mn must rise, with one cost for each")

    def cost(self, force_mn: ArrayLike) -> Array:
        return np.interp(
            positive("force_mn", force_mn, or_zero=True), self.forces_mn, self.costs, left=0.0
        )


@dataclass(frozen=True)
class LifeCost:
    """Present value of a life's repairs, in the unit of the repair curve.

    Attributes
    ----------
    mean, sd : float
        Its mean and standard deviation.
    damage_probability : float
        Probability of at least one repair in the life.
    """

    mean: float
    sd: float
    damage_probability: float

    @property
    def mean_given_damage(self) -> float:
        """The mean over the lives that have damage; zero if none has."""
        return self.mean / self.damage_probability if self.damage_probability else 0.0


def _discounts(discount_rate: float, life_years: int) -> Array:
    """The present value of 1 paid at the end of each year."""
    if not (1 <= life_years <= 1000 and life_years == int(life_years)):
        raise InputError("life_years must be a whole number from 1 to 1000")
    if not 0 <= discount_rate < 1:
        raise InputError("discount_rate must be a fraction from 0 to below 1, such as 0.05")
    return (1 + discount_rate) ** -np.arange(1.0, life_years + 1)


def annuity_years(discount_rate: float, life_years: int) -> float:
    """(1 − (1 + i)^−n)/i, which is n when i is zero.

    Parameters
    ----------
    discount_rate : float
        Real annual rate i, as a fraction such as 0.05.
    life_years : int
        Service life n, from 1 to 1000 years.

    Returns
    -------
    float
        The present value of 1 paid at the end of each year.
    """
    return float(_discounts(discount_rate, life_years).sum())


def life_cost(
    loads: EventLoads,
    curve: RepairCurve,
    impacts_per_year: float,
    life_years: int,
    discount_rate: float,
) -> LifeCost:
    """The moments of a compound Poisson sum, with each repair paid at the end of its year.

    With v = 1/(1 + i): mean = μ E[c] Σv^k, and variance = μ E[c²] Σv^2k.

    Parameters
    ----------
    loads : EventLoads
        The load in one impact, on the wall that is repaired.
    curve : RepairCurve
        The cost of one repair against the force.
    impacts_per_year : float
        Mean rate μ of impacts.
    life_years : int
        Service life n, from 1 to 1000 years.
    discount_rate : float
        Real annual rate i, as a fraction such as 0.05.

    Returns
    -------
    LifeCost
    """
    rate = float(positive("impacts_per_year", impacts_per_year))
    discounts, costs = _discounts(discount_rate, life_years), curve.cost(loads.load_mn)
    square = loads.weights @ costs**2 * (1 + curve.cov**2)
    return LifeCost(
        mean=float(rate * (loads.weights @ costs) * discounts.sum()),
        sd=float(np.sqrt(rate * square * (discounts**2).sum())),
        damage_probability=float(-np.expm1(-rate * life_years * (loads.weights @ (costs > 0)))),
    )


@dataclass(frozen=True, eq=False)
class SimulatedCosts:
    """The repair costs of simulated service lives.

    Attributes
    ----------
    given_damage : array
        Sorted present values of the lives that have damage.
    damage_probability : float
        Probability of such a life.
    """

    given_damage: Array
    damage_probability: float

    @property
    def mean(self) -> float:
        return float(self.damage_probability * self.given_damage.mean())

    @property
    def mean_error(self) -> float:
        """Standard error of the mean, for the given distribution of force."""
        costs = self.given_damage
        return float(self.damage_probability * costs.std() / np.sqrt(len(costs)))

    def exceedance(self, cost: ArrayLike) -> Array:
        """Probability that a life's repairs cost more than this."""
        below = np.searchsorted(self.given_damage, positive("cost", cost, or_zero=True), "right")
        return self.damage_probability * (1 - below / len(self.given_damage))

    def exceeded_with(self, probability: float) -> float:
        """The cost that this share of all lives exceeds."""
        if not 0 < probability <= 1:
            raise InputError("probability must be above 0 and at most 1")
        if probability >= self.damage_probability:
            return 0.0
        return float(np.quantile(self.given_damage, 1 - probability / self.damage_probability))


def simulate_costs(
    loads: EventLoads,
    curve: RepairCurve,
    impacts_per_year: float,
    life_years: int,
    discount_rate: float,
    seed: int = 0,
) -> SimulatedCosts:
    """Simulate service lives, with the structure repaired at once after each damaging impact.

    Only lives with damage are drawn, so that rare damage is resolved as well as common damage.

    Parameters
    ----------
    loads : EventLoads
        The load in one impact, on the wall that is repaired.
    curve : RepairCurve
        The cost of one repair against the force.
    impacts_per_year : float
        Mean rate μ of impacts.
    life_years : int
        Service life n, from 1 to 1000 years.
    discount_rate : float
        Real annual rate i, as a fraction such as 0.05.
    seed : int
        Seed of the sampling.

    Returns
    -------
    SimulatedCosts
    """
    discounts, costs = _discounts(discount_rate, life_years), curve.cost(loads.load_mn)
    chances = loads.weights * (costs > 0)
    expected = float(positive("impacts_per_year", impacts_per_year) * life_years * chances.sum())
    if expected == 0:
        return SimulatedCosts(np.zeros(1), 0.0)
    if expected > _MOST_REPAIRS_IN_A_LIFE:
        raise InputError(
            f"over {_MOST_REPAIRS_IN_A_LIFE} repairs in a life: check impacts_per_year"
        )
    rng = np.random.default_rng(seed)
    lives = min(_LIVES, int(_MOST_REPAIRS / max(expected, 1)))
    damage_probability = -np.expm1(-expected)

    # The first damage comes at a truncated exponential share of the life; the rest are Poisson.
    first = -np.log1p(-damage_probability * rng.random(lives)) / expected
    life = np.repeat(np.arange(lives), 1 + rng.poisson(expected * np.maximum(1 - first, 0)))
    years = rng.integers(life_years, size=len(life))
    repairs = rng.choice(costs, len(life), p=chances / chances.sum())
    repairs *= lognormal_factor(curve.cov, rng.standard_normal(len(life)))
    present_values = np.bincount(life, repairs * discounts[years])
    return SimulatedCosts(np.sort(present_values), float(damage_probability))
