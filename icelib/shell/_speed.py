"""The safe speed: the assessment's contact and capacity, solved for the speed."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from icelib._numbers import Array, Values, check_sizes, common_shape, plain, size
from icelib.errors import collect_warnings
from icelib.loads import HIT_RATIO, OLD_ICE, LoadConstants, old_ice
from icelib.shell import _popov
from icelib.shell._assess import TARGET_PROBABILITY, assess
from icelib.shell._panel import StiffenedPanel
from icelib.shell._reliability import ModelFactors
from icelib.shell._shell_load import LEAST_HEIGHT_M, ModelledLoad
from icelib.shell._ship import Ship
from icelib.strength import rule_constants

_SPEEDS_KNOTS = (0.05, 40.0)
_HALVINGS = 18


def safe_speed_knots(
    ship: Ship,
    thickness_m: ArrayLike,
    floe_diameter_m: ArrayLike | None = None,
    *,
    panel: StiffenedPanel | None = None,
    impacts: float = 100.0,
    crushing_mpa: float | None = None,
    flexural_mpa: float | None = None,
    permanent_set_mm: float = 25.0,
    target_probability: float = TARGET_PROBABILITY,
    factors: ModelFactors | None = None,
) -> Values:
    """The highest speed at which a number of impacts with floes meets the damage target.

    Parameters
    ----------
    ship
        She gives the bow's angles and the mass that the impact feels.
    thickness_m, floe_diameter_m
        Of the round floes. Without a diameter they are endless. Arrays broadcast.
    panel
        The bow's plate and frames. By default they are her own. Give ``ship.minimum_panel("bow",
        ice_class)`` to compare classes in the same ice.
    impacts
        The number of floes that she strikes at this speed.
    crushing_mpa, flexural_mpa
        The ice's strengths. By default they are those of the load model's old floes, whatever her
        class.
    permanent_set_mm, target_probability, factors
        As for `assess`.

    Returns
    -------
    float or numpy.ndarray
        The speed in knots, at most 40. It is continuous in the thickness.

    Notes
    -----
    At this speed `assess` gives just the target probability, for the dent or for the frame, under
    ``old_ice(impacts, thickness_m, speed)``. A finite floe lowers the impact's effective mass, by
    Popov's mechanics. The result is an estimate by a model that is calibrated at about 5 knots in
    first-year ice. It is no operating limit.

    Examples
    --------
    >>> from icelib.resources import shipped
    >>> from icelib.shell import read_ship
    >>> ship = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
    >>> thinner, thicker = safe_speed_knots(ship, [2.5, 3.0])
    >>> bool(thinner >= thicker)
    True
    """
    check_sizes(impacts=impacts)
    thickness = size("thickness_m", thickness_m)
    floe = None if floe_diameter_m is None else size("floe_diameter_m", floe_diameter_m)
    shape = common_shape(
        "thickness_m and floe_diameter_m", thickness.shape, () if floe is None else floe.shape
    )
    bow, panel = ship.bow_contact(), panel or ship.panel("bow")
    found = assess(
        panel,
        ModelledLoad(old_ice(impacts), bow, ""),
        permanent_set_mm=permanent_set_mm,
        target_probability=target_probability,
        factors=factors,
        yield_cov=ship.steel.yield_cov,
    )
    load_factors, weights = found.load_factors
    wanted = _margin_for(target_probability, HIT_RATIO * impacts, load_factors, weights)
    flexural = OLD_ICE.flexural_strength_mpa if flexural_mpa is None else flexural_mpa
    crushing = OLD_ICE.crushing_strength_mpa if crushing_mpa is None else crushing_mpa
    mass_share = _mass_share(
        ship, bow.waterline_angle_deg, bow.normal_frame_angle_deg, thickness, floe
    )

    def is_safe(knots: Array) -> Array:
        contact = bow.strike(thickness, knots, flexural, crushing, mass_share)
        height_m = np.maximum(contact.height_m, LEAST_HEIGHT_M)
        borne = np.min([found.capacity(limit)(height_m) for limit in found.limits], axis=0)
        mean_kn_m = LoadConstants().mean_hit_kn_m(contact, panel.frame_spacing_mm)
        return np.asarray(borne >= wanted * mean_kn_m)

    slow, fast = (np.full(shape, knots) for knots in _SPEEDS_KNOTS)
    with collect_warnings():
        slow = np.where(is_safe(fast), fast, slow)
        for _ in range(_HALVINGS):
            middle = np.sqrt(slow * fast)
            safe = is_safe(middle)
            slow, fast = np.where(safe, middle, slow), np.where(safe, fast, middle)
    return plain(slow)


def _margin_for(probability: float, hits: float, load_factors: Array, weights: Array) -> float:
    """The capacity over the mean hit at which so many hits do damage with this probability."""

    def excess(margin: float) -> float:
        return float(weights @ -np.expm1(-hits * np.exp(-margin / load_factors))) - probability

    return 0.0 if excess(0) <= 0 else float(optimize.brentq(excess, 0, 1e6))


def _mass_share(
    ship: Ship, waterline_deg: float, frame_deg: float, thickness_m: Array, floe_m: Array | None
) -> Values:
    """The impact's effective mass over that against an endless floe, a quarter beam out."""
    main = ship.particulars
    aside_m = main.beam_m / 4
    ahead_m = max(main.length_m / 2 - aside_m / math.tan(math.radians(waterline_deg)), 0)
    body = _popov.body_of(ship)
    reduction = _popov.mass_reduction(body, waterline_deg, frame_deg, ahead_m, aside_m)
    ship_kt = main.displacement_t / 1000 / reduction
    factor = rule_constants(ship.constants)["floe_mass_factor"]
    return _popov.effective_mass_kt(ship_kt, thickness_m, floe_m, factor) / ship_kt
