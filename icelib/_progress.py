"""How long work tells of its progress."""

from collections.abc import Callable

# Called with the share of the work that is done (0 to 1) and a few words on the current step.
Progress = Callable[[float, str], None]


def no_progress(share: float, step: str) -> None:
    """The progress callback for callers that show none.

    Parameters
    ----------
    share : float
        How much of the work is done, from 0 to 1.
    step : str
        A few words on the current step.
    """
