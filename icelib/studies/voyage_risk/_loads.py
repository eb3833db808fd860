"""The load on the bow by each of the three models, and where on the route its risk lies."""

from dataclasses import replace

import numpy as np

from icelib._numbers import Array, Mask
from icelib._words import counted, roughly
from icelib.errors import InputError, collect_warnings, warn
from icelib.loads import HIT_RATIO, IceTable
from icelib.loads.route import Encounters, ice_per_km, route_load
from icelib.navigation import STAGES, Ice
from icelib.shell import (
    Assessment,
    LifetimeLoad,
    ModelledLoad,
    ShellLoad,
    Ship,
    SimulatedLoad,
    StiffenedPanel,
    fit_load,
    measured_load,
    modelled_load,
)
from icelib.studies.damage import Damage
from icelib.studies.shell_load import _fit_in_kn_m
from icelib.studies.voyage_risk._cautions import doubt
from icelib.studies.voyage_risk._trip import Trip, met_in
from icelib.studies.voyage_risk.inputs import Inputs

_OF_THE_SIMULATOR = ("layer_ratio", "ridge_strength_cov", "count_spread", "thickness_cov")


def _met(inputs: Inputs, ice: Ice) -> Encounters:
    """What she meets, with the thickness that the load takes."""
    met = met_in(inputs, ice)
    return replace(met, thickness_m=inputs.thickness_factor * met.thickness_m)


def _per_km(inputs: Inputs, ice: Ice, knots: Array, ice_type: str) -> tuple[IceTable, Encounters]:
    """One km of each row of the ice, at the speed at which she strikes it."""
    met, impact_knots = _met(inputs, ice), inputs.ridge_speed_knots
    table = ice_per_km(
        replace(met, rams=met.rams * inputs.hit_ratio / HIT_RATIO),
        np.maximum(knots, impact_knots),
        ice_type,
        escorted=inputs.escorted,
        floe_speed_knots=impact_knots,
    )
    return table, met


def _visited(trip: Trip) -> tuple[Mask, Ice, Array]:
    """The rows of the ice that any winter's passage meets, their ice, and her speed in them.

    POLARIS's speed limits are not credited, or a lower class would make the same shell look safer.
    """
    rows, voyage = trip.km_by_winter.sum(axis=0) > 0, trip.voyage
    least_knots = voyage.escort_knots if trip.inputs.escorted else 0.0
    return rows, voyage.along.ice[rows], np.maximum(voyage.attainable_knots[rows], least_knots)


def life_ice(inputs: Inputs, trip: Trip) -> IceTable:
    """The ice of her whole life, as the mean over the winters."""
    rows, ice, knots = _visited(trip)
    table, met = _per_km(inputs, ice, knots, trip.ice_type)
    life_km = inputs.voyages_per_year * inputs.service_years * trip.km_by_winter.mean(axis=0)[rows]
    return table.times(life_km[np.nonzero(met.ice_km)[0]]).condensed()


def _load(inputs: Inputs, trip: Trip, ship: Ship, panel: StiffenedPanel) -> ShellLoad | None:
    """None if she meets no ice of a known stage."""
    voyages = counted(inputs.voyages_per_year * inputs.service_years, "voyage")
    if inputs.fit_file:
        return _measured(inputs, trip)
    if not (trip.km_by_winter @ trip.met.ice_km).any():
        return None
    if inputs.load_model == "calibrated":
        return modelled_load(life_ice(inputs, trip), ship.bow_contact(), text=voyages)
    peaks = route_load(
        trip.ship,
        _met(inputs, trip.voyage.along.ice),
        inputs.voyages_per_year * trip.km_by_winter,
        inputs.service_years,
        trip.ice_type,
        inputs.frame_spacing_mm / 1000,
        hit_ratio=inputs.hit_ratio,
        ridge_speed_knots=inputs.ridge_speed_knots,
        layer_ratio=inputs.layer_ratio,
        ridge_strength_cov=inputs.ridge_strength_cov,
    )
    return SimulatedLoad(
        peaks, panel, voyages, inputs.load_height_m, inputs.count_spread, inputs.thickness_cov
    )


def fitted_life(inputs: Inputs, trip: Trip) -> LifetimeLoad | None:
    """The measured fit over her days in ice; None if it is by the day and she has none."""
    fit = _fit_in_kn_m(str(inputs.fit_file), inputs.measured_spacing_mm)
    days = trip.yearly["ice_days"] * inputs.service_years
    if fit.extremes_per_day is None:
        warn("The fit is counted by the year, so the route and the voyages do not change her load.")
    elif not days > 0:
        return None
    elif days * fit.extremes_per_day < 1:
        raise InputError("her life in ice is shorter than one block of the fit: give more voyages")
    return fit_load(fit, days_in_ice=days, service_years=inputs.service_years)


def _measured(inputs: Inputs, trip: Trip) -> ShellLoad | None:
    if (lifetime := fitted_life(inputs, trip)) is None:
        return None
    load = measured_load(lifetime, inputs.measured_spacing_mm, height_m=inputs.load_height_m)
    return replace(load, text="her measured loads")


def damage_of(inputs: Inputs, trip: Trip, ship: Ship) -> Damage | None:
    """The shared assessment of her bow on this trip; None if she meets no known ice."""
    panel = ship.panel("bow")
    if (load := _load(inputs, trip, ship, panel)) is None:
        return None
    damage, why = _assessed(inputs, panel, load), doubt(trip)
    return replace(
        damage,
        ice_class=inputs.ice_class,
        withheld=f"It is inconclusive because {why}." if why else "",
    )


def _assessed(inputs: Inputs, panel: StiffenedPanel, load: ShellLoad) -> Damage:
    """A changed `load_cov` or `capacity_cov` acts, unless the assessment's own is given."""
    names = inputs.changed("load_cov", "capacity_cov")
    covs = {f"damage_{n}": getattr(inputs, n) for n in names if not inputs.changed(f"damage_{n}")}
    yield_cov = inputs.yield_sd_mpa / inputs.yield_mean_mpa
    return Damage.of(inputs.model_copy(update=covs), panel, load, yield_cov=yield_cov)


def in_summer_ice(trip: Trip, damage: Damage) -> Assessment | None:
    """The same in ice of summer strength, if she misses the target in assumed winter ice."""
    found, load = damage.found, damage.found.load
    assumed = trip.inputs.ice_type is None and trip.ice_type == "arctic_first_year"
    missed = found.worst_probability > found.target_probability
    if not (assumed and missed and isinstance(load, ModelledLoad) and load.ice.broken_km.any()):
        return None
    with collect_warnings():
        weaker = modelled_load(replace(load.ice, ice_type="antarctic_summer"), load.bow)
        summer = replace(found, load=weaker)
        probability = summer.dent_probability
    warn(
        "The first-year ice is taken to have its winter strength, and she meets it at full power, "
        f"at up to {load.ice.speed_knots.max():.0f} knots. With the strength of summer ice, which "
        f"is the ice_type antarctic_summer, the probability of a dent is {roughly(probability)}.",
        code="winter-strength",
    )
    return summer


def minimum_panel(ship: Ship) -> StiffenedPanel | None:
    """The least bow that her class allows with her framing; None if the rule gives none."""
    if ship.ice_class is None:
        return None
    try:
        with collect_warnings():
            return ship.minimum_panel("bow")
    except InputError as error:
        warn(f"The minimum {ship.ice_class} ship is not shown, since {error}.")
        return None


def warn_of_model(inputs: Inputs) -> None:
    if inputs.fit_file:
        unused = ("load_model", "thickness_factor", "ridge_speed_knots", "hit_ratio", "ice_type")
        inputs.warn_unused("the measured fit replaces the load model", *unused, *_OF_THE_SIMULATOR)
    elif inputs.load_model == "calibrated":
        why = "it belongs to the load model simulator"
        inputs.warn_unused(why, "load_height_m", *_OF_THE_SIMULATOR)
        if inputs.changed("ridges_per_km", "ridges_avoided"):
            warn(
                "The calibrated load model holds the ridges that the measured ships met. Your "
                "ridges change the counts only, unless you choose the load model simulator."
            )
    else:
        warn(
            "The load model simulator is not calibrated, and gives higher loads than were measured "
            "on two ships. Use it to compare assumptions, and not to size steel.",
            code="uncalibrated-model",
        )


def dents_per_km(trip: Trip, ship: Ship, ice: Ice, knots: Array) -> Array:
    """The expected dents from one km by the calibrated model, by row of the ice and by stage."""
    table, met = _per_km(trip.inputs, ice, knots, trip.ice_type)
    with collect_warnings():
        load = modelled_load(table, ship.bow_contact())
        hits = _assessed(trip.inputs, ship.panel("bow"), load).found.damaging_hits()
    per_km = np.zeros_like(met.ice_km)
    per_km[np.nonzero(met.ice_km)] = hits
    return per_km


def risk_shares(trip: Trip, ship: Ship, damage: Damage) -> Array:
    """Shares of the probability of a dent, by source, leg and stage, over all her winters.

    Only the simulator has more than one source. With a measured load they are shares of the time
    in ice.
    """
    found, met = damage.found, _met(trip.inputs, trip.voyage.along.ice)
    load, length_km = found.load, trip.voyage.along.legs.length_km
    with collect_warnings():
        shares = found.shares()

    def on_route(per_km: Array) -> Array:
        return np.asarray(sum(per_km[w.rows] for w in trip.winters) * length_km[:, None])

    def part(amounts: Array, axis: int | None = None) -> Array:
        return np.asarray(amounts / np.maximum(amounts.sum(axis=axis), 1e-300))

    if isinstance(load, ModelledLoad):
        (rows, ice, knots), dents = _visited(trip), np.zeros_like(met.ice_km)
        dents[rows] = dents_per_km(trip, ship, ice, knots)
        of_stage = [shares.get(stage.name, 0.0) for stage in STAGES[:-1]]
        return np.asarray(part(on_route(dents), axis=0) * of_stage)[None]
    if isinstance(load, SimulatedLoad):
        level_kn_m = load.largest_kn_m(found.panel.frame_spacing_mm, found.target_probability)
        per_km, per_ridge = load.peaks.rates_at(level_kn_m, met.thickness_m)
        sources = (met.ice_km * per_km, met.ridges_struck * per_ridge, met.rams)
        pairs = zip(load.names, sources, strict=True)
        return np.array([shares[name] * part(on_route(peaks)) for name, peaks in pairs])
    of_ice = met.ice_km / np.maximum(met.concentration, 1e-9)[:, None]
    return part(np.sum([of_ice[w.rows] * w.days[:, None] for w in trip.winters], axis=0))[None]
