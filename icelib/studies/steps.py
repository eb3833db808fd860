"""One analysis per study: its steps are joined once, and each is computed when first asked for."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar, overload

from icelib.errors import collect_warnings, warn
from icelib.studies._inputs import StudyInputs
from icelib.studies.checks import checks_frame
from icelib.studies.outcome import Outcome, Progress, Subject, no_progress

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["StudyAnalysis", "output_file", "step", "table"]

_Inputs = TypeVar("_Inputs")
_Value = TypeVar("_Value")


def _subject_of(inputs: object) -> Subject | None:
    return inputs.subject() if isinstance(inputs, StudyInputs) else None


class step(Generic[_Value]):
    """Mark a method as a step: an attribute that is computed once.

    Its warnings are raised again at every use, so they do not depend on who asked first.

    Parameters
    ----------
    compute : callable
        A method of a `StudyAnalysis` that takes no arguments.

    Examples
    --------
    >>> class Analysis(StudyAnalysis):
    ...     @step
    ...     def area_m2(self):
    ...         return self.inputs["side_m"] ** 2
    >>> Analysis({"side_m": 3}).area_m2
    9
    """

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, analysis: None, owner: type) -> Self: ...
    @overload
    def __get__(self, analysis: "StudyAnalysis[Any]", owner: type) -> _Value: ...
    def __get__(self, analysis: Any, owner: type) -> Any:
        if analysis is None:
            return self
        if self not in analysis._done:
            with collect_warnings() as raised:
                value = self._compute(analysis)
            if isinstance(value, Outcome):
                subject = value.subject or _subject_of(analysis.inputs)
                value = replace(value, subject=subject, files=analysis.files)
            analysis._done[self] = value, raised
        value, raised = analysis._done[self]
        if isinstance(value, Outcome):
            raised = [*getattr(analysis.inputs, "_warnings", ()), *raised]
        for message in raised:
            warn(message)
        return value


class table(step[_Value]):
    """Mark a step as one of the study's tables. It gives None where it does not apply.

    The table is named after the method, less any ending `_table`.

    Parameters
    ----------
    compute : callable
        A method of a `StudyAnalysis` that returns a DataFrame or None.
    """


class _FileStep(step[str | bytes]):
    def __init__(
        self, compute: Callable[[Any], str | bytes], name: str, when: Callable[[Any], object]
    ) -> None:
        super().__init__(compute)
        self.name, self.when = name, when


def output_file(
    name: str, when: Callable[[Any], object] = lambda analysis: True
) -> Callable[[Callable[[Any], str | bytes]], step[str | bytes]]:
    """Mark a method as a step that gives the text or the bytes of an output file.

    A run writes the file beside results.json, `Outcome.files` holds it, and a dashboard offers it.

    Parameters
    ----------
    name : str
        The file's name, such as "ship.yaml". No table of the study may have the same name.
    when : callable, optional
        Takes the analysis, and tells whether this case has the file. It must be quick, since a
        dashboard asks at every change. The method is called only when the file is wanted.

    Returns
    -------
    callable
        The decorator.
    """
    if not re.fullmatch(r"[\w-]+(\.\w+)+", name) or name.startswith(("report.", "results.")):
        raise ValueError(f"{name!r} cannot be an output file's name")
    return lambda compute: _FileStep(compute, name, when)


class _Files(Mapping[str, bytes]):
    """An analysis's output files by name. Only the ones that are looked at are made."""

    def __init__(self, analysis: "StudyAnalysis[Any]") -> None:
        self._analysis = analysis
        self._steps = {
            member.name: member
            for kind in reversed(type(analysis).__mro__)
            for member in vars(kind).values()
            if isinstance(member, _FileStep)
        }

    def __contains__(self, name: object) -> bool:
        with collect_warnings():
            return name in self._steps and bool(self._steps[str(name)].when(self._analysis))

    def __getitem__(self, name: str) -> bytes:
        if name not in self:
            raise KeyError(name)
        with collect_warnings():
            content = self._steps[name].__get__(self._analysis, type(self._analysis))
        return content.encode() if isinstance(content, str) else content

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._steps if name in self)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class _Tables(Mapping[str, "pd.DataFrame"]):
    """An analysis's tables by name. Only the ones that are looked at are computed."""

    def __init__(self, analysis: "StudyAnalysis[Any]") -> None:
        self._analysis = analysis
        self._methods = {
            name.removesuffix("_table"): name
            for kind in type(analysis).__mro__
            for name, member in vars(kind).items()
            if isinstance(member, table)
        }

    def __getitem__(self, name: str) -> "pd.DataFrame":
        with collect_warnings():
            frame = getattr(self._analysis, self._methods[name])
        if frame is None:
            raise KeyError(name)
        return frame

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._methods if name in self)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)  # an analysis cannot be pickled

    def __len__(self) -> int:
        return sum(1 for _ in self)


class StudyAnalysis(Generic[_Inputs]):
    """Base of each study's `Analysis`, which its notebook, its dashboard and `evaluate` share.

    A study defines the step `outcome`. Its warnings are those of the steps that `outcome` uses.

    Parameters
    ----------
    inputs : StudyInputs
        As the study's `parse` gives them.
    progress : callable, optional
        Called with the share of the work that is done, and a few words on the current step.
    """

    def __init__(self, inputs: _Inputs, progress: Progress = no_progress) -> None:
        self.inputs, self.progress = inputs, progress
        self._done: dict[step[Any], tuple[Any, list[str]]] = {}

    @step
    def outcome(self) -> Outcome:
        """The answer, and every result."""
        raise NotImplementedError

    @step
    def quick_outcome(self) -> Outcome:
        """The outcome without the results that are too slow for a slider."""
        return self.outcome

    @table
    def published_values(self) -> "pd.DataFrame | None":
        """The source's values beside the recomputed ones."""
        package = type(self).__module__.rpartition(".")[0]
        if not package.startswith("icelib.studies.") or not find_spec(f"{package}.published"):
            return None
        return checks_frame(import_module(f"{package}.published").checks())

    @property
    def tables(self) -> Mapping[str, "pd.DataFrame"]:
        """The tables that a report writes, by name."""
        return _Tables(self)

    @property
    def files(self) -> Mapping[str, bytes]:
        """The output files of this case, by name."""
        return _Files(self)

    def conclude(self) -> Outcome:
        """The outcome with its warnings and its tables."""
        with collect_warnings() as raised:
            outcome = self.outcome
        return replace(outcome, warnings=tuple(raised), tables=self.tables)
