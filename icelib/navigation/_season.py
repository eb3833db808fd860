"""The season: on which dates, and in what share of the years, each class may leave."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from icelib._numbers import require
from icelib.navigation._passage import Voyage
from icelib.navigation._polaris import ICE_CLASSES
from icelib.navigation._sources import as_time, day_number

# A chart stands for a departure that is at most this far from it: half a month.
_NEAR_DAYS = 16
_SHARE_COLUMNS = ["day_of_year", "date", "ice_class", "years", "permitted_years", "share"]


def season_shares(
    voyage: Voyage,
    escorted: bool = False,
    *,
    step_days: int = 7,
    ice_classes: Sequence[str] = ICE_CLASSES,
) -> pd.DataFrame:
    """The share of the years in which each class may leave on each date.

    Parameters
    ----------
    voyage : Voyage
        A ship on a route with dated charts, best of several years.
    escorted : bool, optional
        Whether an icebreaker leads her.
    step_days : int, optional
        The time between the dates that are tried.
    ice_classes : sequence of str, optional
        By default all.

    Returns
    -------
    pandas.DataFrame
        A row for each date and class, with `day_of_year`, `date` (as "20 Jul"), `ice_class`,
        `years`, `permitted_years` and `share`. It is empty if the ice has no dates.

    Notes
    -----
    A year counts on a date if it has a chart within 16 days. She may leave if `Voyage.judge` finds
    normal operation all the way, so a year with unknown water counts against her.
    """
    require({"step_days": step_days}, step_days=(1, 92))
    along, rows = voyage.along, []
    if not along.dates.size:
        return pd.DataFrame(columns=_SHARE_COLUMNS)
    first, last = pd.DatetimeIndex(along.dates[[0, -1]]).year
    # A year without 29 February, so that every date exists in every year.
    for date in pd.date_range("2001-01-01", "2001-12-31", freq=f"{step_days}D"):
        years = range(first - 1, last + 2)
        days = [as_time(date.replace(year=year).to_datetime64()) for year in years]
        days = [day for day in days if along.days_off(day_number(day)).min() <= _NEAR_DAYS]
        for name in ice_classes if days else ():
            normal = sum(voyage.judge(name, d, escorted)["operation"] == "normal" for d in days)
            words = f"{date.day} {date.month_name()[:3]}"
            rows.append((date.day_of_year, words, name, len(days), normal, normal / len(days)))
    return pd.DataFrame(rows, columns=_SHARE_COLUMNS)


def season_windows(shares: pd.DataFrame, least_share: float = 0.5) -> pd.DataFrame:
    """Each class's longest run of dates on which she may leave in most years.

    Parameters
    ----------
    shares : pandas.DataFrame
        From `season_shares`.
    least_share : float, optional
        The share of the years that each date of the window must exceed, or 1 for all of them.

    Returns
    -------
    pandas.DataFrame
        A row for each class, with `ice_class`, `first_departure`, `last_departure`, `length_days`,
        `least_share` and `least_years`. The dates are None for a class that has no window. A window
        may run over New Year, and ends where the charts do: `charts_end` then is true.
    """
    require({"least_share": least_share}, least_share=(0, 1))
    tried = np.unique(shares["day_of_year"])
    step_days = int(np.diff(tried).min()) if len(tried) > 1 else 1
    return pd.DataFrame(
        {"ice_class": name} | _window(own, least_share, step_days)
        for name, own in shares.groupby("ice_class", sort=False)
    )


def _window(own: pd.DataFrame, least_share: float, step_days: int) -> dict[str, object]:
    day, count = own["day_of_year"].to_numpy(), len(own)
    good = ((own["share"] > least_share) | (own["share"] == 1)).to_numpy()
    follows = (day - np.roll(day, 1) - 1) % 365 < step_days
    goes_on = good & np.roll(good, 1) & follows
    best: list[int] = list(range(count)) if goes_on.all() else []
    for start in np.flatnonzero(good & ~goes_on).tolist():
        run = [start]
        while goes_on[(run[-1] + 1) % count]:
            run.append((run[-1] + 1) % count)
        best = max(best, run, key=len)
    if not best:
        return {
            "first_departure": None,
            "last_departure": None,
            "length_days": 0,
            "charts_end": False,
        }
    window = own.iloc[best]
    return {
        "first_departure": window["date"].iloc[0],
        "last_departure": window["date"].iloc[-1],
        "length_days": int((day[best[-1]] - day[best[0]]) % 365 + 1),
        "charts_end": not (follows[best[0]] and follows[(best[-1] + 1) % count]),
        "least_share": window["share"].min(),
        "least_years": window["years"].min(),
    }
