"""Where a route needs care, as a table of places and as warnings."""

import numpy as np
import pandas as pd

from icelib._numbers import Mask
from icelib._words import about, counted
from icelib.constants import DAY_HOURS, KNOT_KM_H
from icelib.errors import warn
from icelib.navigation import GLACIER, OPERATIONS, SEASON_DAYS, UNKNOWN
from icelib.resources import shipped
from icelib.studies import file_digest
from icelib.studies._exposure import warn_of_long_year
from icelib.studies.voyage_risk._trip import Trip

# The services chart once a week.
_FRESH_DAYS = 7
_FASTEST_KNOTS = 30


def km_words(km: float) -> str:
    return "less than 1 km" if km < 0.95 else f"{km:,.0f} km"


def time_words(days: float) -> str:
    if days >= 2:
        return f"{about(days)} days"
    return counted(float(f"{DAY_HOURS * days:.2g}"), "hour")


def unknown(trip: Trip) -> tuple[Mask, Mask]:
    """The legs that are uncharted, and those with ice of no stage, at departure or on the way."""
    ice, planned, sailed = trip.voyage.along.ice, trip.planned.rows, trip.sailed.rows
    uncharted, no_stage = ~(ice.charted[planned] & ice.charted[sailed]), ice.tenths[:, UNKNOWN] > 0
    return uncharted, ~uncharted & (no_stage[planned] | no_stage[sailed])


def doubt(trip: Trip) -> str:
    """Why no pass can be given on this route; empty if one can."""
    if km := sum(map(trip.sailed.km, unknown(trip))):
        return f"the ice is not known over {km_words(km)} of the route"
    if trip.sailed.chart_age_days.max() > SEASON_DAYS:
        return "some of the ice data are from another season or year"
    return ""


def is_synthetic(trip: Trip) -> bool:
    """Whether the ice is one of icelib's examples, wherever it was copied to."""
    examples = {file_digest(path) for path in shipped("data", "voyages").glob("*_ice.geojson")}
    return any(source.sha256 in examples for source in trip.data.sources)


def places(trip: Trip) -> pd.DataFrame:
    """Each unbroken stretch with a negative RIO, no way on, no data, or land."""
    legs, (uncharted, no_stage) = trip.voyage.along.legs, unknown(trip)
    masks = {
        "elevated risk": trip.plan.levels == OPERATIONS.index("elevated risk"),
        "special consideration": trip.plan.levels == OPERATIONS.index("special consideration"),
        "beset": trip.sailed.stuck,
        "uncharted": uncharted,
        "stage unknown": no_stage,
        "over land": trip.land,
    }
    gone_km, rows = np.r_[0, np.cumsum(legs.length_km)], []
    for what, mask in masks.items():
        for first, end in np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2):
            at = legs.latitude_deg[first], legs.longitude_deg[first]
            rows.append((what, gone_km[first], gone_km[end] - gone_km[first], *at))
    columns = ["what", "from_km", "length_km", "latitude_deg", "longitude_deg"]
    return pd.DataFrame(rows, columns=columns)


def warn_of_trip(trip: Trip) -> None:
    if trip.inputs.is_example:
        warn(
            "The route and the ice are synthetic examples. Give your own before you decide.",
            code="synthetic-ice",
        )
    elif is_synthetic(trip):
        warn(
            "The ice that comes with icelib is synthetic. Give real charts before you decide.",
            code="synthetic-ice",
        )
    _warn_of_gaps(trip)
    _warn_of_ice(trip)
    _warn_of_inputs(trip)


def warn_of_other_route(trip: Trip, which: str) -> None:
    if trip.land.any():
        warn(f"The {which} runs over land for {km_words(trip.sailed.km(trip.land))}.")
    if gap_km := sum(map(trip.sailed.km, unknown(trip))):
        warn(
            f"On the {which} the ice is not known over {km_words(gap_km)}, so it may look better "
            "than it is."
        )


def _first_place(trip: Trip, where: Mask) -> str:
    km = trip.voyage.along.legs.length_km[: where.argmax()].sum()
    return "beginning at the start" if km < 0.5 else f"beginning {km:,.0f} km from the start"


def _warn_of_gaps(trip: Trip) -> None:
    km, age_days = trip.sailed.km, trip.sailed.chart_age_days
    kinds = ("are uncharted", "have ice of unknown stage or thickness")
    gaps = [
        f"{km_words(km(where))} {kind}"
        for where, kind in zip(unknown(trip), kinds, strict=True)
        if where.any()
    ]
    if gaps:
        warn(
            f"Of the route, {' and '.join(gaps)}. That is not taken as open water. It is left out "
            "of the RIO and the load, so the voyage cannot pass.",
            code="ice-not-known",
        )
    if trip.land.any():
        warn(
            f"The route runs over land for {km_words(km(trip.land))}, "
            f"{_first_place(trip, trip.land)}. The coastline is good to about 1 km.",
            code="over-land",
        )
    if age_days.max() > _FRESH_DAYS:
        words = (
            f"For {km_words(km(age_days > _FRESH_DAYS))} the nearest chart is over a week from the "
            f"day on which she is there, and at worst {age_days.max():,.0f} days."
        )
        if age_days.max() > SEASON_DAYS:
            words += " That is another season or year, so the voyage cannot pass."
        warn(words, code="stale-chart")


def _warn_of_ice(trip: Trip) -> None:
    passage, along = trip.sailed, trip.voyage.along
    km, ice = passage.km, along.ice
    if passage.stuck.any():
        words = (
            f"She would be beset in {km_words(km(passage.stuck))} of the ice, "
            f"{_first_place(trip, passage.stuck)}."
        )
        if not trip.as_recorded:
            words += f" She is assumed to ram on at {counted(trip.voyage.ramming_knots, 'knot')}."
        warn(words, code="beset")
    if (hard := km((ice.traces | (ice.tenths[:, GLACIER] > 0))[passage.rows])) > 0:
        warn(
            f"Over {km_words(hard)} the chart shows icebergs, or traces of old ice. Traces are not "
            "counted, and a collision with an iceberg is not modelled."
        )
    if (guessed := km(ice.assumed[passage.rows])) > 0:
        warn(
            f"Over {km_words(guessed)} the chart names stages without their shares. The worst of "
            "them is taken for all the ice."
        )
    grids = {layer.lacks for layer in along.layers if layer.gridded}
    if grids - {"thickness"}:
        words = (
            "A grid gives no stages: ice over 2 m is taken as multi-year, and the rest as "
            "first-year."
        )
        if grids == {"concentration"}:
            words += " With no concentration, it is ten tenths."
        warn(words)


def _warn_of_inputs(trip: Trip) -> None:
    inputs, along, lengths_km = trip.inputs, trip.voyage.along, trip.data.lengths_km
    warn_of_long_year(inputs.voyages_per_year, trip.days_at_sea_per_year)
    if lengths_km is not None and lengths_km.sum() > 1.01 * along.legs.length_km.sum():
        warn(
            f"The legs add up to {lengths_km.sum():,.0f} km, more than the route. Those past its "
            "end are left out."
        )
    if trip.as_recorded and along.route is not None and along.route.times is not None:
        hours = np.diff(along.route.times) / np.timedelta64(1, "h")
        if jumps := int((along.route.leg_km > KNOT_KM_H * _FASTEST_KNOTS * (hours + 0.02)).sum()):
            warn(
                f"The track has {counted(jumps, 'leg')} of over {_FASTEST_KNOTS} knots: check its "
                "positions and times."
            )
    if not inputs.is_example:
        if not (inputs.ship_file or inputs.changed("length_m", "plate_thickness_mm")):
            warn("Her speed and her shell are the example ship's. Give a ship file for your own.")
        inputs.warn_unused("you gave your own ice", "example")
    if not inputs.find_route:
        inputs.warn_unused("it applies to a found route only, so set find_route", "no_go_file")
    if not inputs.ice_file:
        inputs.warn_unused("there is no grid", "ice_variables")
    if inputs.bollard_pull_kn:
        inputs.warn_unused("the pull is given", "propellers", "propeller_diameter_m")
    if not (inputs.escorted and (trip.sailed.speed_knots == trip.voyage.escort_knots).any()):
        inputs.warn_unused("no escort sets her speed", "escort_speed_knots")
    if not (trip.sailed.speed_knots == trip.voyage.ramming_knots).any():
        inputs.warn_unused("she is never beset", "ramming_speed_knots")
    if not trip.by_winter.old_floes.any() and inputs.rams_per_km:
        inputs.warn_unused("she meets no old ice", "rams_per_km", "old_ice_avoided")
