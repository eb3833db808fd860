"""Files as bytes in memory. No reader gets a path, so no content can make it open another."""

import gzip
import hashlib
import io
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from icelib.errors import InputError

MAX_FILE_BYTES = 300_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_TEXT_BYTES = 100_000_000
MAX_FOLDER_BYTES = 2_000_000_000
MAX_FILES = 2000
MAX_POINTS = 1_000_000
MAX_VERTICES = 10_000_000
MAX_GRID_VALUES = 200_000_000
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj")

_NAMED = "unreadable_file"
_DAMAGED = (zipfile.BadZipFile, tarfile.TarError, zlib.error, EOFError, RuntimeError, OSError)
# A file's path, size and times of change: a key for caches.
Stamp = tuple[tuple[Path, int, int, int], ...]


@dataclass(frozen=True)
class Source:
    """The file that a chart, a grid or a log was read from.

    Attributes
    ----------
    name : str
        Its path within the folder that was given. A chart that shares an archive with others is
        named ``archive/member``.
    sha256 : str
        The SHA-256 of the file, or of the archive that holds it. For a loose shapefile it is that
        of the listing of its parts by ``sha256sum``.
    """

    name: str
    sha256: str


def limit(count: float, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"the limit is {most:,} {what}: keep the part that is needed")


@contextmanager
def naming(name: object) -> Iterator[None]:
    """Put the file's name into any refusal of it, unless an inner file is named already."""
    try:
        yield
    except InputError as error:
        if error.code == _NAMED:
            raise
        raise InputError(f"cannot read {name}: {error}", code=_NAMED) from None


def files_read(path: str | Path) -> list[Path]:
    """Every file that `read_ice` or `read_route` takes into account for a path.

    Parameters
    ----------
    path : str or Path
        A file, a folder, or any one part of a shapefile.

    Returns
    -------
    list of Path
        In the order of their names: the file itself; a shapefile's .shp, .shx, .dbf and .prj; or
        all but the hidden files of a folder and its subfolders. Links are followed, and keep
        their own names.

    Raises
    ------
    InputError
        If the path or the target of a link is missing, or the files pass the limits.
    """
    root = Path(path).expanduser()
    if root.is_dir():
        found = _walk(root)
    elif not root.is_file():
        raise InputError("there is no such file or folder: check the path")
    elif root.suffix.lower() in SHAPEFILE_PARTS:
        found = _shapefile_parts(root)
    else:
        found = [root]
    sizes = [file.stat().st_size for file in found]
    limit(max(sizes, default=0), MAX_FILE_BYTES, "bytes in a file")
    limit(sum(sizes), MAX_FOLDER_BYTES, "bytes in a folder")
    return sorted(found)


def _shapefile_parts(part: Path) -> list[Path]:
    wanted = {f"{part.stem}{ending}".casefold() for ending in SHAPEFILE_PARTS}
    found = [f for f in part.parent.iterdir() if f.name.casefold() in wanted and f.is_file()]
    if len(found) == 1 and part.is_symlink():
        # One part alone was linked: the others lie beside its target.
        return _shapefile_parts(part.resolve())
    return found


def _walk(root: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be opened: {error.strerror}")

    found: list[Path] = []
    seen: set[str] = set()
    for folder, subfolders, names in os.walk(root, onerror=refuse, followlinks=True):
        # A link may lead back to a folder that has been read.
        if (real := os.path.realpath(folder)) in seen:
            subfolders.clear()
            continue
        seen.add(real)
        limit(len(seen), 10 * MAX_FILES, "subfolders")
        subfolders[:] = sorted(name for name in subfolders if not _is_hidden(name))
        for file in (Path(folder, name) for name in names if not _is_hidden(name)):
            if not file.exists():
                raise InputError(f"the link {file.name} leads to no file: restore it or remove it")
            if file.is_file():
                found.append(file)
        limit(len(found), MAX_FILES, "files in a folder")
    return found


def stamp(files: list[Path]) -> Stamp:
    """A key for caches, which changes when a file does."""
    stats = [(file.absolute(), file.stat()) for file in files]
    return tuple((file, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for file, s in stats)


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "__MACOSX", "~$")) and name not in (".", "..")


def read_bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(error.strerror or "it is damaged or locked") from None


def digest(files: dict[str, bytes]) -> str:
    """The SHA-256 of one file, or of the listing of several by sha256sum."""
    sums = {name: hashlib.sha256(raw).hexdigest() for name, raw in sorted(files.items())}
    if len(sums) == 1:
        return next(iter(sums.values()))
    lines = "".join(f"{own}  {name}\n" for name, own in sums.items())
    return hashlib.sha256(lines.encode(errors="replace")).hexdigest()


def unpacked(name: str, raw: bytes) -> dict[str, bytes]:
    """A file's content by name: the members of a zip or a tar, and those of archives within it."""
    found: dict[str, bytes] = {}
    size = 0
    for member, content in _opened(name, raw).items():
        inner = {member: content} if content is raw else _opened(member, content)
        for own, part in inner.items():
            is_nested = part is not content and not member.endswith(f"{own}.gz")
            found[f"{member}/{own}" if is_nested else own] = part
            size += 0 if part is raw else len(part)
        limit(size, MAX_UNPACKED_BYTES, "bytes unpacked")
        limit(len(found), MAX_FILES, "files in an archive")
    return found


def _opened(name: str, raw: bytes) -> dict[str, bytes]:
    try:
        if raw[:2] == b"\x1f\x8b":
            name = re.sub(r"(?i)\.gz$", "", name)
            # The size that the file states refuses most at once; the bounded read, the rest.
            limit(int.from_bytes(raw[-4:], "little"), MAX_UNPACKED_BYTES, "bytes unpacked")
            raw = gzip.GzipFile(fileobj=io.BytesIO(raw)).read(MAX_UNPACKED_BYTES + 1)
            limit(len(raw), MAX_UNPACKED_BYTES, "bytes unpacked")
        if raw[:4] == b"PK\x03\x04":
            packed = zipfile.ZipFile(io.BytesIO(raw))
            members = [(m.filename, m.file_size, m) for m in packed.infolist() if not m.is_dir()]
            if "[Content_Types].xml" in packed.namelist():  # a workbook
                limit(sum(size for _, size, _ in members), MAX_UNPACKED_BYTES, "bytes unpacked")
                return {name: raw}
            if any(m.compress_type not in (0, 8) for *_, m in members):
                raise InputError("it is packed in an unusual way: unpack it, or zip it again")
            return _members(members, packed.open)
        if raw[257:262] == b"ustar":
            with tarfile.open(fileobj=io.BytesIO(raw), mode="r:") as tar:
                return _members([(m.name, m.size, m) for m in tar if m.isreg()], tar.extractfile)
    except _DAMAGED:
        raise InputError("it is damaged or locked") from None
    return {name: raw}


def _members(members: list[tuple[str, int, Any]], opener: Callable[[Any], Any]) -> dict[str, bytes]:
    limit(len(members), MAX_FILES, "files in an archive")
    limit(sum(size for _, size, _ in members), MAX_UNPACKED_BYTES, "bytes unpacked")
    if len({name for name, _, _ in members}) < len(members):
        raise InputError("it holds two files of one name: unpack it, and keep the right one")
    return {
        name: opener(member).read(size)
        for name, size, member in sorted(members, key=lambda item: item[0])
        if not any(map(_is_hidden, PurePosixPath(name).parts))
    }


_YEAR, _MONTH, _DAY = r"(?P<year>(?:19|20)\d\d)", r"(?P<month>\d\d)", r"(?P<day>\d\d)"
_MARK = "[-_./]?"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY_FIRST = rf"{_DAY}{_MARK}{_MONTH}{_MARK}{_YEAR}"
_DATES_IN_NAMES = (
    rf"{_YEAR}{_MARK}{_MONTH}{_MARK}{_DAY}(?:\d\d){{0,3}}",
    _DAY_FIRST,
    rf"{_MONTH}{_MARK}{_DAY}{_MARK}{_YEAR}",
    rf"(?P<day>\d\d?)[-_ ]?(?P<month>{'|'.join(_MONTHS)})[a-z]*[-_ ]?{_YEAR}",
    rf"{_YEAR}/?(?P<ordinal>\d\d\d)",
    # Six digits have many readings. After these words they are the US National Ice Center's,
    # unless they stand apart and could be a year and a month.
    rf"(?:arctic|antarc|(?<![a-z])(?:us)?nic)(?:[-_](?!(?:19|20)\d\d(?:0|1[0-2])))?"
    rf"(?P<year>\d\d){_MONTH}{_DAY}",
)


def date_in_name(name: str) -> tuple[np.datetime64 | None, bool]:
    """The day in a file's name, and whether its day and month could have been the other way round.

    >>> [str(date_in_name(name)[0]) for name in ("201304100920_x", "06032023_x", "a_2020-11-02")]
    ['2013-04-10', '2023-03-06', '2020-11-02']
    >>> [str(date_in_name(name)[0]) for name in ("ARCTIC240404", "nic_autoc2023032n_pl_a")]
    ['2024-04-04', '2023-02-01']
    """
    for pattern in _DATES_IN_NAMES:
        for match in re.finditer(rf"(?<!\d){pattern}(?!\d)", name.lower()):
            if (day := _day(match.groupdict())) is not None:
                both_ways = pattern == _DAY_FIRST and int(match["day"]) <= 12
                return day, both_ways and match["day"] != match["month"]
    return None, False


def _day(parts: dict[str, str]) -> np.datetime64 | None:
    year = parts["year"]
    if len(year) == 2:
        year = ("19" if year >= "70" else "20") + year
    if "ordinal" in parts:
        day = np.datetime64(f"{year}-01-01") + np.timedelta64(int(parts["ordinal"]) - 1, "D")
        return day if str(day).startswith(year) else None
    month = _MONTHS.index(parts["month"]) + 1 if parts["month"].isalpha() else int(parts["month"])
    try:
        return np.datetime64(f"{year}-{month:02d}-{int(parts['day']):02d}")
    except ValueError:
        return None
