"""A passage under POLARIS, and its operational summary by leg."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from icelib._numbers import Array, Mask
from icelib._words import listed
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import STAGES, Ice
from icelib.navigation._passage import Passage, Voyage
from icelib.navigation._polaris import (
    ESCORT_BONUS,
    ICE_CLASSES,
    OPERATIONS,
    operation,
    risk_index,
    speed_limit_knots,
)

_MOST_LEGS = 60


@dataclass(frozen=True, eq=False)
class PassagePlan:
    """One ship's passage, judged by POLARIS on two sets of charts. Make it with `PassagePlan.of`.

    The lower of two RIOs governs at each place: that on the departure date, and that on the date
    of arrival there.

    Parameters
    ----------
    planned : Passage
        The passage on the charts of the departure date.
    sailed : Passage
        The passage on the charts of the days on which she gets there.
    ice_class : str
        One of `ICE_CLASSES`.
    escorted : bool
        Whether an icebreaker leads her.
    dated : bool
        Whether the departure is a real date. It is not for undated ice, unless one was given.

    Examples
    --------
    >>> from icelib.navigation import Voyage, typed_legs
    >>> along = typed_legs("100 km 6/10 old; 1 km 10/10 old").along()
    >>> plan = PassagePlan.of(Voyage(along, np.full(len(along.ice), 6.0)), "PC6")
    >>> plan.minimum_rio, round(plan.km_of("elevated risk"))
    (-30.0, 100)
    >>> plan.summary().operation.tolist()
    ['elevated risk', 'special consideration']
    """

    planned: Passage
    sailed: Passage
    ice_class: str
    escorted: bool
    dated: bool

    @classmethod
    def of(
        cls,
        voyage: Voyage,
        ice_class: str,
        departure: str | np.datetime64 | None = None,
        escorted: bool = False,
    ) -> Self:
        """Sail a voyage on both sets of charts. The arguments are those of `Voyage.sail`."""
        along = voyage.along
        return cls(
            planned=voyage.sail(ice_class, departure, escorted, charts_follow=False),
            sailed=voyage.sail(ice_class, departure, escorted),
            ice_class=ice_class,
            escorted=escorted,
            dated=departure is not None or along.dates.size > 0 or along.legs.times is not None,
        )

    @cached_property
    def rio(self) -> Array:
        """The governing RIO of each short leg. It is NaN where neither chart gives one."""
        return np.asarray(np.fmin(self.planned.rio, self.sailed.rio))

    @cached_property
    def not_known(self) -> Mask:
        """Where either chart leaves the ice unknown."""
        return np.asarray(np.isnan(self.planned.rio) | np.isnan(self.sailed.rio))

    @cached_property
    def levels(self) -> Indices:
        """Each short leg's place in `OPERATIONS`. Normal operation needs both charts."""
        unproven = self.not_known & ~(self.rio < 0)
        return operation(np.where(unproven, np.nan, self.rio), self.ice_class)

    @property
    def minimum_rio(self) -> float | None:
        """The lowest RIO in the known water, or None if none is known."""
        return None if np.isnan(self.rio).all() else float(np.nanmin(self.rio))

    def km_of(self, level: str) -> float:
        """The distance in km at one of `OPERATIONS`."""
        return self.sailed.km(self.levels == OPERATIONS.index(level))

    def leg_starts(self, count: int | None = None) -> Indices:
        """The first short leg after each waypoint, or of each of `count` equal stretches.

        A route with over 60 legs is cut into 60 equal stretches.
        """
        legs = self.sailed.along.legs
        firsts = np.flatnonzero(np.diff(legs.waypoint, prepend=-1))
        if count is None and len(firsts) <= _MOST_LEGS:
            return firsts
        even_km = np.linspace(0, legs.distance_km[-1], count or _MOST_LEGS, endpoint=False)
        return np.unique(np.searchsorted(legs.distance_km, even_km))

    def summary(self) -> pd.DataFrame:
        """The operational summary.

        Returns
        -------
        pandas.DataFrame
            A row for each leg: its number, where it starts and its length in km, the ice regime
            with the lowest RIO, that RIO, the level of operation, the speed limit in knots, and
            the remedy where the RIO is negative.
        """
        length_km, firsts = self.sailed.along.legs.length_km, self.leg_starts()
        ends = [*firsts[1:], len(length_km)]
        frame = pd.DataFrame(map(self._leg, map(slice, firsts, ends)))
        km = np.add.reduceat(length_km, firsts)
        place = {"leg": np.arange(len(km)) + 1, "from_km": np.cumsum(km) - km, "length_km": km}
        return pd.DataFrame(place).join(frame)

    def _leg(self, leg: slice) -> dict[str, object]:
        along, rio = self.sailed.along, self.rio[leg]
        worst = leg.start + int(np.nan_to_num(rio, nan=np.inf).argmin())
        governing = self.planned if self.planned.rio[worst] == self.rio[worst] else self.sailed
        level = OPERATIONS[int(operation(self.rio[worst], self.ice_class))]
        if level == "normal" and self.not_known[leg].any():
            level = "normal where known"
        limit_knots, remedy = np.nan, ""
        if self.rio[worst] < 0:
            met = along.ice[np.union1d(self.planned.rows[leg], self.sailed.rows[leg])]
            negative_km = along.legs.length_km[leg] @ (rio < 0)
            remedy = f"Negative over {negative_km:,.{int(negative_km < 10)}f} km. "
            remedy += self._remedy(met[met.known], self.rio[worst])
        if level == "elevated risk":
            limit_knots = float(speed_limit_knots(self.rio[worst], self.ice_class))
        return {
            "ice_regime": regime_words(along.ice[[governing.rows[worst]]]),
            "minimum_rio": self.rio[worst],
            "operation": level,
            "speed_limit_knots": limit_knots,
            "remedy": remedy,
        }

    def _remedy(self, ice: Ice, rio: float) -> str:
        """What gives normal operation in the ice of one leg."""

        def lowest_class(escorted: bool) -> str | None:
            normal = [c for c in ICE_CLASSES if risk_index(ice, c, escorted).min() >= 0]
            return normal[-1] if normal else None

        ways = []
        if not self.escorted and rio + ESCORT_BONUS >= 0:
            ways.append("an icebreaker escort")
        if higher := lowest_class(self.escorted):
            ways.append(f"class {higher}")
        if not ways:
            return "Change the route or the date."
        return f"Normal operation needs {listed([*ways, 'another route or date'], 'or')}."


def regime_words(ice: Ice) -> str:
    """The ice of one place, thickest first, as a typed leg would give it.

    >>> regime_words(Ice.of({"medium first-year": 5, "old": 3}))
    '3/10 old and 5/10 medium first-year'
    """
    if not ice.charted[0]:
        return "uncharted"
    stages = np.flatnonzero(ice.tenths[0])[::-1]
    parts = [f"{ice.tenths[0, stage]:.2g}/10 {STAGES[stage].name}" for stage in stages]
    return " and ".join(parts) or "open water"
