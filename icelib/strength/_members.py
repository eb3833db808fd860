"""A profile held against a rule, and the choice of the lightest one that passes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import compress

import numpy as np

from icelib._numbers import Array, Mask
from icelib.errors import InputError
from icelib.strength._profiles import Profile, read_profile, standard_profiles
from icelib.strength._working import Demand, Line, Sheet

Rule = Callable[[Sheet], list[Demand]]


@dataclass(frozen=True)
class FrameCheck:
    """A frame or a girder: what the rule requires of its profile, beside what that has.

    Attributes
    ----------
    profile : Profile
        The fitted profile, or else the lightest standard one that passes, or the nearest if none
        does.
    chosen : bool
        Whether none was fitted.
    demands : dict of str to Demand
        "modulus", "shear area", "web thickness", "flange breadth" and "flange thickness", as far as
        they apply.
    working : tuple
        Each formula, with the values put in.
    addition_mm : float
        What the rule deducts from web and flange, in mm.
    """

    profile: Profile
    chosen: bool
    demands: dict[str, Demand]
    working: tuple[Line, ...]
    addition_mm: float = 0.0
    _rule: tuple[Rule, Sheet] | None = field(default=None, repr=False, compare=False)

    def meets(self, sizes: Mapping[str, Array], only: str | None = None) -> Mask:
        """Whether other sizes meet the same rule: arrays of `catalogue`, and the net plate tpn.

        With `only`, that one of its demands is judged.
        """
        if self._rule is None:
            raise InputError("only a check that a rule has made can be applied to other sizes")
        return _utilisations(*self._rule, sizes, only) <= 1 + 1e-9

    def passing(self, among: Sequence[Profile] | None = None) -> tuple[Profile, ...]:
        """Those of the standard profiles, or of others, that meet the rule in this one's place."""
        among = standard_profiles() if among is None else among
        return tuple(compress(among, self.meets(catalogue(among, self.addition_mm)).tolist()))

    @property
    def governing(self) -> Demand:
        return max(self.demands.values(), key=lambda demand: demand.utilisation or 0)

    @property
    def utilisation(self) -> float:
        return self.governing.utilisation or 0.0

    @property
    def passed(self) -> bool:
        return bool(self.governing.passed)


def sizes_of(profile: Profile) -> dict[str, float]:
    """The rules' symbols for a profile."""
    return {
        "hw": profile.web_height_mm,
        "tw": profile.web_thickness_mm,
        "bf": profile.flange_breadth_mm,
        "tf": profile.flange_thickness_mm,
        "bw": profile.flange_offset_mm,
        "bo": profile.outstand_mm,
        # A bulb's web is taken to buckle over the whole height.
        "hs": profile.height_mm if profile.kind == "HP" else profile.web_height_mm,
        "C": 282 if profile.flat_bar else 805,
        "flanged": profile.kind in ("L", "T"),
    }


@cache
def _net_sizes(name: str, addition_mm: float) -> dict[str, float]:
    return sizes_of(read_profile(name).net(addition_mm))


@lru_cache(maxsize=64)
def _table(names: tuple[str, ...], addition_mm: float) -> dict[str, Array]:
    rows = [_net_sizes(name, addition_mm) for name in names]
    return {symbol: np.array([row[symbol] for row in rows], dtype=float) for symbol in rows[0]}


def catalogue(profiles: Sequence[Profile], addition_mm: float) -> dict[str, Array]:
    """The rules' symbols for many profiles as built, each less the addition."""
    return _table(tuple(profile.name for profile in profiles), addition_mm)


@cache
def _standard(kind: str | None, addition_mm: float) -> dict[str, Array]:
    return catalogue(standard_profiles(kind), addition_mm)


def with_profile(sheet: Sheet, profile: Profile, addition_mm: float) -> Sheet:
    """A new working, which starts from the profile's sizes less the addition."""
    sizes = sizes_of(profile.net(addition_mm))
    sheet = sheet.branch(many=False, **sizes)
    state = "net" if addition_mm else "as built"
    if profile.kind == "HP":
        state += ", as an angle"
    sheet.put(f"Web height of {profile.name}, {state}", "hw", sizes["hw"], "mm")
    named = {"tw": "Web thickness", "bf": "Flange breadth", "tf": "Flange thickness"}
    for symbol, what in named.items():
        if sizes[symbol]:
            sheet.put(what, symbol, sizes[symbol], "mm")
    return sheet


def _utilisations(
    rule: Rule, sheet: Sheet, sizes: Mapping[str, Array], only: str | None = None
) -> Array:
    worst = np.zeros(1)
    for demand in rule(sheet.branch(many=True, **sizes)):
        if only in (None, demand.name):
            worst = np.maximum(worst, demand.required / np.maximum(np.asarray(demand.fitted), 1e-9))
    return worst


def check_member(
    sheet: Sheet,
    rule: Rule,
    profile: Profile | str | None,
    addition_mm: float = 0.0,
    kind: str | None = None,
) -> FrameCheck:
    """Apply a rule to the profile, or to all the standard ones of a kind at once."""

    chosen = profile is None
    if profile is None:
        # They are sorted by mass, so the first that passes is the lightest.
        standard = standard_profiles(kind)
        worst = _utilisations(rule, sheet, _standard(kind, addition_mm))
        profile = standard[int(np.argmin(np.maximum(worst, 1)))]
    elif isinstance(profile, str):
        profile = read_profile(profile)
    own = with_profile(sheet, profile, addition_mm)
    demands = {demand.name: demand for demand in rule(own)}
    return FrameCheck(profile, chosen, demands, tuple(own.lines), addition_mm, (rule, sheet))
