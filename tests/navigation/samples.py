"""Small files in each format, written by the tests."""

import json
import zipfile

import netCDF4
import numpy as np
import pyproj
import shapefile

from icelib.navigation import STAGES, Route

THICK = {"CT": "92", "SA": "93"}
WATER = {"CT": "00"}


def box(west, south, east, north):
    return [[west, south], [west, north], [east, north], [east, south], [west, south]]


def route(*points):
    return Route(*np.array(points, float).T)


def stages(ice, row=0):
    return {s.name: t for s, t in zip(STAGES, ice.tenths[row], strict=True) if t}


def geojson_chart(path, polygons):
    features = [
        {"properties": egg, "geometry": {"type": "Polygon", "coordinates": rings}}
        for egg, *rings in polygons
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def shapefile_chart(path, polygons, crs="EPSG:4326"):
    """The rings are in degrees, and are written in the projection."""
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True)
    fields = ("CT", "CA", "SA", "CB", "SB")
    with shapefile.Writer(path.with_suffix("")) as writer:
        for name in fields:
            writer.field(name, "C", 2)
        for egg, *rings in polygons:
            writer.poly([[project.transform(*corner) for corner in ring] for ring in rings])
            writer.record(*(egg.get(name, "-9") for name in fields))
    path.with_suffix(".prj").write_text(pyproj.CRS(crs).to_wkt("WKT1_ESRI"))
    return path.with_suffix(".shp")


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def grid(path, lon, lat, days=(0,), kind="NETCDF4", **fields):
    """Each field is (values, attributes), on time, latitude and longitude."""
    with netCDF4.Dataset(path, "w", format=kind) as data:
        for name, values in (("time", days), ("lat", lat), ("lon", lon)):
            data.createDimension(name, len(values))
            data.createVariable(name, "f8", (name,))[:] = values
        data["time"].units = "days since 2024-03-01"
        for name, (values, attributes) in fields.items():
            field = data.createVariable(name, "f4", ("time", "lat", "lon"))
            field.setncatts(attributes)
            field[:] = np.broadcast_to(values, field.shape)
    return path
