"""Charts and the dashboard panel of the CSA load-factor study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt
import numpy as np
import pandas as pd
from scipy.special import ndtr

from icelib._numbers import Array
from icelib.errors import collect_warnings
from icelib.loads.offshore import (
    CODE_DEPENDENT,
    CODE_INDEPENDENT,
    FITTED_PERIODS_S,
    Iceberg,
    SimulatedCosts,
    contact_areas_m2,
    fitted_force_mn,
    form_forces,
)
from icelib.studies import Progress, no_progress
from icelib.studies.csa_load_factors.analysis import MASS_FACTORS, Analysis, Decisions
from icelib.studies.csa_load_factors.combinations import Combinations
from icelib.studies.csa_load_factors.costs import Costs
from icelib.studies.csa_load_factors.forces import Forces, iceberg_forces
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.site import PUBLISHED, Site, build_site
from icelib.tables import published_table
from icelib.views._iceberg import other_programs as other_programs
from icelib.views._iceberg import sketch as sketch
from icelib.views.charts import lines, points
from icelib.views.theme import BLACK, Panel

_YEARS = np.geomspace(10, 1e5, 49)
_LOAD_FACTOR = "Ice wall's factor"
_STORM_DAYS = np.geomspace(1, 64, 19)


def _series(x_name: str, x: Array, y_name: str, curves: Mapping[str, Any]) -> pd.DataFrame:
    """Curves over the same x, in the long form that charts take."""
    return pd.DataFrame(
        {
            x_name: np.tile(x, len(curves)),
            y_name: np.concatenate([np.broadcast_to(y, len(x)) for y in curves.values()]),
            "curve": np.repeat(list(curves), len(x)),
        }
    )


def _force_chart(curves: Mapping[str, Array], title: str, legend: str = "") -> alt.TopLevelMixin:
    frame = _series("return_period_years", _YEARS, "force_mn", curves).dropna()
    axes = "return_period_years", "force_mn", "curve"
    return lines(frame, *axes, title=title, x_log=True, y_zero=True, color_title=legend)


def _rigid_mn(forces: Forces) -> Array:
    return forces.rigid.level_mn(1 / _YEARS, forces.site.inputs.impacts_per_year)


def force_by_wall(forces: Forces) -> alt.TopLevelMixin:
    """Force against return period for the rigid wall and the three designs."""
    rate = forces.site.inputs.impacts_per_year
    curves = {name: loads.level_mn(1 / _YEARS, rate) for name, loads in forces.by_wall.items()}
    # The designs come first, to have the colours that they have in the cost charts.
    curves["Rigid"] = curves.pop("Rigid")
    return _force_chart(curves, "Iceberg load on each wall", _LOAD_FACTOR)


def force_by_method(forces: Forces, masses: Sequence[Decisions]) -> alt.TopLevelMixin:
    """The rigid wall's force, sampled and by FORM, with that for the other mass factors."""
    site, sampled = forces.site, _rigid_mn(forces)
    curve, rate = form_forces(site.icebergs, None, sampled), site.inputs.impacts_per_year
    form = np.where(curve.converged_at(1 / _YEARS, rate), curve.level_mn(1 / _YEARS, rate), np.nan)
    chosen = f"Mass factor {site.inputs.mass_factor:g}"
    curves = {f"{chosen}, sampled": sampled, f"{chosen}, FORM": form}
    for case in masses:
        curves[f"Mass factor {case.mass_factor:g}, sampled"] = _rigid_mn(case.costs.forces)
    return _force_chart(curves, "Iceberg load on a rigid wall")


def printed_forces() -> alt.TopLevelMixin:
    """Table 5.4's rigid-wall forces at 2 MPa, on FORM's curves for the source's own inputs."""
    curves = {}
    for mass in MASS_FACTORS:
        with collect_warnings():
            forces = iceberg_forces(build_site(PUBLISHED).with_mass_factor(mass))
        form = form_forces(forces.site.icebergs, None, _rigid_mn(forces))
        curves[f"Mass factor {mass:g}"] = form.level_mn(1 / _YEARS, PUBLISHED.impacts_per_year)
    row = published_table("allyn1995_table_5_4").query("wall == 'rigid'").iloc[0]
    printed = {"Printed": row[["force_100y_mn", "force_10000y_mn"]].to_numpy(dtype=float)}
    frame = _series("return_period_years", np.array([1e2, 1e4]), "force_mn", printed)
    marks = points(frame, "return_period_years", "force_mn", x_log=True, fill=BLACK, size=80)
    return _force_chart(curves, "The printed forces (dots) and the stated model") + marks


def crushing_force(site: Site) -> alt.TopLevelMixin:
    """Force against penetration for three icebergs of the site, at the mean pressure."""
    model, x = site.icebergs, np.linspace(0.01, 12, 80)
    curves = {}
    for score in (0.0, 1.28, 2.33):
        iceberg: Iceberg = model.iceberg(dict.fromkeys(("size", "draft"), np.asarray(score)))
        area, projected = contact_areas_m2(iceberg, x, model.wall_radius_m)
        name = f"{iceberg.diameter_m:.0f} m across ({ndtr(score):.0%} are smaller)"
        curves[name] = model.pressure.mean_mpa(area) * projected
    frame = _series("penetration_m", x, "force_mn", curves)
    title = "Crushing force against penetration"
    return lines(frame, "penetration_m", "force_mn", "curve", title=title, color_title="Iceberg")


def observed_tail(site: Site, quantity: str) -> alt.TopLevelMixin:
    """The observations of "speed" or "size", on the distribution that was made from them."""
    unit = "speed_m_s" if quantity == "speed" else "size_m"
    values = np.sort(site.observed[quantity].values)[::-1]
    ranks = np.unique(np.geomspace(1, len(values), 150).astype(int))
    seen = pd.DataFrame({unit: values[ranks - 1], "share_above": (ranks - 0.5) / len(values)})
    scores = np.linspace(-3, 3.7, 80)
    fitted = getattr(site.open_water.population, quantity)(scores)
    used = pd.DataFrame({unit: fitted, "share_above": ndtr(-scores)})
    title = f"Observed {quantity} (dots) and the distribution used"
    dots = points(seen, unit, "share_above", y_log=True, fill=BLACK, size=20)
    return lines(used, unit, "share_above", title=title, y_log=True) + dots


def _design_names(costs: Costs) -> list[str]:
    return [f"{factor:.2f}" for factor in costs.load_factors]


def project_cost(costs: Costs) -> alt.TopLevelMixin:
    """Capital plus expected repairs against the discount rate."""
    rates = np.linspace(0, costs.rates_percent[-1], 21)
    totals = np.array([costs.project_mcad(rate) for rate in rates]).T
    axes = "discount_rate_percent", "project_cost_mcad"
    frame = _series(axes[0], rates, axes[1], dict(zip(_design_names(costs), totals, strict=True)))
    chart = lines(
        frame, *axes, "curve", title="Capital plus expected repairs", color_title=_LOAD_FACTOR
    )
    # The cheapest line is often all but flat, and would lie on the axis.
    chart.encoding["y"]["scale"] = {"zero": False, "padding": 20}
    return chart


def cost_distribution(costs: Costs, simulated: Sequence[SimulatedCosts]) -> alt.TopLevelMixin:
    """The probability that a life's repairs exceed a cost."""
    top = max(float(np.quantile(lives.given_damage, 0.995)) for lives in simulated)
    levels = np.linspace(0, top or 1, 120)
    curves = {n: s.exceedance(levels) for n, s in zip(_design_names(costs), simulated, strict=True)}
    return lines(
        _series("repairs_mcad", levels, "chance", curves),
        "repairs_mcad",
        "chance",
        "curve",
        title="Distribution of a life's repair cost",
        x_title="Present value of repairs (million CAD)",
        y_title="Probability of a higher cost",
        y_log=True,
        color_title=_LOAD_FACTOR,
    )


def wave_force(site: Site) -> alt.TopLevelMixin:
    """The force of a 1 m wave against its period: the closed form, and the published fit."""
    periods = np.linspace(4, 24, 81)
    waves = replace(site.storm.waves, published_fit=False)
    fitted = np.clip(periods, *FITTED_PERIODS_S)
    curves = {
        f"Closed form, {waves.diameter_m:g} m in {waves.depth_m:g} m": waves.force_mn(1, periods),
        "Published fit": np.where(fitted == periods, fitted_force_mn(1, fitted), np.nan),
    }
    frame = _series("period_s", periods, "force_mn", curves).dropna()
    title = "Force of a regular wave 1 m high"
    return lines(frame, "period_s", "force_mn", "curve", title=title, color_title="")


def combination_by_storm_days(result: Combinations) -> alt.TopLevelMixin:
    """The factors against the days of storm, with the code's two."""
    days = np.union1d(_STORM_DAYS, result.site.inputs.storm_days_per_year)
    curves: dict[str, Any] = {
        name: pairing.factor(days) for name, pairing in result.by_name.items()
    }
    curves |= {"Code, dependent": CODE_DEPENDENT, "Code, independent": CODE_INDEPENDENT}
    axes = "storm_days_per_year", "combination_factor"
    chart = lines(
        _series(axes[0], days, axes[1], curves),
        *axes,
        "curve",
        title="Combination factor for waves",
        x_log=True,
        color_title="",
    )
    dashes = {"test": "indexof(datum.curve, 'Code') == 0", "value": [5, 4]}
    chart.encoding["strokeDash"] = {"condition": dashes, "value": [1, 0]}
    return chart


def panel(inputs: Inputs, progress: Progress = no_progress) -> Panel:
    """The forces, the costs and the combination factors, from the same samples as the report."""
    study = Analysis(inputs, progress)
    outcome, costs, factors = (
        study.quick_outcome,
        study.decisions.costs,
        study.decisions.combinations,
    )
    names = "load_factors", "project_costs", "combination_factors", "combination_readings"
    return Panel(
        outcome,
        (force_by_wall(costs.forces), project_cost(costs), combination_by_storm_days(factors)),
        {name: partial(study.tables.get, name) for name in names},
    )
