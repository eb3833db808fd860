"""POLARIS, the IMO's Polar Operational Limit Assessment Risk Indexing System (MSC.1/Circ.1519)."""

import numpy as np

from icelib._numbers import Array
from icelib.errors import InputError, unknown_name
from icelib.navigation._ice import STAGES, Ice

# Table 1.3, from two independent transcriptions. Ice-free comes first, heavy multi-year ice last.
RISK_VALUES = {
    "PC1": (3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 1, 1),
    "PC2": (3, 3, 3, 3, 2, 2, 2, 2, 2, 1, 1, 0),
    "PC3": (3, 3, 3, 3, 2, 2, 2, 2, 2, 1, 0, -1),
    "PC4": (3, 3, 3, 3, 2, 2, 2, 2, 1, 0, -1, -2),
    "PC5": (3, 3, 3, 3, 2, 2, 1, 1, 0, -1, -2, -2),
    "PC6": (3, 2, 2, 2, 2, 1, 1, 0, -1, -2, -3, -3),
    "PC7": (3, 2, 2, 2, 1, 1, 0, -1, -2, -3, -3, -3),
    "IA Super": (3, 2, 2, 2, 2, 1, 0, -1, -2, -3, -4, -4),
    "IA": (3, 2, 2, 2, 1, 0, -1, -2, -3, -4, -5, -5),
    "IB": (3, 2, 2, 1, 0, -1, -2, -3, -4, -5, -6, -6),
    "IC": (3, 2, 1, 0, -1, -2, -3, -4, -5, -6, -7, -8),
    "none": (3, 1, 0, -1, -2, -3, -4, -5, -6, -7, -8, -8),
}
ICE_CLASSES = tuple(RISK_VALUES)
ESCORT_BONUS = 10
OPERATIONS = ("normal", "elevated risk", "special consideration", "not known")
_LIMIT_KNOTS = {"PC1": 11.0, "PC2": 8.0, "PC3": 5.0, "PC4": 5.0, "PC5": 5.0}


def risk_index(ice: Ice, ice_class: str, escorted: bool = False) -> Array:
    """The Risk Index Outcome, RIO = Σ tenths × risk value, with the ice-free tenths counted.

    The ice is taken as not decayed. The risk values are from two second-hand transcriptions.

    Parameters
    ----------
    ice : Ice
        The ice at some places.
    ice_class : str
        One of `ICE_CLASSES`.
    escorted : bool, optional
        An escort adds 10, which the circular allows for planning only (1.6.4, not checked against
        its text).

    Returns
    -------
    numpy.ndarray
        The RIO at each place, from -80 to 40. It is NaN where there is no chart or a stage is
        unknown.

    References
    ----------
    IMO MSC.1/Circ.1519 (2016), Table 1.3.

    Examples
    --------
    >>> risk_index(Ice.of({"multi-year": 3, "second-year": 3, "thin first-year": 4}), "PC5")
    array([-1.])
    """
    if ice_class not in RISK_VALUES:
        raise InputError(unknown_name("ice class", ice_class, ICE_CLASSES))
    values = np.array(RISK_VALUES[ice_class])
    against_water = values[[stage.polaris_column - 1 for stage in STAGES]] - values[0]
    rio = 10 * values[0] + ice.tenths @ against_water + ESCORT_BONUS * escorted
    # Rounded, or a sum that is exactly zero could fail by its last bit.
    return np.where(ice.known, np.round(rio, 4) + 0.0, np.nan)


def operation(rio: Array, ice_class: str) -> np.ndarray:
    """The level of operation that each RIO allows.

    Zero or more is normal. Down to -10 is elevated risk, for a Polar Class only. Any other
    negative RIO needs special consideration.

    Parameters
    ----------
    rio : numpy.ndarray
        Risk index outcomes, with NaN where the ice is not known.
    ice_class : str
        One of `ICE_CLASSES`.

    Returns
    -------
    numpy.ndarray of int
        Places in `OPERATIONS`.

    References
    ----------
    IMO MSC.1/Circ.1519 (2016).

    Examples
    --------
    >>> [OPERATIONS[level] for level in operation(np.array([0, -10, -11]), "PC6")]
    ['normal', 'elevated risk', 'special consideration']
    """
    elevated = (rio >= -10) & ice_class.startswith("PC")
    return np.select([np.isnan(rio), rio >= 0, elevated], [3, 0, 1], 2)


def speed_limit_knots(rio: Array, ice_class: str) -> Array:
    """The speed limit where the RIO is negative.

    POLARIS gives these limits for elevated risk. They are kept where it asks for special
    consideration, so that a passage has a time.

    Parameters
    ----------
    rio : numpy.ndarray
        Risk index outcomes.
    ice_class : str
        One of `ICE_CLASSES`.

    Returns
    -------
    numpy.ndarray
        11 knots for PC1, 8 for PC2, 5 for PC3 to PC5 and 3 for the rest; infinite where the RIO
        is not negative.

    References
    ----------
    IMO MSC.1/Circ.1519 (2016).
    """
    return np.where(rio < 0, _LIMIT_KNOTS.get(ice_class, 3.0), np.inf)
