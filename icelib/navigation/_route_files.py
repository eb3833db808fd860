"""A route written as GeoJSON, GPX and RTZ."""

import json
import re
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from icelib._numbers import Array
from icelib.navigation._geometry import GEOD, subdivided
from icelib.navigation._routes import Route

_NOTICE = "Not for navigation: this route knows no depths."
# GeoJSON and GPX cannot say that a leg is a geodesic. Within this, the kinds of line agree.
_MOST_SAG_KM = 0.005


def route_files(route: Route) -> dict[str, str]:
    """Write a route of geodesics in three formats, each of which `read_route` reads back.

    Parameters
    ----------
    route : Route
        Its legs are taken to be geodesics, as those of `find_routes` are.

    Returns
    -------
    dict
        The text of each file, under its ending: ".geojson", ".gpx" and ".rtz". The first two have
        points between the waypoints, so that any program draws the same line. The GeoJSON is cut
        at 180°, as RFC 7946 asks.
    """
    name = re.sub(r"[\x00-\x1f]", " ", route.name)
    lon, lat = _dense(route)
    return {
        ".geojson": _geojson(name, lon, lat),
        ".gpx": _gpx(name, lon, lat),
        ".rtz": _rtz(name, route),
    }


def _dense(route: Route) -> tuple[Array, Array]:
    """Points so close that a line straight in degrees stays on the geodesic."""
    lon, lat = route.longitude_deg, route.latitude_deg
    while True:
        course_deg, _, length_m = GEOD.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
        middle = GEOD.fwd(lon[:-1], lat[:-1], course_deg, length_m / 2)[:2]
        straight = lon[:-1] + ((np.diff(lon) + 180) % 360 - 180) / 2, (lat[1:] + lat[:-1]) / 2
        sag_km = GEOD.inv(*middle, *straight)[2] / 1000
        if (sag_km <= _MOST_SAG_KM).all():
            return np.round(lon, 6), np.round(lat, 6)
        leg, share = subdivided(np.ceil(np.sqrt(sag_km / _MOST_SAG_KM)).clip(1).astype(np.int64))
        points = GEOD.fwd(lon[leg], lat[leg], course_deg[leg], share * length_m[leg])
        lon, lat = np.r_[points[0], lon[-1]], np.r_[points[1], lat[-1]]


def _geojson(name: str, lon: Array, lat: Array) -> str:
    lines = [[[lon[0], lat[0]]]]
    for x, y in zip(lon[1:], lat[1:], strict=True):
        last_x, last_y = lines[-1][-1]
        if abs(x - last_x) > 180:
            edge = np.copysign(180, last_x)
            share = (edge - last_x) / (x + 2 * edge - last_x or 1)
            at = round(last_y + share * (y - last_y), 6)
            lines[-1].append([edge, at])
            lines.append([[-edge, at]])
        lines[-1].append([x, y])
    geometry = {"type": "LineString", "coordinates": lines[0]}
    if len(lines) > 1:
        geometry = {"type": "MultiLineString", "coordinates": lines}
    properties = {"name": name, "description": _NOTICE}
    feature = {"type": "Feature", "properties": properties, "geometry": geometry}
    return json.dumps({"type": "FeatureCollection", "features": [feature]}) + "\n"


def _gpx(name: str, lon: Array, lat: Array) -> str:
    root = Element(
        "gpx", xmlns="http://www.topografix.com/GPX/1/1", version="1.1", creator="icelib"
    )
    points = SubElement(root, "rte")
    SubElement(points, "name").text = name
    SubElement(points, "desc").text = _NOTICE
    for x, y in zip(lon, lat, strict=True):
        SubElement(points, "rtept", lat=f"{y:.6f}", lon=f"{x:.6f}")
    return _xml(root)


def _rtz(name: str, route: Route) -> str:
    root = Element("route", xmlns="http://www.cirm.org/RTZ/1/0", version="1.0")
    SubElement(root, "routeInfo", routeName=name, routeStatus=_NOTICE)
    points = SubElement(root, "waypoints")
    for i, (x, y) in enumerate(zip(route.longitude_deg, route.latitude_deg, strict=True)):
        point = SubElement(points, "waypoint", id=str(i + 1))
        SubElement(point, "position", lat=f"{y:.6f}", lon=f"{x:.6f}")
        if i:
            SubElement(point, "leg", geometryType="Orthodrome")
    return _xml(root)


def _xml(root: Element) -> str:
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'
