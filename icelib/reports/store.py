"""Output folders: files appear whole, and only files that icelib wrote are ever replaced.

Each folder's manifest lists the files that icelib put there, with their digests.
"""

import errno
import hashlib
import itertools
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from filelock import FileLock, Timeout

from icelib.errors import InputError
from icelib.studies import file_digest

Holds = Literal["report", "batch", "validation"]
MANIFEST = ".icelib.json"
_STAGING = ".icelib-staging-"
# A virus scanner or a synced drive holds a new file for a moment; Excel, until it is closed.
_WAITS_S = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)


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
    try:
        return known.get("fingerprint") == fingerprint and all(
            _as_written(folder / name, digests) for name, digests in known["files"].items()
        )
    except OSError:
        return False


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


def _write(path: Path, content: bytes | Path, sync: bool = True) -> str:
    """Write the content, or a copy of that file, and give its digest."""
    with path.open("wb") as file:
        if isinstance(content, bytes):
            file.write(content)
        else:
            with content.open("rb") as source:
                shutil.copyfileobj(source, file)
        if sync:
            file.flush()
            os.fsync(file.fileno())  # a full disk may not tell until here
    return hashlib.sha256(content).hexdigest() if isinstance(content, bytes) else file_digest(path)


@contextmanager
def _staging(root: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory("", _STAGING, root, ignore_cleanup_errors=True) as scratch:
        yield Path(scratch)


def _patiently(target: Path, change: Callable[..., object], *arguments: Any) -> None:
    """Make a change to `target`, and try again if it is refused. Then it is a PermissionError."""
    for wait_s in (*_WAITS_S, None):
        try:
            change(*arguments)
            return
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise
            if wait_s is None:
                why = error.strerror or str(error)
                raise PermissionError(errno.EACCES, why, str(target)) from None
            time.sleep(wait_s)


def _refusal_text(error: InputError | PermissionError) -> str:
    if isinstance(error, InputError):
        return str(error)
    mend = "close it if it is open, and run the same command again"
    return f"{error.filename} could not be replaced ({error.strerror}): {mend}"


def publish(
    root: Path, folder: Path, files: Mapping[str, bytes | Path], holds: Holds, **facts: Any
) -> None:
    """Replace what icelib wrote in `folder`, which is `root` or lies in it, with these files.

    All is written aside first, so a full disk leaves the folder as it was. An output that has been
    edited since is the user's work: it is kept under a new name. If a file cannot be replaced, the
    others are, but for results.json, and a PermissionError names it.
    """
    refuse_foreign(folder, files, holds)
    old = manifest(folder)["files"]
    with _staging(root) as scratch:
        stage = scratch / "new"
        stage.mkdir()
        # Waiting for the disk would outlast a case with no report. Its digest tells if it is torn.
        sync = bool(old) or list(files) != ["results.json"]
        new = {name: [_write(stage / name, content, sync)] for name, content in files.items()}
        _write(stage / MANIFEST, json.dumps({"holds": holds, "files": new, **facts}).encode(), sync)
        if not folder.exists():
            _patiently(folder, stage.rename, folder)
            return
        # Until the last rename the manifest owns both sets of files and vouches for neither.
        both = {name: list({*old.get(name, []), *new.get(name, [])}) for name in old | new}
        _write(scratch / "interim", json.dumps({"holds": holds, "files": both}).encode())
        _patiently(folder / MANIFEST, (scratch / "interim").replace, folder / MANIFEST)
        refused: dict[str, PermissionError] = {}

        def attempt(name: str, change: Callable[..., object], *arguments: Any) -> None:
            try:
                _patiently(folder / name, change, folder / name, *arguments)
            except PermissionError as error:
                refused[name] = error

        # results.json goes first and comes last: while it is there, so is the rest.
        for name in sorted(old, key=lambda name: name != "results.json"):
            attempt(name, _clear, old[name])
        for name in [*sorted(files, key=lambda name: name == "results.json"), MANIFEST]:
            if not (name in refused or (refused and name in ("results.json", MANIFEST))):
                attempt(name, (stage / name).replace)
        for error in refused.values():
            raise error


def _clear(path: Path, digests: list[str]) -> None:
    if _as_written(path, digests):
        path.unlink()
    elif os.path.lexists(path):
        _set_aside(path)


def _set_aside(path: Path) -> None:
    names = (path.with_stem(f"{path.stem}.edited-{n}") for n in itertools.count(1))
    kept = path.rename(next(name for name in names if not os.path.lexists(name)))
    print(f"{path} had been edited, and is kept as {kept.name}", file=sys.stderr)
