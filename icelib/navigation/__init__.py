"""Routes, ice charts and grids, POLARIS, and a ship's passage through the ice.

>>> along = typed_legs("100 km 10/10 medium first-year; 20 km 5/10 old").along()
>>> float(risk_index(along.on(), "PC6").min())
0.0
"""

from icelib.navigation._coast import coast, on_land
from icelib.navigation._eggs import decode_eggs
from icelib.navigation._files import Source, files_read
from icelib.navigation._geometry import on_sphere_km, wrapped
from icelib.navigation._ice import GLACIER, OLD, STAGES, UNKNOWN, Ice, Stage
from icelib.navigation._ice_files import read_ice
from icelib.navigation._passage import Passage, Voyage, attainable_speed_knots
from icelib.navigation._polaris import (
    ICE_CLASSES,
    OPERATIONS,
    RISK_VALUES,
    operation,
    risk_index,
    speed_limit_knots,
)
from icelib.navigation._routes import Legs, Route, read_route
from icelib.navigation._sources import (
    SEASON_DAYS,
    IceData,
    RouteIce,
    as_time,
    day_number,
    from_day_number,
)
from icelib.navigation._typed_legs import typed_legs

__all__ = [
    "GLACIER",
    "ICE_CLASSES",
    "OLD",
    "OPERATIONS",
    "RISK_VALUES",
    "SEASON_DAYS",
    "STAGES",
    "UNKNOWN",
    "Ice",
    "IceData",
    "Legs",
    "Passage",
    "Route",
    "RouteIce",
    "Source",
    "Stage",
    "Voyage",
    "as_time",
    "attainable_speed_knots",
    "coast",
    "day_number",
    "decode_eggs",
    "files_read",
    "from_day_number",
    "on_land",
    "on_sphere_km",
    "operation",
    "read_ice",
    "read_route",
    "risk_index",
    "speed_limit_knots",
    "typed_legs",
    "wrapped",
]
