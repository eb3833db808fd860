"""Reading a route from what a chart display, a logger or a planner writes."""

import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import pandas as pd
import pyproj

from icelib.errors import InputError, warn
from icelib.navigation import _geojson
from icelib.navigation._cells import Cells, is_text, parse_times, read_cells, text_of
from icelib.navigation._files import Stamp, files_read, naming, read_bytes, stamp, unpacked
from icelib.navigation._positions import positions
from icelib.navigation._remarks import Remarks
from icelib.navigation._route_xml import xml_route
from icelib.navigation._routes import Route, off_geodesic_km
from icelib.navigation._tracks import (
    Fixes,
    end_to_end,
    make_route,
    note_long_legs,
    refuse_several_ships,
    table_route,
)

# Nearer than this, a straight line and a geodesic are one path to an ice chart.
_SAME_PATH_KM = 1.0
_TIMES_OF_A_LINE = ("coordtimes", "times", "timestamps", "time", "datetimes", "datetime")
_KEYED = r"(?im)^[ \t]*{}[ \t]*[:=][ \t]*(\S.*?)[ \t]*$"


def read_route(path: str | Path) -> Route:
    """Read a planned route, or the track that a ship has sailed.

    Parameters
    ----------
    path : str or Path
        GeoJSON, GPX, RTZ, KML, KMZ, RT3, ROU, or a table with columns of latitude and longitude and
        perhaps of time, such as an AIS or ERDDAP export. It may be zipped.

    Returns
    -------
    Route
        With its times in UTC. A file is read once for as long as it does not change.

    Raises
    ------
    InputError
        If the file holds several ships or lines that do not join, is damaged, or passes the limits
        of 100 MB of text and a million waypoints.

    Notes
    -----
    What is left out and could change the answer is warned of. The rest is in `Route.unused`. The
    manual's page on ice and routes describes the formats.
    """
    with naming(path):
        if Path(path).expanduser().is_dir():
            raise InputError("it is a folder: give one file")
        route = _read(stamp(files_read(path)))
    for note in route.notes:
        warn(note)
    return route


@lru_cache(maxsize=8)
def _read(files: Stamp) -> Route:
    remarks, file = Remarks(), files[0][0]
    members = unpacked(file.name, read_bytes(file))
    # An RTZP or a KMZ holds its route beside pictures and other attachments.
    names = [name for name in members if name.lower().endswith((".rtz", ".kml"))] or list(members)
    if len(files) != 1 or len(names) != 1:
        raise InputError("give one route, as GeoJSON, GPX, RTZ, KML or a table of waypoints")
    remarks.leave_out("Files", (name for name in members if name != names[0]))
    route = _from_content(members[names[0]], PurePosixPath(names[0]).name, remarks)
    if route.rhumb is None and route.straight is None:
        note_long_legs(route, remarks)
    notes, unused = (tuple(dict.fromkeys(said)) for said in (remarks.notes, remarks.unused))
    return replace(route, notes=notes, unused=unused)


def _from_content(raw: bytes, name: str, remarks: Remarks) -> Route:
    text = text_of(raw).lstrip() if is_text(raw) else ""
    if text.startswith("<"):
        return xml_route(text, name, remarks)
    if (document := _geojson.document_in(text)) is not None:
        return _from_geojson(document, name, remarks)
    cells = _keyed_waypoints(text) or read_cells(raw, name)
    if (found := positions(cells)) is None:
        raise InputError("it has no columns of latitude and longitude: name them so in a heading")
    return _from_cells(cells, Fixes.of(*found, cells.times()), name, remarks)


def _from_cells(cells: Cells, fixes: Fixes, name: str, remarks: Remarks) -> Route:
    route, _ = table_route(cells, fixes, name, remarks)
    remarks.notes += cells.notes()
    remarks.leave_out("Columns", cells.unused())
    return route


def _keyed_waypoints(text: str) -> Cells | None:
    """A chart display's .rou file, which has a line such as "Latitude: 72.5" for each value."""
    if not re.search(r"(?im)^\s*waypoint\s*:?\s*\d+\s*$", text[:20_000]):
        return None
    lat, lon = (list(re.finditer(_KEYED.format(key), text)) for key in ("latitude", "longitude"))
    if not lat:
        return None
    if len(lat) != len(lon):
        raise InputError(f"it has {len(lat)} latitudes, but {len(lon)} longitudes")
    frame = pd.DataFrame({"latitude": [m[1] for m in lat], "longitude": [m[1] for m in lon]})
    line_ends = [end.start() for end in re.finditer("\n", text)]
    return Cells(frame, np.searchsorted(line_ends, [match.start() for match in lat]) + 1)


def _from_geojson(document: dict[str, Any], name: str, remarks: Remarks) -> Route:
    """Its lines, or else its points."""
    with _geojson.expecting("GeoJSON with a LineString, or with Points"):
        if "paths" in document and "type" not in document:  # as PolarRoute writes its routes
            remarks.leave_out("Members", (key for key in document if key != "paths"))
            document = document["paths"]
        features, plane = _geojson.features(document), _geojson.plane_of(document)
        lines = [feature for feature in features if feature.parts("LineString")]
        used = lines or [feature for feature in features if feature.parts("Point")]
        parts = [part for line in lines for part in _line_fixes(line, plane, name, remarks)]
        points = [(feature, point) for feature in used for point in feature.parts("Point")]
        places = _fixes([point for _, point in points], plane)
    if not used:
        raise InputError("it holds no line and no waypoints")
    if len(used) < len(features):
        remarks.unused.append(f"Other features: {len(features) - len(used):,}")
    if not lines:
        cells = _properties([feature for feature, _ in points])
        fixes = Fixes.of(places.longitude_deg, places.latitude_deg, cells.times())
        return _from_cells(cells, fixes, name, remarks)
    refuse_several_ships(_properties(lines))
    route, _ = make_route(end_to_end(parts, "lines", name, remarks), name, remarks)
    if plane is not None:
        return route
    # RFC 7946, 3.1.1: a line is straight in longitude and latitude.
    straight = replace(route, straight=np.ones(len(route.leg_km), bool))
    return replace(route, straight=off_geodesic_km(straight) > _SAME_PATH_KM)


def _fixes(coordinates: list[Any], plane: pyproj.Transformer | None) -> Fixes:
    x, y = _geojson.corners(coordinates).T
    if plane is not None:
        x, y = plane.transform(x, y, direction="INVERSE")
    return Fixes.of(x, y)


def _line_fixes(
    line: _geojson.Feature, plane: pyproj.Transformer | None, name: str, remarks: Remarks
) -> list[Fixes]:
    """A feature's lines, with the times that its properties list for their points."""
    parts = [_fixes(part, plane) for part in line.parts("LineString")]
    about = line.properties | (line.properties.get("coordinateProperties") or {})
    lists = {key.lower(): value for key, value in about.items() if isinstance(value, list)}
    stamps = next((lists[key] for key in _TIMES_OF_A_LINE if lists.get(key)), [])
    if stamps and isinstance(stamps[0], list):
        stamps = [time for own in stamps for time in own]
    times = parse_times([str(time or "") for time in stamps])
    counts = [len(part) for part in parts]
    if len(times) == sum(counts) and not np.isnat(times).all():
        own = np.split(times, np.cumsum(counts)[:-1])
        return [replace(part, times=t) for part, t in zip(parts, own, strict=True)]
    if stamps:
        remarks.notes.append(
            f"The times of {name} are not used: give one such as 2024-03-01T12:00:00Z for each of "
            "its points."
        )
    return parts


def _properties(features: list[_geojson.Feature]) -> Cells:
    rows = [
        {key: "" if value is None else str(value) for key, value in feature.properties.items()}
        for feature in features
    ]
    frame = pd.DataFrame(rows, index=range(len(rows)), dtype=str).fillna("")
    return Cells(frame, np.arange(1, len(rows) + 1))
