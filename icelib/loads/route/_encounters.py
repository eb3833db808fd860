"""From charted ice to what a bow meets in each kilometre of it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array
from icelib.loads._ice_table import USUAL_SPEED_KNOTS, IceTable
from icelib.navigation import OLD, STAGES, UNKNOWN, Ice

_RIDGED_FROM_M = 0.1


@dataclass(frozen=True, eq=False)
class Encounters:
    """What a ship meets in one km of each place, as `encounters` gives it.

    Attributes
    ----------
    thickness_m, ice_km, ridges, ridges_struck, rams : numpy.ndarray
        A row for each place and a column for each known stage: the thickness in m, the km of ice,
        the ridges met and struck, and the old floes struck.
    floes : numpy.ndarray
        The old floes met at each place, struck or not.
    concentration : numpy.ndarray
        The total concentration of each place, from 0 to 1.
    """

    thickness_m: Array
    ice_km: Array
    ridges: Array
    ridges_struck: Array
    rams: Array
    floes: Array
    concentration: Array


def encounters(
    ice: Ice,
    *,
    ridges_per_km: float = 2.0,
    ridges_avoided: float = 0.5,
    floes_per_km: float = 1.0,
    floes_avoided: float = 0.8,
) -> Encounters:
    """The ice, the ridges and the old floes that a ship meets in one km of each place.

    Parameters
    ----------
    ice : icelib.navigation.Ice
        The ice at some places. Ice of unknown stage is left out.
    ridges_per_km, ridges_avoided : float, optional
        The ridges in a km of ice over 0.1 m, where the data give none, and the share of them that
        she steers round. The defaults are those of Chai et al.
    floes_per_km : float, optional
        The floes in a km of length times concentration of old ice. Assumed.
    floes_avoided : float, optional
        The share a of them that she avoids where they are few. Among old ice of concentration c
        she strikes the share 1 - a (1 - c). Assumed.

    Returns
    -------
    Encounters

    Examples
    --------
    >>> round(float(encounters(Ice.of({"old": 5})).rams.sum()), 2)
    0.3
    """
    cover, thickness_m = ice.tenths[:, :UNKNOWN] / 10, ice.thickness_m[:, :UNKNOWN]
    # A table counts its ridges along the track, whatever the ice between them.
    given = ice.ridges_per_km[:, None] * cover / np.maximum(cover.sum(axis=1)[:, None], 1e-12)
    usual = ridges_per_km * cover * (thickness_m > _RIDGED_FROM_M)
    ridges = np.where(np.isnan(given), usual, given)
    old = cover * (np.arange(cover.shape[1]) >= OLD.start)
    struck = 1 - floes_avoided * np.maximum(1 - old.sum(axis=1, keepdims=True), 0)
    return Encounters(
        thickness_m=thickness_m,
        ice_km=cover,
        ridges=ridges,
        ridges_struck=ridges * (1 - ridges_avoided),
        rams=floes_per_km * old * struck,
        floes=floes_per_km * old.sum(axis=1),
        concentration=np.minimum(ice.total_tenths / 10, 1),
    )


def ice_per_km(
    met: Encounters,
    speed_knots: ArrayLike,
    ice_type: str,
    *,
    escorted: bool = False,
    floe_speed_knots: ArrayLike = USUAL_SPEED_KNOTS,
) -> IceTable:
    """One km of each place, as the table of ice that the damage assessment takes.

    Parameters
    ----------
    met : Encounters
        From `encounters`.
    speed_knots, floe_speed_knots : array_like
        The speeds at which she meets first-year ice and old floes, for all places or for each.
    ice_type : str
        The strength of the first-year ice, as in `IceTable`.
    escorted : bool, optional
        Whether she sails in assisted traffic.

    Returns
    -------
    IceTable
        A row for each place and stage that has ice, in the order of ``np.nonzero(met.ice_km)``.
        Each is named after its stage.
    """
    place, stage = np.nonzero(met.ice_km)
    old = stage >= OLD.start
    among_floes, in_level_ice = (
        np.broadcast_to(knots, met.floes.shape)[place] for knots in (floe_speed_knots, speed_knots)
    )
    return IceTable(
        thickness_m=met.thickness_m[place, stage],
        distance_km=np.where(old, 0.0, met.ice_km[place, stage]),
        concentration=met.concentration[place],
        speed_knots=np.where(old, among_floes, in_level_ice),
        escorted=escorted,
        old_floes=met.rams[place, stage],
        ice_type=ice_type,
        name=np.array([kind.name for kind in STAGES])[stage],
    )
