"""The exact search for an area's best plate and profile, by branch and bound.

It relies on one thing alone: on the same frames, a thicker plate has no lower capacity.
"""

import math
from typing import Literal

import numpy as np

from icelib._numbers import Array
from icelib.shell._assess import Assessment
from icelib.shell._design import LIMITS, AreaDesign, Field, Indices
from icelib.shell._panel import StiffenedPanel
from icelib.shell._shell_load import LEAST_HEIGHT_M, Capacity, ModelledLoad

Objective = Literal["mass", "cost"]
Pair = tuple[float, int]
_BATCH_ENDS = np.cumsum(np.minimum(2.0 ** np.arange(1000), 64)).astype(int)
_SCALES = np.geomspace(0.05, 20, 40)


class Floor:
    """A quick lower bound on a probability of damage, from a weighted sum of capacities.

    For any shares w_i, the expected hits Σ N_i are at least Π (N_i/w_i)^w_i. That depends on a
    panel only through Σ w_i C(b_i)/α_i, so it is tabulated once. The bound is close where w_i is
    near each kind of ice's share of the damage, for which `panel` is an example. It holds for any
    panel of that spacing, and for either limit.
    """

    def __init__(self, found: Assessment, panel: StiffenedPanel) -> None:
        heights_m: Array = np.array([LEAST_HEIGHT_M])
        means_kn_m: Array = np.ones(1)
        if isinstance(found.load, ModelledLoad):
            hits = found.load.hits(panel.frame_spacing_mm)
            heights_m, means_kn_m = np.maximum(hits.height_m, LEAST_HEIGHT_M), hits.scale_kn_m
        scaled = _SCALES[:, None] * found.of(panel).capacity("dent")(heights_m)
        factors, weights = found.load_factors
        counts = found.load.exceedances(panel, lambda _: scaled[:, None], factors)
        totals = counts.sum(axis=-1)
        usual = np.argmin(np.abs(-np.expm1(-totals) @ weights - found.target_probability / 2))
        shares = weights @ (counts[usual] / np.maximum(totals[usual], 1)[:, None]) + 1e-300
        kept = shares > 0.02 * shares.max()
        shares = shares[kept] / shares[kept].sum()
        least = np.exp(np.log(np.maximum(counts[..., kept], 1e-300) / shares) @ shares)
        self._heights_m, self._weights = heights_m[kept], shares / means_kn_m[kept]
        self._sums = scaled[:, kept] @ self._weights
        # Lowered by more than the error of interpolation.
        self._logs = np.log(0.97 * -np.expm1(-least) @ weights)

    def __call__(self, capacity: Capacity) -> Array:
        sums = capacity(self._heights_m) @ self._weights
        return np.exp(np.interp(sums, self._sums, self._logs, right=-np.inf))


class Search:
    """The pairs of a plate and a profile in one field, and their objective."""

    def __init__(
        self, field: Field, plates_mm: Array, objective: Objective, floors: dict[float, Floor]
    ) -> None:
        """The searches of one area share their `floors`, which are kept by spacing."""
        self.field, self.plates_mm, self.objective = field, plates_mm, objective
        self.floors = floors
        exposed = field.exposed
        targeted = exposed if field.service and field.service.must_meet_target else None
        self.target = targeted.target_probability if targeted else math.inf
        self.repaired = bool(
            exposed and objective == "cost" and field.prices.repair_price_usd_per_t
        )
        self.limits = LIMITS if self.repaired else LIMITS[:1]
        self.assessed = self.repaired or targeted is not None

    def value(self, design: AreaDesign) -> float:
        return design.mass_kg_m2 if self.objective == "mass" else design.cost.total_usd

    @property
    def _floor(self) -> Floor:
        spacing_mm = self.field.check.area.frame_spacing_mm
        if spacing_mm not in self.floors:
            assert self.field.exposed is not None
            self.floors[spacing_mm] = Floor(self.field.exposed, self.field.panel)
        return self.floors[spacing_mm]

    def _built(self, plates_mm: Array, chosen: Indices) -> Array:
        """The objective without repairs."""
        if self.objective == "cost":
            return self.field.building(plates_mm, chosen).total_usd
        return np.add(*self.field.masses_kg_m2(plates_mm, chosen))

    def _values(self, plates_mm: Array, chosen: Indices, probabilities: Array) -> Array:
        """The objective, which is infinite beyond the target. A dent is the more probable."""
        values = self._built(plates_mm, chosen)
        if self.repaired:
            values = values + self.field.repairs_usd_m2(plates_mm, chosen, *probabilities)
        return np.where(probabilities[0] <= self.target, values, np.inf)

    def _least(self, plates_mm: Array, chosen: Indices) -> Array:
        capacities = (self.field.capacity(plates_mm, chosen, limit) for limit in self.limits)
        return np.array([self._floor(capacity) for capacity in capacities])

    def _best(
        self, plates_mm: Array, chosen: Indices, bound: float, *, any_will_do: bool = False
    ) -> Pair | None:
        """The best of some pairs that meet the class, if it beats the bound."""
        if not chosen.size:
            return None
        if not self.assessed:
            values = self._built(plates_mm, chosen)
            pair = np.argmin(values)
            return (float(plates_mm[pair]), int(chosen[pair])) if values[pair] < bound else None
        floors, best = self._values(plates_mm, chosen, self._least(plates_mm, chosen)), None
        order = np.argsort(floors, kind="stable")
        if any_will_do and self.target == math.inf:
            return float(plates_mm[order[0]]), int(chosen[order[0]])
        # They are assessed in full in growing batches, the most promising first.
        for batch in np.split(order, _BATCH_ENDS[len(order) > _BATCH_ENDS]):
            batch = batch[floors[batch] < bound]
            if not batch.size or (best and any_will_do):
                break
            pairs = plates_mm[batch], chosen[batch]
            exact = [self.field.probability(*pairs, limit) for limit in self.limits]
            values = self._values(*pairs, np.array(exact))
            if values.min() < bound:
                bound, pair = values.min(), batch[np.argmin(values)]
                best = float(plates_mm[pair]), int(chosen[pair])
        return best

    def _meeting_class(self, plates_mm: Array, chosen: Indices) -> tuple[Array, Indices]:
        meets = self.field.meets_class(plates_mm, chosen) if chosen.size else chosen
        return plates_mm[meets], chosen[meets]

    def first(self) -> Pair | None:
        """A good pair: the best on the thinnest plate, or among a sample of thicker ones."""
        every = np.arange(len(self.field.stock.profiles))
        if not self.plates_mm.size:
            return None
        if not self.assessed:
            thinnest_mm = np.full(every.shape, self.plates_mm[0])
            return self._best(*self._meeting_class(thinnest_mm, every), math.inf)
        steps = np.unique(np.minimum([0, 3, 8, 16, 28], self.plates_mm.size - 1))
        sample = every[:: max(every.size // 120, 1)]
        pairs = np.repeat(self.plates_mm[steps], sample.size), np.tile(sample, steps.size)
        return self._best(*self._meeting_class(*pairs), math.inf, any_will_do=True)

    def better_than(self, bound: float) -> Pair | None:
        """The best pair of all, if it beats the bound."""
        plates_mm = self.plates_mm
        # The thickest plates are beyond the bound on any frame.
        cheapest = self._built(plates_mm[:, None], self.field.stock.lightest).min(axis=1)
        plates_mm, cheapest = plates_mm[cheapest < bound], cheapest[cheapest < bound]
        extra = np.zeros(plates_mm.shape)
        if self.assessed and plates_mm.size:
            # No frame makes a plate stronger than rigid supports do.
            rigid = self._floor(self.field.capacity(plates_mm, None, "dent"))
            any_frame = np.zeros(plates_mm.shape, int)
            extra = self._values(plates_mm, any_frame, np.array([rigid, 0 * rigid]))
            extra -= self._built(plates_mm, any_frame)
        open_ = cheapest + extra < bound
        plates_mm, extra = plates_mm[open_], extra[open_]
        if not plates_mm.size:
            return None
        every = np.arange(len(self.field.stock.profiles))
        chosen = every[self._built(plates_mm[:1], every) + extra.min() < bound]
        # No thickness of plate makes up for a web that lacks the shear area.
        sizes = self.field.stock.sizes_at(chosen)
        chosen = chosen[self.field.check.frame.meets(sizes, only="shear area")]
        plate, profile = np.nonzero(
            self._built(plates_mm[:, None], chosen) + extra[:, None] < bound
        )
        plates_mm, chosen = plates_mm[plate], chosen[profile]
        while self.assessed and chosen.size:
            kept = self._on_thickest(plates_mm, chosen) < bound
            plates_mm, chosen = plates_mm[kept], chosen[kept]
            if kept.mean() > 0.7:
                break
        return self._best(*self._meeting_class(plates_mm, chosen), bound)

    def _on_thickest(self, plates_mm: Array, chosen: Indices) -> Array:
        """A floor on each pair's objective, from the thickest plate that its profile has."""
        thickest_mm = np.zeros(len(self.field.stock.profiles))
        np.maximum.at(thickest_mm, chosen, plates_mm)
        profiles = np.flatnonzero(thickest_mm)
        least = self._least(thickest_mm[profiles], profiles)
        return self._values(plates_mm, chosen, least[:, np.searchsorted(profiles, chosen)])


def best_designs(searches: list[Search]) -> dict[Search, AreaDesign]:
    """A design for each field that has one. The best of them is the best of all pairs."""
    found = {search: search.field.design(*pair) for search in searches if (pair := search.first())}
    values = {search: search.value(design) for search, design in found.items()}
    bound = min(values.values(), default=math.inf)
    for search in sorted(searches, key=lambda search: values.get(search, math.inf)):
        if pair := search.better_than(bound):
            found[search] = search.field.design(*pair)
            bound = search.value(found[search])
    return found
