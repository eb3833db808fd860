"""The table of finite-element runs, and the fit of the capacity formulas to it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from icelib._numbers import Array
from icelib.resources import shipped
from icelib.shell._capacity import CAUTION, FITTED, Coefficients, FrameSizes, PanelArrays
from icelib.shell._panel import StiffenedPanel
from icelib.shell.finite_elements._deck import PanelModel
from icelib.shell.finite_elements._solve import Response
from icelib.strength import read_profile

TABLE = shipped("data", "panels", "finite_elements.csv")
SETS_MM = (2, 5, 10, 25, 50)
# A set of 2 mm is near the tolerance of the runs, and 25 mm is the one that is most used.
_WEIGHTS = {2: 0.3, 5: 0.7, 10: 1.0, 25: 1.5, 50: 0.8}
_CASE = ["panel", "load", "load_height_m"]


def panel_table(path: str | Path = TABLE) -> pd.DataFrame:
    """The finite-element runs to which the capacities are fitted.

    Parameters
    ----------
    path : str or Path
        By default, the table that icelib ships.

    Returns
    -------
    DataFrame
        One row for each run: the net sizes, the load, and the line loads in kN/m that leave a frame
        set and a dent of 2, 5, 10, 25 and 50 mm. A set that the run did not reach is NaN.
    """
    return pd.read_csv(path, comment="#")


def model_of(run: pd.Series) -> PanelModel:
    sizes = run.plate_mm, run.profile, run.frame_spacing_mm, run.span_m, run.yield_stress_mpa
    panel = StiffenedPanel(*sizes, longitudinal=run.framing == "longitudinal")
    return PanelModel(
        panel, run.load_height_m, run.load, run.centre, deflection_mm=run.deflection_mm
    )


def capacities(response: Response) -> dict[str, float]:
    """A run's columns of results."""
    methods = {"frame": response.frame_capacity_kn_m, "dent": response.plate_capacity_kn_m}
    return {
        f"{limit}_{set_mm}_kn_m": float(np.round(method(set_mm)))
        for limit, method in methods.items()
        for set_mm in SETS_MM
    }


def observations(table: pd.DataFrame) -> pd.DataFrame:
    """One row for each case, limit and set, with the load at the worse of its two places.

    A frame takes its greatest set under a load that is centred on it. The deepest dent is known
    only where the load was also centred on the plate, or is the same on every frame.
    """
    even = (table.load == "long") & (table.framing == "transverse")
    decides = {"frame": table.centre == "frame", "dent": (table.centre == "plate") | even}
    inputs = table[[name for name in table if not name.endswith("_kn_m")]]
    parts = []
    for limit, rows in decides.items():
        for set_mm in SETS_MM:
            column = f"{limit}_{set_mm}_kn_m"
            least = table.groupby(_CASE)[column].transform("min")
            part = inputs.assign(limit=limit, set_mm=set_mm, finite_elements_kn_m=least)
            parts.append(part[rows & table[column].notna()])
    return pd.concat(parts, ignore_index=True)


class _Formulas:
    """The formulas over the finite elements, for every observation at once."""

    def __init__(self, observed: pd.DataFrame) -> None:
        profiles = [read_profile(name) for name in observed.profile]
        sizes = [
            (p.web_height_mm, p.web_thickness_mm, p.flange_breadth_mm, p.flange_thickness_mm)
            for p in profiles
        ]
        column = {name: observed[name].to_numpy() for name in observed}
        self._panels = PanelArrays(
            column["plate_mm"],
            column["frame_spacing_mm"],
            1000 * column["span_m"],
            column["yield_stress_mpa"],
            column["framing"] == "longitudinal",
            FrameSizes(*np.transpose(sizes)),
        )
        self._load = column["set_mm"], column["load_height_m"], column["load"] == "local"
        self._dent, self._found = column["limit"] == "dent", column["finite_elements_kn_m"]
        self._weights = observed.set_mm.map(_WEIGHTS).to_numpy()

    def ratios(self, fit: Coefficients) -> Array:
        panels = replace(self._panels, fit=fit)
        dent, frame = panels.dent_kn_m(*self._load), panels.frame_kn_m(*self._load)
        return np.where(self._dent, dent, frame) / self._found

    def fitted(self, rows: Array) -> Coefficients:
        def errors(logs: Array) -> Array:
            ratios = self.ratios(Coefficients(*np.exp(logs)))
            return (self._weights * np.log(ratios / CAUTION))[rows]

        return Coefficients(*np.exp(least_squares(errors, np.log(FITTED), ftol=1e-6).x).tolist())


def fit(table: pd.DataFrame, folds: int | None = None) -> tuple[Coefficients, pd.DataFrame]:
    """The coefficients for the whole table, and each load by a fit that left its panel out.

    The panels are left out one at a time, or in so many `folds`.
    """
    observed = observations(table)
    formulas = _Formulas(observed)
    groups = pd.factorize(observed.panel, sort=True)[0] % (folds or len(table))
    left_out = np.empty(len(observed))
    for group in np.unique(groups):
        own = groups == group
        left_out[own] = formulas.ratios(formulas.fitted(~own))[own]
    shipped_ratio = formulas.ratios(FITTED)
    return formulas.fitted(groups >= 0), observed.assign(shipped=shipped_ratio, left_out=left_out)
