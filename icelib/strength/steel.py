"""Strength of ship steel at the temperature and strain rate of a ram (Brown 1993, section 4.4)."""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from icelib._numbers import size
from icelib.errors import InputError

# The tension tests behind Eq. 4.14 and 4.15 ran at this strain rate.
_TEST_RATE_PER_S = 0.05


@dataclass(frozen=True)
class Steel:
    """Mean yield and ultimate stress.

    Parameters
    ----------
    yield_mpa : float
        In MPa.
    ultimate_mpa : float
        In MPa. It is at least the yield stress.
    """

    yield_mpa: float
    ultimate_mpa: float

    def __post_init__(self) -> None:
        if size("ultimate_mpa", self.ultimate_mpa) < size("yield_mpa", self.yield_mpa):
            raise InputError(
                f"the mean ultimate stress ({self.ultimate_mpa:.4g} MPa) is below the mean yield "
                f"stress ({self.yield_mpa:.4g} MPa): raise mean_ultimate_mpa or lower the yield"
            )


# Table 4.1: EH36 at -5 °C and a strain rate of 0.01 per second.
EH36 = Steel(yield_mpa=390.3, ultimate_mpa=542.3)


def dynamic_strength(
    specified_yield_mpa: float = 355.0,
    temperature_celsius: float = -5.0,
    strain_rate_per_s: float = 0.01,
) -> Steel:
    """Mean stresses by Eq. 4.13 to 4.16, with the static stress in MPa.

    Parameters
    ----------
    specified_yield_mpa : float
        The grade's minimum yield stress, in MPa.
    temperature_celsius : float
        The steel's temperature, from -100 to 100 °C.
    strain_rate_per_s : float
        From 1e-6 to 100 per second.

    Returns
    -------
    Steel

    Notes
    -----
    Eq. 4.14 and 4.15 give the stresses at the temperature, from tests on EH36 at 0.05 per second.
    Eq. 4.13 and 4.16 take them back to the static stress, and on to the strain rate wanted.

    Examples
    --------
    >>> round(dynamic_strength().ultimate_mpa, 1)
    542.3
    """
    size("specified_yield_mpa", specified_yield_mpa)
    if not -100 <= temperature_celsius <= 100:
        raise InputError(f"temperature_celsius = {temperature_celsius}: give -100 to 100")
    if not 1e-6 <= strain_rate_per_s <= 100:
        raise InputError(f"strain_rate_per_s = {strain_rate_per_s}: give 1e-6 to 100")
    tested_yield = specified_yield_mpa * (1.14 - 0.004 * temperature_celsius)
    tested_ultimate = specified_yield_mpa * (1.62 - 0.003 * temperature_celsius)
    static_yield = brentq(
        lambda static: static * _yield_gain(static, _TEST_RATE_PER_S) - tested_yield,
        0,
        tested_yield,
    )
    static_ultimate = tested_ultimate / _ultimate_gain(static_yield, _TEST_RATE_PER_S)
    return Steel(
        static_yield * _yield_gain(static_yield, strain_rate_per_s),
        static_ultimate * _ultimate_gain(static_yield, strain_rate_per_s),
    )


def _yield_gain(static_yield_mpa: float, rate_per_s: float) -> float:
    slope = 0.093 - 0.634e-8 * static_yield_mpa
    return 1.46 - 0.311e-8 * static_yield_mpa + slope * math.log10(rate_per_s)


def _ultimate_gain(static_yield_mpa: float, rate_per_s: float) -> float:
    slope = 0.144 - 0.944e-8 * static_yield_mpa
    return 1.72 - 0.471e-7 * static_yield_mpa + slope * math.log10(rate_per_s)
