"""The four ridge variables and their joint models, from the study's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import pandas as pd

from icelib.errors import InputError, warn
from icelib.loads.ridges import LOAD_VARIABLES, RidgeFit, first_variables
from icelib.probability import from_standard_normal, gamma, lognormal, weibull
from icelib.probability.contours import NatafModel, iform_radius, nataf_model
from icelib.studies.ridge_contours._table import fit_table
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.studies.ridge_contours.measured import MeasuredVariable, measured_variable

COLUMNS = {
    "layer": "layer_m",
    "flexural": "flexural_mpa",
    "crushing": "crushing_mpa",
    "keel": "keel_m",
}
NOUNS = {
    "layer_m": "Layer thickness",
    "flexural_mpa": "Flexural strength",
    "crushing_mpa": "Crushing strength",
    "keel_m": "Keel draft",
}
UNITS = {"layer_m": "m", "flexural_mpa": "MPa", "crushing_mpa": "MPa", "keel_m": "m"}
Pairs = Mapping[tuple[str, str], float]
_CORRELATIONS = {
    LOAD_VARIABLES: "correlation",
    ("layer_m", "crushing_mpa"): "layer_crushing_correlation",
    ("flexural_mpa", "crushing_mpa"): "flexural_crushing_correlation",
}
_FAMILIES = {"gamma": gamma, "weibull": weibull, "lognormal": lognormal}


@dataclass(frozen=True)
class Ridges:
    """The distributions of one ridge by column, their physical correlations, and any fit used."""

    variables: Mapping[str, Any]
    correlations: Pairs
    joint: NatafModel
    measured: MeasuredVariable | None
    table: RidgeFit | None = None

    def model(self, dimension: int) -> NatafModel:
        """The joint model of the first two, three or four variables."""
        return first_variables(self.joint, dimension)


@lru_cache(maxsize=32)
def _distribution(family: str, mean: float, sd: float, minimum: float) -> Any:
    excess = _FAMILIES[family](mean - minimum, sd)
    return excess.dist(*excess.args, **{**excess.kwds, "loc": minimum})


def stated_distribution(inputs: Inputs, variable: str) -> Any:
    """One of layer, flexural, crushing and keel, from its family, mean and COV."""
    family, mean, cov = (getattr(inputs, name) for name in _input_names(variable))
    minimum = inputs.keel_minimum_m if variable == "keel" else 0.0
    return _distribution(family, mean, mean * cov, minimum)


def _input_names(variable: str) -> tuple[str, str, str]:
    unit = UNITS[COLUMNS[variable]].lower()
    return f"{variable}_distribution", f"{variable}_mean_{unit}", f"{variable}_cov"


def ridge_population(inputs: Inputs) -> Ridges:
    """The ridges that the ship meets. Only a table correlates the keel (Section 5.3)."""
    variables = {column: stated_distribution(inputs, name) for name, column in COLUMNS.items()}
    measured = None
    if inputs.fit_file and inputs.fit_variable:
        column = COLUMNS[inputs.fit_variable]
        measured = measured_variable(inputs, column, UNITS[column], variables[column])
        variables[column] = measured.distribution
        _warn_of_replaced(inputs, inputs.fit_variable, whole=measured.join is None)
    if not inputs.observations_file:
        options = (f"{name}_column" for name in COLUMNS)
        inputs.warn_unused("no table of ridges is given", "observed_families", *options)
        return Ridges(variables, *_correlated(inputs, variables), measured)
    table = fit_table(inputs)
    for name, column in COLUMNS.items():
        if column in table.samples:
            variables[column] = table.samples[column].distribution
            inputs.warn_unused("the table of ridges replaces it", *_input_names(name)[1:])
        elif name == inputs.fit_variable:
            inputs.warn_unused("the measured fit stands for it", f"{name}_column")
    return Ridges(variables, *_as_observed(inputs, variables, table), measured, table)


def _as_observed(
    inputs: Inputs, variables: Mapping[str, Any], table: RidgeFit
) -> tuple[Pairs, NatafModel]:
    pairs = {pair: getattr(inputs, name) for pair, name in _CORRELATIONS.items()}
    unused = [name for pair, name in _CORRELATIONS.items() if pair in table.pairs]
    guessed = [pair for pair, rho in pairs.items() if rho is None and pair not in table.pairs]
    unused = [name for name in unused if not (guessed and name == "correlation")]
    inputs.warn_unused("the table of ridges gives it", *unused)
    return table.joint(variables, pairs | dict.fromkeys(guessed, inputs.correlation))


def _warn_of_replaced(inputs: Inputs, variable: str, whole: bool) -> None:
    family, mean, cov = _input_names(variable)
    # Below a fitted tail the stated shape still counts, and a keel's mean is part of its shape.
    if variable == "keel":
        replaced = [family, mean, cov, "keel_minimum_m"] if whole else []
    else:
        replaced = [family, mean, cov] if whole else [mean]
    if given := [name for name in replaced if not inputs.is_default(name)]:
        warn(f"The measured fit replaces {', '.join(given)}, which had no effect.")


def _correlated(inputs: Inputs, variables: Mapping[str, Any]) -> tuple[Pairs, NatafModel]:
    main = {LOAD_VARIABLES: inputs.correlation}
    stated = {p: getattr(inputs, name) for p, name in _CORRELATIONS.items() if p not in main}
    pairs = main | {p: inputs.correlation if rho is None else rho for p, rho in stated.items()}
    try:
        return pairs, nataf_model(variables, pairs)
    except InputError as error:
        # A fault of the main correlation alone is raised here.
        model = nataf_model(variables, main)
        if any(rho is not None for rho in stated.values()):
            raise InputError(
                f"layer_crushing_correlation and flexural_crushing_correlation: {error}"
            ) from None
        warn(
            f"All three pairs cannot have a correlation of {inputs.correlation:g}, so the crushing "
            "strength is taken as independent. To choose, give "
            "layer_crushing_correlation and flexural_crushing_correlation."
        )
        return main | dict.fromkeys(stated, 0.0), model


def variable_table(inputs: Inputs, ridges: Ridges) -> pd.DataFrame:
    """Each variable's distribution, moments, and the value exceeded once in the return period."""
    beta = iform_radius(1 / inputs.ridge_count)
    rows = []
    for name, column in COLUMNS.items():
        variable = ridges.variables[column]
        if ridges.measured and ridges.measured.column == column:
            described = ridges.measured.name
        else:
            shape, scale = variable.args[0], variable.kwds["scale"]
            sample = ridges.table.samples.get(column) if ridges.table else None
            family = sample.family if sample else getattr(inputs, f"{name}_distribution")
            described = {
                "gamma": f"gamma, shape {shape:.4g}, scale {scale:.4g}",
                "weibull": f"Weibull, shape {shape:.4g}, scale {scale:.4g}",
                "lognormal": f"lognormal, σ {shape:.4g}, median {scale:.4g}",
            }[family] + (f", location {variable.kwds['loc']:.4g}" if variable.kwds["loc"] else "")
            described += f"; fitted to {sample.column}" if sample else ""
        rows.append(
            {
                "variable": f"{NOUNS[column]} ({UNITS[column]})",
                "distribution": described,
                "mean": float(variable.mean()),
                "standard_deviation": float(variable.std()),
                "once_in_the_return_period": from_standard_normal(variable, beta),
            }
        )
    return pd.DataFrame(rows)


def correlation_table(ridges: Ridges) -> pd.DataFrame:
    """The physical correlations beside those that the Nataf model uses in normal space."""
    model = ridges.joint
    at = model.names.index
    frame = pd.DataFrame(
        {
            "pair": f"{NOUNS[a]} and {NOUNS[b].lower()}",
            "physical": rho,
            "in_normal_space": model.normal_covariance[at(a), at(b)],
        }
        for (a, b), rho in ridges.correlations.items()
    )
    if ridges.table:
        found = [ridges.table.pairs.get(pair) for pair in ridges.correlations]
        frame["rows_with_both"] = [pair.rows if pair else 0 for pair in found]
        frame["in_those_rows"] = [pair.observed if pair else float("nan") for pair in found]
    return frame
