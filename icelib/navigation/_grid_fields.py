"""Which of a NetCDF file's variables are the ice, and their values as thickness and tenths."""

import re
from collections.abc import Sequence

import numpy as np

from icelib._numbers import Array, Mask
from icelib.errors import InputError
from icelib.tables import CfFile, CfVariable, fold

_SIDE = (
    "uncert|error|flag|status|qual|std|dev|snow|anomal|count|variance|ridg|raft|raw"
    "|myi|fyi|(multi|first).?year"
)
_OF_ICE = r"(?i)|(\w*_)?(sea)?ice\w*"
_KINDS = {
    "thickness": (
        "sea_ice_thickness",
        "thick|^sit(_|$)|^level_?ice$|^hi$|^hice$|^sivolu?$|^(si)?heff$",
    ),
    "concentration": (
        "sea_ice_area_fraction",
        "conc|icecon|^sic(_|$)|^[af]ice$|ice.?fraction|^siarea$|^ice_?cov(er(age)?)?$",
    ),
}
_LONG_NAMES = {
    "thickness": r"(sea.?)?ice thickness",
    "concentration": r"(total )?(sea.?)?ice (concentration|area fraction|cover)",
}
_OVER_THE_ICE = r"floe|divided by|(per|over) (unit |the )?(sea.)?ice\b(?! and)|ice.covered"
_OVER_THE_CELL = (
    r"\bcell\b|grid.?(box|cell)|volume|effective|per (unit )?area|(and|including) (open )?water"
    r"|^sivol|^(si)?heff"
)
_NO_ICE = r"open_?(ocean|water|sea)|ice_?free(_\w+)?|no_(sea_)?ice"
# Models and interpolation overshoot either end of a concentration's range by about this share.
_OVERSHOOT = 0.002


def ice_variables(
    file: CfFile, chosen: Sequence[str]
) -> tuple[CfVariable | None, list[CfVariable]]:
    """The variable of thickness, and those of concentration. `chosen` ones come first."""
    thick, dense = (_recognised(file, kind) for kind in _KINDS)
    own = [file.variables[name] for name in chosen if name in file.variables]
    own_thick = [v for v in own if v.size_in("m") or _is_called(v, "thickness")]
    own_dense = [v for v in own if v not in own_thick]
    for variable in own_dense:
        said = _is_called(variable, "concentration") or variable.text("units")
        if not said and (len(own_dense) > 1 or not (own_thick or thick)):
            raise InputError(
                f"{variable.name} has no units, and could be a thickness or a concentration: give "
                "it the attribute units, as m for a thickness and 1 or % for a concentration"
            )
    thick, dense = own_thick or thick, own_dense or dense
    if not thick and not dense:
        raise InputError(
            "it has no sea_ice_thickness and no sea_ice_area_fraction: name the variables in "
            f"ice_variables, from {', '.join(list(file.variables)[:20])}"
        )
    # Climate models give the floes' thickness and the cell's mean under one standard name.
    thick = [v for v in thick if not is_cell_mean(v)] or thick
    if len(thick) > 1:
        listed = " or ".join(v.name for v in thick)
        raise InputError(f"its thickness could be {listed}: name one in ice_variables")
    return (thick[0] if thick else None), dense


def _is_called(variable: CfVariable, kind: str) -> bool:
    standard, pattern = _KINDS[kind]
    said, name = variable.text("standard_name"), variable.name.rpartition("/")[2].lower()
    if not said and re.fullmatch(_LONG_NAMES[kind], variable.text("long_name").lower()):
        return True
    # An ocean model has other thicknesses and concentrations too.
    return said == standard or bool(re.search(pattern, name) and re.fullmatch(_OF_ICE, said))


def _recognised(file: CfFile, kind: str) -> list[CfVariable]:
    found = [
        v
        for name, v in file.variables.items()
        if v.is_numeric and v.dims and name not in v.dims
        if _is_called(v, kind) and not re.search(_SIDE, name.lower())
    ]
    return [v for v in found if v.text("standard_name") == _KINDS[kind][0]] or found


def is_cell_mean(thickness: CfVariable) -> bool:
    """Whether a thickness is a mean over ice and water. Its cell methods beat its long name."""
    of_ice_alone = thickness.is_mean_where("(sea_|floating_)?ice|typesi")
    if of_ice_alone is not None:
        return not of_ice_alone
    words = f"{thickness.name} {thickness.text('long_name')}".lower().replace("_", " ")
    return bool(re.search(_OVER_THE_CELL, words)) and not re.search(_OVER_THE_ICE, words)


def thickness_m(file: CfFile, variable: CfVariable, whole: bool, notes: list[str]) -> Array:
    """A field in metres. Unless it is wanted `whole`, level ice loses any ridged ice in it."""
    values_m = _metres(variable)
    ridged = [v for name, v in file.variables.items() if fold(name) == "ridgedice"]
    if ridged and fold(variable.name) == "levelice" and not whole:
        level_m = values_m - _metres(ridged[0])
        if not (level_m < -0.002).any():
            notes.append(
                f"{variable.name} is nowhere below {ridged[0].name} and seems to include it, so "
                f"their difference is taken as the level ice. Name {variable.name} in "
                "ice_variables to take it whole."
            )
            values_m = np.where(values_m > 0, np.maximum(level_m, 0.01), values_m)
    if (values_m > 50).any():
        raise InputError(f"{variable.name} passes 50 m: correct its unit or its fill value")
    return values_m


def _metres(variable: CfVariable) -> Array:
    if (size_m := variable.size_in("m")) is None:
        raise InputError(f"{variable.name} has no unit of length: give it units, such as m")
    return variable.values().astype("f4") * np.float32(size_m)


def tenths(variable: CfVariable, notes: list[str]) -> Array:
    """A field of concentration, as a fraction, a percentage or tenths, in tenths."""
    values, units = variable.values().astype("f4"), variable.text("units").lower()
    full = 100 if re.search("%|percent|^(0.01|1e-0?2)$", units) else 10 if "tenth" in units else 1
    top = np.nanmax(values, initial=0)
    # Ice that reaches exactly 1 "percent" and no more is a fraction under the wrong unit.
    if (full == 1 and top > 3) or (full == 100 and 0.95 <= top <= 1 + _OVERSHOOT):
        raise InputError(f"{variable.name} reaches {top:g}: correct its units, which are % or 1")
    if full == 100 and 0.15 < top < 1:
        notes.append(
            f"{variable.name} is at most {top:.2g}%, which is nearly open water. If its values are "
            "fractions, correct its units to 1."
        )
    # Past either end lie the codes for land and for no data.
    values[(values < -_OVERSHOOT * full) | (values > (1 + _OVERSHOOT) * full)] = np.nan
    return np.clip(values * np.float32(10 / full), 0, 10)


def open_water(file: CfFile, field: CfVariable) -> Mask:
    """Where a flag, in the field or in a variable of its shape, says that there is no ice."""
    water = np.zeros(field.stored.shape, bool)
    for flags in file.variables.values():
        if flags.is_numeric and flags.dims == field.dims:
            # In a mask of land and sea, "water" is where the ice may be.
            water |= flags.flagged(f"{_NO_ICE}|water|ocean" if flags is field else _NO_ICE)
    return water
