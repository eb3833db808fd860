"""A bow against a first-year ridge: the level-ice contact on its layer, and its keel's force."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import ArrayLike

from icelib._numbers import Array, Mask, common_shape, require, size
from icelib.constants import GRAVITY_M_S2, SEA_WATER_DENSITY_KG_M3

if TYPE_CHECKING:
    from icelib.loads.level_ice import Ship

# The simulator's own values, from modules that would bring in Numba.
_SURGE_ADDED_MASS, _SMALLEST_AREA_M2 = 0.05, 0.01
_THRUST_STEPS = 6


@dataclass(frozen=True)
class RidgeBow:
    """A ship, and the frame of her bow that meets the ridge.

    Parameters
    ----------
    displacement_t, beam_m, draught_m : float
        The ship's mass in t, and her beam and draught in m.
    waterline_angle_deg : float
        The waterline's angle to the centreline at the frame, 1° to 89°.
    slope_deg : float
        The shell's slope from the horizontal there, square to the waterline, 5° to 90°.
    frame_spacing_m : float
        The length over which the line load is averaged, m.
    thrust_kn : float
        The thrust that drives her on into the ridge, kN.
    friction : float
        Between ice and hull. The default is the level-ice simulator's assumed value.
    wedge_deg : float
        Opening angle of the layer's edge. 150° is that of the Polar Class rules, and is near the
        median of the simulator's wedges.
    pressure_area_exponent : float
        The pressure goes as this power of the contact's area, -0.45 to 0. The default is assumed.
    """

    displacement_t: float
    beam_m: float
    draught_m: float
    waterline_angle_deg: float
    slope_deg: float
    frame_spacing_m: float = 0.4
    thrust_kn: float = 0.0
    friction: float = 0.1
    wedge_deg: float = 150.0
    pressure_area_exponent: float = -0.3

    def __post_init__(self) -> None:
        require(vars(self), displacement_t=(10, 1e6), beam_m=(0.2, 200), draught_m=(0.1, 100))
        require(vars(self), waterline_angle_deg=(1, 89), slope_deg=(5, 90), friction=(0, 0.5))
        require(vars(self), frame_spacing_m=(0.1, 5), thrust_kn=(0, 1e5), wedge_deg=(30, 175))
        require(vars(self), pressure_area_exponent=(-0.45, 0))

    @classmethod
    def of(
        cls, ship: "Ship", aft_of_stem_m: float | None = None, frame_spacing_m: float = 0.4
    ) -> Self:
        """A frame of a level-ice `Ship`: by default a quarter of her beam from the centreline."""
        hull = ship.hull
        bow = slice(int(hull.half_breadth_m.argmax()) + 1)
        aft, breadth = hull.x_m[0] - hull.x_m[bow], hull.half_breadth_m[bow]
        if aft_of_stem_m is None:
            aft_of_stem_m = float(np.interp(hull.beam_m / 4, breadth, aft))
        rise = np.interp(aft_of_stem_m, aft, np.gradient(breadth, aft))
        angle = float(np.clip(np.degrees(np.arctan(rise)), 1, 89))
        return cls(
            ship.displacement_t,
            hull.beam_m,
            ship.draught_m,
            angle,
            hull.slope_at_deg(aft_of_stem_m),
            frame_spacing_m,
            ship.bollard_pull_kn,
        )


@dataclass(frozen=True)
class RidgeLoad:
    """The peak load on one frame in a ridge, as `ridge_load` gives it.

    Attributes
    ----------
    layer_kn_m, keel_kn_m : ndarray
        The line loads from the consolidated layer and from the keel, kN/m. `line_load_kn_m` is
        their sum.
    height_m : ndarray
        The contact's mean height over one frame spacing, m.
    force_mn : ndarray
        The whole contact's force when the crushing ends, MN.
    bends : ndarray of bool
        True where the layer breaks in bending, and False where the ship stops first.
    """

    layer_kn_m: Array
    keel_kn_m: Array
    height_m: Array
    force_mn: Array
    bends: Mask

    @property
    def line_load_kn_m(self) -> Array:
        return self.layer_kn_m + self.keel_kn_m


def keel_force_mn(
    keel_m: ArrayLike,
    width_m: float,
    draught_m: float = math.inf,
    *,
    friction_angle_deg: float = 30.0,
    cohesion_kpa: float = 5.0,
    porosity: float = 0.3,
) -> Array:
    """The force of a keel's rubble in passive failure, after Dolgopolov.

    F = k h w (h k γ/2 + 2c)(1 + h/(6w)), with k = tan(45° + φ/2) and γ the rubble's weight in
    water, for densities of 1025 and 910 kg/m³. It is meant for fixed structures. A body that is
    shallower than the keel takes that pressure down to its own draught, which is icelib's
    extension. The formula and its constants were **not checked against ISO 19906**.

    Parameters
    ----------
    keel_m : array_like
        Depth h of the rubble, m.
    width_m : float
        Width w of the structure, 0.2 to 1,000 m.
    draught_m : float
        Depth to which the structure reaches, m.
    friction_angle_deg : float
        The rubble's angle of internal friction φ, up to 70°.
    cohesion_kpa : float
        Its cohesion c, up to 100 kPa.
    porosity : float
        Its share of voids, up to 0.9.

    Returns
    -------
    ndarray
        The horizontal force, MN.

    Examples
    --------
    >>> round(float(keel_force_mn(10.0, 20.0)), 3)
    6.319
    """
    require(locals(), width_m=(0.2, 1000), draught_m=(0, math.inf), porosity=(0, 0.9))
    require(locals(), friction_angle_deg=(0, 70), cohesion_kpa=(0, 100))
    keel = size("keel_m", keel_m, zero_allowed=True)
    k = math.tan(math.radians(45 + friction_angle_deg / 2))
    weight_kn_m3 = (1 - porosity) * (SEA_WATER_DENSITY_KG_M3 - 910) * GRAVITY_M_S2 / 1000
    met = np.minimum(keel, draught_m)
    pressure_kpa = k * (k * weight_kn_m3 * (keel - met / 2) + 2 * cohesion_kpa)
    return pressure_kpa * met * (width_m + met / 6) / 1000


def ridge_load(
    bow: RidgeBow,
    speed_m_s: ArrayLike,
    layer_m: ArrayLike,
    flexural_mpa: ArrayLike,
    crushing_mpa: ArrayLike,
    keel_m: ArrayLike = 0.0,
    *,
    highest_m: ArrayLike = math.inf,
) -> RidgeLoad:
    """The peak line load on a bow frame in one ridge, for arrays that broadcast.

    The consolidated layer is level ice (Oamen 2019, Eq. 2.12 to 2.19). At an indentation d the
    contact is min(d/cos φ, h/sin φ) high and has the area A, and its pressure is σ_c (A/1 m²)^n.
    It grows until its downward force is (1.65 + 2.47 v_n^0.4)(θ/π)² σ_f h² and the layer bends, or
    until it has taken the ship's kinetic energy and the work of her thrust. One contact takes all
    that energy, and the frame lies at its middle. The keel's force is spread over the beam and
    added.

    It is for first-year ridges met head-on. No measured ridge load has been compared with it.

    Parameters
    ----------
    bow : RidgeBow
        The ship, and the frame that meets the ridge.
    speed_m_s : array_like
        The ship's speed when she meets the ridge, m/s.
    layer_m : array_like
        Thickness h of the consolidated layer, m.
    flexural_mpa : array_like
        Its flexural strength σ_f, MPa.
    crushing_mpa : array_like
        The crushing pressure σ_c on a contact of 1 m², MPa. This is not the strength of a small
        specimen: see `contact_ridges`.
    keel_m : array_like
        Keel draft, m.
    highest_m : array_like
        Ends the contact early, where d/cos φ reaches this height in m.

    Returns
    -------
    RidgeLoad

    Examples
    --------
    >>> bow = RidgeBow(13632, 21.7, 7.65, waterline_angle_deg=20, slope_deg=52)
    >>> round(float(ridge_load(bow, 2.5, 1.0, 0.55, 2.3).line_load_kn_m), -1)
    1440.0
    """
    names = "speed_m_s", "layer_m", "flexural_mpa", "crushing_mpa", "keel_m"
    given = speed_m_s, layer_m, flexural_mpa, crushing_mpa, keel_m
    values = [size(n, v, zero_allowed=True) for n, v in zip(names, given, strict=True)]
    zeros = np.zeros(common_shape("the speed and the ridges", *(v.shape for v in values)))
    speed, layer, flexural, crushing, keel = values
    crushing = np.maximum(crushing, 1e-12)

    angle, slope = math.radians(bow.waterline_angle_deg), math.radians(min(bow.slope_deg, 89.999))
    sin, cos = math.sin(slope), math.cos(slope)
    fall, power = -bow.pressure_area_exponent, 1 + bow.pressure_area_exponent
    sliding = bow.friction / math.hypot(math.cos(angle), math.sin(angle) * cos)
    down = cos - sliding * math.sin(angle) * cos * sin
    # The force against the ship's way over the crushing force, per metre of indentation.
    drag = sin + sliding * (math.sin(angle) * cos**2 + math.cos(angle) ** 2 / math.sin(angle))
    flank = math.tan(math.radians(bow.wedge_deg / 2))
    spread, through = flank / cos, np.maximum(layer, 1e-9) * cos / sin
    through_m2 = spread * through**2

    def area_m2(depth: Array) -> Array:
        return spread * (depth**2 - np.maximum(depth - through, 0) ** 2)

    def depth_at(area: Array) -> Array:
        deep = (area / through_m2 + 1) * through / 2
        return np.where(area < through_m2, np.sqrt(area / spread), deep)

    # The work of crushing is a power of the area, before and after the contact spans the layer.
    through_mj = drag * crushing * through_m2**power * through / (2 * power + 1)

    def depth_for(work_mj: Array) -> Array:
        share = work_mj / through_mj
        early = share < 1
        late = 1 + (share - 1) * 2 * (power + 1) / (2 * power + 1)
        grown = np.where(early, share, late) ** np.where(
            early, 2 / (2 * power + 1), 1 / (power + 1)
        )
        return depth_at(through_m2 * grown)

    energy_mj = bow.displacement_t * (1 + _SURGE_ADDED_MASS) * speed**2 / 2000 + zeros
    spent = depth_for(energy_mj)
    if push_mn := bow.thrust_kn / 1000 / math.sin(angle):
        spent = np.maximum(spent, depth_at((push_mn / drag / crushing) ** (1 / power)))
        for _ in range(_THRUST_STEPS):
            spent = depth_for(energy_mj + push_mn * spent)

    factor = (1.65 + 2.47 * (speed * math.sin(angle) * sin) ** 0.4) * (bow.wedge_deg / 180) ** 2
    breaking = factor * flexural * layer**2 / down / crushing
    broken = depth_at(np.maximum(breaking ** (1 / power), breaking * _SMALLEST_AREA_M2**fall))
    end = np.minimum(spent, broken)

    # The line load peaks just after the contact spans the layer: later only the pressure changes.
    past = bow.frame_spacing_m / 2 / flank
    linear = ((3 - 2 * fall) * through - 2 * past) / (2 - fall) / 2
    constant = power * through * (2 * past - through) / (2 - fall)
    peak = past + linear + np.sqrt(linear**2 + constant)
    peak = np.maximum(peak, np.minimum(depth_at(np.array(_SMALLEST_AREA_M2)), through + past))
    depth = np.minimum(np.minimum(end, peak), np.multiply(highest_m, cos))
    area = area_m2(depth)
    height = (area - area_m2(np.maximum(depth - past, 0))) / bow.frame_spacing_m
    keel_mn = keel_force_mn(keel, bow.beam_m, bow.draught_m)
    return RidgeLoad(
        1000 * crushing * np.maximum(area, _SMALLEST_AREA_M2) ** -fall * height,
        1000 * keel_mn / bow.beam_m + zeros,
        height,
        crushing * area_m2(end) * np.maximum(area_m2(end), _SMALLEST_AREA_M2) ** -fall,
        broken <= spent,
    )
