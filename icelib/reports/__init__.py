"""Running notebooks into reports, alone or in batches."""

from typing import TYPE_CHECKING, Any

from icelib.reports._limits import DEFAULT_TIMEOUT_S, MOST_RESULTS

if TYPE_CHECKING:
    from icelib.reports._sweeps import flat_outcomes

__all__ = ["DEFAULT_TIMEOUT_S", "MOST_RESULTS", "flat_outcomes"]


def __getattr__(name: str) -> Any:
    # On demand, so that the command line starts without the studies.
    if name == "flat_outcomes":
        from icelib.reports._sweeps import flat_outcomes

        return flat_outcomes
    raise AttributeError(f"module 'icelib.reports' has no attribute {name!r}")
