"""Monte Carlo against OpenTURNS, and failure_probability on the public reliability problems."""

import os
import sys
import time
from pathlib import Path

import numpy as np
import openturns as ot

from icelib.probability import failure_probability, monte_carlo
from icelib.strength.plating import rupture_margin_mpa
from tests.benchmarks import rupture
from tests.benchmarks.harness import Measurement, best_time_s
from tests.probability.problems import reference_problems

SAMPLES = 2_000_000
# Thin enough for a plain sample to hold thousands of failures.
THICKNESS_MM = 20
SEEDS = 20


def run():
    rows = _monte_carlo()
    if folder := os.environ.get("ICELIB_REFERENCE_DATA"):
        return rows + _public_problems(reference_problems(Path(folder)))
    print("ICELIB_REFERENCE_DATA is not set: the public problems were skipped", file=sys.stderr)
    return rows


def _monte_carlo():
    variables = rupture.variables(THICKNESS_MM)
    distribution = rupture.peer_distribution(ot, THICKNESS_MM)
    event = rupture.peer_event(ot, rupture.peer_function(ot), distribution)
    ot.TBB.SetThreadsNumber(1)
    found = {}

    def ours():
        found["ours"] = monte_carlo(rupture_margin_mpa, variables, samples=SAMPLES)

    def peer(block):
        ot.RandomGenerator.SetSeed(0)
        algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        algorithm.setBlockSize(block)
        algorithm.setMaximumOuterSampling(SAMPLES // block)
        algorithm.setMaximumCoefficientOfVariation(0.0)
        algorithm.run()
        found["peer"] = algorithm.getResult()

    first_s = best_time_s(ours, 1)  # it loads the compiled generator
    ours_s = best_time_s(ours)
    peer_s = min(best_time_s(lambda b=block: peer(b), 1) for block in (1000, 10_000, 100_000))
    pf, peer_pf = found["ours"].pf, found["peer"].getProbabilityEstimate()
    error = np.hypot(pf * found["ours"].cov, found["peer"].getStandardDeviation())
    return [
        Measurement(
            "Monte Carlo: samples a second over OpenTURNS's (symbolic)",
            peer_s / ours_s,
            4,
            detail=f"{SAMPLES / ours_s / 1e6:.1f} against {SAMPLES / peer_s / 1e6:.1f} million; "
            f"the first call of a process takes {first_s:.2f} s",
        ),
        Measurement(
            "Monte Carlo: difference from OpenTURNS in standard errors",
            abs(pf - peer_pf) / error,
            3,
            at_most=True,
            detail=f"{pf:.3e} against {peer_pf:.3e}",
        ),
    ]


def _public_problems(problems):
    errors, times_s, covered = {}, {}, []
    for name, (limit_state, variables, pf) in problems.items():
        for seed in range(SEEDS):
            start = time.process_time()
            result = failure_probability(limit_state, variables, seed=seed)
            times_s[name] = max(times_s.get(name, 0), time.process_time() - start)
            errors[name] = max(errors.get(name, 0), abs(result.pf / pf - 1))
            covered.append(result.interval[0] <= pf <= result.interval[1])
    worst, slowest = max(errors, key=errors.get), max(times_s, key=times_s.get)
    runs = f"{len(problems)} public problems, {SEEDS} seeds each"
    coverage = 100 * np.mean(covered)
    return [
        Measurement(
            "failure_probability: largest error, %",
            100 * errors[worst],
            10,
            at_most=True,
            detail=f"{worst}; {runs}",
        ),
        Measurement(
            "failure_probability: longest run, s", times_s[slowest], 2, at_most=True, detail=slowest
        ),
        Measurement(
            "failure_probability: coverage of its interval, points from 95%",
            abs(coverage - 95),
            # Three standard errors of a count of this many runs.
            round(3 * np.sqrt(95 * 5 / len(covered)), 1),
            at_most=True,
            detail=f"{coverage:.1f}% of {len(covered)} runs",
        ),
    ]
