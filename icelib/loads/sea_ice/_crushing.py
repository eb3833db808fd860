"""Ice that crushes on a vertical face: the global force, and local pressures."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, require, size

_THIN_ICE_M = 0.35
_LARGEST_LOCAL_AREA_M2 = 10.0


@dataclass(frozen=True)
class Crushing:
    """The global force of level ice that crushes on a vertical face.

    F = C_R (hⁿ (w/h)ᵐ + f_AR) w h, for the thickness h and the width w in m. It is meant for rigid
    structures with w/h above 2. The source is IceFloe, after ISO 19906:2010.

    Parameters
    ----------
    aspect_exponent : float
        The exponent m, -0.5 to 0.
    thickness_exponent : float
        The exponent n for ice of 1 m or more, -0.5 to 0. In thinner ice it is (1 - h)/5 lower.
    narrow_term : bool
        Whether to add f_AR = exp(-w/3h) √(1 + 5h/w), which raises the load on narrow structures.
        It is the term of the 2019 edition, which IceFloe does not have.

    Examples
    --------
    >>> round(float(Crushing().force_mn(1.0, 5.0, 2.2)), 5)
    8.50271
    """

    aspect_exponent: float = -0.16
    thickness_exponent: float = -0.3
    narrow_term: bool = False

    def __post_init__(self) -> None:
        require(vars(self), aspect_exponent=(-0.5, 0), thickness_exponent=(-0.5, 0))

    def force_mn(
        self, thickness_m: ArrayLike, width_m: ArrayLike, strength_mpa: ArrayLike
    ) -> Array:
        """The horizontal force in MN, for the strength coefficient C_R. Arrays broadcast."""
        h, w = size("thickness_m", thickness_m), size("width_m", width_m)
        n = self.thickness_exponent - np.maximum(1 - h, 0) / 5
        shape = h**n * (w / h) ** self.aspect_exponent
        if self.narrow_term:
            shape = shape + np.exp(-w / (3 * h)) * np.sqrt(1 + 5 * h / w)
        return size("strength_mpa", strength_mpa) * shape * w * h


def korzhavin_force_mn(
    thickness_m: ArrayLike,
    width_m: ArrayLike,
    crushing_mpa: ArrayLike,
    shape_factor: float = 0.9,
    contact_factor: float = 0.5,
) -> Array:
    """Korzhavin's crushing force on a narrow pile: F = k₁ k₂ √(1 + 5h/w) w h σ.

    The source is IceFloe, after IEC 61400-3.

    Parameters
    ----------
    thickness_m, width_m : array_like
        The ice's thickness h and the pile's width w, m.
    crushing_mpa : array_like
        The ice's compressive strength σ, MPa. It is not the coefficient C_R of `Crushing`.
    shape_factor, contact_factor : float
        k₁, which is 0.9 for a round pile, and k₂, which is 0.5 in moving ice.

    Returns
    -------
    ndarray
        The horizontal force, MN.

    Examples
    --------
    >>> round(float(korzhavin_force_mn(1.0, 5.0, 2.2)), 5)
    7.00036
    """
    require(locals(), shape_factor=(0.1, 1), contact_factor=(0.1, 1.5))
    h, w = size("thickness_m", thickness_m), size("width_m", width_m)
    pressure_mpa = np.sqrt(1 + 5 * h / w) * size("crushing_mpa", crushing_mpa)
    return shape_factor * contact_factor * pressure_mpa * w * h


def first_year_pressure_mpa(thickness_m: ArrayLike, coefficient_mpa: float = 2.35) -> Array:
    """The local pressure of first-year ice over its full thickness: p = C/√h.

    It rises no further in ice thinner than 0.35 m. Part of the thickness takes 2.5 times as much.
    The formula was **not checked against ISO 19906**.

    Parameters
    ----------
    thickness_m : array_like
        The ice's thickness h, m, up to about 1.5 m.
    coefficient_mpa : float
        The pressure C in ice of 1 m, MPa.

    Returns
    -------
    ndarray
        The pressure, MPa.
    """
    h = np.maximum(size("thickness_m", thickness_m), _THIN_ICE_M)
    return size("coefficient_mpa", coefficient_mpa) / np.sqrt(h)


def thick_ice_pressure_mpa(
    area_m2: ArrayLike, coefficient_mpa: float = 7.4, exponent: float = -0.7
) -> Array:
    """The local pressure of ice thicker than about 1.5 m: p = C A^D, constant beyond 10 m².

    The formula was **not checked against ISO 19906**.

    Parameters
    ----------
    area_m2 : array_like
        The loaded area A, m².
    coefficient_mpa, exponent : float
        The pressure C on 1 m², MPa, and the exponent D, -1 to 0.

    Returns
    -------
    ndarray
        The pressure, MPa.
    """
    require(locals(), exponent=(-1, 0))
    area = np.minimum(size("area_m2", area_m2), _LARGEST_LOCAL_AREA_M2)
    return size("coefficient_mpa", coefficient_mpa) * area**exponent
