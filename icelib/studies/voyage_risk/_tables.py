"""The route stretch by stretch, the ice that she meets, and what each assumption is worth."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.constants import DAY_HOURS, KNOT_KM_H
from icelib.errors import collect_warnings
from icelib.navigation import OLD, STAGES, UNKNOWN, canadian_zone
from icelib.shell import ModelledLoad, Ship, SimulatedLoad
from icelib.studies.damage import Damage
from icelib.studies.outcome import Progress
from icelib.studies.voyage_risk._indices import betas
from icelib.studies.voyage_risk._loads import damage_of
from icelib.studies.voyage_risk._trip import Trip
from icelib.studies.voyage_risk.inputs import STUDY

_BANDS_M = (0.1, 0.3, 0.5, 0.7, 1.0, 1.2, 2.0)
# Each assumption's two other values, from the present one. The ranges are assumed too.
_Ranges = dict[str, Callable[[float], tuple[float, float]]]
_OF_ANY_LOAD: _Ranges = {
    "load_bias": lambda now: (now / 1.5, 1.5 * now),
}
_OF_BOTH_MODELS: _Ranges = {
    "voyages_per_year": lambda now: (now / 3, 3 * now),
    "thickness_factor": lambda now: (0.75 * now, 1.25 * now),
    "ridge_speed_knots": lambda now: (now / 2, 2 * now),
}
_OF_OLD_ICE: _Ranges = {
    "hit_ratio": lambda now: (now / 4, 1.0),
    "rams_per_km": lambda now: (now / 4, 4 * now or 1.0),
    "old_ice_avoided": lambda now: (0.0, 1.0),
}
_OF_THE_SIMULATOR: _Ranges = {
    "hit_ratio": _OF_OLD_ICE["hit_ratio"],
    "load_height_m": lambda now: (now / 2, max(0.35, now)),
    "ridges_per_km": lambda now: (now / 4, 4 * now or 2.0),
    "ridges_avoided": lambda now: (0.0, max(0.9, now)),
    "layer_ratio": lambda now: (0.75 * now, 1.25 * now),
    "ridge_strength_cov": lambda now: (0.0, max(0.59, now)),
}


def legs_table(trip: Trip, risk: Array | None, count: int | None = None) -> pd.DataFrame:
    """Each stretch's commonest ice, minimum RIO, speed and share of the risk."""
    passage, length_km = trip.sailed, trip.voyage.along.legs.length_km
    firsts, ice = trip.plan.leg_starts(count), passage.ice

    def total(values: Array) -> Array:
        return np.add.reduceat(values, firsts)

    km, days = total(length_km), total(passage.days) if passage.timed else np.nan
    stages_km = total(length_km[:, None] * ice.tenths / 10)
    charted = total(length_km * ice.charted) > 0
    names = np.array([stage.name for stage in STAGES])[stages_km.argmax(axis=1)]
    frame = pd.DataFrame(
        {
            "from_km": np.cumsum(km) - km,
            "length_km": km,
            "main_ice": np.select(
                [stages_km.any(axis=1), charted], [names, "open water"], "uncharted"
            ),
            "least_rio": np.fmin.reduceat(trip.plan.rio, firsts),
            "speed_knots": km / np.maximum(days, 1e-9) / DAY_HOURS / KNOT_KM_H,
            "time_days": days,
            "stuck_km": total(length_km * passage.stuck),
            "not_known_km": total(length_km * np.isnan(passage.rio)),
        }
    )
    if not trip.as_recorded:
        frame["speed_knots"] = frame.speed_knots.where(frame.least_rio.notna())
    return frame if risk is None else frame.assign(risk_percent=100 * total(risk.sum(axis=(0, 2))))


def summary_table(trip: Trip) -> pd.DataFrame:
    """The operational summary, with each leg's date and Canadian zones where there are any."""
    frame, firsts, legs = trip.plan.summary(), trip.plan.leg_starts(), trip.voyage.along.legs
    zones = np.split(canadian_zone(legs.longitude_deg, legs.latitude_deg), firsts[1:])
    if any(of_leg.any() for of_leg in zones):
        words = [", ".join(map(str, pd.unique(of_leg[of_leg > 0]))) for of_leg in zones]
        frame.insert(3, "zone", words)
    if trip.plan.dated:
        days = np.floor(trip.sailed.day[firsts]).astype("datetime64[D]")
        frame.insert(3, "date", days.astype(str))
    return frame


def exposure_table(trip: Trip) -> pd.DataFrame:
    """By kind of ice: on this voyage, and in a life of the mean winter."""
    voyages = trip.inputs.voyages_per_year * trip.inputs.service_years
    winters = pd.concat(passage.exposure() for passage in trip.winters)
    life = winters.groupby("ice")[["distance_km", "time_days"]].sum(min_count=1).add_prefix("life_")
    order = [*(stage.name for stage in STAGES), "open water", "uncharted"]
    own = trip.sailed.exposure().set_index("ice").reindex([n for n in order if n in life.index])
    own = own.fillna({"distance_km": 0.0} | ({"time_days": 0.0} if trip.sailed.timed else {}))
    return own.join(life * voyages / len(trip.winters)).reset_index()


def thickness_table(trip: Trip) -> pd.DataFrame:
    """This voyage's ice in bands of thickness."""
    passage, edges = trip.sailed, (0, *_BANDS_M)
    thickness_m = np.round(passage.ice.thickness_m[:, :UNKNOWN], 4)
    band = np.searchsorted(_BANDS_M, thickness_m, "right").ravel()
    cover = passage.ice.tenths[:, :UNKNOWN] / 10
    km, days = (
        np.bincount(band, (cover * amount[:, None]).ravel(), len(edges))
        for amount in (passage.along.legs.length_km, passage.days)
    )
    names = [f"{low:g} to {high:g} m" for low, high in zip(edges, _BANDS_M, strict=False)]
    frame = pd.DataFrame({"thickness": [*names, f"from {edges[-1]:g} m"], "distance_km": km})
    return frame.assign(time_days=days if passage.timed else np.nan)[km > 0].reset_index(drop=True)


def risk_table(risk: Array, damage: Damage) -> pd.DataFrame:
    """The shares of the risk by kind of ice, and by how it loads her."""
    load = damage.found.load

    def source(place: int, stage: int) -> str:
        if isinstance(load, SimulatedLoad):
            return str(load.names[place])
        if isinstance(load, ModelledLoad):
            return "old floes" if stage >= OLD.start else "level ice and ridges"
        return "time in ice"

    rows = [
        (STAGES[stage].name, source(place, stage), 100 * share)
        for (stage, place), share in np.ndenumerate(risk.sum(axis=1).T)
        if share > 1e-4
    ]
    return pd.DataFrame(rows, columns=["ice", "source", "risk_percent"])


def assumptions_table(trip: Trip, ship: Ship, damage: Damage, progress: Progress) -> pd.DataFrame:
    """The probabilities, and the two safety indices, with one assumption changed at a time."""
    inputs, rows, ranges = trip.inputs, [], dict(_OF_ANY_LOAD)
    if not inputs.fit_file:
        ranges |= _OF_BOTH_MODELS
        ranges |= _OF_OLD_ICE if (trip.km_by_winter @ trip.met.ice_km)[:, OLD.start :].any() else {}
        ranges |= _OF_THE_SIMULATOR if isinstance(damage.found.load, SimulatedLoad) else {}
    for done, (name, others) in enumerate(ranges.items()):
        label, now = STUDY.specs[name].label, getattr(inputs, name)
        progress(done / len(ranges), f"Varying: {label.lower()}")
        for value in others(now):
            changed = inputs.model_copy(update={name: value})
            with collect_warnings():
                found = (damage_of(changed, trip, ship) or damage).found
                rows.append(
                    {"assumption": label, "now": now, "value": value}
                    | {f"{limit}_probability": found.probability(limit) for limit in found.limits}
                    | betas(changed, found)
                )
    return pd.DataFrame(rows)
