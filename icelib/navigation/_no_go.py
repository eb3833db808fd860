"""The areas that a user's route must keep out of."""

from pathlib import Path

from icelib._numbers import Array
from icelib.errors import InputError, warn
from icelib.navigation._charts import read_shapefile, read_text_chart
from icelib.navigation._files import files_read, naming
from icelib.navigation._geometry import Rings, make_rings
from icelib.navigation._ice_files import items_in
from icelib.navigation._remarks import Remarks


def read_no_go(path: str | Path) -> tuple[Rings, ...]:
    """Read no-go areas, such as shoals or protected waters, for `find_routes`.

    Parameters
    ----------
    path : str or Path
        Polygons as KML, GeoJSON or a shapefile: a file, an archive or a folder.

    Returns
    -------
    tuple
        The polygons of each file. Points and lines enclose nothing, and are warned of.
    """
    given, areas = Path(path).expanduser().absolute(), []
    with naming(path):
        for item in items_in(given, files_read(path), Remarks()):
            if item.optional:
                continue
            with naming(item.name):
                areas.append(_areas(item.name, item.content))
        if not areas:
            raise InputError("it holds no polygons: give KML, GeoJSON or a shapefile")
    return tuple(areas)


def _areas(name: str, content: bytes | dict[str, bytes]) -> Rings:
    chart = read_shapefile(content) if isinstance(content, dict) else read_text_chart(content)
    if chart is None:
        raise InputError("no-go areas are polygons in KML, GeoJSON or a shapefile: save it as one")
    notes: list[str] = []
    rings = make_rings(chart.polygons, chart.plane, name, notes)
    for note in notes:
        warn(note)
    if flat := sum(not _encloses(polygon) for polygon in chart.polygons):
        warn(
            f"In {name}, {flat} of {len(chart.polygons)} features are points or lines, and close "
            "no water. Draw each as a polygon.",
            code="unused_features",
        )
    return rings


def _encloses(polygon: list[Array]) -> bool:
    return any(len(ring) > 2 for ring in polygon)
