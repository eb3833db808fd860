"""Kinds of ice, and the ice at a set of places."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from icelib._numbers import Array, Mask
from icelib.errors import InputError, unknown_name
from icelib.tables import fold


@dataclass(frozen=True)
class Stage:
    """A stage of development of sea ice. `STAGES` lists them, from the thinnest.

    Attributes
    ----------
    name : str
        As in the WMO's nomenclature.
    codes : tuple of int
        Its codes in SIGRID-3. A stage that only a measured thickness can tell has none.
    polaris_column : int
        Its column in POLARIS's table of risk values, from 2 to 12; 0 if the stage is unknown.
    thickness_m : float
        The middle of the WMO's range. For the open-ended stages it is the mean that CryoSat-2
        measured in the Canadian Arctic in winter, 2011 to 2020 (Glissenaar et al. 2023).
    """

    name: str
    codes: tuple[int, ...]
    polaris_column: int
    thickness_m: float


STAGES = (
    Stage("new", (81, 82), 2, 0.05),
    Stage("grey", (84,), 3, 0.125),
    Stage("young", (83,), 4, 0.2),
    Stage("grey-white", (85,), 4, 0.225),
    Stage("thin first-year, first stage", (88,), 5, 0.4),
    Stage("thin first-year", (87,), 6, 0.5),
    Stage("thin first-year, second stage", (89,), 6, 0.6),
    Stage("medium first-year under 1 m", (), 7, 0.85),
    Stage("medium first-year", (91,), 8, 0.95),
    Stage("first-year", (86,), 9, 1.46),
    Stage("thick first-year", (93,), 9, 1.46),
    Stage("second-year", (96, 94), 10, 2.14),  # 94 is residual ice, which has survived a summer
    Stage("light multi-year", (), 11, 2.14),
    Stage("old", (95,), 12, 2.14),
    Stage("multi-year", (97,), 12, 2.14),
    Stage("glacier", (98,), 12, 2.14),
    Stage("unknown", (99,), 0, 0.0),
)
STAGE = {stage.name: i for i, stage in enumerate(STAGES)}
BY_CODE = {code: i for i, stage in enumerate(STAGES) for code in stage.codes}
OLD, GLACIER, UNKNOWN = slice(STAGE["second-year"], STAGE["glacier"]), -2, -1
FIRST_YEAR = slice(0, OLD.start)
# A thickness on the border between two stages takes the thicker, as in SIGRID-3.
_BELOW_M = {
    "new": 0.1,
    "grey": 0.15,
    "grey-white": 0.3,
    "thin first-year, first stage": 0.5,
    "thin first-year, second stage": 0.7,
    "medium first-year under 1 m": 1.0,
    "medium first-year": 1.2,
    "thick first-year": 2.0001,
    "light multi-year": 2.5,
    "multi-year": np.inf,
}
_SPELLINGS = {fold(stage.name): i for i, stage in enumerate(STAGES)} | {
    spelling: STAGE[name]
    for name, spellings in {
        "new": "nilas frazil grease shuga slush",
        "young": "pancake pancakes",
        "thin first-year": "thin thinfy fyithin",
        "medium first-year": "medium mediumfy fyimed fyimedium",
        "thick first-year": "thick thickfy fyithick",
        "first-year": "fy fyi",
        "second-year": "sy syi residual",
        "multi-year": "my myi heavymultiyear",
    }.items()
    for spelling in spellings.split()
}


def stage_named(words: str) -> int | None:
    """The place in STAGES of a stage in words, such as "Thick first year ice"."""
    return _SPELLINGS.get(fold(words).replace("gray", "grey").removesuffix("ice"))


def stage_of_thickness(thickness_m: Array) -> NDArray[np.int64]:
    """Ice over 2 m counts as multi-year, and ice of no thickness (NaN) as unknown."""
    places = np.array([*(STAGE[name] for name in _BELOW_M), STAGE["unknown"]])
    return places[np.searchsorted(list(_BELOW_M.values()), np.round(thickness_m, 4), "right")]


@dataclass(frozen=True, eq=False)
class Ice:
    """The ice at some places: a row for each place, and a column for each of `STAGES`.

    Make one with `Ice.of`, `Ice.measured` or `decode_eggs`, or take it from `RouteIce.on`. Indexing
    picks places.

    Attributes
    ----------
    tenths : ndarray, shape (places, stages)
        The concentration of each stage. The rest of the ten tenths is free of ice.
    thickness_m : ndarray, shape (places, stages)
        As measured, or else the stage's usual thickness.
    charted : ndarray of bool
        False where there are no data, which is not the same as no ice.
    traces : ndarray of bool
        Old or glacier ice under a tenth, which POLARIS does not count.
    assumed : ndarray of bool
        An egg code whose stages were given without their shares.
    ridges_per_km : ndarray
        NaN unless it was given.

    Examples
    --------
    >>> ice = Ice.of({"old": 3, "medium first-year": 5})
    >>> float(ice.total_tenths[0]), round(float(ice.mean_thickness_m[0]), 2)
    (8.0, 1.4)
    """

    tenths: Array
    thickness_m: Array
    charted: Mask
    traces: Mask
    assumed: Mask
    ridges_per_km: Array

    @classmethod
    def blank(cls, count: int, charted: bool = True) -> Self:
        """A number of places with no ice, or with no data if they are not `charted`."""
        usual = np.tile([stage.thickness_m for stage in STAGES], (count, 1))
        return cls(
            tenths=np.zeros_like(usual),
            thickness_m=usual,
            charted=np.full(count, charted),
            traces=np.zeros(count, bool),
            assumed=np.zeros(count, bool),
            ridges_per_km=np.full(count, np.nan),
        )

    @classmethod
    def of(cls, tenths: dict[str, float]) -> Self:
        """One place, from its tenths by the stage's name. The rest is free of ice."""
        ice = cls.blank(1)
        for name, share in tenths.items():
            if (stage := stage_named(name)) is None:
                raise InputError(unknown_name("stage", name, STAGE))
            ice.tenths[0, stage] += share
        if not ((ice.tenths >= 0).all() and ice.tenths.sum() <= 10 + 1e-9):
            raise InputError("the tenths must be zero or more, and add up to 10 at most")
        return ice

    @classmethod
    def measured(cls, tenths: Array, thickness_m: Array) -> Self:
        """From total concentrations in tenths, NaN if uncharted, and thicknesses in m.

        Ice with no thickness has an unknown stage, but under a tenth of it counts as none.
        """
        ice = cls.blank(len(tenths))
        ice.charted[:] = ~np.isnan(tenths)
        # A thickness of zero or less under ice that is there is a failed retrieval.
        thickness_m = np.where(thickness_m > 0, thickness_m, np.nan)
        tenths = np.where((tenths < 1) & np.isnan(thickness_m), 0, tenths)
        ice.add(np.nan_to_num(tenths), stage_of_thickness(thickness_m), thickness_m)
        return ice

    def add(self, tenths: Array, stage: NDArray[np.int64], thickness_m: Array) -> None:
        """While it is being built: one more part at each place."""
        at = np.arange(len(tenths)), stage
        own = np.where(np.isnan(thickness_m), self.thickness_m[at], thickness_m)
        both = np.where(tenths > 0, np.maximum(own, self.thickness_m[at]), self.thickness_m[at])
        self.thickness_m[at] = np.where(self.tenths[at] > 0, both, own)
        self.tenths[at] += tenths

    @classmethod
    def joined(cls, parts: Sequence["Ice"]) -> Self:
        """The places of several, one after the other."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __getitem__(self, rows: slice | Mask | NDArray[np.integer] | list[int]) -> Self:
        return type(self)(*(getattr(self, f.name)[rows] for f in fields(self)))

    def __len__(self) -> int:
        return len(self.charted)

    @property
    def total_tenths(self) -> Array:
        """The concentration of all the ice at each place."""
        return self.tenths.sum(axis=1)

    @property
    def known(self) -> Mask:
        """Where there is a chart, and it gives the stage of all the ice."""
        return self.charted & (self.tenths[:, UNKNOWN] == 0)

    @property
    def mean_thickness_m(self) -> Array:
        """Over the ice of known stage; 0 where there is none."""
        tenths = self.tenths[:, :UNKNOWN]
        volume = (tenths * self.thickness_m[:, :UNKNOWN]).sum(axis=1)
        return volume / np.maximum(tenths.sum(axis=1), 1e-12)
