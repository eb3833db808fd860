"""The safety indices and sizes that release 0.2.0 gave, under the load of the chosen model.

They keep their meanings: the plate dents between rigid frames, the frame forms three hinges, the
model factors are `load_cov` and `capacity_cov`, and the target is `target_beta`. They give no
verdict.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import optimize
from scipy.special import ndtr, ndtri

from icelib._numbers import rounded_up
from icelib.errors import collect_warnings
from icelib.shell import Assessment, LifetimeLoad, Limit, Reliability, StiffenedPanel, YieldStress
from icelib.strength import standard_profiles
from icelib.studies._shell import Member, design_results
from icelib.studies.voyage_risk._loads import fitted_life
from icelib.studies.voyage_risk._trip import Trip
from icelib.studies.voyage_risk.inputs import Inputs

_OF_A_MEMBER = ("beta", "pf", "beta_fitted", "beta_low", "beta_high")
NO_INDICES = dict.fromkeys(
    [
        *(f"lifetime_load{end}_kn_m" for end in ("", "_low", "_high")),
        *(f"{member}_{key}" for member in ("plate", "frame") for key in _OF_A_MEMBER),
        *(f"design_thickness{k}_mm" for k in ("", "_fitted", "_low", "_high", "_rounded_up")),
        "fitted_plastic_modulus_cm3",
        "design_plastic_modulus_cm3",
        "design_profile",
    ]
)


def _beta(probability: float) -> float:
    return float(-ndtri(np.clip(probability, 1e-300, 1 - 1e-16)))


def _members(inputs: Inputs, found: Assessment) -> tuple[Assessment, Assessment]:
    target = float(ndtr(-inputs.target_beta))
    frame = replace(found, factors=inputs.model_factors, target_probability=target)
    return frame.of(replace(found.panel, profile=None)), frame


def betas(inputs: Inputs, found: Assessment) -> dict[str, float]:
    plate, frame = _members(inputs, found)
    with collect_warnings():
        return {
            "plate_beta": _beta(plate.dent_probability),
            "frame_beta": _beta(frame.probability("three_hinge")),
        }


def _index(name: str, member: Assessment, limit: Limit) -> dict[str, float]:
    probability, (least, most) = member.probability(limit), member.probability_range(limit)
    values = (_beta(probability), probability, _beta(probability), _beta(most), _beta(least))
    return {f"{name}_{key}": value for key, value in zip(_OF_A_MEMBER, values, strict=True)}


def _plate_sizes(plate: Assessment) -> dict[str, float | None]:
    cases = sorted([plate, *plate.doubts.values()], key=lambda case: case.dent_probability)
    ends = {"": plate, "_fitted": plate, "_low": cases[0], "_high": cases[-1]}
    sizes = {f"design_thickness{k}_mm": a.required.plate_as_built_mm for k, a in ends.items()}
    return sizes | {"design_thickness_rounded_up_mm": rounded_up(sizes["design_thickness_mm"])}


def _frame_sizes(frame: Assessment) -> dict[str, Any]:
    panel, target = frame.panel, frame.target_probability
    modulus_cm3 = panel.frame.on_plate(panel.frame_spacing_mm, panel.plate_mm).plastic_modulus_cm3

    def excess(log_ratio: float) -> float:
        stronger = replace(frame, load=frame.load.scaled(math.exp(-log_ratio)))
        return math.log(max(stronger.probability("three_hinge"), 1e-300) / target)

    def passes(other: StiffenedPanel) -> bool:
        return frame.of(other).probability("three_hinge") <= target

    solvable = excess(-7) > 0 > excess(7)
    ratio = math.exp(optimize.brentq(excess, -7, 7, xtol=1e-5)) if solvable else None
    lightest = panel.with_lightest_profile(passes, standard_profiles("T"))
    return {
        "fitted_plastic_modulus_cm3": modulus_cm3,
        "design_plastic_modulus_cm3": ratio and ratio * modulus_cm3,
        "design_profile": lightest and lightest.frame.name,
    }


def _under_a_fit(inputs: Inputs, panel: StiffenedPanel, load: LifetimeLoad) -> dict[str, Any]:
    """A fit's limits are the 90% interval of its sampling error."""
    steel = YieldStress(inputs.yield_mean_mpa, inputs.yield_sd_mpa)
    chain, height_m = Reliability(load, steel, inputs.model_factors), inputs.load_height_m

    def dent_factor(net_mm: float) -> float:
        plate = replace(panel, profile=None, plate_mm=net_mm, yield_stress_mpa=1.0)
        return float(plate.plate_capacity_kn_m(inputs.permanent_set_mm, height_m))

    hinge_factor = panel.three_hinge_kn_m(height_m) / panel.yield_stress_mpa
    low, high = chain.load_interval(0.5) or (None, None)
    return {
        "lifetime_load_kn_m": chain.load_quantile(0.5),
        "lifetime_load_low_kn_m": low,
        "lifetime_load_high_kn_m": high,
        **Member(
            "plate", chain.index(dent_factor(panel.plate_mm)), inputs.target_beta, "plate"
        ).results,
        **Member("frame", chain.index(hinge_factor), inputs.target_beta, "frame").results,
        **design_results(chain.required(inputs.target_beta, dent_factor), panel.wear_mm),
    }


def _under_a_model(plate: Assessment, frame: Assessment) -> dict[str, Any]:
    """A model's limits are the range of its doubts."""
    loads_kn_m = [case.shell_load_kn_m for case in (plate, *plate.doubts.values())]
    return {
        "lifetime_load_kn_m": plate.shell_load_kn_m,
        "lifetime_load_low_kn_m": min(loads_kn_m),
        "lifetime_load_high_kn_m": max(loads_kn_m),
        **_index("plate", plate, "dent"),
        **_index("frame", frame, "three_hinge"),
        **_plate_sizes(plate),
    }


def index_results(trip: Trip, found: Assessment) -> dict[str, Any]:
    inputs, (plate, frame) = trip.inputs, _members(trip.inputs, found)
    with collect_warnings():
        if inputs.fit_file and (load := fitted_life(inputs, trip)):
            return _under_a_fit(inputs, found.panel, load) | _frame_sizes(frame)
        return _under_a_model(plate, frame) | _frame_sizes(frame)
