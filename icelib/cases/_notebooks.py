"""What a notebook's parameters cell declares, read without running it."""

import ast
import json
import math
import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from pydantic import TypeAdapter, ValidationError

from icelib._typed_lists import split_list
from icelib.errors import InputError

COMPUTED = object()  # the default of a parameter that is no literal


@lru_cache(maxsize=16)
def inspect(content: bytes, name: str) -> tuple[str, dict[str, Any]]:
    """The study whose model a notebook follows, if any, and its parameters with their defaults."""
    try:
        notebook = json.loads(content)
        cells = [c for c in notebook["cells"] if "parameters" in c["metadata"].get("tags", [])]
        source = "".join(cells[0]["source"]) if cells else ""
        code = [line for line in source.splitlines() if not line.startswith(("%", "!"))]
        statements = ast.parse("\n".join(code)).body
        model = notebook["metadata"].get("icelib", {}).get("study", "")
    except SyntaxError as error:
        raise InputError(f"{name}: correct line {error.lineno} of its parameters cell") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{name} is no notebook of format 4: save it again from Jupyter") from None
    defaults: dict[str, Any] = {}
    for statement in statements:
        if isinstance(statement, ast.Assign | ast.AnnAssign) and statement.value is not None:
            try:
                value = ast.literal_eval(statement.value)
            except ValueError:
                value = COMPUTED
            targets = statement.targets if isinstance(statement, ast.Assign) else [statement.target]
            defaults |= {target.id: value for target in targets if isinstance(target, ast.Name)}
    # A copy that has been turned into another report no longer follows the model.
    return (model if model and f'Report(\\"{model}\\"'.encode() in content else ""), defaults


def notebook_defaults(content: bytes) -> dict[str, Any]:
    """The literal defaults in a notebook's parameters cell.

    Parameters
    ----------
    content : bytes
        The notebook's file.

    Returns
    -------
    dict
        By name. A default that is computed is left out.
    """
    return {k: v for k, v in inspect(content, "notebook")[1].items() if v is not COMPUTED}


def like_default(name: str, value: Any, default: Any) -> Any:
    """A value for a parameter that has no model, read as the type of its default."""
    if isinstance(default, str) and isinstance(value, str):
        return value
    if isinstance(value, list):
        item = default[0] if isinstance(default, list | tuple) and default else None
        value = [like_default(name, each, item) for each in value]
    elif isinstance(value, str):
        if re.fullmatch(r"\[[-+.,\deE\s]*\]", value):
            split_list(value)  # refuses thousands separators
        with suppress(ValueError):
            value = json.loads(value)
    kinds: list[tuple[Any, Any, str]] = [
        (bool, bool, "true or false"),
        (float, float, "a number"),
        (int, int | float, "a number"),
        (list | tuple, list, "a list such as [1, 2, 3]"),
    ]
    for default_kind, kind, wanted in kinds:
        if isinstance(default, default_kind):
            with suppress(ValidationError):
                taken = TypeAdapter(kind).validate_python(value)
                finite = not isinstance(taken, float) or math.isfinite(taken)
                if finite and (kind is bool or not isinstance(value, bool)):
                    return taken
            raise InputError(f"{name} = {value!r} is refused: give {wanted}")
    return value
