"""The shared damage assessment of the bow, in the study's level ice."""

import numpy as np

from icelib._words import counted
from icelib.constants import KNOT_M_S
from icelib.loads import BowContact, IceTable
from icelib.loads.level_ice import ICE_TYPES, SLOWEST_M_S, Hull, Ship, riska_speed_m_s
from icelib.studies._bow_damage import AssessedBow
from icelib.studies.agulhas_uncertainty import case
from icelib.studies.agulhas_uncertainty._design import life_km
from icelib.studies.agulhas_uncertainty.inputs import HULL_SHAPE, Inputs
from icelib.studies.damage import Damage


def assessed(inputs: Inputs, ship: Ship) -> Damage:
    """She breaks all the ice unescorted, at her towing speed or else at Riska's, as on a voyage."""
    bow = AssessedBow(inputs, "bow_plate_mm", "frame_span_m", "lifetime_years")
    contact, thickness_m = _contact(bow, inputs, ship.hull), inputs.ice_thickness_m
    free_m_s = float(riska_speed_m_s(ship, thickness_m))
    knots = inputs.speed_knots or max(free_m_s, SLOWEST_M_S) / KNOT_M_S
    ice = IceTable(thickness_m, life_km(inputs), speed_knots=knots, ice_type=inputs.ice_type)
    text = (
        f"{life_km(inputs):,.0f} km of {thickness_m:g} m {case.ICE_WORDS[inputs.ice_type]} broken "
        f"unescorted at {counted(round(knots, 1), 'knot')}"
    )
    # The assessment knows only the kinds of ice, so the user's strengths act through the contact.
    own_kn_m, usual_kn_m = (
        contact.strike(
            thickness_m, knots, kind.flexural_strength_mpa, kind.crushing_strength_mpa
        ).line_load_kn_m
        for kind in (case.ice_of(inputs), ICE_TYPES[inputs.ice_type])
    )
    doubt = ""
    if not (inputs.speed_knots or free_m_s):
        doubt = "She is beset in this ice, and ramming gives higher loads than those assessed."
    return bow.damage(contact, (ice, text), float(own_kn_m / usual_kn_m), doubt)


def _contact(bow: AssessedBow, inputs: Inputs, hull: Hull) -> BowContact:
    """The ship's own contact, or that of the waterline that the user gave in place of hers."""
    ship = bow.ship.with_values(**bow.given("power_kw"))
    if not (inputs.waterline_file or (bow.given(*HULL_SHAPE) and not case._own_lines(inputs))):
        return ship.bow_contact()
    rows = np.column_stack([hull.x_m[0] - hull.x_m, hull.half_breadth_m, hull.slope_deg])
    ship = ship.with_values(length_m=hull.length_m, beam_m=hull.beam_m, bow_angles=None)
    return ship.with_values(
        waterline=tuple(map(tuple, rows.tolist())),
        quarter_beam_waterline_angle_deg=None,
        quarter_beam_rake_deg=None,
    ).bow_contact()
