"""A fit with 1000 bootstrap samples, against pyextremes on the same record.

Both pick the extremes, fit them by likelihood, and refit 1000 records of the same length.
Processor time includes child processes, since pyextremes bootstraps in a pool.
"""

import os
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from pyextremes import EVA

from icelib.errors import collect_warnings
from icelib.studies.measured_extremes import analysis
from icelib.studies.measured_extremes.inputs import STUDY
from tests.benchmarks.harness import Measurement, best_time_s

CASES = {
    "GEV of annual maxima": (
        {"block": "year", "distribution": "gev"},
        {"method": "BM", "block_size": "365.2425D"},
        "genextreme",
    ),
    "Pareto of peaks": (
        {"threshold": 230, "decluster_hours": 24},
        {"method": "POT", "threshold": 230, "r": "24h"},
        "genpareto",
    ),
}


def _clock():
    return time.process_time() + os.times().children_user + os.times().children_system


def _ours(path, given, found):
    inputs = STUDY.parse({"file": path, "bootstrap_samples": 1000} | given)
    with collect_warnings():
        results = analysis.summarise(inputs, analysis.analyse(inputs)).results
    found["ours"] = [results["scale"], 1 + results["shape"], results["return_level"]]


def _theirs(series, picking, family, found):
    model = EVA(series)
    model.get_extremes(**picking)
    model.fit_model(distribution=family)
    level = model.get_return_value(100, alpha=0.95, n_samples=1000)[0]
    fitted = model.distribution.mle_parameters
    shape = -fitted["c"] if family == "genextreme" else fitted["c"]
    found["theirs"] = [fitted["scale"], 1 + shape, level]


def run():
    days = pd.date_range("1960-01-01", "2019-12-31", name="date")
    series = pd.Series(np.random.default_rng(0).gumbel(40, 40, days.size), days, name="load")
    measurements = []
    with tempfile.TemporaryDirectory() as folder:
        series.to_csv(path := Path(folder, "record.csv"))
        for name, (given, picking, family) in CASES.items():
            found = {}
            ours_s = best_time_s(partial(_ours, path, given, found), clock=_clock)
            theirs_s = best_time_s(partial(_theirs, series, picking, family, found), 1, _clock)
            gap = np.abs(np.divide(found["ours"], found["theirs"]) - 1).max()
            times = f"{ours_s:.2f} s with reading the file, against {theirs_s:.1f} s"
            compared = "scale, 1 + shape and 100-year level"
            measurements += [
                Measurement(
                    f"{name}: times faster than pyextremes", theirs_s / ours_s, 10, detail=times
                ),
                Measurement(f"{name}: largest relative difference", gap, 1e-3, True, compared),
            ]
    return measurements
