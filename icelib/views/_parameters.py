"""Which of a notebook's parameters the user gave. Its first cell lists every default as well."""

import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from icelib._words import listed
from icelib.cases import spellings
from icelib.errors import InputError, warn
from icelib.studies import Study, StudyInputs
from icelib.views.fragments import input_text

# A cell that sets this many inputs, or half of them, lists the defaults.
_LISTING_SIZE = 10


def _typed(study: Study, parameters: Mapping[str, Any]) -> set[str]:
    """The inputs that are surely typed: by papermill, or anywhere but in the listing."""
    present = study.specs.keys() & parameters.keys()
    least = min(_LISTING_SIZE, len(study.specs) / 2)
    history = parameters.get("_ih")
    later: set[str] = set()
    for cell in reversed(history if isinstance(history, list) else []):
        assigned = re.findall(r"^(\w+) *(?::[^=\n]+)?=(?!=)", cell, re.MULTILINE)
        counts = Counter(name for name in assigned if name in present)
        if len(counts) >= least and not cell.startswith("# Parameters\n"):
            return later | {name for name, count in counts.items() if count > 1}
        later |= counts.keys()
    return present if len(present) < least else set()


def _given(study: Study, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters that are surely typed, or that differ from their defaults."""
    values = {name: parameters[name] for name in study.specs if name in parameters}
    typed = _typed(study, parameters)
    return study.not_default(values) | {k: v for k, v in values.items() if k in typed}


def with_files_found(study: Study, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values, where a path may start in the notebook's folder or in the workspace above it."""
    folder = Path.cwd()
    above = [path.parent for path in (folder, *folder.parents) if path.name == "notebooks"]
    found = dict(values)
    for name, text in study.typed(values).items():
        if study.specs[name].kind != "file" or text is None:
            continue
        paths = [path for base in (folder, *above[:1]) for path in spellings(text, base)]
        path = next(filter(Path.exists, paths), None)
        if path is None:
            raise InputError(f"{name} {text!r} is not found: give its path from {folder}")
        found[name] = text if Path(text).exists() else str(path)
    return found


def warn_of_replaced(study: Study, parameters: Mapping[str, Any], inputs: StudyInputs) -> None:
    """A default that was typed in the listing looks like one that was left there."""
    origins = inputs.origins
    replaced = [
        f"{name} is {input_text(spec, getattr(inputs, name))}"
        for name, spec in study.specs.items()
        if parameters.get(name) is not None and origins[name] != "user" and inputs.changed(name)
    ]
    if replaced:
        files = [f"the {s.label}" for s in study.suppliers if getattr(inputs, s.file_input)]
        warn(
            f"Values in the parameters cell that equal their defaults give way to {listed(files)}: "
            f"{'; '.join(replaced)}. To use the cell's value, set it once more at the end of "
            "that cell.",
            code="default_replaced",
        )
