"""What a simulation is given: the ship, the ice, the breaking model and the passage."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral

from icelib._numbers import Values, require
from icelib.constants import GRAVITY_M_S2, KNOT_M_S
from icelib.errors import InputError
from icelib.loads.level_ice.hull import Hull, parametric_hull

_PULL_FACTORS = {1: 0.78, 2: 0.98, 3: 1.12}


@dataclass(frozen=True)
class Ship:
    """A hull with its mass and propulsion. The defaults are S.A. Agulhas II (Oamen, Table 4.1).

    `read_ship(path).in_level_ice()` makes one from a ship file.

    Parameters
    ----------
    hull : Hull
        Her waterline.
    draught_m : float
        Draught in ice, m.
    displacement_t : float
        Her mass, t.
    power_kw : float
        Power of all propellers together, kW.
    open_water_speed_m_s : float
        Speed in open water at that power, m/s.
    propeller_diameter_m : float
        Diameter of the propellers, m. The default is assumed.
    propellers : int
        Their number, 1 to 3.
    stated_pull_kn : float, optional
        A known bollard pull, kN. It replaces the estimate from the power.
    """

    hull: Hull = field(default_factory=parametric_hull)
    draught_m: float = 7.65
    displacement_t: float = 13632.0
    power_kw: float = 9000.0
    open_water_speed_m_s: float = 14 * KNOT_M_S
    propeller_diameter_m: float = 4.3
    propellers: int = 2
    stated_pull_kn: float | None = None

    def __post_init__(self) -> None:
        require(vars(self), draught_m=(0.1, 100), displacement_t=(10, 1e6), power_kw=(10, 2e5))
        require(vars(self), open_water_speed_m_s=(1, 15), propeller_diameter_m=(0.3, 12))
        if self.propellers not in _PULL_FACTORS:
            raise InputError(f"propellers = {self.propellers} is refused: give 1, 2 or 3")
        if self.stated_pull_kn is not None:
            require(vars(self), stated_pull_kn=(1, 3e4))

    @property
    def bollard_pull_kn(self) -> float:
        """The stated pull, or K (P D)^(2/3) with P in kW and D in m.

        K is 0.78, 0.98 or 1.12 for one, two or three propellers of controllable pitch.
        """
        factor = _PULL_FACTORS[self.propellers]
        estimate = factor * (self.power_kw * self.propeller_diameter_m) ** (2 / 3)
        return float(self.stated_pull_kn or estimate)

    def net_thrust_kn(self, speed_m_s: Values) -> Values:
        """Thrust less open-water drag: T_b (1 - v/(3 v_ow) - 2/3 (v/v_ow)²)."""
        ratio = speed_m_s / self.open_water_speed_m_s
        return self.bollard_pull_kn * (1 - ratio / 3 - 2 / 3 * ratio**2)


@dataclass(frozen=True)
class Ice:
    """Level ice. With a COV above zero, a property is lognormal along the track.

    The elastic constants and the water's density are those of Oamen's Eq. 2.2. The other defaults
    are assumed values for first-year ice.

    Parameters
    ----------
    thickness_m : float
        Mean thickness, 0.1 to 5 m.
    flexural_strength_mpa, crushing_strength_mpa : float
        Mean flexural strength, and mean crushing pressure on 1 m², MPa.
    friction : float
        Between ice and hull, up to 0.5.
    elastic_modulus_gpa, poisson_ratio : float
        Young's modulus in GPa, and Poisson's ratio.
    density_kg_m3, water_density_kg_m3 : float
        Densities of the ice and of the water, kg/m³.
    thickness_cov, strength_cov : float
        Coefficients of variation along the track, up to 0.5. Both strengths vary together.
    correlation_length_m : float
        Distance over which varying ice stays alike, m.
    """

    thickness_m: float = 0.5
    flexural_strength_mpa: float = 0.55
    crushing_strength_mpa: float = 2.3
    friction: float = 0.1
    elastic_modulus_gpa: float = 5.4
    poisson_ratio: float = 0.33
    density_kg_m3: float = 900.0
    water_density_kg_m3: float = 1010.0
    thickness_cov: float = 0.0
    strength_cov: float = 0.0
    correlation_length_m: float = 50.0

    def __post_init__(self) -> None:
        require(
            vars(self),
            thickness_m=(0.1, 5),
            flexural_strength_mpa=(0.05, 3),
            crushing_strength_mpa=(0.1, 30),
            friction=(0, 0.5),
            elastic_modulus_gpa=(0.5, 12),
            poisson_ratio=(0, 0.5),
            density_kg_m3=(700, 980),
            water_density_kg_m3=(990, 1050),
            thickness_cov=(0, 0.5),
            strength_cov=(0, 0.5),
            correlation_length_m=(2, 5000),
        )

    @property
    def characteristic_length_m(self) -> float:
        """l = (E h³ / (12 (1 - ν²) ρ g))^¼, Eq. 2.2.

        >>> round(Ice(thickness_m=0.5).characteristic_length_m, 3)
        8.934
        """
        rigidity = (
            1e9 * self.elastic_modulus_gpa * self.thickness_m**3 / (12 - 12 * self.poisson_ratio**2)
        )
        return float((rigidity / (self.water_density_kg_m3 * GRAVITY_M_S2)) ** 0.25)


@dataclass(frozen=True)
class Breaking:
    """The empirical part of the model: when the ice breaks, and how large a cusp breaks off.

    The thesis uses a random radius and a pressure-area law without giving their constants, so those
    two defaults are assumed. `DESIGN_BREAKING` has the `c_l` that best gives ships' speeds.

    Parameters
    ----------
    c_l, c_v : float
        The cusp radius is C_l l (1 + C_v v) (Oamen's Eq. 2.20), where l is the characteristic
        length and v the speed square to the shell. `c_v` is in s/m.
    c_f : float, optional
        Factor of the static failure load of Eq. 2.18. None gives the dynamic one of Eq. 2.19.
    pressure_area_exponent : float
        The pressure is the crushing strength times (A / 1 m²) to this power, -0.7 to 0.
    radius_cov : float
        COV of a lognormal factor of mean 1 on the radius, up to 0.5.
    """

    c_l: float = 0.35
    c_v: float = -0.10
    c_f: float | None = None
    pressure_area_exponent: float = -0.3
    radius_cov: float = 0.3

    def __post_init__(self) -> None:
        require(vars(self), c_l=(0.1, 1.5), c_v=(-1, 0), pressure_area_exponent=(-0.7, 0))
        require(vars(self), radius_cov=(0, 0.5))
        if self.c_f is not None:
            require(vars(self), c_f=(0.1, 10))


@dataclass(frozen=True)
class Passage:
    """How the ship is sailed, what is recorded, and how finely.

    Parameters
    ----------
    distance_m : float
        Distance sailed after the run-in, m.
    speed_m_s : float, optional
        Tows the hull straight ahead at this speed, m/s. Without it, the ship is free in surge,
        sway and yaw, at full power.
    rudder_deg : float
        Put over once she is a length into the ice. It is positive to port, and at most 35°.
    frames_m : mapping of str to float
        The frames whose line load is recorded, by name. Each is a distance aft of the stem in m,
        to starboard, or to port if negative.
    frame_spacing_m : float
        The length over which a line load is averaged, m.
    seed : int
        Seed of the cusp radii and of varying ice.
    time_step_s, node_spacing_m : float
        The step in s, and the largest spacing of the ice edge's nodes in m.
    run_in_m : float, optional
        Distance that is left out of statistics, m. By default it is a length and a half.
    ice_edge_m : tuple of (x, y), optional
        Corners of the first ice edge from starboard to port, with x ahead of the stem, m. By
        default it is straight.
    """

    distance_m: float = 1000.0
    speed_m_s: float | None = None
    rudder_deg: float = 0.0
    frames_m: Mapping[str, float] = field(default_factory=dict)
    frame_spacing_m: float = 0.4
    seed: int = 0
    time_step_s: float = 0.01
    node_spacing_m: float = 0.2
    run_in_m: float | None = None
    ice_edge_m: tuple[tuple[float, float], ...] | None = None

    def __post_init__(self) -> None:
        require(vars(self), distance_m=(0.01, 1e5), rudder_deg=(-35, 35), frame_spacing_m=(0.1, 5))
        require(vars(self), time_step_s=(1e-4, 0.05), node_spacing_m=(0.01, 0.5))
        if self.run_in_m is not None:
            require(vars(self), run_in_m=(0, 1e4))
        if self.speed_m_s is not None:
            require(vars(self), speed_m_s=(0.02, 15))
            if self.rudder_deg:
                raise InputError("a towed ship cannot turn: unset speed_m_s, or rudder_deg")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"seed = {self.seed} is refused: give a whole number from 0")
