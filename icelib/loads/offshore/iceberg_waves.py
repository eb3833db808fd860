"""ICEWLOAD: an iceberg that hits during a storm."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from icelib._numbers import Array, positive
from icelib.errors import InputError, warn
from icelib.loads.offshore.events import EventLoads, Scores, sample_events
from icelib.loads.offshore.icebergs import IcebergModel
from icelib.loads.offshore.impact import Iceberg
from icelib.loads.offshore.waves import FITTED_SITE, PUBLISHED_SCALE, WaveModel, wave_number_per_m

# The icebergs for which the coefficients were fitted (section 10.2.4).
FITTED_DIAMETERS_M, FITTED_DRAFTS_M = (80.0, 200.0), (20.0, 75.0)
DRIFT_COEFFICIENT = 0.03  # section 12.1

# Steps in the shorter of the wave's and the impact's periods. A peak between two steps is missed by
# at most 0.3% of the amplitudes of its two harmonics.
_STEPS = 40


def impact_speed_m_s(iceberg: Iceberg, current_m_s: ArrayLike, drift_height_m: ArrayLike) -> Array:
    """Eq. 10.18, V = U + 0.03 H √(L/h). As printed H is 1; the significant height is inferred.

    Parameters
    ----------
    iceberg : Iceberg
        One iceberg, or an array of them.
    current_m_s : float or array
        Drift speed U without waves, in m/s.
    drift_height_m : float or array
        The wave height H, in m.

    Returns
    -------
    array
        The speed V, in m/s.
    """
    slenderness = np.sqrt(np.asarray(iceberg.diameter_m) / iceberg.draft_m)
    height = positive("drift_height_m", drift_height_m, or_zero=True)
    current = positive("current_m_s", current_m_s, or_zero=True)
    return current + DRIFT_COEFFICIENT * height * slenderness


@dataclass(frozen=True)
class WaveForces:
    """Amplitudes on the iceberg and on the structure while they touch, and the second's lead.

    Attributes
    ----------
    on_iceberg_mn, on_structure_mn : array
        The amplitudes, in MN.
    lead_rad : array
        The lead, in radians.
    """

    on_iceberg_mn: Array
    on_structure_mn: Array
    lead_rad: Array


def wave_forces(
    iceberg: Iceberg, height_m: ArrayLike, period_s: ArrayLike, waves: WaveModel
) -> WaveForces:
    """The fits of Eqs. 10.13, 10.20 and 11.17 to 11.21, with 1e-6 for Eq. 10.20's last factor.

    They hold for icebergs 80 to 200 m across with drafts of 20 to 75 m, beside a 116 m cylinder.

    Parameters
    ----------
    iceberg : Iceberg
        One iceberg, or an array of them.
    height_m : float or array
        Wave height from trough to crest, in m.
    period_s : float or array
        Wave period, in s.
    waves : WaveModel
        The seas and the structure.

    Returns
    -------
    WaveForces
    """
    size, draft = np.asarray(iceberg.diameter_m), np.asarray(iceberg.draft_m)
    length = 2 * np.pi / wave_number_per_m(period_s, waves.depth_m)
    drive = positive("height_m", height_m, or_zero=True) / np.asarray(period_s) ** 2

    def parabola(x: Array, c0: ArrayLike, c1: ArrayLike, c2: ArrayLike) -> Array:
        return c0 + x * (c1 + x * np.asarray(c2))

    cmi = (1.5 - size / length) ** 2 * np.maximum(parabola(size, 0.25255, 4.0111e-3, -5.6944e-6), 0)
    a1 = parabola(draft, 1.4756, 3.8331e-2, -3.8052e-4)
    a1 = a1 * parabola(size, 1.9395, -9.2436e-3, 1.8093e-5)
    a2 = parabola(draft, -4.1870, -1.0847e-1, 1.2662e-3)
    a2 = a2 * parabola(size, 1.7296, -6.7278e-3, 1.0832e-5)
    a3 = parabola(draft, 2.9091, 1.0682e-1, -1.3636e-3)
    a3 = a3 * parabola(size, 1.6132, -4.7543e-3, 2.6709e-6)
    a4 = parabola(size, -248.87, -1.7507, 4.0953e-3)
    a5 = parabola(size, -371.56, 11.047, -1.9113e-2)
    ratio = waves.diameter_m / (PUBLISHED_SCALE * length)
    return WaveForces(
        0.0172 * draft * size**2 * drive * cmi,
        0.01012 * (waves.diameter_m / 2) ** 2 * length * drive * parabola(ratio, a1, a2, a3),
        np.radians(a4 + a5 * ratio),
    )


@dataclass(frozen=True)
class StormImpact:
    """The ice force when the iceberg stops, and the largest ice plus wave force until then.

    Attributes
    ----------
    ice_force_mn, sliding_force_mn : array
        The two forces, in MN.
    duration_s : array
        Time from contact to the first stop, in s.
    """

    ice_force_mn: Array
    sliding_force_mn: Array
    duration_s: Array


def solve_storm_impacts(
    mass_kt: ArrayLike,
    stiffness_mn_m: ArrayLike,
    speed_m_s: ArrayLike,
    period_s: ArrayLike,
    phase_rad: ArrayLike,
    forces: WaveForces,
) -> StormImpact:
    """Solve M x″ + Kx = Fi cos(ωt − ε) from x = 0 at speed V to the first stop (Eq. 10.10).

    The motion is a free and a forced harmonic, both in closed form. They are followed in steps,
    to find the stop and the largest Kx + Fw cos(ωt − ε + ϕ) before it (Eq. 11.17).

    Parameters
    ----------
    mass_kt : float or array
        Mass M with the added mass, in thousands of tonnes.
    stiffness_mn_m : float or array
        Crushing force K for each metre of penetration, in MN/m.
    speed_m_s : float or array
        Speed V at first contact, in m/s.
    period_s : float or array
        Wave period, in s.
    phase_rad : float or array
        Phase ε of the wave at first contact, in radians.
    forces : WaveForces
        The amplitudes Fi and Fw, and the lead ϕ.

    Returns
    -------
    StormImpact
    """
    given = np.broadcast_arrays(
        positive("mass_kt", mass_kt),
        positive("stiffness_mn_m", stiffness_mn_m),
        positive("speed_m_s", speed_m_s),
        2 * np.pi / positive("period_s", period_s),
        phase_rad,
        forces.on_iceberg_mn,
        forces.on_structure_mn,
        forces.lead_rad,
    )
    if not np.isfinite(given).all():
        raise InputError("phase_rad and the wave forces must be finite")
    mass, stiffness, speed, omega, phase, drive, on_structure, lead = map(np.ravel, given)
    natural = np.sqrt(stiffness / mass)
    # At resonance the two harmonics are infinite and cancel; a nudge keeps both finite.
    natural = np.where(np.abs(natural / omega - 1) < 1e-6, omega * (1 + 1e-6), natural)

    # Each harmonic of the ice force is the real part of a complex amplitude that turns with time.
    start = np.exp(-1j * phase)
    forced = drive / (1 - (omega / natural) ** 2) * start
    free = -forced.real - 1j * (stiffness * speed + omega * forced.imag) / natural
    total = forced + on_structure * start * np.exp(1j * lead)
    duration, sliding = _follow(free, forced, total, natural, omega)

    turned = np.exp(1j * omega * duration)
    free_mn = (free * np.exp(1j * natural * duration)).real
    ice = free_mn + (forced * turned).real
    sliding = np.maximum(sliding, free_mn + (total * turned).real)
    return StormImpact(
        *(np.maximum(a, 0).reshape(given[0].shape) for a in (ice, sliding, duration))
    )


def _follow(
    free: Array, forced: Array, total: Array, natural: Array, omega: Array
) -> tuple[Array, Array]:
    """Time of the first stop, and the largest sliding force at the steps before it."""
    step_s = 2 * np.pi / _STEPS / np.maximum(natural, omega)
    duration, sliding = np.empty(len(free)), np.empty(len(free))
    index = np.arange(len(free))
    # Rows: the rates of the two harmonics, whose sum is K x′, then the two parts of the force.
    state = np.array([1j * natural * free, 1j * omega * forced, free, total])
    turn = np.exp(1j * step_s * np.array([natural, omega]))
    rate, largest = (state[0] + state[1]).real, (free + total).real
    moving, steps = np.ones(len(free), dtype=bool), 0
    # A sum of two harmonics has no mean, so every speed comes to zero.
    while moving.any():
        state[:2] *= turn
        state[2:] *= turn
        before, rate = rate, state[0].real + state[1].real
        stops = np.flatnonzero(moving & (rate <= 0))
        fraction = before[stops] / np.maximum(before[stops] - rate[stops], 1e-300)
        duration[index[stops]] = (steps + fraction) * step_s[index[stops]]
        sliding[index[stops]] = largest[stops]
        moving[stops] = False
        largest = np.maximum(largest, state[2].real + state[3].real)
        steps += 1
        if 2 * moving.sum() < len(moving):
            keep = np.flatnonzero(moving)
            state, turn = state.take(keep, axis=1), turn.take(keep, axis=1)
            index, rate, largest, moving = index[keep], rate[keep], largest[keep], moving[keep]
    return duration, sliding


def _combination_settings() -> IcebergModel:
    return IcebergModel(error_sd=0.25, eccentric=True)


@dataclass(frozen=True)
class IcebergWaveModel:
    """An iceberg and one storm wave on a rigid structure. The defaults are Table 12.3's.

    The force grows in a straight line with penetration, at the pressure on large areas.

    Parameters
    ----------
    icebergs : IcebergModel
        The icebergs and their ice.
    waves : WaveModel
        The seas, in the same depth of water.
    printed_drift : bool
        Whether to take Eq. 10.18 as printed, with no wave height in it.
    """

    icebergs: IcebergModel = field(default_factory=_combination_settings)
    waves: WaveModel = field(default_factory=WaveModel)
    printed_drift: bool = False

    def __post_init__(self) -> None:
        if self.icebergs.depth_m != self.waves.depth_m:
            raise InputError("the icebergs and the waves must have the same depth_m")

    @property
    def variables(self) -> tuple[str, ...]:
        return (*self.icebergs.variables, *self.waves.variables, "phase")

    def impact(self, scores: Scores) -> StormImpact:
        """The impact at these scores, before model error and eccentricity."""
        model, iceberg = self.icebergs, self.icebergs.iceberg(scores)
        height, period = self.waves.wave(scores)
        drift_height = 1.0 if self.printed_drift else self.waves.significant_height_m(period)
        pressure = model.pressure.large_area_mpa * model.strength(scores)
        return solve_storm_impacts(
            iceberg.moving_mass_kt(model.depth_m),
            iceberg.stiffness_mn_m(pressure, model.wall_radius_m),
            impact_speed_m_s(iceberg, model.population.speed(scores["speed"]), drift_height),
            period,
            2 * np.pi * ndtr(scores["phase"]),
            wave_forces(iceberg, height, period, self.waves),
        )

    def loads_mn(self, scores: Scores) -> Array:
        """Two rows: the ice force and the sliding force, with model error and eccentricity."""
        impact = self.impact(scores)
        forces = np.array([impact.ice_force_mn, impact.sliding_force_mn])
        return forces * self.icebergs.load_factor(scores)

    def ice_load_mn(self, scores: Scores) -> Array:
        return self.loads_mn(scores)[0]

    def share_outside_fit(self, loads: EventLoads, above_mn: float) -> float:
        """Among the impacts above a load, the share whose iceberg is outside the fitted sizes."""
        iceberg = self.icebergs.iceberg(loads.scores)
        outside = np.clip(iceberg.diameter_m, *FITTED_DIAMETERS_M) != iceberg.diameter_m
        outside |= np.clip(iceberg.draft_m, *FITTED_DRAFTS_M) != iceberg.draft_m
        return loads.share(outside, above_mn)


def warn_of_extrapolation(waves: WaveModel) -> None:
    """Warn if the structure or the seas are not those for which the coefficients were fitted.

    Parameters
    ----------
    waves : WaveModel
        The seas and the structure.
    """
    if not (waves.is_fitted_structure and waves.has_fitted_periods):
        warn(
            "The site is outside the fitted range of added mass and wave forces in an impact: "
            f"{FITTED_SITE}.",
            code="outside_range",
        )


def iceberg_wave_loads(model: IcebergWaveModel, seed: int = 0) -> tuple[EventLoads, EventLoads]:
    """The ice force and the sliding force in one impact during a storm.

    Parameters
    ----------
    model : IcebergWaveModel
        The icebergs, the seas and the structure.
    seed : int
        Seed of the sampling.

    Returns
    -------
    ice, sliding : EventLoads
        The sliding force includes the waves' force on the structure.
    """
    warn_of_extrapolation(model.waves)
    ice, sliding = sample_events(model.loads_mn, model.variables, seed)
    return ice, sliding
