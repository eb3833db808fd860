"""How often a rare event meets a storm, and the factor on the waves that follows."""

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Values, plain, positive
from icelib.errors import InputError

# Table 9.1, from CAN/CSA-S471-92: the factor on a frequent load that accompanies a rare one.
CODE_DEPENDENT, CODE_INDEPENDENT = 0.8, 0.4
# Annual probabilities of the combined, the rare and the frequent load (section 9.3).
COMBINED_ANNUAL, RARE_ANNUAL, FREQUENT_ANNUAL = 1e-5, 1e-4, 1e-2


def coincidences_per_year(events_per_year: float, storm_days_per_year: ArrayLike) -> Values:
    """The rate of brief events that fall in a storm (Eq. 11.3, with their own duration nil).

    Parameters
    ----------
    events_per_year : float
        Mean rate of the events.
    storm_days_per_year : float or array
        Days of storm, from 0 to 365.

    Returns
    -------
    float or array
        The rate times the days over 365.
    """
    days = positive("storm_days_per_year", storm_days_per_year, or_zero=True)
    if np.any(days > 365):
        raise InputError("storm_days_per_year must be at most 365")
    rate = positive("events_per_year", events_per_year, or_zero=True)
    return plain(rate * days / 365)


def combination_factor(combined_mn: ArrayLike, rare_mn: float, frequent_mn: float) -> Values:
    """γ = (E − Er)/Ef (Eq. 12.2). Below zero, the rare load alone covers the combined one.

    Parameters
    ----------
    combined_mn : float or array
        The combined load E at 1e-5 a year, in MN.
    rare_mn, frequent_mn : float
        The rare load Er at 1e-4 a year and the frequent load Ef at 1e-2 a year, in MN.

    Returns
    -------
    float or array

    Examples
    --------
    >>> round(combination_factor(1950, 1500, 2870), 2)
    0.16
    """
    combined = positive("combined_mn", combined_mn, or_zero=True)
    rare = positive("rare_mn", rare_mn, or_zero=True)
    return plain((combined - rare) / positive("frequent_mn", frequent_mn))
