"""The hits on one bow frame: mechanics set their scale, and measurement their distribution."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from icelib._numbers import Array, Values, check_sizes, plain
from icelib.errors import InputError, unknown_name
from icelib.loads._contact import BowContact, Contact
from icelib.loads._ice_table import USUAL_SPEED_KNOTS, IceTable
from icelib.loads.level_ice import ICE_TYPES

# The share of rams that load one place on the bow (Brown 1993, Table 3.7).
HIT_RATIO = 0.4
# Old floes get these strengths. They return about the pressures that Brown's ships measured in old
# ice, and stronger ice would overshoot them by half.
OLD_ICE = ICE_TYPES["arctic_first_year"]
# Assumed for both measured ships: the ice that is passed in an hour of operation.
ICE_KM_PER_HOUR = 8.0
THINNEST_M = 0.05
# MT Kemira's bow, assumed: Kujala (2008) gives neither her lines nor her size.
KEMIRA_BOW = BowContact(24.0, 35.0, 8000.0, 3400.0)
# Fitted: the thickest ice with which each sea area returns the largest load of Kemira's life.
SEA_AREA_ICE_M = {"Bay of Bothnia": 0.59, "Gulf of Finland": 0.45}
_REFERENCE_SPACING_MM = 400.0
_THICKNESSES = 24


@dataclass(frozen=True)
class LoadConstants:
    """The three fitted constants of the ship load model.

    Parameters
    ----------
    scale
        k: the mean load of a hit, over the line load of one glancing contact.
    hits_per_km, escorted_hits_per_km
        ν: hits on one bow frame for each km of broken ice, unescorted and in assisted traffic.
    """

    scale: float = 0.48
    hits_per_km: float = 2.3
    escorted_hits_per_km: float = 0.2

    def mean_hit_kn_m(self, contact: Contact, frame_spacing_mm: float) -> Array:
        """α = k Q √(400 mm/s): the mean line load of a hit, over a length of one spacing s."""
        narrowness = (_REFERENCE_SPACING_MM / frame_spacing_mm) ** 0.5
        return np.asarray(self.scale * narrowness * contact.line_load_kn_m)


CALIBRATED = LoadConstants()


@dataclass(frozen=True, eq=False)
class Hits:
    """The hits of a life on one frame, with an entry for each row of its table of ice.

    Attributes
    ----------
    count
        The expected number n of hits.
    scale_kn_m
        Their mean α. One hit exceeds the line load q with the probability exp(-q/α).
    height_m
        The height of the contact.
    """

    count: Array
    scale_kn_m: Array
    height_m: Array

    def scaled(self, factor: ArrayLike) -> Self:
        """Every load times a factor, or each row's times its own."""
        return replace(self, scale_kn_m=self.scale_kn_m * np.asarray(factor))

    def above(self, line_load_kn_m: ArrayLike) -> Values:
        """The expected number of hits above a line load: N = Σ n exp(-q/α)."""
        loads = np.asarray(line_load_kn_m, float)[..., None]
        return plain(np.exp(-loads / self.scale_kn_m) @ self.count)

    def largest_kn_m(self, probability: float = 0.5) -> float:
        """The load that the life exceeds with this probability; 0 if a hit is less likely."""
        wanted, total = -np.log1p(-probability), self.count.sum()
        if total <= wanted:
            return 0.0

        def excess(load: float) -> float:
            return math.log(max(self.above(load), 1e-300) / wanted)

        most = 1.01 * self.scale_kn_m.max() * np.log(total / wanted)
        return float(optimize.brentq(excess, 0, most, rtol=1e-9))


def bow_hits(
    ice: IceTable,
    bow: BowContact,
    frame_spacing_mm: float,
    constants: LoadConstants = CALIBRATED,
) -> Hits:
    """The hits that one bow frame takes in a table of ice.

    Parameters
    ----------
    ice
        The ice of her life.
    bow
        Her bow's angles and her displacement.
    frame_spacing_mm
        The length s over which the line load is a mean.
    constants
        By default, those fitted to the block maxima of MT Kemira and S.A. Agulhas II.

    Returns
    -------
    Hits

    Notes
    -----
    A hit's line load is exponential, with the mean ``α = k Q √(400 mm/s)``, where Q is that of
    `BowContact.strike`. There are ν hits for each km of broken first-year ice, and 0.4 for each
    old floe that is struck (Brown 1993). The records hold first-year ice up to 1.1 m, on ships of
    8,000 and 13,600 t. Thicker ice and old ice are extrapolated.

    Examples
    --------
    >>> hits = bow_hits(IceTable(0.6, distance_km=1000), BowContact(24, 35, 8000), 400)
    >>> round(float(hits.scale_kn_m[0])), round(hits.largest_kn_m())
    (236, 1911)
    """
    check_sizes(frame_spacing_mm=frame_spacing_mm)
    strengths = np.zeros((len(ice), 2))
    for name, kind in ICE_TYPES.items():
        strengths[ice.ice_type == name] = kind.flexural_strength_mpa, kind.crushing_strength_mpa
    strengths[ice.old] = OLD_ICE.flexural_strength_mpa, OLD_ICE.crushing_strength_mpa
    contact = bow.strike(ice.thickness_m, ice.speed_knots, strengths[:, 0], strengths[:, 1])
    per_km = np.where(ice.escorted, constants.escorted_hits_per_km, constants.hits_per_km)
    return Hits(
        count=per_km * ice.broken_km + HIT_RATIO * ice.old_floes,
        scale_kn_m=constants.mean_hit_kn_m(contact, frame_spacing_mm),
        height_m=contact.height_m,
    )


def even_thicknesses_m(thickest_m: float, thinnest_m: float = THINNEST_M) -> Array:
    """Thicknesses that stand for equal shares of a uniform distribution.

    Parameters
    ----------
    thickest_m, thinnest_m
        The ends of the distribution.

    Returns
    -------
    numpy.ndarray
        The middles of 24 equal parts, for the rows of an `IceTable`.
    """
    return thinnest_m + (thickest_m - thinnest_m) * (np.arange(_THICKNESSES) + 0.5) / _THICKNESSES


def sea_area_ice(
    sea_area: str,
    days_in_ice: float,
    *,
    escorted: bool = True,
    speed_knots: float = USUAL_SPEED_KNOTS,
) -> IceTable:
    """The ice of a life in a Baltic sea area.

    Parameters
    ----------
    sea_area
        "Bay of Bothnia" or "Gulf of Finland".
    days_in_ice
        Days in ice over the whole life. Each is assumed to hold 192 km of ice.
    escorted
        Whether she sails in assisted traffic, as MT Kemira did.
    speed_knots
        The speed at which she meets the ice.

    Returns
    -------
    IceTable
        Thicknesses spread evenly from 0.05 m up to 0.59 or 0.45 m. These two are fitted, so that
        the model returns the largest load of Kemira's life (Kujala 2008) in each area.

    Examples
    --------
    >>> round(float(sea_area_ice("Gulf of Finland", 200).distance_km.sum()))
    38400
    """
    if sea_area not in SEA_AREA_ICE_M:
        raise InputError(unknown_name("sea area", sea_area, SEA_AREA_ICE_M))
    check_sizes(days_in_ice=days_in_ice)
    return IceTable(
        thickness_m=even_thicknesses_m(SEA_AREA_ICE_M[sea_area]),
        distance_km=24 * ICE_KM_PER_HOUR * days_in_ice / _THICKNESSES,
        speed_knots=speed_knots,
        escorted=escorted,
    )


def old_ice(floes: float, thickness_m: float = 2.14, speed_knots: float = 5.0) -> IceTable:
    """A life's impacts with old floes.

    Parameters
    ----------
    floes
        The number that she strikes in her whole life.
    thickness_m, speed_knots
        Of each floe and each impact. The default thickness is the mean of old ice in the Canadian
        Arctic in winter (Glissenaar et al. 2023), and the default speed is assumed.

    Returns
    -------
    IceTable
        One row, which can be added to another table with ``+``.
    """
    return IceTable(thickness_m, old_floes=floes, speed_knots=speed_knots)
