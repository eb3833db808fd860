"""Reading ice: which files a path holds, what each is, and what date it has."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby
from pathlib import Path, PurePosixPath

import numpy as np

from icelib.errors import InputError, warn
from icelib.navigation._cells import read_cells
from icelib.navigation._charts import chart_layers, read_geopackage, read_shapefile, read_text_chart
from icelib.navigation._files import (
    SHAPEFILE_PARTS,
    Source,
    Stamp,
    date_in_name,
    digest,
    files_read,
    naming,
    read_bytes,
    stamp,
    unpacked,
)
from icelib.navigation._geometry import NoIce
from icelib.navigation._grids import grid_layers
from icelib.navigation._layers import DAY
from icelib.navigation._logs import table_data
from icelib.navigation._remarks import Remarks, briefly
from icelib.navigation._sources import IceData
from icelib.tables import is_netcdf

# Indexes, styles, pictures and papers, which come with charts and hold no ice that could be read.
_SIDE_FILE = re.compile(
    r"(?i)\.(cpg|sb[nx]|qix|qpj|qmd|qml|lyrx?|sld|xsl|xml|html?|md|pdf|png|gif|jpe?g|md5|sha256"
    r"|ini|db|gpkg-(shm|wal))$|(^|/)(readme|licen[sc]e)[^/]*$"
)
_ICE_FILE = re.compile(r"(?i)\.((geo)?json|gpkg|nc4?|csv|xlsx|parquet)$")


@dataclass(frozen=True)
class _Item:
    """One thing to read: its bytes, or a shapefile's by their endings.

    `labels` are the names that may date it, the nearest first. An `optional` item lies beside a
    shapefile in an archive, and may only describe it.
    """

    name: str
    source: Source
    labels: tuple[str, ...]
    content: bytes | dict[str, bytes]
    optional: bool


def read_ice(path: str | Path, variables: Sequence[str] = ()) -> IceData:
    """Read ice charts, grids, an ice log or a table of legs.

    Parameters
    ----------
    path : str or Path
        A file, an archive or a folder. Charts are SIGRID-3 shapefiles, GeoPackages, GeoJSON or
        KML, dated by a field DATE or by the name of their file, archive or subfolder. Grids are
        NetCDF. Logs and legs are tables.
    variables : sequence of str, optional
        The names of a grid's thickness and concentration, where it has several.

    Returns
    -------
    IceData
        The ice of every date. Files are read once for as long as they do not change.

    Raises
    ------
    InputError
        If a file is damaged, ambiguous or past the limits: 300 MB a file, 500 MB unpacked, 2,000
        files and 2 GB a folder, ten million corners a chart, and 200 million values in the grids.

    Notes
    -----
    What is left out and could change the answer is warned of. The rest is in `IceData.unused`.
    The manual's page on ice and routes describes the formats.
    """
    given = Path(path).expanduser().absolute()
    with naming(path):
        data = _read(given, stamp(files_read(path)), tuple(variables))
    for note in data.notes:
        warn(note)
    return data


@lru_cache(maxsize=3)
def _read(given: Path, files: Stamp, variables: tuple[str, ...]) -> IceData:
    remarks = Remarks()
    found: list[IceData] = []
    passed_over: dict[str, str] = {}
    dated_by: list[str] = []
    grid_sizes: list[float] = []
    for item in items_in(given, [file for file, *_ in files], remarks):
        label = next((label for label in item.labels if date_in_name(label)[0] is not None), "")
        day = date_in_name(label)[0]
        with naming(item.name):
            try:
                data = _read_item(item, day, variables, remarks, grid_sizes)
            except InputError as error:
                if not (item.optional or isinstance(error, NoIce)):
                    raise
                passed_over[item.name] = str(error)
                continue
        alone = len(files) == 1 and data.track is not None
        found.append(_labelled(data, item.source, None if alone else day))
        if day is not None and found[-1].layers[0].start == day:
            dated_by.append(label)
    if not found:
        name, why = next(
            iter(passed_over.items()), (given.name, "it holds no chart, grid or table")
        )
        with naming(name):
            raise InputError(why)
    remarks.notes += [f"Passed over, {name}: {why}." for name, why in passed_over.items()]
    _note_doubtful_date(dated_by, remarks)
    layers = tuple(layer for data in found for layer in data.layers)
    undated = [layer.source.name for layer in layers if layer.start is None]
    of_legs = any(data.lengths_km is not None for data in found)
    if len(found) > 1 and undated and (of_legs or len(undated) < len(layers)):
        raise InputError(f"{undated[0]} has no date: put one in its name, or give it alone")
    own = found[0] if len(found) == 1 else IceData(())
    notes, unused = (tuple(dict.fromkeys(said)) for said in (remarks.notes, remarks.unused))
    return IceData(layers, own.track, own.lengths_km, notes, unused)


def _labelled(data: IceData, source: Source, day: np.datetime64 | None) -> IceData:
    """With its source, and with the day in its name if it has no date of its own."""
    layers = []
    for layer in data.layers:
        if layer.start is None and day is not None and data.lengths_km is None:
            layers.append(replace(layer, source=source, start=day + 0 * DAY, end=day + DAY))
        else:
            layers.append(replace(layer, source=source))
    return replace(data, layers=tuple(layers))


def _note_doubtful_date(labels: list[str], remarks: Remarks) -> None:
    """Of a name such as 06032023, unless another name shows that the day comes first."""
    doubted, day_first, month_first = [], [], []
    for label in labels:
        day, doubt = date_in_name(label)
        year, month, of_month = str(day).split("-")
        digits = re.sub(r"\D", "", label)
        if doubt:
            doubted.append((label, day))
        elif month != of_month and of_month + month + year in digits:
            day_first.append(label)
        elif month != of_month and month + of_month + year in digits:
            month_first.append(label)
    if doubted and month_first:
        raise InputError(
            f"{month_first[0]} has the month first, and {doubted[0][0]} can be read both ways: "
            "rename the files with the year first, as 20240301"
        )
    if doubted and not day_first:
        label, day = doubted[0]
        remarks.notes.append(
            f"The date in the name {label} is read day first, as {day}. If the month comes first, "
            "rename the file with the year first."
        )


def items_in(given: Path, files: list[Path], remarks: Remarks) -> Iterator[_Item]:
    """What there is to read in the files of a path, with archives unpacked."""
    root = given if given.is_dir() else files[0].parent
    side = [f for f in files if len(files) > 1 and _SIDE_FILE.search(f.name)]
    every = [file.relative_to(root).as_posix() for file in files]
    left_out = [file.relative_to(root).as_posix() for file in side]
    for _, group in groupby(sorted(set(files) - set(side), key=_home), _home):
        parts = sorted(group)
        file = next((part for part in parts if part.suffix.lower() == ".shp"), parts[0])
        with naming(file.name):
            stored = {part.name: read_bytes(part) for part in parts}
            members = {n: r for name in stored for n, r in unpacked(name, stored[name]).items()}
        place, sha256 = file.relative_to(root), digest(stored)
        own_side = [name for name in members if len(members) > 1 and _SIDE_FILE.search(name)]
        every += [f"{place.as_posix()}/{name}" for name in members]
        left_out += [f"{place.as_posix()}/{name}" for name in own_side]
        contents = _gathered({name: members[name] for name in members if name not in own_side})
        has_shapefile = any(isinstance(content, dict) for content in contents.values())
        outer = (file.name, *_folders(place), given.name if given.is_file() else "")
        for name, content in contents.items():
            inner = PurePosixPath(name)
            shown = place.as_posix() if len(contents) == 1 else f"{place.as_posix()}/{name}"
            labels = (inner.name, *_folders(inner), *outer, file.resolve().name)
            optional = has_shapefile and isinstance(content, bytes) and not _ICE_FILE.search(name)
            yield _Item(inner.name, Source(shown, sha256), labels, content, optional)
    _name_side_files(left_out, every, remarks)


def _folders(path: Path | PurePosixPath) -> list[str]:
    """The folders above a file, from the nearest: 04, 03/04, 2024/03/04."""
    parts = path.parent.parts
    return ["/".join(parts[first:]) for first in reversed(range(len(parts)))]


def _home(file: Path) -> Path:
    """The same for all the parts of a shapefile."""
    if file.suffix.lower() in SHAPEFILE_PARTS:
        return file.with_name(f"{file.stem.casefold()}.shp")
    return file


def _gathered(members: dict[str, bytes]) -> dict[str, bytes | dict[str, bytes]]:
    """With the parts of each shapefile together, under its name without an ending."""
    others: dict[str, bytes | dict[str, bytes]] = {}
    shapefiles: dict[str, tuple[str, dict[str, bytes]]] = {}
    for name, raw in members.items():
        stem, ending = name[:-4], name[-4:].lower()
        if ending in SHAPEFILE_PARTS:
            shapefiles.setdefault(stem.casefold(), (stem, {}))[1][ending] = raw
        else:
            others[name] = raw
    return dict(sorted((others | dict(shapefiles.values())).items(), key=lambda item: item[0]))


def _name_side_files(left_out: list[str], every: list[str], remarks: Remarks) -> None:
    """XML may be a chart in a format that is not read, unless it is named for another file."""

    def stem(name: str) -> str:
        return PurePosixPath(name).name.partition(".")[0].casefold()

    described = {stem(name) for name in set(every) - set(left_out)} | {"metadata"}
    doubtful = [n for n in left_out if n.lower().endswith(".xml") and stem(n) not in described]
    if doubtful:
        remarks.notes.append(f"Passed over, since XML is not read as ice: {briefly(doubtful)}.")
    remarks.leave_out("Files", (PurePosixPath(n).name for n in left_out if n not in doubtful))


def _read_item(
    item: _Item,
    day: np.datetime64 | None,
    variables: tuple[str, ...],
    remarks: Remarks,
    grid_sizes: list[float],
) -> IceData:
    name, content = item.name, item.content
    if isinstance(content, dict):
        layers = chart_layers(read_shapefile(content), name, day, remarks)
        if ".prj" not in content:
            remarks.notes.append(f"{name} has no .prj file, and is taken to be in degrees.")
    elif is_netcdf(content):
        layers = grid_layers(content, name, variables, remarks.notes, grid_sizes)
    elif content.startswith(b"SQLite format 3"):
        charts, layers = read_geopackage(content, remarks), []
        for title, chart in charts.items():
            own = date_in_name(title)[0]
            if len(charts) == 1:
                layers += chart_layers(chart, name, day or own, remarks)
            elif own is None and "DATE" not in chart.eggs[0]:
                raise InputError(
                    f"it has {len(charts)} layers with ice codes, and {title} has no date: put one "
                    "in each layer's name, or keep one layer"
                )
            else:
                layers += chart_layers(chart, f"{name} ({title})", own, remarks)
    elif (written := read_text_chart(content)) is not None:
        layers = chart_layers(written, name, day, remarks)
    else:
        return table_data(read_cells(content, name), name, remarks)
    return IceData(tuple(layers))
