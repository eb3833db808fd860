"""First-year ice ridges: their statistics, their load on a bow, and its extremes.

A ridge model is a `nataf_model` of `layer_m`, `flexural_mpa`, `crushing_mpa` and `keel_m`, or of
the first few of them. `paper_ridges` gives that of Chai, Leira, Naess, Høyland and Ehlers,
Development of environmental contours for ice ridge statistics applied to reliability-based design
of Arctic ships, and `fit_ridges` fits your own observations. `worst_ridge` finds the design ridge
for any load, such as `ridge_load` on a bow or `keel_force_mn` on a fixed structure.
"""

from icelib.loads.ridges._bending import LOAD_VARIABLES as LOAD_VARIABLES
from icelib.loads.ridges._bending import MOST_SETS as MOST_SETS
from icelib.loads.ridges._bending import (
    LoadDistribution,
    critical_ridge,
    flexural_load_mn,
    simulated_maxima_mn,
)
from icelib.loads.ridges._draws import RidgeDraws, ridge_draws
from icelib.loads.ridges._extremes import SampledLoad, WorstRidge, sample_ridges, worst_ridge
from icelib.loads.ridges._impact import RidgeBow, RidgeLoad, keel_force_mn, ridge_load
from icelib.loads.ridges._model import CONTACT_PRESSURE_COV as CONTACT_PRESSURE_COV
from icelib.loads.ridges._model import RidgeTail as RidgeTail
from icelib.loads.ridges._model import contact_ridges, first_variables, paper_ridges
from icelib.loads.ridges._plating import RidgePlating as RidgePlating
from icelib.loads.ridges._table import RidgeFit, RidgeSample, fit_ridges

__all__ = [
    "LoadDistribution",
    "RidgeBow",
    "RidgeDraws",
    "RidgeFit",
    "RidgeLoad",
    "RidgeSample",
    "SampledLoad",
    "WorstRidge",
    "contact_ridges",
    "critical_ridge",
    "first_variables",
    "fit_ridges",
    "flexural_load_mn",
    "keel_force_mn",
    "paper_ridges",
    "ridge_draws",
    "ridge_load",
    "sample_ridges",
    "simulated_maxima_mn",
    "worst_ridge",
]
