"""Where the shipped notebooks, dashboards and data are."""

from pathlib import Path
from typing import Literal

_PACKAGE = Path(__file__).resolve().parent


def shipped(folder: Literal["notebooks", "dashboards", "data"], *parts: str) -> Path:
    """Path of a shipped file: inside the package in a wheel, beside it in a checkout."""
    root = _PACKAGE if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent
    return root.joinpath(folder, *parts)
