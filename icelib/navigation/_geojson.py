"""The features of a GeoJSON file, for charts and routes alike."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj

from icelib._numbers import Array
from icelib.errors import InputError
from icelib.navigation._geometry import projection

_TYPES = (
    "FeatureCollection",
    "GeometryCollection",
    *(multi + kind for multi in ("", "Multi") for kind in ("Point", "LineString", "Polygon")),
)


@dataclass(frozen=True)
class Feature:
    """A feature's properties, and the type and coordinates of each geometry that it holds."""

    properties: dict[str, Any]
    shapes: list[tuple[str, Any]]

    def parts(self, kind: str) -> list[Any]:
        """The coordinates of each Point or LineString, be it alone or one of a Multi."""
        found = []
        for own, coordinates in self.shapes:
            if own == kind:
                found.append(coordinates)
            elif own == f"Multi{kind}":
                found.extend(coordinates)
        return found


def document_in(text: str) -> dict[str, Any] | None:
    """The GeoJSON that a text is. None for other text, and for JSON that may hold a table."""
    if not text.startswith("{"):
        return None
    try:
        document, end = json.JSONDecoder().raw_decode(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not sound JSON: {str(error)[:80]}") from None
    if not (
        {"features", "geometry", "paths"} & set(document) or str(document.get("type")) in _TYPES
    ):
        return None
    if text[end:].strip():
        raise InputError("it holds several GeoJSON texts: save them as one FeatureCollection")
    return dict(document)


@contextmanager
def expecting(what: str) -> Iterator[None]:
    """Refuse a document whose members are not of the shape that the block takes them to be."""
    try:
        yield
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError, RecursionError):
        raise InputError(f"it is not {what}") from None


def features(document: dict[str, Any]) -> list[Feature]:
    """Of a FeatureCollection, a Feature or a bare geometry."""
    return [
        Feature(dict(feature.get("properties") or {}), _shapes(feature.get("geometry", feature)))
        for feature in document.get("features", [document])
    ]


def _shapes(geometry: dict[str, Any] | None) -> list[tuple[str, Any]]:
    if not geometry:
        return []
    if geometry.get("type") == "GeometryCollection":
        return [shape for member in geometry["geometries"] for shape in _shapes(member)]
    return [(geometry["type"], geometry["coordinates"])] if geometry.get("coordinates") else []


def corners(coordinates: list[list[float]]) -> Array:
    """Positions without their heights."""
    return np.array([(point[0], point[1]) for point in coordinates], float).reshape(-1, 2)


def plane_of(document: dict[str, Any]) -> pyproj.Transformer | None:
    """The projection that older GeoJSON may name. A link to one is not followed."""
    if not document.get("crs"):
        return None
    name = str(document["crs"].get("properties", {}).get("name", ""))
    if not name:
        raise InputError("its projection is a link, which is not followed: save it in EPSG:4326")
    return projection(name)
