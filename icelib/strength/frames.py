"""The line load that forms three plastic hinges in a transverse frame."""

from typing import Any

from numpy.typing import ArrayLike

from icelib.strength.sizes import size

# Shear at the supports is allowed for by halving their modulus (Kujala 2008, after Eq. 15).
END_MODULUS_SHARE = 0.5


def frame_capacity_kn_m(
    plastic_modulus_cm3: ArrayLike,
    frame_spacing_mm: ArrayLike,
    span_m: ArrayLike,
    yield_stress_mpa: ArrayLike,
) -> Any:
    """q = 4 (M_p + M_ps) / (s l) with M_p = σ_y W_p and M_ps = M_p / 2 (Kujala 2008, Eq. 14, 15).

    For a clamped frame without brackets, under a line load at midspan. The modulus is that of the
    frame with its plate. The capacity is proportional to the yield stress.

    >>> round(float(frame_capacity_kn_m(1206, 350, 3.2, 290)))
    1874
    """
    modulus_m3 = size("plastic_modulus_cm3", plastic_modulus_cm3) * 1e-6
    moment_kn_m = 1000 * size("yield_stress_mpa", yield_stress_mpa) * modulus_m3
    spacing_m = size("frame_spacing_mm", frame_spacing_mm) / 1000
    return 4 * (1 + END_MODULUS_SHARE) * moment_kn_m / (spacing_m * size("span_m", span_m))
