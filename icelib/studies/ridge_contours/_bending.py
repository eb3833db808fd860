"""The paper's bending load: its contour of two variables, critical ridge and exact quantile."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from icelib._words import about
from icelib.errors import InputError, warn
from icelib.loads.ridges import (
    LOAD_VARIABLES,
    LoadDistribution,
    critical_ridge,
    flexural_load_mn,
    simulated_maxima_mn,
)
from icelib.probability import beta_from_pf
from icelib.probability.contours import (
    Contour,
    NatafModel,
    WorstPoint,
    direct_sampling_contour,
    highest_density_contours,
    iform_contour,
    iform_radius,
    isorm_contour,
    nataf_model,
    worst_point,
)
from icelib.studies.outcome import Headline, Outcome
from icelib.studies.ridge_contours.inputs import FEWEST_RIDGES, Inputs
from icelib.studies.ridge_contours.variables import Ridges

CORRELATIONS = (0.0, 0.25, 0.5, 0.75)
ENCOUNTER_FREQUENCIES = (0.1, 0.5, 1.0)
# The thickest first-year level ice, by Section 2.1 of the paper.
LEVEL_ICE_LIMIT_M = 2.5
_LINE_POINTS = 120


@dataclass(frozen=True)
class Case:
    """One correlation and encounter frequency: the contour and its critical ridge."""

    correlation: float
    encounter_frequency: float
    ridge_count: float
    model: NatafModel
    contour: Contour
    critical: WorstPoint

    @property
    def beta(self) -> float:
        return iform_radius(1 / self.ridge_count)


@dataclass(frozen=True)
class Design:
    """The case that was asked for, with the exact distribution of its load."""

    ridges: Ridges
    case: Case
    loads: LoadDistribution
    exact_load_mn: float

    @property
    def error(self) -> float:
        """The contour's load over the exact one, less one."""
        return self.case.critical.response / self.exact_load_mn - 1


@dataclass(frozen=True)
class Comparison:
    """Several contours: their lines by `series`, and a row for each with its critical ridge."""

    lines: pd.DataFrame
    table: pd.DataFrame


def _case(inputs: Inputs, ridges: Ridges, correlation: float, frequency: float) -> Case:
    variables = {name: ridges.variables[name] for name in LOAD_VARIABLES}
    model = nataf_model(variables, {LOAD_VARIABLES: correlation})
    count = inputs.ridge_count * (frequency / inputs.encounter_frequency)
    contour = iform_contour(model, 1 / count, _LINE_POINTS)
    critical = critical_ridge(model, count, inputs.c_f)
    return Case(correlation, frequency, count, model, contour, critical)


def design_load(inputs: Inputs, ridges: Ridges) -> Design:
    """The largest load on the contour (Eq. 15), and the exact load of probability 1/N."""
    case = _case(inputs, ridges, inputs.correlation, inputs.encounter_frequency)
    loads = LoadDistribution(case.model, inputs.c_f)
    design = Design(ridges, case, loads, loads.quantile_mn(1 / case.ridge_count))
    layer_m = case.critical.point["layer_m"]
    if layer_m > LEVEL_ICE_LIMIT_M:
        rarity = 1 / ridges.variables["layer_m"].sf(layer_m)
        stated = inputs.fit_variable != "layer"
        beyond = ", far outside any drilled sample" if stated and rarity > 1000 else ""
        warn(
            f"This critical layer is {layer_m:.3g} m thick (one ridge in "
            f"{about(rarity)}{beyond}). The load formula is for level ice, which "
            f"grows to about {LEVEL_ICE_LIMIT_M:g} m in its first year; much thicker ice does not "
            "fail in bending. Read the load as a ranking of ridges, not as a load to size steel."
        )
    if design.error < -0.01:
        warn(f"The contour's load is {-design.error:.1%} below the exact one: use the exact load.")
    if ridges.measured and ridges.measured.column in LOAD_VARIABLES:
        join = ridges.measured.join
        if join is not None and case.critical.point[ridges.measured.column] < join:
            warn(
                "The critical ridge lies below the range of the measured fit, so the load rests on "
                f"the assumed shape of {inputs.fit_variable}_distribution and not on the fit."
            )
    return design


def correlation_cases(inputs: Inputs, ridges: Ridges) -> list[Case]:
    """The case again for other correlations (Fig. 14), less any that the marginals rule out."""
    cases = []
    for correlation in sorted({*CORRELATIONS, inputs.correlation}):
        try:
            cases.append(_case(inputs, ridges, correlation, inputs.encounter_frequency))
        except InputError:
            continue
    return cases


def frequency_cases(inputs: Inputs, ridges: Ridges) -> list[Case]:
    """The case again for other encounter frequencies (Fig. 16)."""
    return [
        _case(inputs, ridges, inputs.correlation, frequency)
        for frequency in sorted({*ENCOUNTER_FREQUENCIES, inputs.encounter_frequency})
        if inputs.ridge_count * (frequency / inputs.encounter_frequency) >= FEWEST_RIDGES
    ]


def contour_line(contour: Contour, series: str = "", part: int = 0) -> pd.DataFrame:
    """A two-dimensional contour as a closed line, with its drawing order."""
    closed = {name: np.append(values, values[0]) for name, values in contour.points.items()}
    order = np.arange(len(next(iter(closed.values()))))
    return pd.DataFrame({**closed, "series": series, "part": part, "order": order})


def _critical_columns(critical: WorstPoint) -> dict[str, float]:
    point = {f"critical_{name}": value for name, value in critical.point.items()}
    return {**point, "contour_load_mn": critical.response}


def compare_cases(inputs: Inputs, cases: list[Case], varied: str) -> Comparison:
    """Contours and loads against `varied`: correlation or encounter_frequency."""
    rows = [
        {
            varied: getattr(case, varied),
            "beta": case.beta,
            **_critical_columns(case.critical),
            "exact_load_mn": LoadDistribution(case.model, inputs.c_f).quantile_mn(
                1 / case.ridge_count
            ),
        }
        for case in cases
    ]
    table = pd.DataFrame(rows)
    table["error_percent"] = 100 * (table.contour_load_mn / table.exact_load_mn - 1)
    lines = [contour_line(case.contour, f"{getattr(case, varied):g}") for case in cases]
    return Comparison(pd.concat(lines, ignore_index=True), table)


def compare_methods(inputs: Inputs, design: Design) -> Comparison:
    """The four kinds of contour for the same probability, with the worst load on each."""
    model, probability = design.case.model, 1 / design.case.ridge_count
    kinds = [
        (design.case.contour,),
        (direct_sampling_contour(model, probability, seed=inputs.seed),),
        highest_density_contours(model, probability),
        (isorm_contour(model, probability, _LINE_POINTS),),
    ]
    load = partial(flexural_load_mn, c_f=inputs.c_f)
    rows, lines = [], []
    for parts in kinds:
        method = parts[0].method
        worst = max((worst_point(part, load) for part in parts), key=lambda point: point.response)
        over = 100 * (worst.response / design.exact_load_mn - 1)
        rows.append({"method": method, **_critical_columns(worst), "over_exact_percent": over})
        for number, part in enumerate(parts):
            line = contour_line(part, method, number)
            lines.append(pd.concat([line.iloc[: -1 : 1 + len(line) // 400], line.iloc[-1:]]))
    return Comparison(pd.concat(lines, ignore_index=True), pd.DataFrame(rows))


def monte_carlo(inputs: Inputs, cases: list[Case]) -> pd.DataFrame:
    """The paper's check (Fig. 15): the largest load of N ridges, simulated set by set."""
    rows = []
    for case in cases:
        maxima = simulated_maxima_mn(
            case.model, case.ridge_count, inputs.simulation_sets, inputs.c_f, inputs.seed
        )
        loads = LoadDistribution(case.model, inputs.c_f)
        rows.append(
            {
                "correlation": case.correlation,
                "contour_load_mn": case.critical.response,
                "exact_load_mn": loads.quantile_mn(1 / case.ridge_count),
                "mean_of_maxima_mn": maxima.mean(),
                "standard_error_mn": maxima.std(ddof=1) / np.sqrt(maxima.size),
                "sd_of_maxima_mn": maxima.std(ddof=1),
                "median_of_maxima_mn": np.median(maxima),
                "exact_median_mn": loads.maximum_quantile_mn(case.ridge_count, 0.5),
            }
        )
    return pd.DataFrame(rows)


def return_levels(inputs: Inputs, design: Design) -> pd.DataFrame:
    """The contour's load and the exact one against the return period.

    Each load is the worst on a contour; its exact return period is then integrated.
    """
    counts = design.case.ridge_count * np.logspace(-2, 2, 5)
    counts = counts[(counts >= 10) & (counts <= 1e15)]
    loads = [critical_ridge(design.case.model, count, inputs.c_f).response for count in counts]
    exact_counts = 1 / np.maximum(design.loads.exceedance(loads), 1e-300)
    return pd.DataFrame(
        {
            "method": ["IFORM contour"] * len(loads) + ["exact"] * len(loads),
            "return_period_years": np.append(counts, exact_counts) / inputs.ridges_per_year,
            "load_mn": loads * 2,
        }
    )


def summarise(inputs: Inputs, design: Design, simulated: pd.DataFrame | None = None) -> Outcome:
    """The answer and the results; the Monte Carlo ones only if its table is given."""
    case, critical = design.case, design.case.critical
    exceedance = float(design.loads.exceedance(critical.response))
    results: dict[str, float | bool] = {
        "ridge_count": case.ridge_count,
        "beta": case.beta,
        "normal_correlation": float(case.model.normal_covariance[0, 1]),
        **_critical_columns(critical),
        "search_converged": critical.converged,
        "exact_load_mn": design.exact_load_mn,
        "contour_error_percent": 100 * design.error,
        "contour_load_exact_beta": float(beta_from_pf(exceedance)),
    }
    for name, marginal in design.ridges.joint.marginals.items():
        results[f"largest_{name}"] = float(marginal.from_normal(np.array(case.beta)))
    if simulated is not None:
        row = simulated.set_index("correlation").loc[inputs.correlation]
        results["mean_of_maxima_mn"] = float(row.mean_of_maxima_mn)
        results["mean_of_maxima_error_mn"] = float(row.standard_error_mn)
    answer = (
        f"The ship hits {case.ridge_count:,.0f} ridges in {inputs.return_period_years:g} years. "
        f"The worst on their contour has a {critical.point['layer_m']:.3g} m consolidated layer "
        f"with a flexural strength of {critical.point['flexural_mpa']:.3g} MPa, and gives "
        f"{critical.response:.4g} MN for c_f = {inputs.c_f:g}. That is {abs(design.error):.1%} "
        f"{'above' if design.error >= 0 else 'below'} the exact load of "
        f"{design.exact_load_mn:.4g} MN."
    )
    headlines = (
        Headline("contour_load_mn", "Contour load", "MN", "IFORM; proportional to c_f"),
        Headline("exact_load_mn", "Exact load", "MN", "1/N quantile, by quadrature"),
        Headline("critical_layer_m", "Critical layer", "m", "worst point of the contour", ".3g"),
        Headline("critical_flexural_mpa", "Critical strength", "MPa", "flexural", ".3g"),
        Headline("beta", "Contour radius β", "", "−Φ⁻¹(1/N), for one ridge", ".3f"),
    )
    return Outcome(answer, results, headlines)
