"""A ship, or a cone, breaking level ice: the model of Wang (2001) and Su et al. (2010).

Equation numbers are those of Oamen (2019), chapter 2. `model` and `hull` describe a case and
`simulate` runs it. The compiled core is `stepper`, which joins `contact` (where hull and ice
overlap), `breaking` (the forces there), `edge` (the cusps) and `motion`.
"""

from icelib.loads.level_ice.hull import Hull, cone, parametric_hull, read_waterline
from icelib.loads.level_ice.lindqvist import Resistance, lindqvist_resistance, lindqvist_speed_m_s
from icelib.loads.level_ice.model import KNOT_M_S, Breaking, Ice, Passage, Ship
from icelib.loads.level_ice.run import Run
from icelib.loads.level_ice.simulation import simulate

__all__ = [
    "KNOT_M_S",
    "Breaking",
    "Hull",
    "Ice",
    "Passage",
    "Resistance",
    "Run",
    "Ship",
    "cone",
    "lindqvist_resistance",
    "lindqvist_speed_m_s",
    "parametric_hull",
    "read_waterline",
    "simulate",
]
