"""The load of a life on one hull area: from the ice that she meets, or from a measured fit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Protocol, Self

import numpy as np

from icelib._numbers import Array, Values, check_sizes
from icelib.errors import InputError, collect_warnings, unknown_name, warn
from icelib.loads import KEMIRA_BOW, LEAST_FRAME_ANGLE_DEG, BowContact, Hits, IceTable, bow_hits
from icelib.loads.local_pressure import PressureArea
from icelib.shell._carry import carry_load
from icelib.shell._load import LifetimeLoad
from icelib.shell._panel import StiffenedPanel

# A member's capacity in kN/m, from the load's height in m.
Capacity = Callable[[Array], Values]

# The height of the measured loads (Kujala 2008). No contact is taken to be lower.
LEAST_HEIGHT_M = 0.075
# Assumed: each area's load over the bow's, in first-year ice and against old floes. In the belt,
# the first follows the Finnish-Swedish design pressure on MT Kemira. The others are near the area
# factors of the middle Polar Classes. The ice does not know her class, so neither does the table.
AREA_SHARES = {
    "bow": (1.0, 1.0),
    "bow intermediate": (1.0, 0.8),
    "bow intermediate lower": (0.55, 0.55),
    "bow intermediate bottom": (0.35, 0.35),
    "midbody": (0.66, 0.5),
    "midbody lower": (0.3, 0.3),
    "midbody bottom": (0.2, 0.2),
    "stern": (0.5, 0.5),
    "stern lower": (0.25, 0.25),
    "stern bottom": (0.15, 0.15),
}
# The four records' largest loads over the model's lie between these.
_RECORDS = (0.81, 1.22)
# A gauged frame carries about 0.75 of the load over it, and its neighbours the rest.
_GAUGES = 1.33
_GAUGES_WORDS = "The gauges read only the frame's share of the load"
_THICKEST_MEASURED_M = 1.1
# Both measured bows are taken to slope by 35° or more, so they do not test the frame angle.
_STEEP_DEG = 30.0
# The model's line load grows as h^1.22. Plain h^0.7 fits the two measured ships as well.
_LESSER_GROWTH = 0.7 - 1.22


class ShellLoad(Protocol):
    """What `assess` needs of the load of a life. `modelled_load` and `measured_load` give one.

    Attributes
    ----------
    text
        The exposure in words.
    names
        The kind of ice of each of its rows.
    usual_cov
        The assumed COV of the true load over this one.
    doubts
        The load as it would be under each thing that is not known, by a sentence that names it.
    with_browns_curve
        The load with old floes at Brown's design pressures; None without old ice.
    """

    @property
    def text(self) -> str: ...
    @property
    def names(self) -> Array: ...
    @property
    def usual_cov(self) -> float: ...
    @property
    def doubts(self) -> Mapping[str, "ShellLoad"]: ...
    @property
    def with_browns_curve(self) -> "ShellLoad | None": ...

    def scaled(self, factor: float) -> Self:
        """Every load times a factor."""

    def largest_kn_m(self, frame_spacing_mm: float, probability: float = 0.5) -> float:
        """The line load that the life exceeds with this probability."""

    def exceedances(self, panel: StiffenedPanel, capacity: Capacity, factors: Array) -> Array:
        """The expected hits above a capacity: a row for each load factor, a column for each ice."""


@dataclass(frozen=True, eq=False)
class ModelledLoad:
    """The calibrated load model's hits on one hull area: the `ShellLoad` of `modelled_load`.

    Attributes
    ----------
    ice, bow, text
        As given to `modelled_load`.
    factor
        On the bow's load, for each row of ice.
    by_brown
        Whether old floes press as in Brown's design curve.
    """

    ice: IceTable
    bow: BowContact
    text: str
    factor: Values = 1.0
    by_brown: bool = False
    _hits: dict[float, Hits] = field(default_factory=dict, repr=False)
    usual_cov: ClassVar[float] = 0.3

    @property
    def names(self) -> Array:
        """The kind of ice of each row."""
        return np.asarray(self.ice.name)

    def scaled(self, factor: Values) -> Self:
        """Every load times a factor, or each row's times its own."""
        return replace(self, factor=self.factor * factor)

    def hits(self, frame_spacing_mm: float) -> Hits:
        """The number, mean line load and height of the hits on one frame."""
        if frame_spacing_mm not in self._hits:
            self._hits[frame_spacing_mm] = bow_hits(self.ice, self.bow, frame_spacing_mm)
        return self._hits[frame_spacing_mm].scaled(self.factor)

    def largest_kn_m(self, frame_spacing_mm: float, probability: float = 0.5) -> float:
        """The line load that the life exceeds with this probability."""
        return self.hits(frame_spacing_mm).largest_kn_m(probability)

    def exceedances(self, panel: StiffenedPanel, capacity: Capacity, factors: Array) -> Array:
        """The expected hits above a capacity: a row for each load factor, a column for each ice."""
        hits = self.hits(panel.frame_spacing_mm)
        if not len(self.ice):
            return np.zeros((len(factors), 0))
        margins = capacity(np.maximum(hits.height_m, LEAST_HEIGHT_M)) / hits.scale_kn_m
        if self.by_brown:
            margins = np.where(self.ice.old, _brown_margin(panel, capacity) / self.factor, margins)
        return np.asarray(hits.count * np.exp(-margins / factors[:, None]))

    @cached_property
    def doubts(self) -> dict[str, Self]:
        """The load as it would be under each thing that the measurements cannot settle."""
        ice, bow = self.ice, self.bow
        found = {
            "The load is as low as in the most overpredicted record": self.scaled(_RECORDS[0]),
            "The load is as high as in the most underpredicted record": self.scaled(_RECORDS[1]),
            _GAUGES_WORDS: self.scaled(_GAUGES),
        }
        if bow.power_kw is not None and not ice.old.all():
            size = carry_load(bow.displacement_t, bow.power_kw)
            if size.unlike:
                words = "Size and power act on the load as in the Finnish-Swedish rules"
                found[words] = self.scaled(np.where(ice.old, 1.0, size.factor))
        if bow.normal_frame_angle_deg < _STEEP_DEG:
            sloped = replace(bow, normal_frame_angle_deg=KEMIRA_BOW.normal_frame_angle_deg)
            words = "A steep bow takes no more load than the measured bows"
            found[words] = replace(self, bow=sloped, _hits={})
        if (ice.thickness_m > _THICKEST_MEASURED_M).any():
            beyond = np.maximum(ice.thickness_m / _THICKEST_MEASURED_M, 1)
            words = f"The load grows more slowly beyond the measured {_THICKEST_MEASURED_M:g} m"
            found[words] = self.scaled(beyond**_LESSER_GROWTH)
        return found

    @property
    def with_browns_curve(self) -> Self | None:
        """Old floes at Brown's design pressures, on the worst patch; None without old ice."""
        return replace(self, by_brown=True) if self.ice.old.any() else None


def _brown_margin(panel: StiffenedPanel, capacity: Capacity) -> float:
    """The least capacity over α, among patches that are one spacing wide (Brown 1993, Eq. 3.19)."""
    spacing_m, curve = panel.frame_spacing_mm / 1000, PressureArea()
    # The largest patch that still has the capped pressure is often the worst.
    capped_m2 = ((curve.cap_mpa or np.inf) / curve.coefficient_mpa) ** (1 / curve.exponent)
    heights_m = np.append(np.geomspace(LEAST_HEIGHT_M, panel.span_m, 20), capped_m2 / spacing_m)
    heights_m = np.minimum(heights_m, panel.span_m)
    with collect_warnings():
        slope_mpa = curve.alpha_mpa(heights_m * spacing_m)
        return float(np.min(capacity(heights_m) / (1000 * slope_mpa * heights_m)))


def modelled_load(
    ice: IceTable, bow: BowContact, area: str = "bow", text: str = "this ice"
) -> ModelledLoad:
    """The load of a life in a table of ice, by the calibrated ship load model.

    Parameters
    ----------
    ice
        The ice of her whole life, such as `icelib.loads.sea_area_ice` gives.
    bow
        Her bow, such as `Ship.bow_contact` gives.
    area
        The hull area. Only bows were measured, so another area takes an assumed share of the
        bow's load: 0.66 for the midbody and 0.5 for the stern in first-year ice, for example.
    text
        The exposure in words, for a sentence.

    Returns
    -------
    ModelledLoad
        For `assess`. One load serves any number of panels, of any frame spacing.

    Warns
    -----
    IcelibWarning
        Of an area other than the bow, a steep bow, and ice beyond the measured range.
    """
    if area not in AREA_SHARES:
        raise InputError(unknown_name("hull area", area, AREA_SHARES))
    first_year, old = AREA_SHARES[area]
    shares = np.where(ice.old, old, first_year)
    if area != "bow" and len(ice):
        amount = " to ".join(f"{share:g}" for share in np.unique(shares))
        warn(
            f"Loads were measured on bows only. The {area} area is assumed to take {amount} times "
            "the bow's load, and compressive ice is left out.",
            code="area-load-assumed",
        )
    if bow.normal_frame_angle_deg < LEAST_FRAME_ANGLE_DEG and len(ice):
        warn(
            f"The bow's side is {bow.normal_frame_angle_deg:.0f}° from the vertical, and the load "
            f"model takes it as {LEAST_FRAME_ANGLE_DEG:g}°. On a bulb or a wall the ice may crush "
            "instead of bending, and the load may be higher.",
            code="steep-bow",
        )
    thick = (ice.thickness_m > _THICKEST_MEASURED_M) & (ice.broken_km + ice.old_floes > 0)
    if thick.any() or ice.old.any():
        met = "old ice" if ice.old.any() else f"ice of {ice.thickness_m[thick].max():.2f} m"
        warn(
            f"The load model is calibrated on first-year ice up to {_THICKEST_MEASURED_M:g} m. "
            f"In {met} its loads are extrapolated.",
            code="load-extrapolated",
        )
    return ModelledLoad(ice, bow, text, shares)


@dataclass(frozen=True, eq=False)
class MeasuredLoad:
    """A measured distribution of the life's largest line load: the `ShellLoad` of `measured_load`.

    Attributes
    ----------
    text, factor
        The exposure in words, and a factor on every load.
    levels_kn_m, log_counts
        Line loads, and the logarithm of the life's expected number of peaks above each.
    limits
        The ends of the median's 90% interval for the fit's sampling error, over the median.
    measured_spacing_mm, height_m
        As given to `measured_load`.
    """

    text: str
    levels_kn_m: Array
    log_counts: Array
    measured_spacing_mm: float | None = None
    limits: tuple[float, ...] = ()
    height_m: float = LEAST_HEIGHT_M
    factor: float = 1.0
    usual_cov: ClassVar[float] = 0.15
    with_browns_curve: ClassVar[None] = None

    @property
    def names(self) -> Array:
        """A measured load does not tell the kinds of ice apart."""
        return np.array(["The measured ice"])

    def scaled(self, factor: float) -> Self:
        """Every load times a factor."""
        return replace(self, factor=self.factor * factor)

    def _factor(self, frame_spacing_mm: float) -> float:
        measured_mm = self.measured_spacing_mm or frame_spacing_mm
        return float(self.factor * (measured_mm / frame_spacing_mm) ** 0.5)

    def largest_kn_m(self, frame_spacing_mm: float, probability: float = 0.5) -> float:
        """The line load that the life exceeds with this probability."""
        wanted = np.log(-np.log1p(-probability))
        level = np.interp(-wanted, -self.log_counts, self.levels_kn_m)
        return float(level) * self._factor(frame_spacing_mm)

    def exceedances(self, panel: StiffenedPanel, capacity: Capacity, factors: Array) -> Array:
        """The expected hits above a capacity: one column, with a row for each load factor."""
        borne = capacity(np.array([self.height_m])) / self._factor(panel.frame_spacing_mm)
        levels = borne / factors[:, None]
        return np.exp(np.interp(levels, self.levels_kn_m, self.log_counts, right=-np.inf))

    @cached_property
    def doubts(self) -> dict[str, Self]:
        """The load as it would be under each thing that the record cannot settle."""
        found = {
            f"The fit is at the {end} end of its 90% interval": self.scaled(limit)
            for end, limit in zip(("lower", "upper"), self.limits, strict=False)
        }
        return found | {_GAUGES_WORDS: self.scaled(_GAUGES)}


def measured_load(
    load: LifetimeLoad, measured_spacing_mm: float | None = None, height_m: float = LEAST_HEIGHT_M
) -> MeasuredLoad:
    """A user's measured load, in place of the model.

    Parameters
    ----------
    load
        The life's largest line load in kN/m, from `fit_load` or `gumbel_load`. The fit's sampling
        uncertainty is part of the result.
    measured_spacing_mm
        The spacing of the gauged frames. If it is given, the line load on frames that are s apart
        is the measured one times ``√(measured spacing/s)``.
    height_m
        The height over which the load acts. The default is Kujala's (2008), for Baltic ice.

    Returns
    -------
    MeasuredLoad
        For `assess`.
    """
    if load.unit != "kN/m":
        raise InputError(f"the load is in {load.unit}: give a line load in kN/m")
    check_sizes(height_m=height_m)
    if measured_spacing_mm is not None:
        check_sizes(measured_spacing_mm=measured_spacing_mm)
    counts = np.geomspace(20, 1e-12, 250)
    levels = np.maximum.accumulate(load.predictive.isf(-np.expm1(-counts)))
    limits: tuple[float, ...] = ()
    if load.alternatives is not None:
        limits = tuple(np.quantile(load.alternatives.medians(), [0.05, 0.95]) / load.median)
    return MeasuredLoad(load.text, levels, np.log(counts), measured_spacing_mm, limits, height_m)
