"""One iceberg against a cylindrical wall: contact, crushing pressure and the energy balance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import ArrayLike
from scipy.special import hyp2f1

from icelib._numbers import Array, positive
from icelib.errors import InputError

ICE_DENSITY_KG_M3 = 895.0
DIAMETER_PER_RADIUS = 1.588  # Eqs. 11.4 and 11.8
DRAFT_PER_HALF_HEIGHT = 1.608  # Eq. 11.6

# The force peaks before sin²(α/2) reaches this, whatever the two radii.
_WIDEST_CONTACT = 0.8
# Stations along the crushing path, closer at the start where the pressure changes fastest.
_STATIONS = np.maximum(np.linspace(0, 1, 15) ** 1.5, 1e-4)[:, None]
_CHUNK = 2048


@dataclass(frozen=True)
class PressureArea:
    """Mean crushing pressure C1 (C2 + C3/A)^C4 on an area A, but no less than a floor.

    This is the second form of section 5.2.3. The first, the power law of Eq. 11.9, is the case
    C2 = 0, C3 = 1. The defaults are those of Eq. 11.11.

    Parameters
    ----------
    floor_mpa, coefficient_mpa : float
        The floor and C1, in MPa.
    offset : float
        C2, zero or more.
    area_m2 : float
        C3, in m².
    exponent : float
        C4, from 0 to 0.9.
    """

    floor_mpa: float = 2.0
    coefficient_mpa: float = 9.0
    offset: float = 0.0
    area_m2: float = 1.0
    exponent: float = 0.5

    def __post_init__(self) -> None:
        for name in ("floor_mpa", "coefficient_mpa", "area_m2"):
            positive(name, getattr(self, name))
        positive("offset", self.offset, or_zero=True)
        if not 0 <= self.exponent <= 0.9:
            raise InputError("the pressure must fall with area to a power between 0 and 0.9")

    @classmethod
    def power_law(cls, coefficient_mpa: float, power: float, floor_mpa: float) -> "PressureArea":
        """The curve coefficient × A^power, with a negative power as in Table 5.3."""
        return cls(floor_mpa, coefficient_mpa, exponent=-power)

    def mean_mpa(self, area_m2: Array | float) -> Array:
        """The mean pressure on a contact area above zero."""
        curve = self.coefficient_mpa * (self.offset + self.area_m2 / area_m2) ** self.exponent
        return np.maximum(curve, self.floor_mpa)

    @property
    def large_area_mpa(self) -> float:
        """The pressure that the curve settles at."""
        return float(self.mean_mpa(np.inf))

    @property
    def floor_area_m2(self) -> float:
        """The area at which the curve comes down to its floor; infinite if it never does."""
        with np.errstate(all="ignore"):
            ratio = np.float64(self.floor_mpa / self.coefficient_mpa)
            excess = ratio ** (1 / np.float64(self.exponent)) - self.offset
            return float(self.area_m2 / excess) if excess > 0 else np.inf


@dataclass(frozen=True)
class Wall:
    """A wall that yields at `onset_mn`, and then takes more force in proportion to its dent.

    Eq. 11.14, fitted to dents of up to 1.5 m. The stiffness may be an array, one for each impact.

    Parameters
    ----------
    onset_mn : float
        Force at which it starts to dent, in MN.
    stiffness_mn_m : float or array
        Further force for each metre of dent, in MN/m.
    """

    onset_mn: float
    stiffness_mn_m: Array | float

    def __post_init__(self) -> None:
        positive("onset_mn", self.onset_mn)
        positive("stiffness_mn_m", self.stiffness_mn_m)


@dataclass(frozen=True)
class Iceberg:
    """An ellipsoid, circular in plan (Fig. 11.1).

    Parameters
    ----------
    diameter_m, draft_m : float or array
        Waterline diameter and draft, in m.
    mass_factor : float
        Multiplies the mass, and nothing else.
    """

    diameter_m: Array | float
    draft_m: Array | float
    mass_factor: float = 1.0

    def __post_init__(self) -> None:
        for name in ("diameter_m", "draft_m", "mass_factor"):
            positive(name, getattr(self, name))

    @cached_property
    def radius_m(self) -> Array:
        return np.asarray(self.diameter_m) / DIAMETER_PER_RADIUS

    @cached_property
    def half_height_m(self) -> Array:
        return np.asarray(self.draft_m) / DRAFT_PER_HALF_HEIGHT

    @property
    def mass_kt(self) -> Array:
        """In thousands of tonnes, which with m and s gives MN and MJ."""
        volume_m3 = 4 / 3 * np.pi * self.radius_m**2 * self.half_height_m
        return self.mass_factor * ICE_DENSITY_KG_M3 * volume_m3 / 1e6

    def added_mass_coefficient(self, depth_m: float) -> Array:
        """Eq. 10.21, floored at zero. Fitted in 80 m of water."""
        positive("depth_m", depth_m)
        size, draft = np.asarray(self.diameter_m) / depth_m, np.asarray(self.draft_m) / depth_m
        return np.maximum(0.2229 - 0.0998 * size + 0.06386 * draft + 0.0833 * size * draft, 0)

    def moving_mass_kt(self, depth_m: float) -> Array:
        """The mass with the water that moves with it."""
        return self.mass_kt * (1 + self.added_mass_coefficient(depth_m))

    def stiffness_mn_m(self, pressure_mpa: ArrayLike, wall_radius_m: float) -> Array:
        """The first slope of force against penetration at a constant pressure (Eq. 11.15)."""
        positive("wall_radius_m", wall_radius_m)
        curvature = np.sqrt(wall_radius_m / (wall_radius_m + self.radius_m))
        return 2 * np.pi * self.half_height_m * positive("pressure_mpa", pressure_mpa) * curvature


@dataclass(frozen=True)
class Impact:
    """The largest force, and how far ice and wall have given way when it acts.

    Attributes
    ----------
    force_mn : array
        The largest force, in MN.
    ice_penetration_m, wall_penetration_m : array
        The crushed ice and the wall's dent, in m.
    """

    force_mn: Array
    ice_penetration_m: Array
    wall_penetration_m: Array


@cache
def _contact_integrals() -> tuple[Array, Array]:
    """Eq. 11.12's two integrals as polynomials in m = sin²(α/2), each 1 at m = 0.

    Putting sin(φ/2) = √m sin θ turns them into hypergeometric functions. The polynomials match
    those to 1e-5 at a fraction of the cost.
    """

    def curved(m: Array) -> Array:
        return hyp2f1(0.5, 0.5, 2, m)

    def projected(m: Array) -> Array:
        return curved(m) - m / 2 * hyp2f1(0.5, 1.5, 3, m)

    fits = (Chebyshev.interpolate(f, 7, (0, _WIDEST_CONTACT)) for f in (curved, projected))
    first, second = (fit.convert(kind=Polynomial).coef[::-1] for fit in fits)
    return first.astype(float), second.astype(float)


def _areas_m2(x: Array, radius: Array, half_height: Array, wall: float) -> tuple[Array, Array]:
    chord, centres = x * (2 * radius - x), wall + radius - x
    m = chord / (4 * wall * centres)
    scale = np.pi * half_height / radius * chord * np.sqrt(wall / centres)
    curved, projected = _contact_integrals()
    return scale * _polynomial(curved, m), scale * _polynomial(projected, m)


def _polynomial(coefficients: Array, x: Array) -> Array:
    """np.polyval without its temporary arrays, which take a third of an impact's time."""
    value = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        value += coefficient
        value *= x
    return value + coefficients[-1]


@cache
def _peak_table() -> tuple[Array, Array]:
    """Penetration of the largest projected area over the smaller radius, by log ratio of radii."""
    log_ratio = np.linspace(-8, 8, 161)
    radius, share = np.exp(log_ratio)[:, None], np.linspace(0.5, 1.6, 1101)
    _, projected = _areas_m2(share * np.minimum(radius, 1), radius, np.ones(1), 1.0)
    return log_ratio, share[projected.argmax(axis=1)]


def _peak_m(radius: Array, wall: float) -> Array:
    return np.interp(np.log(radius / wall), *_peak_table()) * np.minimum(radius, wall)


def contact_areas_m2(
    iceberg: Iceberg, penetration_m: ArrayLike, wall_radius_m: float = 53.0
) -> tuple[Array, Array]:
    """The area of contact, and its projection on the line of impact (Eq. 11.12).

    The force is the pressure on the first times the second. Both are held at their values at the
    largest projection, beyond which the iceberg breaks up or splits.

    Parameters
    ----------
    iceberg : Iceberg
        One iceberg, or an array of them.
    penetration_m : float or array
        Depth of crushed ice, in m.
    wall_radius_m : float
        Radius of the wall, in m.

    Returns
    -------
    area, projection : array
        Both in m².
    """
    positive("wall_radius_m", wall_radius_m)
    x = positive("penetration_m", penetration_m, or_zero=True)
    x = np.minimum(x, _peak_m(iceberg.radius_m, wall_radius_m))
    return _areas_m2(x, iceberg.radius_m, iceberg.half_height_m, wall_radius_m)


def solve_impacts(
    iceberg: Iceberg,
    speed_m_s: ArrayLike,
    pressure: PressureArea,
    walls: Sequence[Wall | None] = (None,),
    *,
    strength: ArrayLike = 1.0,
    wall_radius_m: float = 53.0,
    depth_m: float = 80.0,
) -> list[Impact]:
    """Stop icebergs in calm water against each of some walls; None is a rigid one.

    Eq. 11.13: ½M(1 + Cm)U² = ∫F dx + (F² − F0²)/2k, the last term only past the wall's onset.
    `strength` multiplies the mean pressure. An iceberg that is not stopped gives its peak force.
    Forces are within 0.5% of adaptive quadrature.

    Parameters
    ----------
    iceberg : Iceberg
        One iceberg, or an array of them.
    speed_m_s : float or array
        Speed U at first contact, in m/s.
    pressure : PressureArea
        Mean crushing pressure against the contact area.
    walls : sequence of Wall or None
        The walls.
    strength : float or array
        The crushing pressure over its mean.
    wall_radius_m : float
        Radius of the wall, in m.
    depth_m : float
        Water depth in m, which sets the added mass.

    Returns
    -------
    list of Impact
        One for each wall.

    Examples
    --------
    >>> (rigid,) = solve_impacts(Iceberg(143.0, 67.9), 0.55, PressureArea())
    >>> round(float(rigid.force_mn))
    390
    >>> (hit,) = solve_impacts(Iceberg(100, 60), [0.5, 1.0], PressureArea(2, 2, exponent=0))
    >>> round(float(hit.force_mn[1] / hit.force_mn[0]), 1)  # nearly in proportion to the speed
    2.0
    """
    positive("wall_radius_m", wall_radius_m)
    speed = positive("speed_m_s", speed_m_s, or_zero=True)
    given = np.broadcast_arrays(
        iceberg.moving_mass_kt(depth_m) * speed**2 / 2,
        iceberg.radius_m,
        iceberg.half_height_m,
        positive("strength", strength),
        *(np.inf if wall is None else wall.stiffness_mn_m for wall in walls),
    )
    columns = np.reshape(given, (len(given), -1))
    onsets = [0.0 if wall is None else wall.onset_mn for wall in walls]
    solved = np.empty((len(walls), 3, columns.shape[1]))
    # Chunks stay in the processor's cache, and keep memory flat.
    for start in range(0, columns.shape[1], _CHUNK):
        part = slice(start, start + _CHUNK)
        energy, radius, half_height, factor, *stiffnesses = columns[:, part]
        path = _crushing_path(energy, radius, half_height, factor, pressure, wall_radius_m)
        solved[:, :, part] = _balance(energy, *path, onsets, stiffnesses)
    return [Impact(*(values.reshape(given[0].shape) for values in row)) for row in solved]


def _crushing_path(
    energy: Array,
    radius: Array,
    half_height: Array,
    strength: Array,
    pressure: PressureArea,
    wall: float,
) -> tuple[Array, Array, Array]:
    """Penetration, force and work at stations from first touch to just past the stop."""

    def force_mn(x: Array) -> Array:
        curved, projected = _areas_m2(x, radius, half_height, wall)
        return strength * pressure.mean_mpa(curved) * projected

    # The force is concave, so the triangle under its secant bounds the stop from above.
    end = _peak_m(radius, wall)
    for _ in range(3):
        end = np.clip(np.sqrt(2 * energy * end / force_mn(end)), 1e-6 * end, end)
    # One more station goes on the kink where the pressure meets its floor.
    x, kink = _STATIONS * end, end
    for _ in range(2):
        area = _areas_m2(kink, radius, half_height, wall)[0]
        kink = np.clip(kink * np.minimum(pressure.floor_area_m2, 1e30) / area, x[0], end)
    x = np.vstack([x[:1], np.minimum(np.maximum(kink, x[:-1]), x[1:]), x[-1:]])
    force = force_mn(x)
    work = np.empty_like(x)
    work[0] = force[0] * x[0] / 2
    work[1:] = (force[1:] + force[:-1]) * (x[1:] - x[:-1]) / 2
    for station in range(1, len(work)):
        work[station] += work[station - 1]
    return x, force, work


def _balance(
    energy: Array, x: Array, force: Array, work: Array, onsets: list[float], walls: list[Array]
) -> list[tuple[Array, Array, Array]]:
    """Force and the two penetrations at which the energy is spent, for each wall's stiffness.

    Between stations the force is taken as straight. Both the ice's and the wall's work are then
    straight in F², so the balance needs no iteration.
    """
    each = np.arange(len(energy))

    def reach(spent: Array, target: Array) -> tuple[Array, Array]:
        passed = (spent[1:-1] < target).sum(axis=0, dtype=np.uint8)
        upper = (1 + passed.astype(int)) * len(energy) + each
        (e0, e1), (f0, f1), (x0, x1) = (
            (table.take(upper - len(energy)), table.take(upper)) for table in (spent, force, x)
        )
        span = np.maximum(e1 - e0, 1e-300)
        share = np.minimum(np.maximum(target - e0, 0), span) / span
        f = np.sqrt(f0**2 + share * (f1**2 - f0**2))
        return f, x0 + share * (x1 - x0) * (f0 + f1) / (f0 + f)

    rigid, moving, squared, solved = reach(work, energy), energy > 0, force**2, []
    for onset, stiffness in zip(onsets, walls, strict=True):
        f, depth = rigid
        if np.isfinite(stiffness[0]):
            give = 0.5 / stiffness
            dented = reach(work + give * squared, energy + give * onset**2)
            f, depth = np.where(f > onset, dented, rigid)
        solved.append((f * moving, depth * moving, np.maximum(f - onset, 0) / stiffness))
    return solved
