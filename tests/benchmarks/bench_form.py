"""FORM on the rupture limit state, against the fastest of OpenTURNS's three solvers that finishes.

Both sides are timed from ready-made distributions to the index.
"""

import numpy as np
import openturns as ot

from icelib.probability import form
from icelib.strength.plating import rupture_margin_mpa
from tests.benchmarks import rupture
from tests.benchmarks.harness import Measurement, best_time_s

THICKNESSES_MM = np.linspace(20, 40, 500)


def run():
    function = rupture.peer_function(ot)
    peer_cases = [rupture.peer_distribution(ot, thickness) for thickness in THICKNESSES_MM]
    middle = len(THICKNESSES_MM) // 2

    def peer_beta(kind, distribution):
        solver = kind()
        solver.setStartingPoint(distribution.getMean())
        analysis = ot.FORM(solver, rupture.peer_event(ot, function, distribution))
        analysis.run()
        return analysis.getResult().getHasoferReliabilityIndex()

    peer_one_s = {
        kind: best_time_s(lambda kind=kind: peer_beta(kind, peer_cases[middle]), 20)
        for kind in (ot.Cobyla, ot.AbdoRackwitz, ot.SQP)
    }
    peer, gave_up = [], []

    def peer_sweep(kind):
        peer[:] = [peer_beta(kind, distribution) for distribution in peer_cases]

    fastest_one_s = min(peer_one_s.values())
    for solver in sorted(peer_one_s, key=peer_one_s.get):
        try:
            peer_sweep_s = best_time_s(lambda kind=solver: peer_sweep(kind), 1)
            break
        except (TypeError, RuntimeError):
            # OpenTURNS raises these when a solver finds no design point.
            gave_up.append(f"; {solver.__name__} failed on a case")
    else:
        raise RuntimeError("none of OpenTURNS's solvers finished the sweep")

    sweep, one = rupture.variables(THICKNESSES_MM), rupture.variables(THICKNESSES_MM[middle])
    sweep_s = best_time_s(lambda: form(rupture_margin_mpa, sweep), 5)
    one_s = best_time_s(lambda: form(rupture_margin_mpa, one), 20)
    beta = form(rupture_margin_mpa, sweep).beta
    return [
        Measurement(
            "FORM, 500 solves: times faster than OpenTURNS",
            peer_sweep_s / sweep_s,
            200,
            detail=f"{1e3 * sweep_s:.1f} ms against {peer_sweep_s:.2f} s "
            f"({solver.__name__}{''.join(gave_up)})",
        ),
        Measurement(
            "FORM, one solve: times faster than OpenTURNS",
            fastest_one_s / one_s,
            3,
            detail=f"{1e3 * one_s:.2f} ms against {1e3 * fastest_one_s:.2f} ms",
        ),
        Measurement(
            "FORM: largest difference in β from OpenTURNS",
            float(np.abs(beta - peer).max()),
            1e-4,
            at_most=True,
            detail=f"β from {beta[0]:.5f} to {beta[-1]:.5f}",
        ),
    ]
