"""What follows from a ship's hull form: her waterline, and the angles that the rules take."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from icelib.errors import InputError, warn
from icelib.loads import level_ice
from icelib.loads.level_ice import Hull, parametric_hull
from icelib.shell._ship_parts import BowAngles, ChannelForm, HullForm, Particulars, Propulsion
from icelib.strength.polar_class import Bow

PARAMETERS = ("bow_length_m", "entrance_angle_deg", "stem_angle_deg", "shoulder_slope_deg")


@lru_cache(maxsize=16)
def waterline(form: HullForm, length_m: float, beam_m: float) -> Hull | None:
    """The table, or the parametric waterline; None for a form that serves the power alone."""
    if form.waterline is None:
        sizes = {name: getattr(form, name) for name in PARAMETERS}
        if missing := [name for name, value in sizes.items() if value is None]:
            if all(getattr(form, name) is not None for name in ChannelForm.model_fields):
                return None
            raise InputError(f"add {', '.join(missing)}, or a waterline table")
        # The parametric stem ends at 80°, where the bow is already wall-sided for the rules.
        sizes["stem_angle_deg"] = min(sizes["stem_angle_deg"], 80)
        return parametric_hull(length_m, beam_m, **sizes)
    aft, breadth, slope = np.reshape(form.waterline, (-1, 3)).T
    try:
        hull = Hull(-aft, breadth, slope)
    except InputError as error:
        fault = "it must start at the stem" if error.code == "open-stem" else str(error)
        raise InputError(
            f"the rows of waterline are [metres aft of the stem, half-breadth, slope]: {fault}"
        ) from None
    if abs(hull.length_m / length_m - 1) > 0.05 or abs(hull.beam_m / beam_m - 1) > 0.05:
        raise InputError(
            f"the waterline is {hull.length_m:g} by {hull.beam_m:g} m, and the particulars say "
            f"{length_m:g} by {beam_m:g}: give the whole length, and half-breadths"
        )
    return hull


def completed(form: HullForm, particulars: Particulars) -> HullForm:
    """The form with the parameters that its table implies."""
    hull = waterline(form, particulars.length_m, particulars.beam_m)
    bow_m = form.bow_length_m or (hull.bow_length_m if hull else 0)
    if bow_m + (form.parallel_length_m or 0) > particulars.length_m:
        raise InputError("bow_length_m and parallel_length_m together exceed length_m")
    if form.waterline is None or hull is None:
        return form
    implied = {
        "bow_length_m": hull.bow_length_m,
        "parallel_length_m": hull.parallel_length_m,
        "entrance_angle_deg": hull.entrance_angle_deg,
        "stem_angle_deg": hull.stem_angle_deg,
        "shoulder_slope_deg": hull.slope_at_deg(hull.bow_length_m),
    }
    added = {name: value for name, value in implied.items() if getattr(form, name) is None}
    # The implied values are not among those that the file states.
    return HullForm.model_construct(form.model_fields_set, **(dict(form) | added))


def _waterline_angles(hull: Hull) -> tuple[np.ndarray, np.ndarray]:
    """The middle of each segment, aft of the stem, and its angle to the centreline."""
    aft = hull.x_m[0] - hull.x_m
    return (aft[1:] + aft[:-1]) / 2, np.degrees(
        np.arctan2(np.diff(hull.half_breadth_m), np.diff(aft))
    )


def waterline_angle_deg(hull: Hull, aft_of_stem_m: float) -> float:
    return float(np.interp(aft_of_stem_m, *_waterline_angles(hull)))


def half_breadth_m(hull: Hull, aft_of_stem_m: float) -> float:
    return float(np.interp(aft_of_stem_m, hull.x_m[0] - hull.x_m, hull.half_breadth_m))


def polar_bow_length_m(hull: Hull, constants: Mapping[str, float]) -> float:
    """To where the waterline's angle falls to 10°, and at most 0.45 L (unconfirmed)."""
    middles, angles = _waterline_angles(hull)
    steep = np.flatnonzero((angles > constants["bow_end_deg"]) & (middles < hull.bow_length_m))
    end = hull.bow_length_m
    if steep.size and steep[-1] + 1 < angles.size:
        pair = [steep[-1] + 1, steep[-1]]
        end = min(float(np.interp(constants["bow_end_deg"], angles[pair], middles[pair])), end)
    return min(end, constants["bow_end_share"] * hull.length_m)


def polar_bow(hull: Hull, form: HullForm, constants: Mapping[str, float]) -> Bow:
    """The angles at the middles of the bow's four quarters."""
    places = [polar_bow_length_m(hull, constants) * share for share in (0.125, 0.375, 0.625, 0.875)]
    return Bow(
        tuple(round(x / hull.length_m, 4) for x in places),
        tuple(round(max(waterline_angle_deg(hull, x), 1), 2) for x in places),
        tuple(round(90 - hull.slope_at_deg(x), 2) for x in places),
        form.bow_form,
    )


def channel_form(hull: Hull, form: HullForm) -> dict[str, float]:
    """The bow's waterplane, and its two angles at a quarter of the beam from the centreline."""
    aft = hull.x_m[0] - hull.x_m
    fore = aft <= hull.bow_length_m
    quarter = float(np.interp(hull.beam_m / 4, hull.half_breadth_m[fore], aft[fore]))
    alpha = waterline_angle_deg(hull, quarter)
    slope = math.radians(hull.slope_at_deg(quarter))
    along = np.linspace(0, form.bow_length_m or hull.bow_length_m, 401)
    return {
        "bow_waterplane_m2": float(
            2 * np.trapezoid(np.interp(along, aft, hull.half_breadth_m), along)
        ),
        "quarter_beam_waterline_angle_deg": alpha,
        "quarter_beam_rake_deg": math.degrees(
            math.atan(math.tan(slope) * math.sin(math.radians(alpha)))
        ),
    }


def is_blunt(hull: Hull) -> bool:
    _, angles = _waterline_angles(hull)
    # A segment's angle is a chord's, a little under the tangent's at its fore end.
    return bool(
        ((angles >= 29.8) & (np.maximum(hull.slope_deg[1:], hull.slope_deg[:-1]) >= 75)).any()
    )


def shell_m2_m(hull: Hull, start_m: float, end_m: float) -> float:
    """One side's shell between two distances aft of the stem, for each metre of height."""
    slopes = np.radians(hull.slope_deg[1:] + hull.slope_deg[:-1]) / 2
    summed = np.cumsum([0, *(np.diff(hull.girth_m) / np.sin(slopes))])
    return float(np.diff(np.interp([start_m, end_m], hull.x_m[0] - hull.x_m, summed))[0])


def contact_angles_deg(
    size: Particulars, form: HullForm | None, listed: BowAngles | None
) -> tuple[float, float] | None:
    """The waterline angle and the normal frame angle, a quarter of the beam from the centreline.

    Angles that are stated for that place come first, then the listed stations, then the waterline.
    """
    alpha = form.quarter_beam_waterline_angle_deg if form else None
    rake = form.quarter_beam_rake_deg if form else None
    if listed is not None and (alpha is None or rake is None):
        order = np.argsort(listed.bow_stations)
        angles = np.array(listed.waterline_angles_deg)[order]
        steps_m = np.diff(np.array(listed.bow_stations)[order], prepend=0) * size.length_m
        between = (angles + np.append(angles[0], angles[:-1])) / 2
        breadths_m = np.cumsum(steps_m * np.tan(np.radians(np.minimum(between, 89))))
        normals = np.array(listed.normal_frame_angles_deg)[order]
        return (
            float(np.interp(size.beam_m / 4, breadths_m, angles)),
            float(np.interp(size.beam_m / 4, breadths_m, normals)),
        )
    if alpha is None or rake is None:
        if form is None:
            return None
        implied = channel_form(_hull_or_usual(size, form), form)
        alpha = alpha or implied["quarter_beam_waterline_angle_deg"]
        rake = rake or implied["quarter_beam_rake_deg"]
    tangent = math.sin(math.radians(alpha)) / math.tan(math.radians(rake))
    return alpha, math.degrees(math.atan(tangent))


def _hull_or_usual(size: Particulars, form: HullForm | None) -> Hull:
    """Her waterline. What it lacks has the proportions on which the simulator was calibrated."""
    form = form or HullForm()
    if form.waterline is None:
        if form.stem_angle_deg is None or form.shoulder_slope_deg is None:
            warn(
                "The hull form is not given, so an icebreaking bow is assumed. A steeper bow is "
                "slower and takes higher loads."
            )
        usual = {
            "bow_length_m": round(min(size.beam_m * (36 / 21.7), 0.6 * size.length_m), 6),
            "entrance_angle_deg": 30.0,
            "stem_angle_deg": 25.0,
            "shoulder_slope_deg": 65.0,
        }
        form = form.model_copy(update={k: v for k, v in usual.items() if not getattr(form, k)})
    hull = waterline(form, size.length_m, size.beam_m)
    assert hull is not None
    return hull


def level_ice_ship(
    size: Particulars, form: HullForm | None, drive: Propulsion | None
) -> level_ice.Ship:
    """The simulator's ship. The same values give the very same hull, by which loads are cached."""
    if drive is None or drive.open_water_speed_knots is None or drive.propellers is None:
        raise InputError(
            "the ship file needs propulsion, with power_kw, propellers and open_water_speed_knots"
        )
    # An unknown propeller has the share of the draught that S.A. Agulhas II is assumed to have.
    diameter_m = drive.propeller_diameter_m or min(round(size.draught_m * 4.3 / 7.65, 6), 12)
    return level_ice.Ship(
        _hull_or_usual(size, form),
        size.draught_m,
        size.displacement_t,
        drive.power_kw,
        drive.open_water_speed_knots * level_ice.KNOT_M_S,
        diameter_m,
        drive.propellers,
        drive.bollard_pull_kn,
    )
