"""One run to be made: a notebook and the inputs given for it, checked before any kernel starts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from icelib.cases._notebooks import COMPUTED, inspect, like_default
from icelib.cases._paths import existing_file, existing_input
from icelib.errors import InputError, collect_warnings, unknown_name
from icelib.resources import shipped
from icelib.studies import InputFaults, InputSpec, Outcome, analyse, faults_of, get_study, plain


@dataclass(frozen=True, slots=True)
class Case:
    """One run to be made. `make_case` checks and makes it.

    Attributes
    ----------
    name, study : str
        The case's name, and that of its study.
    notebook : Path
        The notebook to run.
    parameters : mapping
        Only the files and what was given, so that an edited notebook keeps its defaults.
    files : tuple of str
        The parameters that are paths.
    is_shipped : bool
        Whether the notebook is icelib's own.
    group : str
        The name of the sweep that it is part of.
    swept : tuple of str
        The inputs of that sweep.
    warnings : tuple of str
        What its report must say of how the inputs were found.
    """

    name: str
    study: str
    notebook: Path
    parameters: Mapping[str, Any]
    files: tuple[str, ...] = ()
    is_shipped: bool = True
    group: str = ""
    swept: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def declared(study: str, base: Path) -> tuple[Path, str, Mapping[str, InputSpec], dict[str, Any]]:
    """What a study, or a notebook of the user's, declares.

    Parameters
    ----------
    study : str
        A study's name, or a notebook's path.
    base : Path
        The folder from which that path starts.

    Returns
    -------
    notebook : Path
        The notebook to run.
    model : str
        The study whose inputs it follows, or "".
    specs : mapping of str to InputSpec
        That study's inputs.
    defaults : dict
        Those of a user's parameters cell.
    """
    if study.lower().endswith(".ipynb"):
        notebook = existing_file("notebook", study, base)
        model, defaults = inspect(notebook.read_bytes(), notebook.name)
    else:
        model, defaults = get_study(study).name, {}
        notebook = _shipped_notebook(study)
    return notebook, model, get_study(model).specs if model else {}, defaults


def make_case(
    study: str,
    values: Mapping[str, Any],
    base: Path,
    bases: Mapping[str, Path] | None = None,
    awaited: Callable[[str, Path], str | None] | None = None,
) -> Case:
    """Check a study's name, or a notebook's path, and its inputs.

    Parameters
    ----------
    study : str
        A study's name, or a notebook's path.
    values : mapping
        The inputs that are given, also as text.
    base : Path
        The folder from which paths start.
    bases : mapping of str to Path, optional
        Another folder for some of the inputs.
    awaited : callable, optional
        In a batch, gives the stand-in for a file that another case writes, and else None.

    Returns
    -------
    Case

    Raises
    ------
    InputError
        With every fault in one line.
    """
    notebook, model, specs, defaults = declared(study, base)
    known = defaults or specs
    if values and not known:
        raise InputError(f"{notebook.name} takes no inputs: set them in a cell tagged 'parameters'")
    faults = [unknown_name("input", key, known) for key in values if key not in known]
    given = {key: value for key, value in values.items() if key in known}
    parameters = dict(given)
    files: dict[str, str] = {}
    unread = set()
    for key, value in (defaults | given).items():
        try:
            if key in given and key not in specs:
                parameters[key] = value = like_default(key, value, defaults[key])
            if not (specs[key].kind == "file" if key in specs else key.split("_")[-1] == "file"):
                continue
            text = get_study(model).typed({key: value}).get(key) if key in specs else value
            if isinstance(text, str) and text:
                # A file that the notebook names itself must be watched, and sent, all the same.
                start = (bases or {}).get(key, base) if key in given else notebook.parent
                later = awaited(text, start) if awaited else None
                files[key] = later or str(existing_input(key, text, start, specs.get(key)))
                unread |= {key} if later else set()
        except InputError as error:
            faults += [str(error)] if key in given or key in specs else []
            unread.add(key)
    if model:
        definition = get_study(model)
        edited = {key: value for key, value in defaults.items() if value is not COMPUTED}
        edited = definition.not_default(edited) if definition.suppliers else edited
        chosen = {k: v for k, v in (edited | given | files).items() if k in specs}
        try:
            at_hand = not any(supplier.file_input in unread for supplier in definition.suppliers)
            with collect_warnings():  # the run raises them again
                parsed = definition.parse(chosen, read_files=at_hand)
            parameters |= {key: plain(getattr(parsed, key)) for key in given if key in specs}
        except InputError as error:
            faults += faults_of(error)
    if faults:
        raise InputFaults(*faults)
    name = model or notebook.stem
    return Case(name, name, notebook, parameters | files, tuple(files), is_shipped=study == model)


@cache
def _shipped_notebook(study: str) -> Path:
    return shipped("notebooks", f"{study}.ipynb")  # one object for all the cases of a large batch


def conclude(study: str, values: Mapping[str, Any]) -> tuple[Any, Outcome]:
    """Run a study with no notebook.

    Parameters
    ----------
    study : str
        Its name.
    values : mapping
        The inputs that are given, such as a case's `parameters`.

    Returns
    -------
    inputs : StudyInputs
    outcome : Outcome
        With its warnings, tables and files.
    """
    with collect_warnings() as raised:
        inputs = get_study(study).parse(values)
    outcome = analyse(study, inputs).conclude()
    return inputs, replace(outcome, warnings=tuple(dict.fromkeys([*raised, *outcome.warnings])))
