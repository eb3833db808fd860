"""Output folders: files appear whole, and only files that icelib wrote are ever replaced.

Each folder's manifest lists the files that icelib put there, with their digests.
"""

import hashlib
import itertools
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from filelock import FileLock, Timeout

from icelib.errors import InputError
from icelib.reports.case import file_digest

Holds = Literal["report", "batch", "validation"]
MANIFEST = ".icelib.json"
_STAGING = ".icelib-staging-"


@contextmanager
def claimed(root: Path) -> Iterator[None]:
    """Make an output folder, keep other runs out of it, and clear what a killed run left."""
    if root.exists() and not root.is_dir():
        raise InputError(f"--out {root} is a file: give a folder")
    root.mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / ".icelib.lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(f"another icelib is writing to {root}: wait, or change --out") from None
    try:
        for leftover in root.glob(f"{_STAGING}*"):
            shutil.rmtree(leftover, ignore_errors=True)
        yield
    finally:
        lock.release()


def manifest(folder: Path) -> dict[str, Any]:
    """What icelib last wrote in a folder; no files if it wrote nothing."""
    try:
        content = json.loads((folder / MANIFEST).read_bytes())
        # Names only: a manifest must never lead outside its folder.
        files = {n: list(d) for n, d in content["files"].items() if n == Path(n).name != ".."}
        return dict(content, files=files)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {"files": {}}


def _as_written(path: Path, digests: list[str]) -> bool:
    return path.is_file() and not path.is_symlink() and file_digest(path) in digests


def is_current(folder: Path, fingerprint: str) -> bool:
    """Whether the folder holds, whole, the outputs of a case with this fingerprint."""
    known = manifest(folder)
    return known.get("fingerprint") == fingerprint and all(
        _as_written(folder / name, digests) for name, digests in known["files"].items()
    )


def refuse_foreign(folder: Path, names: Iterable[str], holds: Holds) -> None:
    """Refuse to write over a file that is not icelib's, or over another command's output."""
    known = manifest(folder)
    if known.get("holds", holds) != holds:
        raise InputError(f"{folder} holds a {known['holds']}: give --out a folder of its own")
    ours = known["files"]
    paths = [folder / name for name in names if name not in ours]
    foreign = [path for path in paths if os.path.lexists(path)]
    foreign += [folder] if os.path.lexists(folder) and not folder.is_dir() else []
    if foreign:
        raise InputError(f"{foreign[0]} was not written by icelib: move it, or change --out")


def _write(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())  # a full disk may not tell until here


def publish(
    root: Path, folder: Path, files: Mapping[str, bytes], holds: Holds, **facts: Any
) -> None:
    """Replace what icelib wrote in `folder`, which is `root` or lies in it, with these files.

    All is written aside first, so a full disk leaves the folder as it was. An output that has been
    edited since is the user's work: it is kept under a new name.
    """
    refuse_foreign(folder, files, holds)
    old = manifest(folder)["files"]
    new = {name: [hashlib.sha256(content).hexdigest()] for name, content in files.items()}
    with tempfile.TemporaryDirectory(prefix=_STAGING, dir=root) as scratch:
        stage = Path(scratch, "new")
        stage.mkdir()
        for name, content in files.items():
            _write(stage / name, content)
        _write(stage / MANIFEST, json.dumps({"holds": holds, "files": new, **facts}).encode())
        if not folder.exists():
            stage.rename(folder)
            return
        # Until the last rename the manifest owns both sets of files and vouches for neither.
        both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
        _write(Path(scratch, "interim"), json.dumps({"holds": holds, "files": both}).encode())
        Path(scratch, "interim").replace(folder / MANIFEST)
        # results.json goes first and comes last: while it is there, so is the rest.
        for name in sorted(old, key=lambda name: name != "results.json"):
            if _as_written(folder / name, old[name]):
                (folder / name).unlink()
            elif os.path.lexists(folder / name):
                _set_aside(folder / name)
        for name in [*sorted(files, key=lambda name: name == "results.json"), MANIFEST]:
            (stage / name).replace(folder / name)


def _set_aside(path: Path) -> None:
    names = (path.with_stem(f"{path.stem}.edited-{n}") for n in itertools.count(1))
    kept = path.rename(next(name for name in names if not os.path.lexists(name)))
    print(f"{path} had been edited, and is kept as {kept.name}", file=sys.stderr)
