"""What one dashboard gives to another: its results or an output file, and with them the ship."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from icelib._words import listed
from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.studies import (
    FILES_TAKEN_AS,
    RESULTS_TAKEN_AS,
    ReportInputs,
    Study,
    plain,
)
from icelib.views.dashboard._downloads import File, results_file
from icelib.views.dashboard._result import Result


@dataclass(frozen=True)
class HandOver:
    """The taker's inputs: its plain `values` and its `files`. `note` is shown on its page."""

    values: Mapping[str, Any]
    files: Mapping[str, File]
    note: str


def hand_over(result: Result, taker: Study, into: str) -> HandOver:
    """The case that opens `taker` with this result as its input `into`."""
    giver, inputs = result.study, result.inputs
    files = {into: _product(result, taker, into)}
    for name in (FILES_TAKEN_AS.keys() | RESULTS_TAKEN_AS.keys()) - {into}:
        path, spec = getattr(inputs, name, None), taker.specs.get(name)
        if path and spec and spec.fit_units == giver.specs[name].fit_units:
            files[name] = Path(path).name, Path(path).read_bytes()
    values = {k: v for k in ReportInputs.model_fields if (v := getattr(inputs, k, None))}
    # A ship file that the study has written holds what was typed.
    if into == "ship_file" or "ship_file" not in giver.specs.keys() & taker.specs.keys():
        return HandOver(values, files, "")
    ship, unchanged = _ship(result, taker)
    labels = listed((f"“{label}”" for label in unchanged), most=8)
    if not unchanged:
        note = ""
    elif inputs.ship_file:
        note = f"The ship is handed on without your changes to {labels}."
    else:
        note = f"With no ship file, these inputs keep this study's defaults: {labels}. Check them."
    return HandOver(values | ship, files, note)


def _product(result: Result, taker: Study, into: str) -> File:
    if into in FILES_TAKEN_AS:
        name = FILES_TAKEN_AS[into][1]
        return name, result.panel.outcome.files[name]
    if taker.specs[into].fit_units and not result.panel.outcome.results.get("unit"):
        raise InputError("the fit has no unit, so its values could be of anything: set unit")
    return results_file(result)


def _ship(result: Result, taker: Study) -> tuple[dict[str, Any], list[str]]:
    """The ship's values that no file carries, and the labels of those that cannot be handed on."""
    giver, inputs = result.study, result.inputs
    ours, theirs = _of_a_ship(giver), _of_a_ship(taker)
    own = [name for name in ours if not inputs.ship_file or inputs.origins[name] == "user"]
    # One name can mean two things, such as a plate as built and its net thickness.
    alike = {k: getattr(inputs, k) for k in own if k in theirs and theirs[k] == ours[k]}
    values = plain(taker.typed(alike))
    study, wanted = (giver, own) if inputs.ship_file else (taker, list(theirs))
    return values, [study.specs[name].label for name in wanted if name not in values]


def _of_a_ship(study: Study) -> dict[str, Any]:
    """The inputs that a ship file fills, with the values that they take for one example."""
    with collect_warnings():
        offers = study.offers({"ship_file": shipped("data", "ships", "pc5_research_ship.yaml")})
    return {name: offer.value for name, offer in offers.items() if name in study.specs}
