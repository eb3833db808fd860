"""The bow's plate and frame under the loads of a life on one route."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from icelib._numbers import Array
from icelib.errors import InputError, collect_warnings, warn
from icelib.loads._route import LEVELS_KN_M, RouteLoad, by_thickness, level_ice_rates, ridge_rates
from icelib.loads.level_ice import KNOT_M_S, Ship
from icelib.loads.local_pressure import PressureArea
from icelib.loads.ridges import RidgeBow
from icelib.navigation._ice import OLD, UNKNOWN
from icelib.shell import ExceedanceLoad, LifetimeLoad, Reliability, Required, YieldStress, fit_load
from icelib.strength import frames, hayward
from icelib.strength._profiles import Profile, read_profile, standard_profiles
from icelib.strength.plating import loaded_area_m2
from icelib.studies._shell import Member, required_plate
from icelib.studies.shell_load import _fit_in_kn_m
from icelib.studies.voyage_risk._trip import Trip, encounters
from icelib.studies.voyage_risk.inputs import Inputs


def net_plate_mm(inputs: Inputs) -> float:
    return inputs.plate_thickness_mm - inputs.corrosion_addition_mm


def _plate(inputs: Inputs, net_mm: Any) -> hayward.Plate:
    return hayward.Plate(net_mm, inputs.frame_spacing_mm, inputs.span_m, inputs.load_height_m)


def plate_factor(inputs: Inputs, net_mm: Any) -> Any:
    """The line load that dents the plate, for each MPa of yield stress."""
    across = inputs.framing == "transverse"
    capacity = hayward.plate_capacity_kn_m if across else hayward.strip_capacity_kn_m
    return capacity(_plate(inputs, net_mm), inputs.permanent_set_mm, 1)


def _loaded_m(inputs: Inputs) -> float:
    """A line load over this length is the force at midspan that bends a frame as much."""
    return inputs.frame_spacing_mm / 1000 if inputs.framing == "transverse" else inputs.span_m / 2


def hinge_factor(inputs: Inputs, modulus_cm3: Any) -> Any:
    """The line load that forms three hinges, for each MPa of yield stress."""
    return frames.frame_capacity_kn_m(modulus_cm3, 1000 * _loaded_m(inputs), inputs.span_m, 1)


def frame_factor(inputs: Inputs, profile: Profile | None = None) -> float:
    """The same for a worn profile, hers by default; or less, if its web yields in shear first."""
    worn = (profile or own_profile(inputs)).net()
    length_m = inputs.frame_spacing_mm / 1000 if inputs.framing == "transverse" else inputs.span_m
    shear = 2 * worn.shear_area_cm2 / 10 / 3**0.5 / length_m
    return float(min(hinge_factor(inputs, modulus_cm3(inputs, profile)), shear))


def own_profile(inputs: Inputs) -> Profile:
    try:
        return read_profile(inputs.profile)
    except InputError as error:
        raise InputError(f"profile: {error}") from None


def modulus_cm3(inputs: Inputs, profile: Profile | None = None) -> float:
    worn = (profile or own_profile(inputs)).net()
    return worn.on_plate(inputs.frame_spacing_mm, net_plate_mm(inputs)).plastic_modulus_cm3


def ram_scale_kn_m(inputs: Inputs, net_mm: float | None = None) -> float:
    """Brown's α as the line load that does as much harm: to a plate, or else to the frame.

    The plate takes the pressure of his panel all over. The frame takes the worst patch that is one
    spacing wide, at the middle of its span.
    """
    spacing_m, span_m, curve = inputs.frame_spacing_mm / 1000, inputs.span_m, PressureArea()
    with collect_warnings():
        if net_mm is not None:
            area_m2 = min(float(loaded_area_m2(inputs.frame_spacing_mm)), spacing_m * span_m)
            uniform = hayward.uniform_capacity_mpa(
                _plate(inputs, net_mm), inputs.permanent_set_mm, 1
            )
            return float(curve.alpha_mpa(area_m2) * plate_factor(inputs, net_mm) / uniform)
        lengths_m = np.linspace(0.05, 1, 40) * span_m
        forces_mn = [curve.alpha_mpa(a) * a for a in spacing_m * lengths_m]
    return float(1000 * np.max(forces_mn * (1 - lengths_m / span_m / 2)) / _loaded_m(inputs))


def route_load(
    inputs: Inputs, ship: Ship, ice_type: str, ice_km: Array, struck: Array, rams: Array
) -> RouteLoad:
    """From one voyage's km and ridges by thickness, and its rams, with a row for each winter."""
    spacing_m, voyages = inputs.frame_spacing_mm / 1000, inputs.voyages_per_year
    life_km = ice_km.mean(axis=0) * voyages * inputs.service_years
    level, error = level_ice_rates(ship, ice_type, spacing_m, life_km)
    ridge = ridge_rates(
        RidgeBow.of(ship, frame_spacing_m=spacing_m),
        ice_type,
        inputs.ridge_speed_knots * KNOT_M_S,
        inputs.layer_ratio,
        inputs.ridge_strength_cov,
    )
    hits = voyages * inputs.hit_ratio
    exposure = voyages * ice_km, hits * struck, hits * rams
    return RouteLoad(inputs.service_years, *exposure, level, ridge, ram_scale_kn_m(inputs), error)


def ice_type_of(trip: Trip) -> str:
    lon, lat = trip.voyage.along.legs.longitude_deg, trip.voyage.along.legs.latitude_deg
    baltic = (lon > 9.5) & (lon < 31) & (lat > 53) & (lat < 66) & ((lat < 60) | (lon > 16))
    icy = trip.sailed.ice.total_tenths > 0
    return trip.inputs.ice_type or (
        "baltic" if icy.any() and baltic[icy].all() else "arctic_first_year"
    )


def modelled_load(inputs: Inputs, trip: Trip) -> RouteLoad | None:
    """None if she meets no ice of a known stage."""
    along = trip.voyage.along
    met = encounters(inputs, along.ice)
    row, stage = np.nonzero(met.ice_km)
    thickness_m = inputs.thickness_factor * along.ice.thickness_m[row, stage]
    winters = np.array(
        [np.bincount(p.rows, along.legs.length_km, len(along.ice)) for p in trip.winters]
    )
    ice_km, struck = (
        np.array([by_thickness(thickness_m, km[row] * per_km[row, stage]) for km in winters])
        for per_km in (met.ice_km, met.struck)
    )
    if not ice_km.any():
        return None
    ice_type = inputs.ice_type or ice_type_of(trip)
    return route_load(inputs, trip.ship, ice_type, ice_km, struck, winters @ met.rams)


def measured_load(inputs: Inputs, trip: Trip) -> LifetimeLoad | None:
    fit = _fit_in_kn_m(str(inputs.fit_file), inputs.measured_spacing_mm)
    days = trip.yearly["ice_days"] * inputs.service_years
    if fit.extremes_per_day is None:
        warn("The fit is counted by the year, so the route and the voyages do not change her load.")
    elif not days > 0:
        return None
    elif days * fit.extremes_per_day < 1:
        raise InputError("her life in ice is shorter than one block of the fit: give more voyages")
    return fit_load(fit, days_in_ice=days, service_years=inputs.service_years)


@dataclass(frozen=True, eq=False)
class Bow:
    """The worn plate and frame against the target, under a modelled or a measured load."""

    inputs: Inputs
    load: RouteLoad | LifetimeLoad
    in_doubt: bool = True

    @classmethod
    def of(cls, inputs: Inputs, trip: Trip) -> "Bow | None":
        load = (measured_load if inputs.fit_file else modelled_load)(inputs, trip)
        return None if load is None else cls(inputs, load)

    def on(self, net_mm: float | None) -> Any:
        """The load on a plate of this thickness, or else on the frame: the rams' part differs."""
        if isinstance(self.load, RouteLoad) and net_mm is not None and self.load.ram_hits.any():
            return replace(self.load, ram_scale_kn_m=ram_scale_kn_m(self.inputs, net_mm))
        return self.load

    def _chain(self, load: Any) -> Reliability:
        inputs = self.inputs
        others: list[ExceedanceLoad] | None = None if self.in_doubt else []
        if isinstance(load, RouteLoad):
            if self.in_doubt:
                versions = load.versions(inputs.count_spread, inputs.thickness_cov)
                others = [ExceedanceLoad(LEVELS_KN_M, counts) for counts in versions]
            load = ExceedanceLoad(LEVELS_KN_M, load.counts())
        steel = YieldStress(inputs.yield_mean_mpa, inputs.yield_sd_mpa)
        return Reliability(load, steel, inputs.model_factors, others)

    @cached_property
    def chain(self) -> Reliability:
        """For the frame. Its load is the one that the results give."""
        return self._chain(self.load)

    def plate_chain(self, net_mm: float) -> Reliability:
        load = self.on(net_mm)
        return self.chain if load is self.load else self._chain(load)

    @cached_property
    def plate(self) -> Member:
        net_mm = net_plate_mm(self.inputs)
        index = self.plate_chain(net_mm).index(plate_factor(self.inputs, net_mm))
        return Member("plate", index, self.inputs.target_beta, "plate")

    @cached_property
    def frame(self) -> Member:
        index = self.chain.index(frame_factor(self.inputs))
        return Member("frame", index, self.inputs.target_beta, "frame")

    @property
    def fitted_indices(self) -> tuple[float, float]:
        """Of plate and frame, with the counts, the thickness and a fit taken as certain."""
        return self.plate.index.beta, self.frame.index.beta

    def needed_plate(self) -> Required:
        """Net. The rams' line load goes with a low power of the thickness, so a few rounds do."""
        inputs, net_mm = self.inputs, net_plate_mm(self.inputs)
        for _ in range(8):
            with collect_warnings() as raised:
                chain = self.plate_chain(net_mm)
                need = required_plate(
                    chain,
                    inputs.target_beta,
                    lambda t: plate_factor(inputs, t),
                    inputs.frame_spacing_mm,
                )
            if chain is self.chain or not need.predictive or abs(need.predictive - net_mm) < 1e-3:
                break
            net_mm = need.predictive
        for message in raised:
            warn(message)
        return need

    def needed_frame(self) -> tuple[Required, str | None]:
        """The net plastic modulus, and the lightest stable tee that is enough on her plate."""
        inputs, target = self.inputs, self.inputs.target_beta
        need = self.chain.required(target, lambda z: hinge_factor(inputs, z), (1, 1e6))
        factor = self.chain.required(target).predictive
        for tee in standard_profiles("T") if factor else ():
            stable_mm = frames.stable_web_thickness_mm(tee.web_height_mm, inputs.yield_mean_mpa)
            if tee.web_thickness_mm - 1 >= stable_mm and frame_factor(inputs, tee) >= (factor or 0):
                return need, tee.name
        return need, None

    def risk(self, trip: Trip) -> Array:
        """Shares of the weaker member's risk, by source, leg and stage, over all her winters.

        They are shares of the peaks above the load that a life passes with the target's chance.
        With a measured load they are shares of the time in ice, all under the first source.
        """
        ice, length_km = trip.voyage.along.ice, trip.voyage.along.legs.length_km
        met, weaker = encounters(self.inputs, ice), self.plate.index.beta < self.frame.index.beta
        load = self.on(net_plate_mm(self.inputs) if weaker else None)
        rates = np.zeros((3, *met.ice_km.shape))
        if isinstance(load, RouteLoad):
            level = ExceedanceLoad(LEVELS_KN_M, load.counts()).isf(ndtr(-self.inputs.target_beta))
            thickness_m = self.inputs.thickness_factor * ice.thickness_m[:, :UNKNOWN]
            per_km, per_ridge, per_ram = load.rates_at(level, thickness_m)
            old = met.ice_km * (np.arange(met.ice_km.shape[1]) >= OLD.start)
            old /= np.maximum(old.sum(axis=1, keepdims=True), 1e-12)
            hits = [met.struck * per_ridge, old * met.rams[:, None] * per_ram]
            rates[:] = met.ice_km * per_km, *(self.inputs.hit_ratio * np.array(hits))
        else:
            rates[0] = met.ice_km / np.maximum(ice.total_tenths, 1e-9)[:, None]
        shares = np.zeros((3, len(length_km), rates.shape[2]))
        for winter in trip.winters:
            amount = length_km if isinstance(load, RouteLoad) else winter.days
            shares += rates[:, winter.rows] * amount[:, None]
        return shares / (shares.sum() or 1.0)
