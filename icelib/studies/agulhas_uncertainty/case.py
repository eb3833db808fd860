"""From the study's inputs to a run of the simulator."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from icelib.errors import warn
from icelib.loads.level_ice import (
    DESIGN_BREAKING,
    ICE_TYPES,
    KNOT_M_S,
    Breaking,
    Hull,
    Ice,
    Passage,
    Run,
    Ship,
    parametric_hull,
    read_waterline,
    simulate,
)
from icelib.shell import read_ship
from icelib.studies.agulhas_uncertainty.inputs import HULL_SHAPE, Inputs, _area_names

LOCATIONS = ("bow", "shoulder")
# As in the thesis, a section spans several frames. Both sides are recorded, which doubles the
# peaks that a run yields.
FRAME_OFFSETS = (0, -1, 1, -2, 2)
FRAMES_PER_SECTION = 2 * len(FRAME_OFFSETS)

# With less scatter, the rows of cusps that start at the stem keep their places along the bow.
_SCATTER_THAT_MIXES = 0.2
_OF_THE_TYPE = ("flexural_strength_mpa", "crushing_strength_mpa", "thickness_cov", "strength_cov")
ICE_WORDS = {
    "baltic": "Baltic ice",
    "arctic_first_year": "Arctic first-year ice",
    "antarctic_summer": "Antarctic summer ice",
}
_OF_THE_THESIS = {"c_l": Breaking.c_l, "thickness_cov": 0.0, "strength_cov": 0.0}


def section_frames(inputs: Inputs, location: str) -> dict[str, float]:
    """A section's frames by name. The middle one to starboard comes first, named after it."""
    middle, spacing = getattr(inputs, f"{location}_frame_m"), inputs.frame_spacing_mm / 1e3
    places = [side * (middle + i * spacing) for side in (1, -1) for i in FRAME_OFFSETS]
    return {f"{location}_{i}" if i else location: place for i, place in enumerate(places)}


def _own_lines(inputs: Inputs) -> Hull | None:
    """The waterline table, or else the one in the ship file."""
    if inputs.waterline_file is not None:
        return read_waterline(inputs.waterline_file, inputs.draught_m)
    ship = read_ship(inputs.ship_file) if inputs.ship_file else None
    return ship.waterline() if ship and ship.hull_form and ship.hull_form.waterline else None


def ship_of(inputs: Inputs) -> Ship:
    """The ship, with the user's waterline or the parametric one."""
    shape = {name: getattr(inputs, name) for name in HULL_SHAPE}
    return Ship(
        _own_lines(inputs) or parametric_hull(**shape),
        inputs.draught_m,
        inputs.displacement_t,
        inputs.power_kw,
        inputs.open_water_speed_knots * KNOT_M_S,
        inputs.propeller_diameter_m,
        inputs.propellers,
        inputs.bollard_pull_kn,
    )


def _filled(inputs: Inputs, *, design: bool = False) -> Any:
    """The inputs with a value for the ice and for C_l: that of design, or else the thesis's."""
    usual = {name: getattr(ICE_TYPES[inputs.ice_type], name) for name in _OF_THE_TYPE}
    usual |= {"c_l": DESIGN_BREAKING.c_l} if design else _OF_THE_THESIS
    return inputs.model_copy(update={k: v for k, v in usual.items() if getattr(inputs, k) is None})


def ice_of(inputs: Inputs) -> Ice:
    names = {*_OF_THE_TYPE, "friction", "elastic_modulus_gpa", "correlation_length_m"}
    return Ice(inputs.ice_thickness_m, **_filled(inputs).model_dump(include=names))


def _breaking_of(inputs: Inputs) -> Breaking:
    c_l, exponent = _filled(inputs).c_l, inputs.pressure_area_exponent
    return Breaking(c_l, inputs.c_v, inputs.c_f, exponent, inputs.cusp_radius_cov)


def sail(
    inputs: Inputs, ship: Ship, progress: Callable[[float], None] | None = None, **passage: Any
) -> Run:
    """Simulate the inputs' case. Keywords replace fields of its `Passage`."""
    breaking = _breaking_of(inputs)
    given = Passage(
        distance_m=inputs.distance_m,
        speed_m_s=None if inputs.speed_knots is None else inputs.speed_knots * KNOT_M_S,
        rudder_deg=inputs.rudder_deg,
        frames_m=section_frames(inputs, "bow") | section_frames(inputs, "shoulder"),
        frame_spacing_m=inputs.frame_spacing_mm / 1e3,
        seed=inputs.seed,
        time_step_s=inputs.time_step_s,
        node_spacing_m=inputs.node_spacing_m,
    )
    return simulate(ship, ice_of(inputs), breaking, replace(given, **passage), progress=progress)


def warn_about_inputs(inputs: Inputs, ship: Ship) -> None:
    """Point out inputs that have no effect, or that do not belong together."""
    if inputs.ship_file:
        _warn_about_areas(inputs.ship_file)
    if _own_lines(inputs):
        inputs.warn_unused("the waterline table gives the hull's shape", *HULL_SHAPE)
    if not (inputs.thickness_cov or inputs.strength_cov):
        inputs.warn_unused("the thesis's run is in uniform ice", "correlation_length_m")
    if not inputs.full_study:
        inputs.warn_unused("full_study is false", "repeats", "thickness_range_percent")
    if inputs.flexural_strength_mpa and inputs.crushing_strength_mpa:
        inputs.warn_unused("both strengths are given", "ice_type")
    if inputs.bollard_pull_kn:
        turning = () if inputs.rudder_deg else ("propellers", "propeller_diameter_m")
        inputs.warn_unused("the bollard pull is given", "power_kw", *turning)
    _warn_about_sections(inputs, ship)
    box_m3 = ship.hull.length_m * ship.hull.beam_m * ship.draught_m
    block = 1e3 * ship.displacement_t / ice_of(inputs).water_density_kg_m3 / box_m3
    if not 0.35 <= block <= 0.95:
        warn(
            f"Displacement, length, beam and draught give a block coefficient of {block:.2f}: "
            "check that they describe the same ship, in metres and tonnes."
        )
    if inputs.cusp_radius_cov < _SCATTER_THAT_MIXES:
        warn(
            "With so little scatter in the cusp radius, contacts recur at fixed places along the "
            "bow, and a section's number of peaks depends strongly on where it lies."
        )
    if inputs.rudder_deg:
        warn("The peaks of both sides are pooled; in a turn one side is loaded more than that.")


def _warn_about_areas(ship_file: str) -> None:
    ship, names = read_ship(ship_file), ("framing", "frame_spacing_mm", "span_m", "yield_mean_mpa")
    bow, shoulder = (ship.inputs(*names, area=area) for area in _area_names(ship).values())
    if bow != shoulder:
        warn(
            "The ship's bow and shoulder differ in their framing or steel. The simulation takes "
            "the wider spacing and the weaker panel for both. The damage assessment takes the "
            "bow's own."
        )


def _warn_about_sections(inputs: Inputs, ship: Ship) -> None:
    hull = ship.hull
    if inputs.bow_frame_m >= inputs.shoulder_frame_m:
        warn("The bow section is not forward of the shoulder's: check bow_frame_m.")
    # The default places are those of the instrumented frames, and suit no other bow.
    bow_m = hull.bow_length_m
    kept = [name for name in ("bow_frame_m", "shoulder_frame_m") if not inputs.changed(name)]
    if kept and abs(bow_m / Inputs.model_fields["bow_length_m"].default - 1) > 0.1:
        warn(
            f"This hull reaches its full beam {bow_m:.0f} m aft of the stem, but the loads are "
            f"recorded at S.A. Agulhas II's frames: set {' and '.join(kept)}."
        )
