"""Between the page's values and a study's inputs. Files cross only as tickets."""

import math
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from icelib.errors import InputError
from icelib.studies import Study, given_inputs, parse_record, plain
from icelib.views.dashboard.comparison import Reference
from icelib.views.dashboard.uploads import Uploads, plain_name


def _with_files(study: Study, values: Mapping[str, Any], change: Any) -> dict[str, Any]:
    files = {name for name, spec in study.specs.items() if spec.kind == "file"}
    return {k: change(v) if k in files and v is not None else v for k, v in values.items()}


def preset_values(study: Study, given: Mapping[str, Any], uploads: Uploads) -> dict[str, Any]:
    """All the values of one of the study's own cases, for the page."""
    return _with_files(study, plain(study.parse(given).model_dump()), uploads.offer)


def _given(study: Study, values: Mapping[str, Any], ticket: Callable[[str], str]) -> dict[str, Any]:
    """Valid values as the page holds them. What they leave out is left to files and defaults."""
    return _with_files(study, plain(study.typed(values)), ticket)


def _paths(study: Study, values: Mapping[str, Any], uploads: Uploads) -> dict[str, Any]:
    """What the page sent, with a path for each ticket."""
    paths = dict(values)
    for name, ticket in values.items():
        if not _is_file(study, name) or ticket is None:
            continue
        label = study.specs[name].label
        if ticket == "wanted/":  # an address tells only that a file was used, and not which
            raise InputError(f"a link cannot carry the file that this case needs: upload “{label}”")
        try:
            paths[name] = str(uploads.path(ticket))
        except InputError as error:
            raise InputError(f"{error} as “{label}”") from None
    return paths


def page_inputs(study: Study, values: Mapping[str, Any], uploads: Uploads) -> Any:
    """The validated inputs for what the page sent."""
    for name, value in values.items():
        # The page sends a number as text only if it has a question about it.
        numeric = name in study.specs and study.specs[name].kind in ("number", "integer")
        if numeric and isinstance(value, str) and re.fullmatch(r"\d+\.\d{3}", value):
            raise InputError(f"{name} = {value} can be read in two ways")
    return study.parse(_paths(study, values, uploads))


def portable_inputs(study: Study, inputs: Any) -> dict[str, Any]:
    """Inputs to be handed to someone else: files go by their names alone."""
    return _with_files(study, plain(inputs.model_dump()), plain_name)


def load_results(
    study: Study, name: str, content: bytes, uploads: Uploads
) -> tuple[Reference, dict[str, Any]]:
    """A colleague's results.json as a case to compare with, and its values for the page.

    A file that it names is looked for among the uploads only.
    """
    record = parse_record(content, name)
    if record["study"] != study.name:
        raise InputError(f"{name} is from the study {record['study'][:60]!r}: open that dashboard")
    stored, inputs = _stored_inputs(study, name, record["inputs"])
    given = {key: stored[key] for key in given_inputs(record)}
    results = {key: _result(value) for key, value in record["results"].items()}
    digests = record.get("input_sha256")
    known = {"inputs": portable_inputs(study, inputs), "results": results}
    known["input_sha256"] = digests if isinstance(digests, dict) else {}
    files = [key for key, value in stored.items() if _is_file(study, key) and value]
    known["paths"] = {key: str(record["inputs"][key]) for key in files}
    return Reference(record | known, name), _given(study, given, uploads.find)


def _load_case(
    study: Study, name: str, content: bytes, uploads: Uploads, read: Callable[[Path, str], Any]
) -> dict[str, Any]:
    """The values in a case file of one case, or in a file of inputs."""
    with TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        try:
            stored = read(Path(folder, name), study.name)
        except InputError as error:
            text = str(error).replace(str(Path(folder, name)), name)
            raise InputError(text.replace("name that study", "open that dashboard")) from None
    if not stored:
        raise InputError(f"{name} holds no inputs: give a case file or a results.json")
    return _given(study, _stored_inputs(study, name, stored)[0], uploads.find)


def _stored_inputs(study: Study, name: str, stored: Mapping[str, Any]) -> tuple[Any, Any]:
    """Someone's inputs with files by name alone, as given and as validated. No file is opened."""
    given = {k: None if v == "" and _is_file(study, k) else v for k, v in stored.items()}
    given = _with_files(study, given, plain_name)
    try:
        return given, study.parse(given, read_files=False)
    except InputError as error:
        raise InputError(f"{name} was not loaded: {error}") from None


def _is_file(study: Study, name: str) -> bool:
    return name in study.specs and study.specs[name].kind == "file"


def _result(value: Any) -> Any:
    """A stored result as something that can be shown and subtracted."""
    if isinstance(value, int | float):
        return value if abs(value) < 1e300 and math.isfinite(value) else None
    return None if value is None else str(value)


def in_page_words(study: Study, message: str) -> tuple[str, list[str]]:
    """A message with inputs called by their labels, and the names of those inputs."""
    named: list[str] = []

    def relabel(match: re.Match[str]) -> str:
        name = match[0]
        # A name such as "threshold" is also a plain word, unless it is set or a value follows it.
        is_set = message.endswith((": set ", " or set ", "unset "), 0, match.start())
        is_set |= message.startswith(f"set {name}") or message.startswith(" = ", match.end())
        if name not in study.specs or not ("_" in name or is_set):
            return name
        named.append(name)
        return f"“{study.specs[name].label}”"

    text = re.sub(r"(?<![\w'./-])\w+(?![\w']|\.\w)", relabel, message)
    named += [k for k, s in study.specs.items() if s.kind == "file" and f"“{s.label}”" in message]
    text = re.sub(r"\bleave (it|them) unset", r"leave \1 empty", text)
    return re.sub(r"\bunset(?= [\w“])", "clear", text), named
