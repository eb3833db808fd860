"""From a typed path to an input file that is there, and of the right kind."""

from contextlib import suppress
from pathlib import Path

from icelib.errors import InputError
from icelib.studies import RESULTS_TAKEN_AS, InputSpec, input_parts, parse_record


def existing_input(what: str, text: str, base: Path, spec: InputSpec | None) -> Path:
    """An input's file or folder. A run's folder stands for its results.json."""
    if text.lower().startswith("case:"):
        raise InputError(f"{what} {text!r} names a case: that works only in icelib batch")
    for folder in filter(Path.is_dir, spellings(text, base)):
        if (folder / "results.json").is_file():
            text = str(folder / "results.json")
            break
        if spec is None or spec.folder:
            input_parts(folder)  # refuses a vast one
            return folder
    path = existing_file(what, text, base)
    if spec is None or what not in RESULTS_TAKEN_AS:
        return path
    with suppress(InputError), path.open("rb") as file:
        if parse_record(file.read(10**6))["study"] == RESULTS_TAKEN_AS[what]:
            return path
    held = what.removesuffix("_file")
    raise InputError(
        f"{what} {text!r} holds no {held}: give the results.json of {RESULTS_TAKEN_AS[what]}"
    )


def spellings(text: str, base: Path) -> list[Path]:
    """Where a typed path may lead. A case file written on Windows has backslashes.

    Parameters
    ----------
    text : str
        The path as it was typed.
    base : Path
        The folder from which a relative path starts.

    Returns
    -------
    list of Path
        Absolute paths. A link to a file keeps its own name, which may hold a chart's date.
    """
    paths = []
    for spelling in dict.fromkeys([text, text.replace("\\", "/")]):
        with suppress(OSError, ValueError, RuntimeError):  # for a name that no file can have
            path = base / Path(spelling).expanduser()
            paths.append(path.parent.resolve() / path.name if path.is_file() else path.resolve())
    return paths


def existing_file(what: str, text: str, base: Path) -> Path:
    for path in filter(Path.is_file, spellings(text, base)):
        with suppress(OSError):
            path.open("rb").close()
            return path
    raise InputError(f"{what} {text!r} is no readable file: give its path from {base.resolve()}")
