"""Rules of entry: Canada's Zone/Date system, and the class that Baltic ice calls for."""

from functools import cache

import numpy as np
import pandas as pd

from icelib._numbers import Array, Mask, size
from icelib.errors import InputError, unknown_name
from icelib.navigation._ice import STAGES, UNKNOWN, Ice
from icelib.navigation._plan import PassagePlan
from icelib.navigation._polaris import ICE_CLASSES, OPERATIONS
from icelib.navigation._zones import canadian_zone, rule_table

# SOR/2017-286, Schedule 2, which lists every Polar Class under Type A.
_TYPES = {"IA": "B", "IB": "C", "IC": "D", "none": "E"}
# Section 8(2)(c).
_ELEVATED_RISK_ALLOWED = ("PC3", "PC4", "PC5", "PC6", "PC7")
ENTRY_BASES = (
    "Zone/Date",
    "POLARIS",
    "POLARIS, with measures for elevated risk",
    "not known",
    "not permitted",
)
# The thickest level ice for each class. Under 0.1 m there is no restriction.
_BALTIC_UP_TO_M = {"II": 0.15, "IC": 0.3, "IB": 0.5, "IA": 1.0, "IA Super": np.inf}
_UNRESTRICTED_BELOW_M = 0.1
# The two stages whose range of thickness spans two classes.
_STAGE_TOP_M = {"thin first-year": 0.7, "medium first-year": 1.2}


def vessel_type(ice_class: str) -> str:
    """Canada's type of vessel, A to E, for one of `ICE_CLASSES`."""
    if ice_class not in ICE_CLASSES:
        raise InputError(unknown_name("ice class", ice_class, ICE_CLASSES))
    return _TYPES.get(ice_class, "A")


@cache
def _periods() -> dict[tuple[str, int], tuple[str, str]]:
    rows = rule_table("canada_zone_dates").itertuples()
    return {(row.type, int(row.zone)): (row.first_day, row.last_day) for row in rows}


def zone_dates(ice_class: str, zone: int) -> tuple[str, str] | None:
    """The period in which a ship may navigate in a Canadian zone by the Zone/Date system.

    Parameters
    ----------
    ice_class : str
        One of `ICE_CLASSES`. The Polar Classes and IA Super are Type A, IA to IC are Types B to
        D, and a ship without a class is Type E.
    zone : int
        The shipping safety control zone, 1 to 16.

    Returns
    -------
    tuple of str, or None
        The first and last day as month-day, both included. None if the zone is closed to her.

    References
    ----------
    Arctic Shipping Safety and Pollution Prevention Regulations, SOR/2017-286, Schedules 1 and 2.

    Examples
    --------
    >>> zone_dates("IA", 13), zone_dates("PC5", 2)
    (('07-15', '10-15'), None)
    """
    if zone not in range(1, 17):
        raise InputError(f"zone = {zone} is refused: give a whole number from 1 to 16")
    return _periods().get((vessel_type(ice_class), zone))


def zone_entries(plan: PassagePlan) -> pd.DataFrame:
    """The Canadian zones that a passage crosses, and on what basis she may navigate in each.

    Outside her Zone/Date period she may go where POLARIS gives normal operation. A ship of PC3 to
    PC7 may also go at elevated risk, with the measures of her Polar Water Operational Manual.
    AIRSS, which is open to some ships built before 2017, is not assessed. Days are in UTC.

    Parameters
    ----------
    plan : PassagePlan
        The passage, with her class and her dates.

    Returns
    -------
    pandas.DataFrame
        A row for each zone, in the order of entry: the distance in km, the first and last day on
        which she is there, her Zone/Date period, the minimum RIO, and one of `ENTRY_BASES`. It is
        empty if she enters no zone.

    References
    ----------
    Arctic Shipping Safety and Pollution Prevention Regulations, SOR/2017-286, section 8.
    """
    passage, legs, rows = plan.sailed, plan.sailed.along.legs, []
    zones = canadian_zone(legs.longitude_deg, legs.latitude_deg)
    for zone in pd.unique(zones[zones > 0]).tolist():
        inside, period = zones == zone, zone_dates(plan.ice_class, zone)
        days, day_of_leg = np.unique(np.floor(passage.day[inside]), return_inverse=True)
        dates = days.astype("datetime64[D]").astype(str).tolist()
        in_period = [plan.dated and _within(date, period) for date in dates]
        levels_outside = plan.levels[inside][~np.array(in_period)[day_of_leg]]
        rows.append(
            (
                zone,
                passage.km(inside),
                dates[0] if plan.dated else None,
                dates[-1] if plan.dated else None,
                " to ".join(map(_day_words, period)) if period else "no entry",
                np.fmin.reduce(plan.rio[inside]),
                _basis(plan, {OPERATIONS[level] for level in np.unique(levels_outside)}, period),
            )
        )
    columns = "zone distance_km enters leaves zone_date_period minimum_rio basis"
    return pd.DataFrame(rows, columns=columns.split())


def _within(date: str, period: tuple[str, str] | None) -> bool:
    # No period of Types A to E runs over the new year.
    return period is not None and period[0] <= date[5:] <= period[1]


def _day_words(month_day: str) -> str:
    day = pd.Timestamp(f"2000-{month_day}")
    return f"{day.day} {day.month_name()}"


def _basis(plan: PassagePlan, operations: set[str], period: tuple[str, str] | None) -> str:
    """From the levels of operation that she meets outside her period."""
    if not operations:
        return "Zone/Date"
    elevated = "elevated risk" in operations
    if "special consideration" in operations or (
        elevated and plan.ice_class not in _ELEVATED_RISK_ALLOWED
    ):
        # Without a date she may yet be within her period.
        return "not known" if period and not plan.dated else "not permitted"
    if "not known" in operations:
        return "not known"
    return "POLARIS, with measures for elevated risk" if elevated else "POLARIS"


def in_baltic(longitude_deg: Array, latitude_deg: Array) -> Mask:
    """Which points at sea lie in the Baltic Sea or the Kattegat."""
    lon, lat = longitude_deg, latitude_deg
    return (lon > 9.5) & (lon < 31) & (lat > 53) & (lat < 66) & ((lat < 60) | (lon > 16))


def greatest_thickness_m(ice: Ice) -> float:
    """The thickest ice that covers a tenth or more anywhere, for `baltic_class`.

    A stage whose range spans two classes counts at the top of that range, unless the data give
    its thickness.
    """
    usual_m = np.array([stage.thickness_m for stage in STAGES])
    top_m = np.array([_STAGE_TOP_M.get(stage.name, stage.thickness_m) for stage in STAGES])
    thickness_m = np.where(ice.thickness_m == usual_m, top_m, ice.thickness_m)
    return float((thickness_m * (ice.tenths >= 1))[:, :UNKNOWN].max(initial=0))


def baltic_class(thickness_m: float) -> str:
    """The Finnish-Swedish ice class that a thickness of level ice calls for.

    This is the authorities' guide for assisted traffic. The restrictions in force are announced
    for each port, and also depend on the deadweight.

    Parameters
    ----------
    thickness_m : float
        Thickness of the level ice, in m.

    Returns
    -------
    str
        "none" under 0.1 m, "II" up to 0.15 m, "IC" up to 0.3 m, "IB" up to 0.5 m, "IA" up to
        1 m, and "IA Super" above that.

    References
    ----------
    Swedish Maritime Administration, ice classes by level-ice thickness.

    Examples
    --------
    >>> baltic_class(0.3), baltic_class(0.6)
    ('IC', 'IA')
    """
    thickness_m = round(float(size("thickness_m", thickness_m, zero_allowed=True)), 4)
    if thickness_m < _UNRESTRICTED_BELOW_M:
        return "none"
    return next(name for name, top_m in _BALTIC_UP_TO_M.items() if thickness_m <= top_m)
