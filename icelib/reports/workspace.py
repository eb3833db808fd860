"""`icelib init`: editable copies of the notebooks, the dashboards, the cases and the examples."""

import os
import shutil
from pathlib import Path

from icelib.errors import InputError
from icelib.resources import shipped


def init_workspace(folder: Path) -> tuple[int, int]:
    """Copy what is missing from `folder`. Returns how many files were copied, and how many kept."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file: give a folder")
    copied = kept = 0
    data = (shipped("data", name) for name in ("cases", "examples", "ships", "voyages"))
    for source in (shipped("notebooks"), shipped("dashboards"), *data):
        for path in sorted(source.rglob("*")):
            relative = path.relative_to(source.parent)
            if path.is_dir() or any(part.startswith((".", "__")) for part in relative.parts):
                continue
            target = folder / relative
            if os.path.lexists(target):
                kept += 1
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            try:
                shutil.copyfile(path, target)
            except BaseException:
                target.unlink(missing_ok=True)  # or the next run would keep half a file
                raise
            copied += 1
    return copied, kept
