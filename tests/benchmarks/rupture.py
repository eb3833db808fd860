"""The rupture limit state of Brown (1993), Table 4.1, at 400 mm spacing and 1000 rams a year."""

from icelib.loads.local_pressure import annual_maximum
from icelib.probability import lognormal, normal
from icelib.strength.plating import loaded_area_m2

_LOAD = annual_maximum(loaded_area_m2(400), 1000)


def variables(thickness_mm):
    return {
        "yield_mpa": lognormal(390.3, 19.5),
        "ultimate_mpa": lognormal(542.3, 27.1),
        "thickness_mm": normal(thickness_mm, 0.304),
        "spacing_mm": normal(400, 20),
        "pressure_mpa": _LOAD.gumbel,
    }


def peer_distribution(ot, thickness_mm):
    return ot.JointDistribution(
        [
            ot.LogNormalMuSigma(390.3, 19.5).getDistribution(),
            ot.LogNormalMuSigma(542.3, 27.1).getDistribution(),
            ot.Normal(thickness_mm, 0.304),
            ot.Normal(400, 20),
            ot.Gumbel(float(_LOAD.alpha_mpa), float(_LOAD.location_mpa)),
        ]
    )


def peer_function(ot):
    """Symbolic, with exact gradients: the fastest form that OpenTURNS takes."""
    return ot.SymbolicFunction(["y", "u", "t", "s", "p"], ["0.515 * (y + u) * t / s - p"])


def peer_event(ot, function, distribution):
    margin = ot.CompositeRandomVector(function, ot.RandomVector(distribution))
    return ot.ThresholdEvent(margin, ot.Less(), 0.0)
