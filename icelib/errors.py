"""The error and the warning that are meant for a user's eyes."""

import difflib
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input, which is shown without a traceback.

    Parameters
    ----------
    *args : str
        The message. It names the input and the remedy.
    code : str, optional
        A fixed name for this kind of refusal. Programs test the code, never the wording.
    """

    def __init__(self, *args: object, code: str = "") -> None:
        super().__init__(*args)
        self.code = code

    def _render_traceback_(self) -> list[str]:
        # IPython shows these lines in place of a traceback.
        return [f"InputError: {self}"]


class IcelibWarning(UserWarning):
    """A result needs care: a model left its fitted range, or a solver did not converge."""

    @property
    def code(self) -> str:
        """The code that was given to `warn`."""
        return getattr(self.args[0], "code", "") if self.args else ""


class OldNameWarning(DeprecationWarning):
    """A program uses a name of an earlier release. The name keeps working."""


class Caution(str):
    """The text of a warning, with a `code` that stays the same when the wording changes."""

    code = ""


class _Collector(threading.local):
    # Per thread, because warnings.catch_warnings is global and dashboards compute in threads.
    messages: list[str] | None = None


_collector = _Collector()


def warn(message: str, *, code: str = "") -> None:
    """Tell the user: on the report or dashboard being computed, or else as an IcelibWarning.

    Parameters
    ----------
    message : str
        One or two plain sentences. A collected warning that is passed on keeps its code.
    code : str, optional
        A fixed name for this kind of warning, such as ``"outside_range"``.

    Examples
    --------
    >>> with collect_warnings() as raised:
    ...     warn("The ice is thicker than any that was measured.", code="outside_range")
    >>> raised[0].code
    'outside_range'
    """
    caution = Caution(message)
    caution.code = code or code_of(message)
    if _collector.messages is None:
        warnings.warn(IcelibWarning(caution), stacklevel=3)
    elif caution not in _collector.messages:
        _collector.messages.append(caution)


def code_of(warning: str) -> str:
    """The code of a collected warning.

    Parameters
    ----------
    warning : str
        One of an outcome's warnings, or of those that `collect_warnings` gathered.

    Returns
    -------
    str
        Its code, which is empty if it was given none.
    """
    return getattr(warning, "code", "")


def send_warnings_to(messages: list[str] | None) -> None:
    """Append this thread's warnings to a list from now on.

    Parameters
    ----------
    messages : list of str or None
        The list. None gives the warnings back to Python.
    """
    _collector.messages = messages


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather the block's warnings in a list, and keep them from whoever listens outside it.

    Yields
    ------
    list of str
        The warnings so far, each once and each with its `code`.
    """
    outer = _collector.messages
    messages: list[str] = []
    send_warnings_to(messages)
    try:
        yield messages
    finally:
        send_warnings_to(outer)


def unknown_name(kind: str, name: object, known: Iterable[str]) -> str:
    """Say that a name is not known, and suggest the nearest one.

    Parameters
    ----------
    kind : str
        What is named, such as ``"input"``.
    name : str
        The name as it was typed.
    known : iterable of str
        The names that are allowed.

    Returns
    -------
    str
        The message for an `InputError`.
    """
    by_fold = {choice.casefold(): choice for choice in known}
    folded = str(name).casefold()
    # A name that only lacks its unit is the commonest slip.
    near = [choice for choice in by_fold if folded and choice.startswith(folded)]
    near = near or difflib.get_close_matches(folded, by_fold, n=1, cutoff=0.5)
    if near:
        return f"unknown {kind} {name!r}: did you mean {by_fold[near[0]]!r}?"
    return f"unknown {kind} {name!r}: choose from {', '.join(by_fold.values()) or 'none'}"
