"""A visitor's files. The page names one by a ticket, and never by a path."""

import re
import shutil
import tempfile
from itertools import count
from pathlib import Path

from icelib.errors import InputError

MOST_UPLOAD_BYTES = 50 * 2**20
_MOST_KEPT = 10


def plain_name(path: object) -> str:
    """The last part of anyone's path, made safe as a file's name."""
    name = re.split(r"[/\\]", str(path))[-1]
    return re.sub(r"[^\w .,()+-]", "_", name)[-60:].strip(" .") or "upload"


class Uploads:
    """The files that one page may use: its latest uploads, and those that the study ships."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="icelib-")
        self._serial = count(1)
        self._uploaded: dict[str, Path] = {}
        self._shipped: dict[str, Path] = {}

    def add(self, name: object, content: bytes) -> str:
        """Keep an upload, and return its ticket."""
        if len(content) > MOST_UPLOAD_BYTES:
            raise InputError(f"{plain_name(name)} is over {MOST_UPLOAD_BYTES // 2**20} MB")
        ticket = f"{next(self._serial)}/{plain_name(name)}"
        path = Path(self._folder.name, ticket)
        path.parent.mkdir()
        path.write_bytes(content)
        self._uploaded[ticket] = path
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
        path = {**self._shipped, **self._uploaded}.get(str(ticket))
        if path is None:
            raise InputError(f"this case needs the file {plain_name(ticket)}: upload it")
        return path

    def without_folders(self, text: str) -> str:
        """Text in which uploads go by their names, as the visitor knows them."""
        return re.sub(re.escape(self._folder.name) + r"[/\\]\d+[/\\]", "", text)
