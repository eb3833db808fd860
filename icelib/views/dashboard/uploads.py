"""A visitor's files. The page names one by a ticket, and never by a path."""

import hashlib
import re
import secrets
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from icelib.errors import Caution, InputError, code_of

MOST_UPLOAD_BYTES = 50 * 2**20
_MOST_KEPT, _MOST_PARTS = 10, 500


def plain_name(path: object) -> str:
    """The last part of anyone's path, made safe as a file's name."""
    name = re.split(r"[/\\]", str(path))[-1]
    return re.sub(r"[^\w .,()+-]", "_", name)[-100:].strip(" .") or "upload"


def _digest(parts: Mapping[str, bytes]) -> str:
    """One file may be renamed. The names of several count, since they may hold their dates."""
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in parts.items()}
    if len(digests) == 1:
        return next(iter(digests.values()))[:16]
    return hashlib.sha256(repr(sorted(digests.items())).encode()).hexdigest()[:16]


class Uploads:
    """The files that one page may use: its latest uploads, and those that the study ships."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="icelib-")
        self._uploaded: dict[str, Path] = {}
        self._shipped: dict[str, Path] = {}

    def add(self, name: object, content: bytes) -> str:
        """Keep an upload, and return its ticket."""
        return self.add_all([name], [content])

    def add_all(self, names: Sequence[object], contents: Sequence[Any], earlier: str = "") -> str:
        """Keep files that were chosen together: as one file, a shapefile, or else a folder.

        A ticket starts with a digest of their content, by which a link knows them. Files that a
        page sends again, as after a reload, keep their `earlier` ticket.
        """
        parts = dict(zip(map(plain_name, names), contents, strict=True))
        if not 0 < len(parts) == len(names) <= _MOST_PARTS:
            raise InputError(f"choose 1 to {_MOST_PARTS} files, each with a name of its own")
        shapes = [name for name in parts if name.lower().endswith(".shp")]
        stems = {name.partition(".")[0].casefold() for name in parts}
        whole = list(parts) if len(parts) == 1 else shapes if len(stems) == 1 else []
        name = whole[0] if whole else f"{len(parts)} files"
        if sum(map(len, contents)) > MOST_UPLOAD_BYTES:
            raise InputError(f"{name} is over {MOST_UPLOAD_BYTES // 2**20} MB")
        key = re.match(r"[0-9a-f]{16}(?=/)", earlier)
        ticket = f"{key[0] if key else _digest(parts)}/{name}"
        if ticket not in self._uploaded:
            path = Path(self._folder.name, secrets.token_hex(8), name)
            folder = path.parent if whole else path
            folder.mkdir(parents=True)
            for part, content in parts.items():
                (folder / part).write_bytes(content)
            self._uploaded[ticket] = path
        self._uploaded[ticket] = self._uploaded.pop(ticket)  # the latest comes last
        if len(self._uploaded) > _MOST_KEPT:
            shutil.rmtree(self._uploaded.pop(next(iter(self._uploaded))).parent)
        return ticket

    def offer(self, path: str) -> str:
        """A ticket for a file that the study's own defaults or presets name."""
        ticket = f"shipped/{plain_name(path)}"
        self._shipped[ticket] = Path(path)
        return ticket

    def find(self, path: object) -> str:
        """The ticket of the latest file with this path's name, or one that asks for the file."""
        name = plain_name(path)
        tickets = reversed([*self._shipped, *self._uploaded])
        return next((t for t in tickets if plain_name(t) == name), f"wanted/{name}")

    def path(self, ticket: object) -> Path:
        """Where a ticket's file is."""
        if ticket in list(self._uploaded):  # what is in use is the last to be removed
            self._uploaded[str(ticket)] = self._uploaded.pop(str(ticket))
        path = {**self._shipped, **self._uploaded}.get(str(ticket))
        if path is None:
            raise InputError(f"this case needs the file {plain_name(ticket)}: upload it")
        return path

    def without_folders(self, text: str) -> str:
        """Text in which uploads go by their names, as the visitor knows them."""
        return re.sub(re.escape(self._folder.name) + r"[/\\]+\w+[/\\]+", "", text)

    def warning(self, warning: str) -> str:
        """A warning without folders, which keeps its code."""
        caution = Caution(self.without_folders(warning))
        caution.code = code_of(warning)
        return caution
