"""The load model of a case, and its curves against area, exposure and return period."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from icelib._numbers import Array, Values
from icelib.errors import collect_warnings
from icelib.loads import local_pressure
from icelib.loads.local_pressure import (
    MEASURED_AREAS_M2,
    AnnualMaximum,
    MeasuredMaximum,
    PressureArea,
    SampledPressure,
    annual_maximum,
    counts_time,
    exposure_share,
    recorded_events_per_year,
)
from icelib.records import Fit, load_fit
from icelib.studies.local_pressure.inputs import Inputs
from icelib.studies.local_pressure.panels import published_slopes

CONFIDENCE = 0.9
_RAMS_PER_YEAR = (10.0, 100.0, 1000.0, 10_000.0)
_PERIODS_YEARS = (10.0, 100.0, 1000.0, 10_000.0)


@dataclass(frozen=True)
class LoadModel:
    """The user's case: the pressure-area curve, and the measured fit if there is one."""

    inputs: Inputs
    curve: PressureArea
    fit: Fit | None

    @property
    def counts_rams(self) -> bool:
        """Whether the exposure is set by the rams, and not by a measured record."""
        return not self.fit or (self.inputs.fit_exposure == "rams" and not counts_time(self.fit))

    def annual(
        self, area_m2: Values = None, rams_per_year: Values = None
    ) -> AnnualMaximum | MeasuredMaximum:
        """The annual maximum for the user's area and rams, or for others; arrays will do."""
        if area_m2 is None and rams_per_year is None:
            return self._own_annual
        inputs = self.inputs
        area = inputs.area_m2 if area_m2 is None else area_m2
        rams = inputs.rams_per_year if rams_per_year is None else rams_per_year
        if self.fit is None:
            return annual_maximum(area, rams, inputs.hit_ratio, self.curve, inputs.x0_mpa)
        gauge, factor = inputs.fit_area_m2 or inputs.area_m2, 1.0
        if np.any(area != gauge):
            factor = self.curve.alpha_mpa(area) / self.curve.alpha_mpa(gauge)
        hits = rams * inputs.hit_ratio if self.counts_rams else recorded_events_per_year(self.fit)
        return MeasuredMaximum(self.fit, hits, factor)

    @cached_property
    def _own_annual(self) -> AnnualMaximum | MeasuredMaximum:
        return self.annual(self.inputs.area_m2)

    @property
    def design_pressure_mpa(self) -> float:
        return float(self.annual().pressure_mpa(self.inputs.return_period_years))

    def tail_mpa(self, area_m2: Values = None) -> tuple[Values, Values]:
        """α and x₀ of one hit; of a measured fit, those of its tangent at the design pressure."""
        annual = self.annual(area_m2)
        if isinstance(annual, MeasuredMaximum):
            return annual.tangent_mpa(self.inputs.return_period_years)
        return annual.alpha_mpa, annual.x0_mpa


def load_model(inputs: Inputs) -> LoadModel:
    """The load model of these inputs, with the measured fit read if one is named."""
    curve = PressureArea(inputs.alpha_coefficient_mpa, inputs.alpha_exponent, inputs.alpha_cap_mpa)
    return LoadModel(inputs, curve, load_fit(inputs.fit_file, "MPa") if inputs.fit_file else None)


def _areas_m2(inputs: Inputs) -> Array:
    low, high = MEASURED_AREAS_M2
    return np.union1d(np.geomspace(low, high, 50), inputs.area_m2)


def alpha_by_area(model: LoadModel) -> pd.DataFrame:
    """α over the measured areas and out to the user's, as designed for and without the cap."""
    areas, uncapped = _areas_m2(model.inputs), replace(model.curve, cap_mpa=None)
    with collect_warnings():
        alpha = model.tail_mpa(areas)[0]
        free = replace(model, curve=uncapped).tail_mpa(areas)[0]
    return pd.DataFrame({"area_m2": areas, "alpha_mpa": alpha, "uncapped_alpha_mpa": free})


def curve_against_fits(model: LoadModel) -> str:
    """How the pressure-area curve lies among the thesis's fitted slopes, in words."""
    fits = published_slopes()
    ratio = fits.alpha_mpa / model.curve.alpha_mpa(fits.area_m2.to_numpy())
    return (
        f"The thesis's {len(fits)} fitted values of α are {ratio.min():.2f} to {ratio.max():.2f} "
        f"times the pressure-area curve, and {(ratio > 1).sum()} of them lie above it. "
        f"In {(fits.x0_mpa <= 0).sum()} of the fits x₀ is zero or less, and at most it is "
        f"{fits.x0_mpa.max():.2f} MPa."
    )


def pressure_by_area(model: LoadModel) -> pd.DataFrame:
    """The design pressure against area, for the user's rams and for 10 to 10,000 a year."""
    inputs, areas, parts = model.inputs, _areas_m2(model.inputs), []
    for rams in sorted({*_RAMS_PER_YEAR, inputs.rams_per_year}) if model.counts_rams else [np.nan]:
        with collect_warnings():
            pressure = model.annual(areas, rams).pressure_mpa(inputs.return_period_years)
        part = {"rams_per_year": rams, "area_m2": areas, "design_pressure_mpa": pressure}
        parts.append(pd.DataFrame(part))
    return pd.concat(parts, ignore_index=True)


def pressure_by_rams(model: LoadModel) -> pd.DataFrame:
    """The pressure on the user's area against the number of rams, for several return periods."""
    inputs = model.inputs
    rams = np.union1d(np.geomspace(1, 10_000, 17), inputs.rams_per_year)
    annual = model.annual(rams_per_year=rams)
    return pd.concat(
        pd.DataFrame(
            {
                "return_period_years": t,
                "rams_per_year": rams,
                "pressure_mpa": annual.pressure_mpa(t),
            }
        )
        for t in sorted({*_PERIODS_YEARS, inputs.return_period_years})
    )


def pressure_by_period(model: LoadModel) -> pd.DataFrame:
    """The pressure and the force on the user's area at the usual return periods."""
    periods = np.union1d([2, *_PERIODS_YEARS, 100_000], model.inputs.return_period_years)
    pressure = model.annual().pressure_mpa(periods)
    force = pressure * model.inputs.area_m2
    return pd.DataFrame(
        {"return_period_years": periods, "pressure_mpa": pressure, "force_mn": force}
    )


def exceedance_curve(model: LoadModel) -> pd.DataFrame:
    """The annual probability of exceeding each pressure, to well past the design pressure."""
    annual = model.annual()
    top = annual.pressure_mpa(max(1e6, 100 * model.inputs.return_period_years))
    pressure = np.linspace(0, top or model.tail_mpa()[0], 80)
    return pd.DataFrame({"pressure_mpa": pressure, "exceedance": annual.exceedance(pressure)})


def form_beside_exact(model: LoadModel) -> pd.DataFrame:
    """The annual probability of exceeding the design pressure, with a certain model and without.

    FORM's columns are blank where it finds no design point.
    """
    pressure, annual, rows = model.design_pressure_mpa, model.annual(), []

    for cov in sorted({0.0, model.inputs.model_cov}):
        with collect_warnings():
            first = local_pressure.uncertain_form(annual, pressure, cov)
        exact = local_pressure.uncertain_exceedance(annual, pressure, cov)
        rows.append(
            {
                "model_cov": cov,
                "exact_pf": exact,
                "form_pf": first.pf,
                "exact_beta": -ndtri(exact),
                "form_beta": first.beta,
                "converged": bool(first.converged),
            }
        )
    return pd.DataFrame(rows)


def uncertain_pressure_mpa(model: LoadModel) -> float:
    """The pressure that keeps the return period once the model's uncertainty is counted."""
    period, cov = model.inputs.return_period_years, model.inputs.model_cov
    return local_pressure.uncertain_pressure_mpa(model.annual(), period, cov)


def sampled_pressure(model: LoadModel) -> SampledPressure | None:
    """None for the published tail, whose rams are not listed, and for a fit stored as exact."""
    annual, period = model.annual(), model.inputs.return_period_years
    if not isinstance(annual, MeasuredMaximum):
        return None
    return local_pressure.sampled_pressure(
        annual, period, exact_hits=model.counts_rams, confidence=CONFIDENCE
    )


def pressure_by_hull_area(model: LoadModel, factors: Mapping[str, float]) -> pd.DataFrame:
    """The pressure on each hull area, and the exposure that would give it (section 3.6)."""
    annual, factor = model.annual(), np.array(list(factors.values()))
    bow_mpa = model.design_pressure_mpa
    if isinstance(annual, MeasuredMaximum):
        share = annual.exposure_share(factor, bow_mpa)
    else:
        share = exposure_share(factor, bow_mpa, annual.alpha_mpa, annual.x0_mpa)
    return pd.DataFrame(
        {
            "hull_area": list(factors),
            "area_factor": factor,
            "pressure_mpa": factor * bow_mpa,
            "equivalent_hits_per_year": share * annual.hits_per_year,
            "share_of_bow_exposure": share,
        }
    )
