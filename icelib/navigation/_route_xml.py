"""Routes in XML: GPX, RTZ, KML and Transas's RT3."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from icelib.errors import InputError
from icelib.navigation._cells import degrees, parse_times
from icelib.navigation._remarks import Remarks
from icelib.navigation._routes import Route
from icelib.navigation._tracks import Fixes, end_to_end, joined, make_route, rhumb_legs

_KML_OTHERS = ("Polygon", "NetworkLink", "GroundOverlay")


def parse_xml(text: str) -> Element:
    try:
        root: Element = ElementTree.fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError("it has a DOCTYPE, which could name other files: remove it") from None
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"it is not sound XML: {error}") from None
    return root


def xml_route(text: str, name: str, remarks: Remarks) -> Route:
    root = parse_xml(text)
    readers = {"route": _rtz, "gpx": _gpx, "kml": _kml, "TSH_Route": _rt3}
    if _tag(root) not in readers or not len(root):
        raise InputError(
            "it is XML that holds neither GPX nor RTZ, KML or RT3 waypoints: save the route as one "
            "of them"
        )
    return readers[_tag(root)](root, name, remarks)


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _fixes(points: Sequence[Element], timed: bool = False) -> Fixes:
    lon = degrees([point.get("lon", "") for point in points], "EW")
    lat = degrees([point.get("lat", "") for point in points], "NS")
    words = [(point.findtext("{*}time") or "").strip() for point in points]
    return Fixes.of(lon, lat, parse_times(words) if timed else None)


def _rtz(root: Element, name: str, remarks: Remarks) -> Route:
    waypoints = root.findall("{*}waypoints/{*}waypoint")
    positions = root.findall("{*}waypoints/{*}waypoint/{*}position")
    if len(positions) != len(waypoints):
        raise InputError("one of its waypoints has no position")
    if root.find("{*}schedules/{*}schedule") is not None:
        remarks.unused.append("The route's schedules")
    usual = _line_of(root.find("{*}waypoints/{*}defaultWaypoint"), "Loxodrome")
    # A waypoint's leg is the one that leads to it.
    rhumb = np.array([_line_of(point, usual) != "Orthodrome" for point in waypoints[1:]], bool)
    return replace(make_route(_fixes(positions), name, remarks)[0], rhumb=rhumb)


def _line_of(waypoint: Element | None, usual: str) -> str:
    leg = None if waypoint is None else waypoint.find("{*}leg")
    return usual if leg is None else leg.get("geometryType", usual)


def _rt3(root: Element, name: str, remarks: Remarks) -> Route:
    """Its positions are in minutes of arc, and its leg type 0 is a rhumb line."""
    points = root.findall("WayPoints/WayPoint")
    lon = degrees([point.get("Lon", "") for point in points], "EW") / 60
    lat = degrees([point.get("Lat", "") for point in points], "NS") / 60
    route, _ = make_route(Fixes.of(lon, lat), name, remarks)
    types = np.array(["rhumb" if p.get("LegType", "0") == "0" else "geodesic" for p in points])
    return replace(route, rhumb=rhumb_legs(types, name, remarks))


def _gpx(root: Element, name: str, remarks: Remarks) -> Route:
    # The times of a planned route, and of loose waypoints, say when they were made.
    routes = [_fixes(route.findall("{*}rtept")) for route in root.findall("{*}rte")]
    tracks = [_fixes(t.findall("{*}trkseg/{*}trkpt"), timed=True) for t in root.findall("{*}trk")]
    marks = root.findall("{*}wpt")
    if any(routes) and any(tracks):
        raise InputError("it holds both a route and a track: keep one")
    lines = [line for line in routes + tracks if line]
    if lines and marks:
        remarks.unused.append(f"Waypoints beside the line: {len(marks):,}")
    what = "tracks" if any(tracks) else "routes"
    return make_route(end_to_end(lines or [_fixes(marks)], what, name, remarks), name, remarks)[0]


def _kml(root: Element, name: str, remarks: Remarks) -> Route:
    """Its timed tracks, or else its lines, or else its points."""
    tracks = [_kml_track(track) for track in root.iterfind(".//{*}Track")]
    lines = [kml_fixes(line) for line in root.iterfind(".//{*}LineString")]
    marks = [
        kml_fixes(point, mark.findtext("{*}TimeStamp/{*}when") or "")
        for mark in root.iterfind(".//{*}Placemark")
        for point in mark.iterfind(".//{*}Point")
    ]
    if any(tracks) and any(lines):
        raise InputError("it holds both a line and a timed track: keep one")
    others = Counter(tag for tag in map(_tag, root.iter()) if tag in _KML_OTHERS)
    if marks and (tracks or lines):
        others["Point"] = len(marks)
    remarks.leave_out("Other features", (f"{count:,} {tag}" for tag, count in others.items()))
    if others["NetworkLink"]:
        remarks.notes.append(f"{name} links to other files, which are not opened.")
    parts = tracks + lines or ([joined(marks)] if marks else [])
    return make_route(end_to_end(parts, "lines", name, remarks), name, remarks)[0]


def kml_fixes(shape: Element, time: str = "") -> Fixes:
    tuples = re.sub(r"\s*,\s*", ",", shape.findtext("{*}coordinates") or "").split()
    return _from_tuples([own.split(",") for own in tuples], [time] * len(tuples))


def _kml_track(track: Element) -> Fixes:
    tuples = [(own.text or "").split() for own in track.findall("{*}coord")]
    times = [own.text or "" for own in track.findall("{*}when")] or [""] * len(tuples)
    if len(times) != len(tuples):
        raise InputError(f"its track has {len(tuples):,} positions, but {len(times):,} times")
    return _from_tuples(tuples, times)


def _from_tuples(tuples: list[list[str]], times: list[str]) -> Fixes:
    if any(len(own) not in (2, 3) for own in tuples):
        raise InputError("its coordinates are not pairs of longitude and latitude")
    lon, lat = degrees([own[0] for own in tuples], "EW"), degrees([own[1] for own in tuples], "NS")
    return Fixes.of(lon, lat, parse_times([time.strip() for time in times]))
