"""One glancing contact between a bow and an ice edge: its force, its height and its line load."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, check_sizes, require, size
from icelib.constants import KNOT_M_S

# Assumed. On a steeper side the formula for bending grows without bound.
LEAST_FRAME_ANGLE_DEG = 20.0


@dataclass(frozen=True)
class Contact:
    """What `BowContact.strike` finds.

    Attributes
    ----------
    force_mn, height_m, line_load_kn_m
        The force, the height over which it acts, and its load on a metre of shell.
    """

    force_mn: Array
    height_m: Array
    line_load_kn_m: Array


@dataclass(frozen=True)
class BowContact:
    """The place where a bow meets the ice, a quarter of the beam from the centreline.

    Parameters
    ----------
    waterline_angle_deg
        Angle between the waterline and the centreline, from 1 to 90 degrees.
    normal_frame_angle_deg
        Angle of the shell from the vertical, in the plane normal to the waterline, from 0 to 89
        degrees. An angle below 20 degrees is taken as 20.
    displacement_t
        Displacement in tonnes.
    power_kw
        Power in kW, if it is known. It acts only on the range of a damage assessment.
    """

    waterline_angle_deg: float
    normal_frame_angle_deg: float
    displacement_t: float
    power_kw: float | None = None

    def __post_init__(self) -> None:
        require(vars(self), waterline_angle_deg=(1, 90), normal_frame_angle_deg=(0, 89))
        check_sizes(displacement_t=self.displacement_t)
        if self.power_kw is not None:
            check_sizes(power_kw=self.power_kw)

    def strike(
        self,
        thickness_m: ArrayLike,
        speed_knots: ArrayLike,
        flexural_mpa: ArrayLike,
        crushing_mpa: ArrayLike,
        mass_share: ArrayLike = 1.0,
    ) -> Contact:
        """The contact when the ice breaks in bending, or the impact's energy is spent.

        Parameters
        ----------
        thickness_m, speed_knots
            Thickness of the ice, and the ship's speed when she meets it.
        flexural_mpa, crushing_mpa
            Strengths of the ice.
        mass_share
            The impact's effective mass over that against an endless floe, at most 1.

        Returns
        -------
        Contact
            Arrays of the shape that the arguments make together.

        Notes
        -----
        In MN, m, MPa, m/s and kilotonnes, with the waterline angle a and the frame angle β::

            F  = min(1.2 σ_f h²/sin β × (1.65 + 2.47 v_n^0.4)/3.9, f_a σ_c^0.36 V^1.28 Δ^0.64)
            v_n = V sin a cos β,  f_a = min(0.097 a/√β, 0.6),  AR = max(7.46 sin β, 1.3)
            P  = F^0.22 σ_c^0.778 AR^0.3
            b  = min(F^0.61 σ_c^0.389 AR^-0.35/P, h/cos β),  Q = P b

        This is the form of the Polar Class's design impact, not checked against IACS UR I2. The
        speed term is Eq. 2.19 of Oamen (2019).

        Examples
        --------
        >>> contact = BowContact(24, 35, 8000).strike(0.6, 5, 0.55, 2.3)
        >>> round(float(contact.line_load_kn_m)), round(float(contact.height_m), 2)
        (491, 0.2)
        """
        thickness = size("thickness_m", thickness_m)
        speed_m_s = KNOT_M_S * size("speed_knots", speed_knots)
        flexural, crushing = size("flexural_mpa", flexural_mpa), size("crushing_mpa", crushing_mpa)
        frame_deg = max(self.normal_frame_angle_deg, LEAST_FRAME_ANGLE_DEG)
        sin_frame, cos_frame = math.sin(math.radians(frame_deg)), math.cos(math.radians(frame_deg))

        normal_m_s = speed_m_s * math.sin(math.radians(self.waterline_angle_deg)) * cos_frame
        dynamic = (1.65 + 2.47 * normal_m_s**0.4) / 3.9
        bending_mn = 1.2 * flexural * thickness**2 / sin_frame * dynamic
        shape = min(0.097 * self.waterline_angle_deg / math.sqrt(frame_deg), 0.6)
        mass_kt = size("mass_share", mass_share) * self.displacement_t / 1000
        crushing_mn = shape * crushing**0.36 * speed_m_s**1.28 * mass_kt**0.64
        force_mn = np.minimum(bending_mn, crushing_mn)

        aspect = max(7.46 * sin_frame, 1.3)
        pressure_mpa = force_mn**0.22 * crushing**0.778 * aspect**0.3
        line_load_mn_m = force_mn**0.61 * crushing**0.389 * aspect**-0.35
        height_m = np.minimum(line_load_mn_m / pressure_mpa, thickness / cos_frame)
        return Contact(force_mn, height_m, 1000 * pressure_mpa * height_m)
