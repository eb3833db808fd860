"""The level-ice simulator: the report's default run, at the step and spacing shown to converge."""

import tracemalloc
from dataclasses import replace

import numpy as np

from icelib.loads.level_ice import Breaking, simulate
from icelib.studies.agulhas_uncertainty.case import sail, ship_of
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from tests.benchmarks.harness import Measurement, best_time_s


def peak_and_output_bytes(work):
    tracemalloc.start()
    result = work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    tables = (result.history, result.cusps)
    return peak, result.channel_m.nbytes + sum(table.memory_usage().sum() for table in tables)


def short_and_long_s(sail_for):
    """Times for 2 and 20 km. Ten short runs interrupt the long one, so that a busy spell of the
    machine slows both alike."""
    shorts = []

    def interrupt(share):
        if share > len(shorts) / 10:
            shorts.append(best_time_s(lambda: sail_for(2000), repeats=1))

    both_s = best_time_s(lambda: sail_for(20000, progress=interrupt), repeats=1)
    return np.mean(shorts), both_s - sum(shorts)


def run():
    inputs = Inputs()
    ship = ship_of(inputs)
    default = sail(inputs, ship)

    def sail_for(distance_m, **options):
        passage = replace(default.passage, distance_m=distance_m, run_in_m=0)
        return simulate(ship, default.ice, Breaking(), passage, **options)

    simulated_s, default_s = (
        default.history["time_s"].iloc[-1],
        best_time_s(lambda: sail(inputs, ship)),
    )
    brute = []
    brute_s = best_time_s(lambda: brute.append(sail_for(150, brute_force=True)), repeats=1)
    fast_s = best_time_s(lambda: sail_for(150))
    difference = np.abs(sail_for(150).history - brute[0].history).max(axis=None)
    short_s, long_s = np.mean([short_and_long_s(sail_for) for _ in range(2)], axis=0)
    short, long = (peak_and_output_bytes(lambda d=d: sail_for(d)) for d in (1000, 10000))
    return [
        Measurement(
            "simulator: times faster than real time",
            simulated_s / default_s,
            200,
            detail=f"{simulated_s:.0f} s of sailing in {default_s:.2f} s on one core",
        ),
        Measurement(
            "simulator: times faster than a brute-force contact search",
            brute_s / fast_s,
            20,
            detail=f"150 m in {fast_s:.3f} s against {brute_s:.1f} s",
        ),
        Measurement(
            "simulator: largest difference from brute force", difference, 1e-6, at_most=True
        ),
        Measurement(
            "simulator: time for ten times the distance",
            long_s / short_s,
            12,
            at_most=True,
            detail=f"20 km in {long_s:.2f} s, 2 km in {short_s:.2f} s",
        ),
        Measurement(
            "simulator: growth of peak memory over growth of the output",
            (long[0] - short[0]) / (long[1] - short[1]),
            2.5,
            at_most=True,
            detail=f"{long[1] / 1e6:.0f} MB of output for 10 km; joining its pieces copies it once",
        ),
    ]
