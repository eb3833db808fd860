"""The inputs that several studies have: each one's label, unit and meaning, declared once."""

from typing import Any

from icelib.studies.definition import Origin, study_input

_SHARED = {
    # The ship
    "ice_class": ("Ice class", "", "A Finnish-Swedish class or a Polar Class."),
    "displacement_t": ("Displacement", "t", "At the upper ice waterline."),
    "power_kw": ("Power", "kW", "Continuous output in ice, of all propellers together."),
    "length_m": ("Length", "m", "At the ice waterline."),
    "beam_m": ("Beam", "m", "At the ice waterline."),
    "draught_m": ("Draught", "m", "At the ice waterline."),
    "bow_length_m": ("Bow length", "m", "From the stem to where the full beam is reached."),
    "entrance_angle_deg": ("Entrance angle", "°", "Between waterline and centreline at the stem."),
    "stem_angle_deg": ("Stem angle", "°", "Rake of the stem, from the horizontal."),
    "shoulder_slope_deg": ("Shoulder slope", "°", "From the horizontal, where the bow ends."),
    "open_water_speed_knots": ("Open-water speed", "knots", "At full power."),
    "propellers": ("Propellers", "", "Number of propellers."),
    "propeller_diameter_m": ("Propeller diameter", "m", "It sets the bollard pull."),
    "bollard_pull_kn": ("Bollard pull", "kN", "Thrust at full power and no speed."),
    # Her shell
    "hull_area": ("Hull area", "", "The part of the hull that is assessed."),
    "framing": ("Framing", "", "Direction of the frames."),
    "frame_spacing_mm": ("Frame spacing", "mm", "Distance between frames, along the shell."),
    "span_m": ("Frame span", "m", "Distance between the supports of a frame."),
    "profile": ("Frame profile", "", "As built, such as HP 260x10, FB 200x20 or T 280x12+100x14."),
    "plate_thickness_mm": ("Plate thickness", "mm", "Thickness of the shell plating."),
    "corrosion_addition_mm": ("Corrosion addition", "mm", "Deducted from the plate as built."),
    "yield_stress_mpa": ("Yield stress", "MPa", "Specified minimum of the steel grade."),
    "yield_mean_mpa": ("Mean yield stress", "MPa", "As delivered, not the grade's minimum."),
    "yield_sd_mpa": ("Yield stress SD", "MPa", "Standard deviation of the yield stress."),
    "permanent_set_mm": ("Permanent set", "mm", "Depth of the dent that counts as damage."),
    "steel_price_usd_per_t": ("Steel price", "USD/t", "The price of a tonne of hull steel."),
    # The ice and the exposure
    "sea_area": ("Sea area", "", "Where the ship sails in ice."),
    "ice_type": ("Kind of ice", "", "It sets the strength of the ice."),
    "ice_thickness_m": ("Ice thickness", "m", "Thickness of the level ice."),
    "thickness_cov": ("Ice thickness COV", "", "Coefficient of variation of the ice thickness."),
    "flexural_strength_mpa": ("Flexural strength", "MPa", "Mean flexural strength of the ice."),
    "crushing_strength_mpa": ("Crushing strength", "MPa", "Mean ice pressure on 1 m²."),
    "pressure_area_exponent": ("Pressure-area exponent", "", "The power of the contact area."),
    "ridges_per_km": ("Ridge density", "per km", "Number of ridges along the route."),
    "escorted": ("Escorted", "", "An icebreaker leads her, or she sails in assisted traffic."),
    "speed_knots": ("Speed", "knots", "Speed of the ship in ice."),
    "rams_per_year": ("Rams", "per year", "Expected number of rams into multi-year ice."),
    "hit_ratio": ("Hit ratio", "", "Share of the impacts that load one given area."),
    "days_in_ice": ("Days in ice", "days", "Time in ice over the whole service life."),
    "service_years": ("Service life", "years", "The time over which damage is counted."),
    "load_height_m": ("Load height", "m", "Height of the strip over which the line load acts."),
    # Measurements
    "fit_file": ("Measured fit", "", "The results.json of a measured_extremes run."),
    "measured_spacing_mm": (
        "Spacing of the measured frames",
        "mm",
        "Of the measured ship. It turns a fit in kN or MN on one frame into a line load.",
    ),
    "observations_file": ("Observations", "", "A table of your own observations."),
    "separator": (
        "Rayleigh separator",
        "",
        "Two peaks count apart if the signal between them falls below this share of the first.",
    ),
    # Reliability
    "return_period_years": ("Return period", "years", "Mean time between exceedances."),
    "target_beta": ("Target safety index", "", "Over the whole exposure, not per year."),
    "target_probability": (
        "Target probability",
        "",
        "The most that is accepted, for a dent and for a frame's permanent set.",
    ),
    "load_bias": ("Load model bias", "", "Mean of the true load over the modelled one."),
    "load_cov": ("Load model COV", "", "COV of the true load over the modelled one."),
    "capacity_bias": ("Capacity model bias", "", "Mean of the true over the modelled capacity."),
    "capacity_cov": ("Capacity model COV", "", "COV of the true over the modelled capacity."),
    "seed": ("Seed", "", "Seed of the random numbers."),
}


def shared_input(
    name: str, default: Any, origin: Origin, note: str = "", *, label: str = "", **options: Any
) -> Any:
    """Declare an input that other studies have too, with this study's default and limits.

    Parameters
    ----------
    name : str
        The input's name, which gives its label, unit and meaning.
    default : object
        This study's default.
    origin : {"published", "inferred", "assumed", "synthetic"}
        Where that default comes from.
    note : str, optional
        A sentence on what the input does in this study, to follow the shared meaning.
    label : str, optional
        A narrower label than the shared one, such as "Net thickness".
    **options
        As for `study_input`: the limits, the group and the slider.

    Returns
    -------
    pydantic.fields.FieldInfo
        The declaration, to be assigned to the field of the same name.
    """
    shared_label, unit, meaning = _SHARED[name]
    options.setdefault("file", name.endswith("_file"))
    return study_input(
        default,
        label or shared_label,
        unit,
        f"{meaning} {note}".strip(),
        origin,
        **options,
    )
