"""The one damage assessment: a stiffened panel under the load of a life."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from icelib._numbers import Array, Values, plain, require, size
from icelib.errors import collect_warnings
from icelib.shell._panel import StiffenedPanel
from icelib.shell._reliability import ModelFactors
from icelib.shell._shell_load import Capacity, ShellLoad

Limit = Literal["dent", "frame_set", "three_hinge"]
Conclusion = Literal["pass", "fail", "inconclusive"]

# A safety index of 1.3 over the life: ISO 2394's target for damage of small consequence, where
# safety has a moderate cost (1998 edition, Table E.2; not checked against the text).
TARGET_PROBABILITY = 0.1
CAPACITY_COV = 0.15
# Kujala's 22.4 MPa in 290 MPa.
YIELD_COV = 0.077
# The standard normal values over which the load factor is integrated, and their weights.
_SCORES = np.linspace(-6, 9, 151)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_NET_PLATE_MM = (2.0, 200.0)
# New frames are chosen for a plate that is this much thicker than rigid frames would need.
_PLATE_RESERVE = 1.15


class Sizes(NamedTuple):
    """A plate as built, and the profile on which it meets the target. None is out of reach."""

    plate_as_built_mm: float | None
    profile: str | None


@dataclass(frozen=True, eq=False)
class Assessment:
    """What `assess` finds. Each figure is computed when it is first asked for.

    A `limit` is "dent" (the whole dent reaches the permanent set), "frame_set" (the frame does),
    or "three_hinge" (the frame forms three hinges: the onset of permanent set, with no verdict).

    Attributes
    ----------
    panel, load, permanent_set_mm, target_probability, factors, yield_cov
        As given to `assess`.
    dent_probability, frame_set_probability, worst_probability
        Over the life, for one frame space.
    shell_load_kn_m
        The median of the life's largest line load.
    required
        The plate as built in mm, and the profile, that meet the target together.
    doubts, by_browns_curve
        The same assessment under what the measurements cannot settle.
    """

    panel: StiffenedPanel
    load: ShellLoad
    permanent_set_mm: float
    target_probability: float
    factors: ModelFactors
    yield_cov: float
    # Capacities, which the doubts share with the assessment that they come from.
    _borne: dict[Hashable, Values] = field(default_factory=dict, repr=False)

    @property
    def log_moments(self) -> tuple[float, float]:
        """Mean and sd of ln X. X is the true load over the true capacity, over the model's."""
        mean, sd = self.factors.log_moments
        steel = math.log1p(self.yield_cov**2)
        return mean + steel / 2, math.sqrt(sd**2 + steel)

    @property
    def limits(self) -> tuple[Limit, ...]:
        """Those that are judged: the dent, and the frame's set if the panel has frames."""
        return ("dent",) if self.panel.profile is None else ("dent", "frame_set")

    def capacity(self, limit: Limit, permanent_set_mm: float | None = None) -> Capacity:
        """The limit's line load in kN/m, as a function of the load's height in m."""
        if limit == "three_hinge":
            return self.panel.three_hinge_kn_m
        panel = self.panel
        method = {"dent": panel.plate_capacity_kn_m, "frame_set": panel.frame_capacity_kn_m}[limit]
        set_mm = self.permanent_set_mm if permanent_set_mm is None else permanent_set_mm
        return partial(method, set_mm)

    def expected_hits(
        self, load_factor: ArrayLike, limit: Limit = "dent", permanent_set_mm: float | None = None
    ) -> Values:
        """N, the life's expected hits beyond a limit, given each value of the load factor X.

        N is proportional to the time in ice, and the probability given X is 1 - exp(-N).
        """
        factors = size("load_factor", load_factor)
        capacity = self.capacity(limit, permanent_set_mm)
        counts = self.load.exceedances(self.panel, capacity, factors.ravel())
        return plain(counts.sum(axis=1).reshape(factors.shape))

    def probability_given(
        self, load_factor: ArrayLike, limit: Limit = "dent", permanent_set_mm: float | None = None
    ) -> Values:
        """The probability of reaching a limit in the life, given each value of X."""
        return plain(-np.expm1(-self.expected_hits(load_factor, limit, permanent_set_mm)))

    @property
    def load_factors(self) -> tuple[Array, Array]:
        """The values of X over which the probabilities are summed, and their weights."""
        mean, sd = self.log_moments
        return np.exp(mean + sd * _SCORES), _WEIGHTS

    def _counts(self, limit: Limit) -> Array:
        def capacity(height_m: Array) -> Values:
            key = self.panel, limit, self.permanent_set_mm, np.asarray(height_m).tobytes()
            if key not in self._borne:
                self._borne[key] = self.capacity(limit)(height_m)
            return self._borne[key]

        return self.load.exceedances(self.panel, capacity, self.load_factors[0])

    @cached_property
    def _probabilities(self) -> dict[Limit, float]:
        return {}

    def probability(self, limit: Limit) -> float:
        """The probability that one frame space reaches a limit in the life."""
        if limit not in self._probabilities:
            given = -np.expm1(-self._counts(limit).sum(axis=1))
            self._probabilities[limit] = min(float(_WEIGHTS @ given), 1.0)
        return self._probabilities[limit]

    @property
    def dent_probability(self) -> float:
        """The probability of a dent as deep as the permanent set."""
        return self.probability("dent")

    @property
    def frame_set_probability(self) -> float | None:
        """The probability that the frame takes that permanent set; None without frames."""
        return None if self.panel.profile is None else self.probability("frame_set")

    @property
    def worst_probability(self) -> float:
        """The larger of those two, which an optimiser holds below the target."""
        return max(self.dent_probability, self.frame_set_probability or 0.0)

    @cached_property
    def shell_load_kn_m(self) -> float:
        """The median of the life's largest line load, without model factors."""
        return self.load.largest_kn_m(self.panel.frame_spacing_mm)

    def of(self, panel: StiffenedPanel) -> Self:
        """Another panel under the same load, such as the minimum one of her class."""
        return replace(self, panel=panel, _borne={})

    @cached_property
    def doubts(self) -> dict[str, Self]:
        """The assessment under each thing that the measurements cannot settle, one at a time."""
        return {words: replace(self, load=load) for words, load in self.load.doubts.items()}

    @cached_property
    def by_browns_curve(self) -> Self | None:
        """With old floes at Brown's design pressures on the worst patch; None without old ice."""
        load = self.load.with_browns_curve
        return None if load is None else replace(self, load=load)

    def probability_range(self, limit: Limit) -> tuple[float, float]:
        """The least and the greatest probability under the doubts."""
        found = [case.probability(limit) for case in (self, *self.doubts.values())]
        return min(found), max(found)

    def conclusion(self, limit: Limit | None = None) -> Conclusion:
        """Whether a limit meets the target, or by default whether both do.

        A miss is a fail only if it holds under every doubt. A pass is inconclusive if Brown's
        curve for old ice misses the target.
        """
        if limit is None:
            found = {self.conclusion(each) for each in self.limits}
            return "fail" if "fail" in found else "pass" if found == {"pass"} else "inconclusive"
        # A size that was solved for the target meets it, to the solver's tolerance.
        target, brown = self.target_probability * (1 + 1e-4), self.by_browns_curve
        if self.probability(limit) > target:
            return "fail" if self.probability_range(limit)[0] > target else "inconclusive"
        return "inconclusive" if brown and brown.probability(limit) > target else "pass"

    def damaging_hits(self, limit: Limit = "dent") -> Array:
        """The expected hits beyond a limit from each row of ice. They add, as a route's cost."""
        return np.asarray(_WEIGHTS @ self._counts(limit))

    def row_shares(self, limit: Limit = "dent") -> Array:
        """The probability that the first damage comes from each row of ice, if there is any."""
        counts = self._counts(limit)
        total = np.maximum(counts.sum(axis=1), 1e-300)
        shares = (_WEIGHTS * -np.expm1(-total) / total) @ counts
        return np.asarray(shares / (shares.sum() or 1.0))

    def shares(self, limit: Limit = "dent") -> dict[str, float]:
        """Those shares by kind of ice, the largest first."""
        names, rows = np.unique(self.load.names, return_inverse=True)
        shares = np.bincount(rows, self.row_shares(limit), len(names))
        return {str(names[i]): float(shares[i]) for i in np.argsort(-shares)}

    @cached_property
    def required(self) -> Sizes:
        """The thinnest plate that meets the target, and its frames: her own, if they will do."""
        with collect_warnings():
            panel = self._with_frames_that_do()
            net_mm = None if panel is None else self._thinnest_mm(panel)
        if panel is None or net_mm is None:
            return Sizes(None, None)
        return Sizes(net_mm + panel.wear_mm, None if panel.profile is None else panel.frame.name)

    def _meets(self, panel: StiffenedPanel) -> bool:
        return self.of(panel).worst_probability <= self.target_probability * (1 + 1e-4)

    def _with_frames_that_do(self) -> StiffenedPanel | None:
        if self.panel.profile is None or self._meets(self.panel):
            return self.panel
        on_rigid_mm = self._thinnest_mm(replace(self.panel, profile=None))
        if on_rigid_mm is None:
            return None
        panel = replace(self.panel, plate_mm=max(self.panel.plate_mm, _PLATE_RESERVE * on_rigid_mm))
        if self._meets(panel):
            return panel
        return panel.with_lightest_profile(self._meets, permanent_set_mm=self.permanent_set_mm)

    def _thinnest_mm(self, panel: StiffenedPanel) -> float | None:
        def excess(log_mm: float) -> float:
            probability = self.of(replace(panel, plate_mm=math.exp(log_mm))).worst_probability
            return math.log(max(probability, 1e-300) / self.target_probability)

        least, most = np.log(_NET_PLATE_MM)
        # Outwards from her own plate: a far thicker one may overpower its frames' formula.
        start = min(max(math.log(panel.plate_mm), least), most)
        side = 1 if excess(start) > 0 else -1
        while True:
            end = min(max(start + 0.4 * side, least), most)
            if side * excess(end) <= 0:
                return math.exp(optimize.brentq(excess, start, end, xtol=1e-5))
            if end in (least, most):
                return None if side > 0 else _NET_PLATE_MM[0]
            start = end


def assess(
    panel: StiffenedPanel,
    load: ShellLoad,
    *,
    permanent_set_mm: float = 25.0,
    target_probability: float = TARGET_PROBABILITY,
    factors: ModelFactors | None = None,
    yield_cov: float = YIELD_COV,
) -> Assessment:
    """The probabilities that a panel is dented, and that its frame is bent, in a life in ice.

    Parameters
    ----------
    panel
        Net sizes and the mean yield stress, as `Ship.panel` gives them.
    load
        From `modelled_load` or `measured_load`.
    permanent_set_mm
        The depth that counts as damage, for the dent and for the frame.
    target_probability
        The most that is accepted over the life, for each of the two.
    factors
        Bias and COV of the load model and of the capacity. By default there is no bias, and the
        assumed COVs are 0.3 (0.15 for a measured load) and 0.15.
    yield_cov
        COV of the yield stress.

    Returns
    -------
    Assessment
        Its figures are computed on demand, so ``assess(...).worst_probability`` is cheap.

    Notes
    -----
    Each kind of ice i brings n_i hits with the mean line load α_i, on a height b_i at which the
    panel bears C(b_i). With the lognormal factor X for what is not known of load, capacity and
    steel::

        N = Σ n_i exp(-C(b_i)/(X α_i)),   probability = E_X[1 - exp(-N)]

    The probability is that of one frame space. Trust it to a factor of 3 to 5 in the Baltic, and
    less elsewhere. See docs/damage.md.

    Examples
    --------
    >>> from icelib.loads import KEMIRA_BOW, sea_area_ice
    >>> from icelib.shell import modelled_load
    >>> panel = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
    >>> found = assess(panel, modelled_load(sea_area_ice("Gulf of Finland", 200), KEMIRA_BOW))
    >>> round(found.shell_load_kn_m), found.conclusion()
    (1253, 'pass')
    """
    size("permanent_set_mm", permanent_set_mm, zero_allowed=True)
    given = {"target_probability": target_probability, "yield_cov": yield_cov}
    require(given, target_probability=(1e-13, 0.99), yield_cov=(0, 1))
    factors = factors or ModelFactors(load_cov=load.usual_cov, capacity_cov=CAPACITY_COV)
    return Assessment(panel, load, permanent_set_mm, target_probability, factors, yield_cov)
