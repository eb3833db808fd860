"""From what is known of a site to its icebergs, its rate of impacts and its wave load."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import positive
from icelib.errors import InputError
from icelib.loads.offshore._target import TAILS
from icelib.loads.offshore.population import (
    Population,
    beta_draft,
    empirical,
    gamma_size,
    lognormal_speed,
    site_draft_m,
)
from icelib.loads.offshore.waves import WaveModel

PUBLISHED_WAVE_LOAD_MN = 2870.0  # section 12.1

# Observations as bytes, so that they can key a cache; or a mean and a standard deviation.
_Source = bytes | tuple[float, float]


def iceberg_population(
    *,
    speed_m_s: tuple[float, float] = (0.36, 0.25),
    size_m: tuple[float, float] = (63.5, 54.0),
    draft_m: tuple[float | None, float | None] = (None, None),
    depth_m: float = 80.0,
    observed_speeds_m_s: ArrayLike | None = None,
    observed_sizes_m: ArrayLike | None = None,
    literal: bool = False,
    weighting_radius_m: float | None = None,
) -> Population:
    """The icebergs of a site. The defaults are the Grand Banks' (Allyn et al. 1995, Table 5.2).

    Parameters
    ----------
    speed_m_s, size_m : (float, float)
        Mean and standard deviation of the lognormal drift speed and of the gamma waterline size.
    draft_m : (float or None, float or None)
        The same of the draft. None follows from the sizes and the depth, by Eq. 11.5.
    depth_m : float
        Water depth, which bounds the draft.
    observed_speeds_m_s, observed_sizes_m : array, optional
        At least 30 observations, which replace the mean and standard deviation.
    literal : bool
        The shape model: see `Population`.
    weighting_radius_m : float, optional
        The wall's radius, for Sanderson's weighting of large and fast icebergs (Eq. 11.22).

    Returns
    -------
    Population
        The same object for equal arguments, so that its sampled loads are reused.
    """

    def source(observed: ArrayLike | None, moments: tuple[float, float]) -> _Source:
        if observed is None:
            return moments[0], moments[1]
        return positive("every observation", observed).tobytes()

    speed, size = source(observed_speeds_m_s, speed_m_s), source(observed_sizes_m, size_m)
    return _population(speed, size, tuple(draft_m), depth_m, literal, weighting_radius_m)


@lru_cache(maxsize=8)
def _population(
    speed: _Source,
    size: _Source,
    draft: tuple[float | None, float | None],
    depth_m: float,
    literal: bool,
    weighting_radius_m: float | None,
) -> Population:
    if isinstance(speed, bytes):
        speeds = empirical(np.frombuffer(speed), TAILS["speed"])
    else:
        speeds = lognormal_speed(*speed)
    if isinstance(size, bytes):
        sizes = empirical(np.frombuffer(size), TAILS["size"])
    else:
        sizes = gamma_size(*size)
    mean_m, sd_m = draft
    if mean_m is None or sd_m is None:
        site_mean_m, site_sd_m = site_draft_m(sizes, depth_m)
        mean_m = mean_m or site_mean_m
        sd_m = sd_m or min(site_sd_m, 0.8 * np.sqrt(mean_m * (depth_m - mean_m)))
    open_water = Population(speeds, sizes, beta_draft(mean_m, sd_m, depth_m), literal)
    return open_water.sanderson(weighting_radius_m) if weighting_radius_m else open_water


def impact_rate_per_year(
    flux_per_km_year: float, structure_diameter_m: float, size_mean_m: float
) -> float:
    """The rate of impacts φ (D + L): an iceberg hits if it passes within half of the two widths.

    Parameters
    ----------
    flux_per_km_year : float
        Icebergs φ that cross one kilometre of a line in a year.
    structure_diameter_m, size_mean_m : float
        The structure's diameter D and the icebergs' mean waterline size L, in m.

    Returns
    -------
    float
        Impacts in a year, without ice management.

    Examples
    --------
    The site of Allyn et al. (1995), Table 3.2:

    >>> round(impact_rate_per_year(0.49, 100, 63.5), 2)
    0.08
    """
    if not min(flux_per_km_year, structure_diameter_m, size_mean_m) >= 0:
        raise InputError("the flux, the diameter and the mean size must be zero or more")
    return flux_per_km_year * (structure_diameter_m + size_mean_m) / 1000


def scaled_wave_load_mn(waves: WaveModel) -> float:
    """The 100-year wave load of Allyn et al. (1995), 2,870 MN, scaled to another site.

    The source does not say how it found its figure, so it is not recomputed. It is scaled by the
    expected largest force in the 100-year storm.

    Parameters
    ----------
    waves : WaveModel
        The site's seas and structure.

    Returns
    -------
    float
        The load, in MN.
    """
    published_mn = WaveModel(published_fit=True).storm_load_mn(100)
    return PUBLISHED_WAVE_LOAD_MN * (max(waves.storm_load_mn(100), 1e-9) / published_mn)
