"""ICELOAD: the force of a random iceberg in calm water."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtr

from icelib._numbers import Array, positive
from icelib.loads.offshore.events import EventLoads, Scores, error_factor, sample_events
from icelib.loads.offshore.impact import Iceberg, Impact, PressureArea, Wall, solve_impacts
from icelib.loads.offshore.population import Population, grand_banks, lognormal_factor


@dataclass(frozen=True)
class IcebergModel:
    """Icebergs, their ice and the structure. The defaults are the settings of Table 5.4.

    Parameters
    ----------
    population : Population
        Speed, size and draft of the icebergs.
    pressure : PressureArea
        Mean crushing pressure against the contact area.
    pressure_cov : float
        Coefficient of variation of the lognormal crushing pressure.
    mass_factor : float
        Multiplies the ellipsoid's mass. 1 is the stated model, and 4 comes near the printed forces.
    error_sd : float
        Standard deviation of the normal model error, whose mean is 1.
    eccentric : bool
        Whether glancing impacts lose up to two thirds of their force (Eq. 11.23).
    wall_radius_m, depth_m : float
        Radius of the wall and depth of the water, in m.
    wall_cov : float
        Coefficient of variation of a denting wall's stiffness.
    """

    population: Population = field(default_factory=grand_banks)
    pressure: PressureArea = field(default_factory=PressureArea)
    pressure_cov: float = 0.5
    mass_factor: float = 1.0
    error_sd: float = 0.15
    eccentric: bool = False
    wall_radius_m: float = 53.0
    depth_m: float = 80.0
    wall_cov: float = 0.5

    def __post_init__(self) -> None:
        for name in ("mass_factor", "wall_radius_m", "depth_m"):
            positive(name, getattr(self, name))
        for name in ("pressure_cov", "error_sd", "wall_cov"):
            positive(name, getattr(self, name), or_zero=True)

    @property
    def variables(self) -> tuple[str, ...]:
        """The random variables of an impact on a rigid wall; a wall that dents adds "wall"."""
        optional = {"draft": self.population.literal, "eccentricity": self.eccentric}
        return ("speed", "size", "pressure", "error", *(n for n, on in optional.items() if on))

    def iceberg(self, scores: Scores) -> Iceberg:
        draft = self.population.draft(scores["draft" if self.population.literal else "size"])
        return Iceberg(self.population.diameter_m(scores["size"]), draft, self.mass_factor)

    def strength(self, scores: Scores) -> Array:
        """The crushing pressure over its mean (Eq. 11.10)."""
        return lognormal_factor(self.pressure_cov, scores["pressure"])

    def load_factor(self, scores: Scores) -> Array:
        """What turns a computed force into a load: model error and eccentricity (11.1, 11.23)."""
        factor = error_factor(self.error_sd, scores["error"])
        return factor * (1 - 2 / 3 * ndtr(scores["eccentricity"])) if self.eccentric else factor

    def impacts(self, scores: Scores, walls: Sequence[Wall | None] = (None,)) -> list[Impact]:
        """The impacts at these scores against each wall, before `load_factor`."""
        scatter = lognormal_factor(self.wall_cov, scores["wall"]) if any(walls) else 1.0
        return solve_impacts(
            self.iceberg(scores),
            self.population.speed(scores["speed"]),
            self.pressure,
            [wall and Wall(wall.onset_mn, wall.stiffness_mn_m * scatter) for wall in walls],
            strength=self.strength(scores),
            wall_radius_m=self.wall_radius_m,
            depth_m=self.depth_m,
        )

    def loads_mn(self, scores: Scores, walls: Sequence[Wall | None] = (None,)) -> Array:
        """The load on each wall, a row for each."""
        forces = np.array([impact.force_mn for impact in self.impacts(scores, walls)])
        return forces * self.load_factor(scores)

    def load_mn(self, scores: Scores, wall: Wall | None = None) -> Array:
        return self.loads_mn(scores, (wall,))[0]


def iceberg_loads(
    model: IcebergModel, walls: Sequence[Wall] = (), seed: int = 0
) -> list[EventLoads]:
    """The load in one impact: first on a rigid wall, then on each wall that takes damage.

    Parameters
    ----------
    model : IcebergModel
        The icebergs and the structure.
    walls : sequence of Wall
        Walls that dent.
    seed : int
        Seed of the sampling.

    Returns
    -------
    list of EventLoads
        One more than there are walls, all for the same impacts.

    Examples
    --------
    >>> (rigid,) = iceberg_loads(IcebergModel())
    >>> round(float(rigid.level_mn(annual=1e-2, events_per_year=0.08)), -1)
    200.0
    """
    variables = (*model.variables, "wall")
    return sample_events(lambda scores: model.loads_mn(scores, (None, *walls)), variables, seed)
