"""What a bow meets on a route: the exposure, and the simulator's model of its load."""

from icelib.loads.route._encounters import Encounters, encounters, ice_per_km
from icelib.loads.route._simulated import LEVELS_KN_M as LEVELS_KN_M
from icelib.loads.route._simulated import SOURCES as SOURCES
from icelib.loads.route._simulated import RouteLoad, route_load

__all__ = ["Encounters", "RouteLoad", "encounters", "ice_per_km", "route_load"]
