"""Routes, ice charts and grids, POLARIS, rules of entry, and a ship's passage through the ice.

>>> along = typed_legs("100 km 10/10 medium first-year; 20 km 5/10 old").along()
>>> float(risk_index(along.on(), "PC6").min())
0.0
"""

# A name that is imported "as" itself is for icelib's other packages, and is not in the reference.
from icelib.navigation._coast import coast as coast
from icelib.navigation._coast import on_land
from icelib.navigation._eggs import decode_eggs
from icelib.navigation._entry import ENTRY_BASES as ENTRY_BASES
from icelib.navigation._entry import baltic_class, zone_dates, zone_entries
from icelib.navigation._entry import greatest_thickness_m as greatest_thickness_m
from icelib.navigation._entry import in_baltic as in_baltic
from icelib.navigation._entry import vessel_type as vessel_type
from icelib.navigation._files import Source, files_read
from icelib.navigation._finding import MOST_WAYPOINTS as MOST_WAYPOINTS
from icelib.navigation._finding import Closure, FoundRoute, FoundRoutes, find_routes
from icelib.navigation._geometry import on_sphere_km as on_sphere_km
from icelib.navigation._geometry import wrapped as wrapped
from icelib.navigation._ice import GLACIER as GLACIER
from icelib.navigation._ice import OLD as OLD
from icelib.navigation._ice import STAGES, Ice, Stage
from icelib.navigation._ice import UNKNOWN as UNKNOWN
from icelib.navigation._ice_files import read_ice
from icelib.navigation._no_go import read_no_go
from icelib.navigation._passage import Passage, Voyage, attainable_speed_knots
from icelib.navigation._plan import PassagePlan
from icelib.navigation._polaris import (
    ICE_CLASSES,
    OPERATIONS,
    RISK_VALUES,
    operation,
    risk_index,
    speed_limit_knots,
)
from icelib.navigation._route_files import route_files
from icelib.navigation._route_reader import read_route
from icelib.navigation._routes import Legs, Route
from icelib.navigation._season import season_shares, season_windows
from icelib.navigation._sources import SEASON_DAYS as SEASON_DAYS
from icelib.navigation._sources import IceData, RouteIce
from icelib.navigation._sources import as_time as as_time
from icelib.navigation._sources import day_number as day_number
from icelib.navigation._sources import from_day_number as from_day_number
from icelib.navigation._typed_legs import typed_legs
from icelib.navigation._zones import SEAWARD_DOUBT_KM as SEAWARD_DOUBT_KM
from icelib.navigation._zones import canadian_zone, zone_outlines
from icelib.navigation._zones import near_seaward_boundary as near_seaward_boundary

__all__ = [
    "ICE_CLASSES",
    "OPERATIONS",
    "RISK_VALUES",
    "STAGES",
    "Closure",
    "FoundRoute",
    "FoundRoutes",
    "Ice",
    "IceData",
    "Legs",
    "Passage",
    "PassagePlan",
    "Route",
    "RouteIce",
    "Source",
    "Stage",
    "Voyage",
    "attainable_speed_knots",
    "baltic_class",
    "canadian_zone",
    "decode_eggs",
    "files_read",
    "find_routes",
    "on_land",
    "operation",
    "read_ice",
    "read_no_go",
    "read_route",
    "risk_index",
    "route_files",
    "season_shares",
    "season_windows",
    "speed_limit_knots",
    "typed_legs",
    "zone_dates",
    "zone_entries",
    "zone_outlines",
]
