"""The four kinds of contour against virocon's, on one model of sea states."""

import warnings
from functools import partial

import virocon

from icelib.probability import contours
from tests.benchmarks.harness import Measurement, best_time_s
from tests.benchmarks.sea_states import SEA, coordinates, gap, icelib_sea, virocon_sea

# One year of three-hour sea states. virocon's direct sampling slows in proportion to 1/p.
PROBABILITY = 1 / 2922


def run():
    ours, theirs = icelib_sea(*SEA), virocon_sea(*SEA)
    # Both draw 180 points or 72 half-planes, virocon's defaults. Its direct sampling is unseeded,
    # so that pair is compared in test_contours_peers.py, on a seeded sample.
    kinds = {
        "IFORM": (partial(contours.iform_contour, count=180), virocon.IFORMContour, 1e-8),
        "ISORM": (partial(contours.isorm_contour, count=180), virocon.ISORMContour, 1e-8),
        "direct sampling": (contours.direct_sampling_contour, virocon.DirectSamplingContour, None),
        "highest density": (
            lambda *arguments: contours.highest_density_contours(*arguments)[0],
            # With oblong cells, as by default, virocon loses most of this contour's points.
            partial(virocon.HighestDensityContour, limits=[(0, 7), (0, 22)], deltas=0.05),
            0.02,
        ),
    }
    measurements = []
    for name, (our_kind, their_kind, allowed) in kinds.items():
        draw_ours = partial(our_kind, ours, PROBABILITY)
        draw_theirs = partial(their_kind, theirs, PROBABILITY)
        repeats = 30 if name == "IFORM" else 3
        with warnings.catch_warnings(action="ignore"):
            their_s, their_points = best_time_s(draw_theirs, repeats), draw_theirs().coordinates
        our_s = best_time_s(draw_ours, repeats)
        detail = f"{our_s * 1e3:.3g} ms against {their_s * 1e3:.3g} ms"
        measurements.append(
            Measurement(f"{name} contour, speed over virocon's", their_s / our_s, 1, detail=detail)
        )
        if allowed:
            difference = gap(coordinates(draw_ours()), their_points)
            measurements.append(
                Measurement(f"{name} contour, gap over its size", difference, allowed, at_most=True)
            )
    return measurements
