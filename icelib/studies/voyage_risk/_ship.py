"""The ship that a voyage's inputs describe."""

from icelib.errors import warn
from icelib.shell import Ship, read_ship
from icelib.studies.definition import ship_subject
from icelib.studies.outcome import Subject
from icelib.studies.voyage_risk.inputs import HULL_FORM, SHIP_VALUES, Inputs

_EXAMPLE = "Example PC5 research ship"
# What a ship file states of her bow, which another size or form makes untrue.
_OF_HER_BOW = (
    "bow_angles",
    "bow_waterplane_m2",
    "parallel_length_m",
    "quarter_beam_rake_deg",
    "quarter_beam_waterline_angle_deg",
)


def ship_of(inputs: Inputs) -> Ship:
    """The ship of the ship file, or else the example ship, with the inputs' values."""
    values = {name: getattr(inputs, name) for name in SHIP_VALUES}
    values["ice_class"] = None if inputs.ice_class == "none" else inputs.ice_class
    values["corrosion_addition_mm"] = inputs.corrosion_addition_mm
    if inputs.ship_file:
        ship = read_ship(inputs.ship_file)
        own = ship.inputs("length_m", "beam_m", *HULL_FORM)
        if any(values[name] != value for name, value in own.items()):
            values |= dict.fromkeys(_OF_HER_BOW)
        if (inputs.framing == "longitudinal") != ship.panel("bow").longitudinal:
            values |= {"framing": inputs.framing, "framing_angle_deg": None}
    else:
        ship = Ship.typical(inputs.displacement_t)
        values |= _usual_form(inputs) | {"framing": inputs.framing}
    values["yield_stress_mpa"] = inputs.yield_mean_mpa / ship.steel.yield_bias
    return ship.with_values("bow", **values)


def _usual_form(inputs: Inputs) -> dict[str, float]:
    """The example's bow, in proportion to her beam, for what is not given."""
    unknown = None in (inputs.stem_angle_deg, inputs.shoulder_slope_deg)
    if unknown and inputs.changed("length_m", "beam_m", "displacement_t"):
        warn(
            "The hull form is not given, so an icebreaking bow is assumed. A steeper bow is "
            "slower and takes higher loads."
        )
    bow_m = round(min(inputs.beam_m * (36 / 21.7), 0.6 * inputs.length_m), 6)
    usual = zip(HULL_FORM, (bow_m, 30.0, 25.0, 65.0), strict=True)
    return {name: getattr(inputs, name) or value for name, value in usual}


def subject(inputs: Inputs) -> Subject:
    """Her name and main particulars."""
    changed = inputs.changed(*SHIP_VALUES, "ice_class")
    name = "The example ship, with your changes" if changed else _EXAMPLE
    return inputs.subject() or ship_subject(name, **dict(inputs))
