"""A ship's speed in a brash channel, by the resistance of the Finnish-Swedish rules."""

import numpy as np

from icelib.constants import KNOT_M_S
from icelib.errors import InputError, unknown_name
from icelib.loads.level_ice import Ship
from icelib.shell._ship_form import channel_form
from icelib.shell._ship_parts import HullForm
from icelib.strength import channel_power

CHANNEL_CLASSES = ("IA Super", "IA", "IB", "IC")
_RULE_SPEED_KNOTS = 5.0


def channel_speed_knots(ship: Ship, ice_class: str, form: HullForm | None = None) -> float:
    """The speed at which her net thrust equals the resistance in the rule's brash channel.

    The rule gives the resistance at 5 knots. It is carried to a speed v as
    R = R₀ + C₂ (v/5) + R_wave (v/5)², where C₂ is the rule's term for the frozen layer of IA
    Super, R_wave its term in the bow's waterplane area, and R₀ the rest. These two powers are
    inferred from Riska's formulas, from which the rule derives. They are not in the rule.

    Parameters
    ----------
    ship : icelib.loads.level_ice.Ship
        Her waterline, draught and propulsion.
    ice_class : {"IA Super", "IA", "IB", "IC"}
        The class whose channel she sails in: brash 1.0 m thick under a frozen layer of 0.1 m,
        and brash 1.0, 0.8 and 0.6 m thick.
    form : HullForm, optional
        A ship file's hull form. What it states replaces what is measured from the waterline.

    Returns
    -------
    float
        The speed in knots, or 0 if she is beset.

    References
    ----------
    Finnish-Swedish Ice Class Regulations (Traficom 2021), 3.2.2.
    """
    if ice_class not in CHANNEL_CLASSES:
        raise InputError(unknown_name("Finnish-Swedish class", ice_class, CHANNEL_CLASSES))
    hull, form = ship.hull, form or HullForm(waterline=None)
    shape = channel_form(hull, form) | form.model_dump(exclude_none=True)
    symbols = {
        "L": hull.length_m,
        "B": hull.beam_m,
        "T": ship.draught_m,
        "Dp": ship.propeller_diameter_m,
        "Lbow": form.bow_length_m or hull.bow_length_m,
        "Lpar": shape.get("parallel_length_m", hull.parallel_length_m),
        "phi1": 90 if form.bow_form == "bulbous" else hull.stem_angle_deg,
        "alpha": shape["quarter_beam_waterline_angle_deg"],
        "phi2": shape["quarter_beam_rake_deg"],
    }
    # The propellers bear on the rule's power only, which is not used here.
    whole, without_wave = (
        channel_power(ice_class, 1, "controllable", Awf=area_m2, **symbols).values
        for area_m2 in (shape["bow_waterplane_m2"], 0.0)
    )
    linear_n, square_n = whole.get("C2", 0.0), whole["R"] - without_wave["R"]
    knots = np.linspace(0, ship.open_water_speed_m_s / KNOT_M_S, 200)
    ratio = knots / _RULE_SPEED_KNOTS
    resistance_kn = (without_wave["R"] + linear_n * (ratio - 1) + square_n * ratio**2) / 1000
    return float(np.interp(0, resistance_kn - ship.net_thrust_kn(knots * KNOT_M_S), knots))
