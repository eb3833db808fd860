"""A whole curve of iceberg force against return period, against one impact at a time in SciPy."""

import time

import numpy as np
from altair.utils.schemapi import debug_mode

from icelib.errors import collect_warnings
from icelib.loads.offshore.icebergs import IcebergModel, iceberg_loads
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.views.csa_load_factors import panel
from tests.benchmarks import impact_oracle
from tests.benchmarks.harness import Measurement, best_time_s

ANNUAL = np.geomspace(1e-2, 1e-5, 31)
RATE = 0.08


def curve(seed=0):
    return iceberg_loads(IcebergModel(), seed=seed)[0].level_mn(ANNUAL, RATE)


def against_scipy(curve_s):
    """SciPy solves a random 200 of the same impacts, and its time is scaled to all of them."""
    model = IcebergModel()
    (loads,) = iceberg_loads(model)
    count = len(loads.load_mn)
    chosen = np.random.default_rng(0).choice(count, 200, replace=False)
    u = {name: scores[chosen] for name, scores in loads.scores.items()}
    iceberg, speed = model.iceberg(u), model.population.speed(u["speed"])
    cases = list(zip(iceberg.diameter_m, iceberg.draft_m, speed, model.strength(u), strict=True))
    start = time.process_time()
    slow = np.array([impact_oracle.impact(*map(float, case))[0] for case in cases])
    scipy_s = (time.process_time() - start) * count / len(cases)
    gap = np.abs(loads.load_mn[chosen] / (slow * model.load_factor(u)) - 1).max()
    detail = f"{count:,} impacts; SciPy would take {scipy_s:.0f} s"
    return [
        Measurement("iceberg curve, times faster than SciPy", scipy_s / curve_s, 50, detail=detail),
        Measurement("iceberg force against SciPy, largest gap (%)", 100 * gap, 0.5, at_most=True),
    ]


def run():
    curves = np.array([curve(seed) for seed in range(20, -1, -1)])
    error = 100 * 2 * (curves.std(axis=0, ddof=1) / curves.mean(axis=0)).max()
    curve_s = best_time_s(curve)
    pressures = iter(np.linspace(2, 6, 6))
    # Dashboards build their charts without Altair's checks.
    with collect_warnings(), debug_mode(False):
        panel_s = best_time_s(lambda: panel(Inputs(min_pressure_mpa=next(pressures))), repeats=6)
    spread = "two standard deviations over 21 seeds, at the worst of 1e-2 to 1e-5 a year"
    whole = "four walls, costs, combination factors and charts, for a new ice pressure"
    return [
        Measurement("iceberg curve to 1e-5 a year (s)", curve_s, 0.2, at_most=True),
        Measurement("iceberg curve, sampling error (%)", error, 2, at_most=True, detail=spread),
        *against_scipy(curve_s),
        Measurement("CSA dashboard panel (s)", panel_s, 0.2, at_most=True, detail=whole),
    ]
