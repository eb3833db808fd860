"""One iceberg impact by SciPy's quadrature and root finder, straight from Eqs. 11.12 and 11.13.

It shares no code with icelib. It is the tests' oracle and the benchmark's baseline.
"""

import math

from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar


def areas_m2(x, diameter, draft, wall_radius=53.0):
    """The contact area and its projection."""
    radius, half_height = diameter / 1.588, draft / 1.608
    centres = wall_radius + radius - x
    cosine = (wall_radius**2 + centres**2 - radius**2) / (2 * wall_radius * centres)
    alpha = math.acos(max(-1.0, min(1.0, cosine)))

    # With phi = alpha sin(theta) the integrand is smooth at the edge, and quad ten times quicker.
    def strip(theta, power):
        cos_phi = math.cos(alpha * math.sin(theta))
        square = wall_radius**2 + centres**2 - 2 * wall_radius * centres * cos_phi
        height = 2 * half_height * math.sqrt(max(1 - square / radius**2, 0.0))
        return height * cos_phi**power * alpha * math.cos(theta)

    curved, projected = (quad(strip, 0, math.pi / 2, (p,), epsrel=1e-4)[0] for p in (0, 1))
    return 2 * wall_radius * curved, 2 * wall_radius * projected


def kinetic_energy_mj(diameter, draft, speed, depth=80.0):
    mass = 895 * 4 / 3 * math.pi * (diameter / 1.588) ** 2 * draft / 1.608 / 1e6
    size, deep = diameter / depth, draft / depth
    added = max(0.2229 - 0.0998 * size + 0.06386 * deep + 0.0833 * size * deep, 0)
    return mass * (1 + added) * speed**2 / 2


def default_pressure_mpa(area):
    return max(9 / math.sqrt(area), 2.0)


def impact(diameter, draft, speed, strength=1.0, wall=None, pressure=default_pressure_mpa):
    """The largest force in MN, and the penetration of the ice. `wall` is (onset, stiffness)."""
    energy = kinetic_energy_mj(diameter, draft, speed)

    def force(x):
        curved, projected = areas_m2(x, diameter, draft)
        return strength * pressure(curved) * projected if curved > 0 else 0.0

    def surplus(x):
        dent = max(force(x) ** 2 - wall[0] ** 2, 0) / (2 * wall[1]) if wall else 0.0
        work = quad(lambda root: 2 * root * force(root**2), 0, math.sqrt(x), epsrel=1e-3)[0]
        return work + dent - energy

    # The force rises at least this far, so most impacts need no search for its peak.
    smaller = min(diameter / 1.588, 53.0)
    end = smaller / 2
    if surplus(end) < 0:
        end = minimize_scalar(lambda x: -force(x), bounds=(end, 1.9 * smaller)).x
        if surplus(end) < 0:
            return force(end), end
    x = brentq(surplus, 0, end, rtol=1e-4)
    return force(x), x
