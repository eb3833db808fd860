"""Contours of three and four variables, their slices, and the tables of design conditions."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from icelib._numbers import Array
from icelib.errors import InputError, warn
from icelib.loads.ridges import flexural_load_mn
from icelib.probability.contours import (
    Contour,
    iform_contour,
    iform_radius,
    isorm_radius,
    slice_contour,
)
from icelib.studies.ridge_contours._bending import Comparison as Comparison
from icelib.studies.ridge_contours._bending import Design, contour_line
from icelib.studies.ridge_contours.inputs import Inputs
from icelib.studies.ridge_contours.variables import COLUMNS, NOUNS, Ridges


@dataclass(frozen=True)
class Slices:
    """The cuts that exist, by the value held, and a sentence on those that do not."""

    contours: dict[float, Contour]
    table: pd.DataFrame
    message: str


def higher_contour(inputs: Inputs, ridges: Ridges, dimension: int) -> Contour:
    """The IFORM contour of the first three (Eq. 16) or all four (Eq. 17) variables."""
    return iform_contour(ridges.model(dimension), 1 / inputs.ridge_count)


def slices(inputs: Inputs, contour: Contour, variable: str) -> Slices:
    """Cut a contour at the input's values of `variable`: layer (Fig. 18) or keel (Fig. 19)."""
    column, name = COLUMNS[variable], f"{variable}_slices_m"
    values = sorted(set(getattr(inputs, name)))
    cuts = {}
    for value in values:
        try:
            cuts[value] = slice_contour(contour, column, value, count=120)
        except InputError:
            continue
    marginal = contour.model.marginals[column]  # type: ignore[attr-defined]
    ends = marginal.from_normal(np.array([-1, 1]) * iform_radius(contour.probability))
    message = f"On this contour the {NOUNS[column].lower()} runs from {ends.min():.3g} to "
    message += f"{ends.max():.3g} m"
    missing = ", ".join(f"{value:g}" for value in values if value not in cuts)
    message += f", so there is no slice at {missing} m: give {name} within." if missing else "."
    if missing and not inputs.is_default(name):
        warn(message)
    radii = [cuts[value].radius if value in cuts else np.nan for value in values]
    return Slices(cuts, pd.DataFrame({column: values, "remaining_radius": radii}), message)


def slice_lines(cuts: Slices) -> pd.DataFrame:
    """Two-dimensional slices as closed lines."""
    lines = [contour_line(contour, f"{value:g}") for value, contour in cuts.contours.items()]
    return pd.concat(lines, ignore_index=True)


def slice_points(cuts: Slices) -> pd.DataFrame:
    """Every tenth point of each slice, as design conditions of three variables."""
    frames = [pd.DataFrame(dict(contour.points)).iloc[::10] for contour in cuts.contours.values()]
    return pd.concat(frames, ignore_index=True)[list(NOUNS)[:3]]


def radius_table(inputs: Inputs, design: Design) -> pd.DataFrame:
    """IFORM's radius is the same in any dimension; ISORM's grows with it."""
    return pd.DataFrame(
        {
            "variables": dimension,
            "iform_radius": design.case.beta,
            "isorm_radius": isorm_radius(1 / inputs.ridge_count, dimension),
        }
        for dimension in (2, 3, 4)
    )


def _conditions(inputs: Inputs, ridges: Ridges, u: Array) -> pd.DataFrame:
    frame = pd.DataFrame(ridges.model(4).to_physical(u))
    frame["load_mn"] = flexural_load_mn(frame.layer_m, frame.flexural_mpa, inputs.c_f)
    return frame


def design_conditions(inputs: Inputs, ridges: Ridges, design: Design) -> pd.DataFrame:
    """Ridges along the contour from its thickest to its strongest, the critical one among them.

    Every other point of the contour is thinner and weaker than some point of this arc. Crushing
    strength and keel take their medians given the other two, so each row lies on the contours of
    two, three and four variables alike.
    """
    model = design.case.model
    layer_u = model.given("layer_m", design.case.critical.point["layer_m"])[1]
    critical = np.arccos(min(layer_u / design.case.beta, 1.0))
    angles = np.linspace(0, np.arccos(model.normal_covariance[0, 1]), inputs.design_condition_count)
    nearest = 1 + np.abs(angles[1:-1] - critical).argmin()
    angles[nearest] = critical
    u = design.case.beta * np.stack([np.cos(angles), np.sin(angles), 0 * angles, 0 * angles])
    frame = _conditions(inputs, ridges, u)
    notes = {0: "thickest", len(angles) - 1: "strongest", int(nearest): "critical"}
    frame.insert(0, "condition", np.arange(1, len(angles) + 1))
    return frame.assign(note=[notes.get(row, "") for row in range(len(angles))])


def combined_conditions(inputs: Inputs, ridges: Ridges, design: Design) -> pd.DataFrame:
    """For each group of variables, the ridge of the four-variable contour where it is extreme.

    That is the point at which the sum of the group's standard normal values is largest.
    """
    factor = np.linalg.cholesky(ridges.model(4).normal_covariance)
    groups = [list(group) for size in (1, 2, 3, 4) for group in combinations(range(4), size)]
    directions = np.column_stack([factor[group].sum(axis=0) for group in groups])
    u = design.case.beta * directions / np.linalg.norm(directions, axis=0)
    frame = _conditions(inputs, ridges, u)
    names = list(COLUMNS)
    frame.insert(0, "extreme_in", [", ".join(names[i] for i in group) for group in groups])
    return frame


def contour_table(inputs: Inputs, design: Design) -> pd.DataFrame:
    """The whole contour line, with the load at each point."""
    frame = pd.DataFrame(dict(design.case.contour.points))
    return frame.assign(load_mn=flexural_load_mn(frame.layer_m, frame.flexural_mpa, inputs.c_f))
