"""The error and the warning that are meant for a user's eyes."""

import difflib
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. The message names the input and the mend, and is shown without a traceback."""


class IcelibWarning(UserWarning):
    """A result needs care: a model left its fitted range, or a solver did not converge."""


class _Collector(threading.local):
    # Per thread, because warnings.catch_warnings is global and dashboards compute in threads.
    messages: list[str] | None = None


_collector = _Collector()


def warn(message: str) -> None:
    """Tell the user: on the report or dashboard being computed, or else as an IcelibWarning."""
    if _collector.messages is None:
        warnings.warn(message, IcelibWarning, stacklevel=3)
    elif message not in _collector.messages:
        _collector.messages.append(message)


def send_warnings_to(messages: list[str] | None) -> None:
    """Append this thread's warnings to a list from now on; None gives them back to Python."""
    _collector.messages = messages


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather the block's warnings in a list, and keep them from whoever listens outside it."""
    outer = _collector.messages
    messages: list[str] = []
    send_warnings_to(messages)
    try:
        yield messages
    finally:
        send_warnings_to(outer)


def unknown_name(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that a name is not known, and suggest the nearest one."""
    by_fold = {choice.casefold(): choice for choice in known}
    folded = str(name).casefold()
    # A name that only lacks its unit is the commonest slip.
    near = [choice for choice in by_fold if folded and choice.startswith(folded)]
    near = near or difflib.get_close_matches(folded, by_fold, n=1, cutoff=0.5)
    if near:
        return f"unknown {kind} {name!r}: did you mean {by_fold[near[0]]!r}?"
    return f"unknown {kind} {name!r}: choose from {', '.join(by_fold.values()) or 'none'}"
