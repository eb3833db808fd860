"""SIGRID-3 charts: shapefiles, GeoPackages, GeoJSON and KML."""

import io
import re
import sqlite3
import struct
import warnings
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
import shapefile
import shapely

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.navigation import _geojson
from icelib.navigation._cells import is_text, parse_times, text_of
from icelib.navigation._eggs import FIELDS, TOTAL_FIELDS, decode_eggs, false_totals, has_total
from icelib.navigation._files import MAX_VERTICES, limit
from icelib.navigation._geometry import NoIce, make_rings, projection
from icelib.navigation._layers import DAY, Layer, in_polygons
from icelib.navigation._remarks import Remarks, briefly
from icelib.navigation._route_xml import kml_fixes, parse_xml

_MAX_POLYGONS = 200_000
_WANTED = {*FIELDS, "DATE"}
_HEADER_BYTES = 100
_POLYGON_SHAPES = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
Record = dict[str, Any]


@dataclass(frozen=True)
class Chart:
    """A record and its rings for each feature, their projection, and the names of all fields."""

    eggs: list[Record]
    polygons: list[list[Array]]
    plane: pyproj.Transformer | None
    fields: list[str]


def chart_layers(
    chart: Chart, name: str, day: np.datetime64 | None, remarks: Remarks
) -> list[Layer]:
    """A layer for the day, or for each day if the polygons have a field DATE."""
    limit(len(chart.eggs), _MAX_POLYGONS, "polygons in a chart")
    eggs, polygons = _with_area(chart, name, remarks)
    _check_totals(eggs, name, remarks)
    remarks.leave_out("Fields of the charts", (f for f in chart.fields if f.upper() not in _WANTED))
    words = [str(egg.get("DATE") or "") for egg in eggs]
    days = parse_times(words).astype("datetime64[D]")
    if any(words) and np.isnat(days).any():
        raise InputError("some of its polygons lack a date such as 2024-03-01")
    layers = []
    for own in np.unique(days) if any(words) else [day]:
        rows = np.flatnonzero(days == own) if any(words) else np.arange(len(eggs))
        ice = decode_eggs([eggs[row] for row in rows])
        rings = make_rings([polygons[row] for row in rows], chart.plane, name, remarks.notes)
        start, end = (None, None) if own is None else (own + 0 * DAY, own + DAY)
        layers.append(Layer(name, start, end, in_polygons(rings, ice), ice.__getitem__))
    return layers


def _with_area(chart: Chart, name: str, remarks: Remarks) -> tuple[list[Record], list[list[Array]]]:
    """The features that have a polygon. The others are named."""
    eggs, polygons, others = [], [], []
    for egg, rings in zip(chart.eggs, chart.polygons, strict=True):
        if any(len(ring) > 2 for ring in rings):
            eggs.append(egg)
            polygons.append(rings)
        else:
            others.append(egg)
    if not eggs:
        raise NoIce("it has no polygons")
    if coded := sum(map(has_total, others)):
        remarks.notes.append(
            f"Features of {name} that have an ice code but no polygon were left out: {coded:,}."
        )
    if len(others) > coded:
        remarks.unused.append(f"Features of {name} with no polygon: {len(others) - coded:,}")
    return eggs, polygons


def _check_totals(eggs: list[Record], name: str, remarks: Remarks) -> None:
    if not any(field in egg for egg in eggs for field in ("CT", "ICEACT")) and not any(
        map(has_total, eggs)
    ):
        raise InputError("it lacks SIGRID-3's field CT, the total concentration: give an ice chart")
    false = false_totals(eggs)
    # In plain tenths, 1, 2, 3 and 10 would pass for codes of much less ice.
    if tenths := [word for word in false if word.removesuffix(".0") in tuple("456789")]:
        raise InputError(
            f"its CT holds {tenths[0]}, which is no SIGRID-3 code: write 70 for 7/10, and 92 for "
            "10/10"
        )
    totals, stages = ({str(egg.get(field)).strip() for egg in eggs} for field in ("CT", "SA"))
    digits = sorted(stage for stage in stages if re.fullmatch(r"[1-9][.·•]?", stage))
    if digits and not any(re.fullmatch(r"[2-9]\d(\.0)?", total) for total in totals):
        raise InputError(
            f"its SA holds {digits[0]}, as in a printed egg, which is no SIGRID-3 code: write 87 "
            "for thin first-year ice, and 70 in CT for 7/10"
        )
    if false:
        remarks.notes.append(
            f"Polygons of {name} are uncharted because their CT is no SIGRID-3 code: "
            f"{briefly(false)}."
        )


def _egg(record: Mapping[str, Any]) -> Record:
    return {name.upper(): value for name, value in record.items() if name.upper() in _WANTED}


def read_shapefile(parts: Mapping[str, bytes]) -> Chart:
    """From the bytes of its parts, by their endings."""
    for ending, holds in ((".shp", "polygons"), (".dbf", "ice codes")):
        if ending not in parts:
            raise InputError(f"its {ending} file, with the {holds}, is missing: give all its parts")
    limit(len(parts[".shp"]) / 16, MAX_VERTICES, "corners in a chart")
    plane = projection(text_of(parts[".prj"])) if ".prj" in parts else None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            reader = shapefile.Reader(
                shp=io.BytesIO(_in_order(parts)), dbf=io.BytesIO(parts[".dbf"]), encoding="latin-1"
            )
            count = reader.numRecords or 0
            limit(count, _MAX_POLYGONS, "polygons in a chart")
            if reader.shapeType not in _POLYGON_SHAPES:
                raise NoIce("it holds lines or points, not polygons")
            fields = [field[0] for field in reader.fields[1:]]
            wanted = [name for name in fields if name.upper() in _WANTED]
            records = [reader.record(i, fields=wanted) for i in range(count)]
            shapes = list(reader.iterShapes())
        if len(records) != len(shapes):
            raise InputError("its parts do not belong together, or are cut short")
    except InputError:
        raise
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, MemoryError):
        raise InputError("it is a damaged shapefile") from None
    # A deleted record keeps its shape.
    kept = [(r, shape) for r, shape in zip(records, shapes, strict=True) if r is not None]
    eggs = [_egg(record.as_dict()) for record, _ in kept]
    return Chart(eggs, [_rings_of(shape) for _, shape in kept], plane, fields)


def _in_order(parts: Mapping[str, bytes]) -> bytes:
    """The .shp with its shapes in the order of the records.

    Editors move shapes and leave gaps, as the .shx tells. pyshp refuses or misreads such files.
    """
    shp = parts[".shp"]
    if ".shx" not in parts:
        if (np.diff(_record_numbers(shp)) < 0).any():
            raise InputError("its shapes are out of order, and its .shx file is missing: give it")
        return shp
    # Each shape's offset, and its length after a header of 8 bytes, in words of two bytes.
    index = 2 * np.frombuffer(parts[".shx"][_HEADER_BYTES:], ">u4").reshape(-1, 2).astype(np.int64)
    limit(len(index), _MAX_POLYGONS, "polygons in a chart")
    limit(index[:, 1].sum() / 16, MAX_VERTICES, "corners in a chart")
    shapes = []
    for offset, length in index.tolist():
        end = offset + 8 + length
        if end > len(shp) or 2 * struct.unpack_from(">I", shp, offset + 4)[0] != length:
            raise InputError("its .shp and .shx files do not belong together, or are cut short")
        shapes.append(shp[offset:end])
    body = b"".join(shapes)
    return (
        shp[:24]
        + struct.pack(">I", (_HEADER_BYTES + len(body)) // 2)
        + shp[28:_HEADER_BYTES]
        + body
    )


def _record_numbers(shp: bytes) -> list[int]:
    numbers, at = [], _HEADER_BYTES
    while at + 8 <= len(shp):
        number, words = struct.unpack_from(">iI", shp, at)
        numbers.append(number)
        at += 8 + 2 * words
    return numbers


def _rings_of(shape: Any) -> list[Array]:
    points = np.array(shape.points, float).reshape(-1, 2)
    return np.split(points, list(getattr(shape, "parts", []))[1:])


def read_geopackage(raw: bytes, remarks: Remarks) -> dict[str, Chart]:
    """Its layers of SIGRID-3 polygons, by their names."""
    charts, others = {}, []
    try:
        with closing(sqlite3.connect(":memory:")) as base:
            # Bytes 18 and 19 could ask for a journal file.
            base.deserialize(raw[:18] + b"\x01\x01" + raw[20:])
            base.execute("PRAGMA trusted_schema = OFF")
            systems = _rows(base, "gpkg_spatial_ref_sys", {"SRS_ID", "DEFINITION"})
            definitions = {system["SRS_ID"]: system["DEFINITION"] for system in systems}
            wanted = {"TABLE_NAME", "COLUMN_NAME", "SRS_ID"}
            for layer in _rows(base, "gpkg_geometry_columns", wanted):
                table, geometry = layer["TABLE_NAME"], layer["COLUMN_NAME"].upper()
                eggs = _rows(base, table, {*_WANTED, geometry})
                if not eggs or not set(eggs[0]) & set(TOTAL_FIELDS):
                    others.append(table)
                    continue
                text = definitions[layer["SRS_ID"]]
                plane = None if text == "undefined" else projection(str(text))
                fields = [name for name in _columns(base, table) if name.upper() != geometry]
                charts[table] = _from_blobs(eggs, geometry, plane, fields)
    except (sqlite3.Error, shapely.errors.ShapelyError, LookupError, TypeError):
        raise InputError("it is no sound GeoPackage") from None
    if not charts:
        raise InputError("it has 0 layers with SIGRID-3's field CT: give an ice chart")
    remarks.leave_out("Layers with no ice codes", others)
    return charts


def _columns(base: sqlite3.Connection, table: str) -> list[str]:
    """Of a stored table only: a view is a program."""
    stored = "SELECT 1 FROM sqlite_master WHERE type='table' AND rootpage>0 AND name=?"
    if not base.execute(stored, [table]).fetchone():
        return []
    return [name for (name,) in base.execute("SELECT name FROM pragma_table_info(?)", [table])]


def _rows(base: sqlite3.Connection, table: str, wanted: set[str]) -> list[Record]:
    names = [name for name in _columns(base, table) if name.upper() in wanted]
    if not names:
        return []
    columns = ", ".join(map(_quoted, names))
    query = f"SELECT {columns} FROM {_quoted(table)} LIMIT {_MAX_POLYGONS + 1}"
    return [dict(zip(map(str.upper, names), row, strict=True)) for row in base.execute(query)]


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _from_blobs(
    records: list[Record], geometry: str, plane: pyproj.Transformer | None, fields: list[str]
) -> Chart:
    blobs = [record.pop(geometry) for record in records]
    limit(sum(len(blob or b"") for blob in blobs) / 16, MAX_VERTICES, "corners in a chart")
    # The well-known binary follows a header, whose flags give the size of its envelope.
    binaries = [blob and blob[8 + (0, 32, 48, 48, 64)[blob[3] >> 1 & 7] :] for blob in blobs]
    eggs, polygons = [], []
    for record, shape in zip(records, shapely.from_wkb(binaries), strict=True):
        for rings in _areas(shape) or [[]]:
            eggs.append(record)
            polygons.append(rings)
    return Chart(eggs, polygons, plane, fields)


def _areas(shape: shapely.Geometry | None) -> list[list[Array]]:
    """The rings of a polygon, or of each polygon in a collection, whose members may overlap."""
    if isinstance(shape, shapely.GeometryCollection):
        return [rings for member in shape.geoms for rings in _areas(member)]
    rings = shapely.get_rings(shapely.get_parts(shape))
    return [[shapely.get_coordinates(ring) for ring in rings]] if len(rings) else []


def read_geojson(document: dict[str, Any]) -> Chart:
    eggs, polygons = [], []
    fields: dict[str, None] = {}
    with _geojson.expecting("a GeoJSON FeatureCollection of polygons"):
        for feature in _geojson.features(document):
            fields |= dict.fromkeys(feature.properties)
            # The members of a collection may overlap, so each is a polygon of its own.
            areas = [
                coordinates if kind == "MultiPolygon" else [coordinates]
                for kind, coordinates in feature.shapes
                if kind in ("Polygon", "MultiPolygon")
            ]
            for parts in areas or [[]]:
                eggs.append(_egg(feature.properties))
                polygons.append([_geojson.corners(ring) for part in parts for ring in part])
        return Chart(eggs, polygons, _geojson.plane_of(document), list(fields))


def read_kml(text: str) -> Chart:
    """Each placemark's polygons, with its extended data as the fields."""
    root = parse_xml(text)
    if root.tag.rpartition("}")[2] != "kml":
        raise InputError(
            "it is XML, but not KML: save it as a shapefile, a GeoPackage, GeoJSON or KML"
        )
    eggs, polygons = [], []
    fields: dict[str, None] = {}
    for mark in root.iterfind(".//{*}Placemark"):
        record = {own.get("name", ""): own.text for own in mark.iterfind(".//{*}SimpleData")}
        for own in mark.iterfind(".//{*}Data"):
            record[own.get("name", "")] = own.findtext("{*}value")
        fields |= dict.fromkeys(record)
        areas = [own.findall(".//{*}LinearRing") for own in mark.iterfind(".//{*}Polygon")]
        for rings in areas or [[]]:
            corners = map(kml_fixes, rings)
            eggs.append(_egg(record))
            polygons.append([np.column_stack([c.longitude_deg, c.latitude_deg]) for c in corners])
    return Chart(eggs, polygons, None, list(fields))


def read_text_chart(raw: bytes) -> Chart | None:
    """GeoJSON or KML. None for anything else, such as a table."""
    text = text_of(raw).lstrip() if is_text(raw) else ""
    if text.startswith("<"):
        return read_kml(text)
    document = _geojson.document_in(text)
    return None if document is None else read_geojson(document)
