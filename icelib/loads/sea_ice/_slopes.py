"""Ice that rides up a slope or a cone and breaks in bending."""

from dataclasses import dataclass
from math import cos, pi, radians, sin, tan

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ellipe, ellipk

from icelib._numbers import Array, require, size
from icelib.constants import GRAVITY_M_S2
from icelib.errors import InputError

ANGLES_DEG = (20.0, 70.0)
_TRESCA = 2.711


@dataclass(frozen=True)
class Bending:
    """The horizontal force of level ice on an upward-breaking slope, by Croasdale and by Ralston.

    Both are as in IceFloe, after ISO 19906:2010, and are used for slopes of 20° to 70°. Neither
    depends on the drift speed, or holds for ice that is frozen to the structure.

    Parameters
    ----------
    friction, ice_friction : float
        Friction of ice on the structure, and on ice, each up to 0.3.
    elastic_modulus_gpa, poisson_ratio : float
        The ice sheet's Young's modulus in GPa, and its Poisson's ratio.
    ice_density_kg_m3, water_density_kg_m3 : float
        Densities, kg/m³.
    ride_up_ratio : float
        Ralston: the thickness of the ice on the cone, over that of the sheet.
    rubble_height_ratio : float
        Croasdale: the height of the rubble pile, over the sheet's thickness.
    rubble_angle_deg : float, optional
        Croasdale: the pile's slope, at most the structure's. By default it is two thirds of that.
    rubble_porosity, rubble_friction_deg, rubble_cohesion_kpa : float
        Croasdale: the pile's share of voids, angle of internal friction, and cohesion in kPa.

    Examples
    --------
    >>> bending = Bending(ice_density_kg_m3=916.2)
    >>> terms = bending.ralston_mn(1.0, 0.7, width_m=5, angle_deg=60, neck_width_m=1.5)
    >>> round(float(sum(terms.values())), 5)
    3.74475
    """

    friction: float = 0.15
    ice_friction: float = 0.05
    elastic_modulus_gpa: float = 5.0
    poisson_ratio: float = 0.3
    ice_density_kg_m3: float = 900.0
    water_density_kg_m3: float = 1005.0
    ride_up_ratio: float = 2.5
    rubble_height_ratio: float = 3.0
    rubble_angle_deg: float | None = None
    rubble_porosity: float = 0.3
    rubble_friction_deg: float = 45.0
    rubble_cohesion_kpa: float = 0.0

    def __post_init__(self) -> None:
        require(
            vars(self),
            friction=(0, 0.3),
            ice_friction=(0, 0.3),
            elastic_modulus_gpa=(1, 12),
            poisson_ratio=(0, 0.5),
            ice_density_kg_m3=(700, 980),
            water_density_kg_m3=(990, 1050),
            ride_up_ratio=(0, 10),
            rubble_height_ratio=(0, 20),
            rubble_porosity=(0, 0.9),
            rubble_friction_deg=(0, 70),
            rubble_cohesion_kpa=(0, 100),
        )

    def croasdale_mn(
        self, thickness_m: ArrayLike, flexural_mpa: ArrayLike, width_m: float, angle_deg: float
    ) -> dict[str, Array]:
        """Croasdale's elastic beam on a plane slope: the terms of the force in MN, by name.

        Their sum is (H_B + H_P + H_R + H_L + H_T) / (1 - H_B / (σ l h)), where l is the length of
        the crack. The term "compression" is what that divisor adds.
        """
        require(locals(), width_m=(0.1, 1000), angle_deg=ANGLES_DEG)
        pile_deg = self.rubble_angle_deg or 2 * angle_deg / 3
        require({"rubble_angle_deg": pile_deg}, rubble_angle_deg=(5, angle_deg))
        h, strength_pa = size("thickness_m", thickness_m), 1e6 * size("flexural_mpa", flexural_mpa)
        a, t, w = radians(angle_deg), radians(pile_deg), width_m
        mu, mu_ice, pile_m = self.friction, self.ice_friction, self.rubble_height_ratio * h
        ice_n_m3 = self.ice_density_kg_m3 * GRAVITY_M_S2
        rubble_n_m3 = ice_n_m3 * (1 - self.rubble_porosity)
        stiffness_m = 1e9 * self.elastic_modulus_gpa / (self.water_density_kg_m3 * GRAVITY_M_S2)

        along, across = sin(a) + mu * cos(a), cos(a) - mu * sin(a)
        xi, r, d = along / across, 1 - tan(t) / tan(a), 1 / tan(t) - 1 / tan(a)
        crack_m = w + pi**2 / 4 * (stiffness_m * h**3 / (12 - 12 * self.poisson_ratio**2)) ** 0.25
        pile_n_m = rubble_n_m3 * pile_m**2 * r / 2
        sliding_n_m = (mu_ice + mu) * pile_n_m * (mu_ice * d * sin(a) + cos(a) / tan(a))
        lifted_n_m = pile_n_m * (d + r * tan(radians(self.rubble_friction_deg)))
        terms = {
            "breaking": 0.68 * xi * strength_pa * (h**5 / stiffness_m) ** 0.25 * crack_m,
            "pushing through rubble": w * mu_ice * pile_n_m * r / tan(t),
            "ride-up": w * (sliding_n_m + pile_m * h * ice_n_m3 * along / sin(a)) / across,
            "lifting rubble": xi * w * (lifted_n_m + 1e3 * self.rubble_cohesion_kpa * pile_m * r),
            "turning blocks": 1.5 * w * h**2 * ice_n_m3 * cos(a) / (sin(a) - mu * cos(a)),
        }
        share = terms["breaking"] / (strength_pa * crack_m * h)
        if (share >= 1).any():
            raise InputError(
                f"Croasdale's formula has no solution at {angle_deg:g}° with a friction of {mu:g}, "
                "since the ice would crush: give a flatter slope, or a vertical face"
            )
        terms["compression"] = sum(terms.values()) * share / (1 - share)
        return {name: force_n / 1e6 for name, force_n in terms.items()}

    def ralston_mn(
        self,
        thickness_m: ArrayLike,
        flexural_mpa: ArrayLike,
        width_m: float,
        angle_deg: float,
        neck_width_m: float,
    ) -> dict[str, Array]:
        """Ralston's plastic limit on a cone: the terms "breaking" and "ride-up", in MN.

        The cone narrows from `width_m` at the waterline to `neck_width_m` at its top.
        """
        require(locals(), width_m=(0.1, 1000), angle_deg=ANGLES_DEG)
        require(locals(), neck_width_m=(0, width_m))
        h, strength_pa = size("thickness_m", thickness_m), 1e6 * size("flexural_mpa", flexural_mpa)
        a, mu, ice_n_m3 = radians(angle_deg), self.friction, self.ice_density_kg_m3 * GRAVITY_M_S2

        g_r = (sin(a) + a / cos(a)) / (pi / 2 * sin(a) ** 2 + 2 * mu * a * cos(a))
        weight = ice_n_m3 * width_m**2 / (4 * strength_pa * h)
        x = 1 + (3 * weight + _TRESCA / 2) ** -0.5
        work = (1 + _TRESCA * x * np.log(x)) / (x - 1) + weight * (x - 1) * (x + 2)
        riding_n = ice_n_m3 * self.ride_up_ratio * h * (width_m**2 - neck_width_m**2) / (4 * cos(a))
        q = sin(a) + mu * ellipk(sin(a) ** 2) * cos(a)
        terms = {
            "breaking": strength_pa * h**2 * tan(a) / 3 * work,
            "ride-up": riding_n * (tan(a) + mu * ellipe(sin(a) ** 2) - mu * q * g_r * cos(a)),
        }
        return {name: force_n / (1 - mu * g_r) / 1e6 for name, force_n in terms.items()}
