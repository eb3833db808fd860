"""Probabilistic ice loads and the reliability of ships and offshore structures."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from icelib import _old  # noqa: F401

if TYPE_CHECKING:
    from icelib._evaluate import evaluate
    from icelib._sweep import sweep

__version__ = "0.3.0"
__all__ = ["evaluate", "sweep"]


def __getattr__(name: str) -> Any:
    # On demand, so that importing one model does not import the studies.
    if name in __all__:
        return getattr(import_module(f"icelib._{name}"), name)
    raise AttributeError(f"module 'icelib' has no attribute {name!r}")
