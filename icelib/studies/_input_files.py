"""What a file input consists of, and its SHA-256: one file, a shapefile's files, or a folder."""

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path

from icelib.errors import InputError

_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj")
_SHAPEFILE_NOTES = (".cpg", ".xml", ".shp.xml")
_MOST_ENTRIES = 20_000


def input_parts(path: Path) -> dict[str, Path]:
    """The files that make up an input.

    Parameters
    ----------
    path : Path
        A file, any one part of a shapefile, or a folder. Links are followed, and hidden files are
        left out.

    Returns
    -------
    dict of str to Path
        The files, by their paths from the folder that holds the input.
    """
    if path.is_dir():
        return _folder_parts(path)
    if path.suffix.lower() not in _SHAPEFILE_PARTS:
        return {path.name: path}
    parts = {path.name: path} | _shapefile_parts(path)
    if len(parts) == 1 and path.is_symlink():
        # One part alone was linked: the others lie beside its target.
        target = path.resolve()
        beside = _shapefile_parts(target)
        parts |= {path.stem + name[len(target.stem) :]: file for name, file in beside.items()}
    return parts


def _shapefile_parts(part: Path) -> dict[str, Path]:
    wanted = {f"{part.stem}{end}".casefold() for end in _SHAPEFILE_PARTS + _SHAPEFILE_NOTES}
    return {file.name: file for file in part.parent.iterdir() if file.name.casefold() in wanted}


def _folder_parts(path: Path) -> dict[str, Path]:
    parts: dict[str, Path] = {}
    seen: set[str] = set()
    entries = 0
    for folder, folders, names in os.walk(path, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:  # a link may lead back
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        entries += len(folders) + len(names)
        if entries > _MOST_ENTRIES:
            raise InputError(f"{path} holds over {_MOST_ENTRIES:,} files: give a smaller folder")
        files = (Path(folder, name) for name in names if not name.startswith("."))
        parts |= {f.relative_to(path.parent).as_posix(): f for f in files if f.is_file()}
    return parts


def file_digest(path: Path) -> str:
    """One file's SHA-256.

    Parameters
    ----------
    path : Path
        The file.

    Returns
    -------
    str
        In hexadecimal digits.
    """
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def part_digests(path: Path) -> dict[str, str]:
    """The SHA-256 of each of an input's files, sorted by their paths within the input."""
    start = f"{path.name}/" if path.is_dir() else ""
    parts = sorted(input_parts(path).items())
    return {name.removeprefix(start): file_digest(file) for name, file in parts}


def joint_digest(path: Path, parts: Mapping[str, str]) -> str:
    if len(parts) == 1 and not path.is_dir():
        return next(iter(parts.values()))
    listing = "".join(f"{digest}  {name}\n" for name, digest in parts.items())
    return hashlib.sha256(listing.encode(errors="replace")).hexdigest()


def input_digest(path: Path) -> str:
    """An input's SHA-256.

    Parameters
    ----------
    path : Path
        As for `input_parts`.

    Returns
    -------
    str
        That of the file; for several files, that of their listing by sha256sum, sorted by path.
    """
    return joint_digest(path, part_digests(path))
