"""SIGRID-3's codes for the WMO's egg, in the editions of 2004, 2010 and 2017."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from icelib._numbers import Array
from icelib.navigation._ice import BY_CODE, STAGE, STAGES, Ice

_CODED = ("CT", "CA", "SA", "CB", "SB", "CC", "SC", "CN", "CD")
# Charts that give a class of concentration, and no stage: MET Norway's, and the US National Ice
# Center's of the marginal ice zone. Each class is here as the code of its range.
_CLASS_FIELDS = ("NIS_CLASS", "ICE_TYPE", "ICECODE")
_CLASSES = {
    "ice free": "00",
    "open water": "01",
    "very open drift ice": "14",
    "open drift ice": "47",
    "close drift ice": "79",
    "very close drift ice": "91",
    "fast ice": "92",
    "ct18": "18",
    "ct81": "81",
}
TOTAL_FIELDS = ("CT", "ICEACT", *_CLASS_FIELDS)
FIELDS = ("POLY_TYPE", *_CODED, "ICEACT", "ICEAPC", "ICESOD", *_CLASS_FIELDS)
_NO_ICE = (0, 55, 98, 1, 2, 3)  # ice-free in each edition, and the kinds of under a tenth
_BERGY_WATER = (2, 3)
_UNUSED = ("", "nan", "-9", "-9.0", "-1")
_UNKNOWN, _GLACIER = STAGE["unknown"], STAGE["glacier"]


def decode_eggs(eggs: Sequence[Mapping[str, Any]]) -> Ice:
    """Decode the egg codes of SIGRID-3 records.

    Parameters
    ----------
    eggs : sequence of mappings
        A record for each place, with the total concentration CT, the partial ones CA, CB and CC,
        their stages SA, SB and SC, the stages CN of a trace and CD of the rest, and perhaps
        POLY_TYPE. The lists ICEACT, ICEAPC and ICESOD may stand for them.

    Returns
    -------
    Ice
        A row for each record. Land, ice shelves and polygons with no data are not `charted`.

    Notes
    -----
    A range counts as its upper end, so 9+ is 10 tenths. Open and bergy water (under a tenth) and a
    trace (CN) count as none. CD takes what the partial concentrations leave. Where they are not
    given, the worst of the stages takes all, but icebergs among sea ice take one tenth. The codes
    are those of JCOMM Technical Report 23, in the editions of 2004, 2010 and 2017.

    Examples
    --------
    >>> ice = decode_eggs([dict(CT="92", CA="30", SA="97", CB="30", SB="96", CD="87")])
    >>> {stage.name: float(t) for stage, t in zip(STAGES, ice.tenths[0]) if t}
    {'thin first-year': 4.0, 'second-year': 3.0, 'multi-year': 3.0}
    """
    ice = Ice.blank(len(eggs))
    for row, egg in enumerate(map(_in_plain_fields, eggs)):
        code = {name: _code(egg.get(name)) for name in _CODED}
        kind = str(egg.get("POLY_TYPE") or "I").strip().upper()[:1] or "I"
        total = 0.0 if kind == "W" and code["CT"] is None else _tenths(code["CT"])
        if kind not in "IW" or total is None:
            ice.charted[row] = False
            continue
        stages = [_stage(code[name]) for name in ("SA", "SB", "SC", "CD")]
        shares = [_tenths(code[name]) for name in ("CA", "CB", "CC")]
        ice.assumed[row] = total > 0 and _share_out(ice.tenths[row], total, stages, shares)
        slight = [_stage(code["CN"]), *(s for s in stages if s is None or not ice.tenths[row, s])]
        hard = (s is not None and STAGES[s].polaris_column >= 10 for s in slight)
        ice.traces[row] = code["CT"] in _BERGY_WATER or any(hard)
    return ice


def _in_plain_fields(egg: Mapping[str, Any]) -> Mapping[str, Any]:
    """The record with CT, CA, SA and so on, if it gives its ice in other fields."""
    if _code(egg.get("CT")) is not None:
        return egg
    if _code(egg.get("ICEACT")) is not None:
        shares, stages = (_listed(egg.get(name)) for name in ("ICEAPC", "ICESOD"))
        # In full, the list of stages starts with that of a trace.
        names = ("CN", "SA", "SB", "SC", "CD") if len(stages) == 5 else ("SA", "SB", "SC", "CD")
        plain = dict(zip(("CA", "CB", "CC"), shares, strict=False))
        plain |= zip(names, stages, strict=False)
        return {**egg, **plain, "CT": egg["ICEACT"]}
    classes = (str(egg.get(name)).strip().lower() for name in _CLASS_FIELDS)
    return {**egg, "CT": next((_CLASSES[word] for word in classes if word in _CLASSES), None)}


def _listed(codes: Any) -> list[str]:
    """Codes that are packed, as 3050-9, or listed, as [30, 50]."""
    return re.findall(r"-9|\d\d?", str(codes or "").removesuffix(".0"))


def has_total(egg: Mapping[str, Any]) -> bool:
    """Whether a record says anything of the total concentration."""
    return _code(_in_plain_fields(egg)["CT"]) is not None


def false_totals(eggs: Sequence[Mapping[str, Any]]) -> list[str]:
    """What the records hold as their total concentration that is none of SIGRID-3's codes."""
    totals = {str(_in_plain_fields(egg)["CT"]).strip() for egg in eggs} - {"None", *_UNUSED}
    return sorted(t for t in totals if t not in ("99", "99.0") and _tenths(_code(t)) is None)


def _code(value: Any) -> int | None:
    """None if it is unused, and 99, unknown, if it is no code."""
    text = "" if value is None else str(value).strip()
    if text in _UNUSED:
        return None
    digits = text.removesuffix(".0")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 3 else 99


def _tenths(code: int | None) -> float | None:
    if code is None or code == 99:
        return None
    if code in _NO_ICE:
        return 0.0
    if code in (92, 91, 81):
        return 10.0
    low, high = divmod(code, 10)
    return float(low) if high == 0 else float(high) if 0 < low < high else None


def _stage(code: int | None) -> int | None:
    # 00, 55 and 80 say that there is no such ice. The 2017 edition's thickness codes are unknown.
    return None if code in (None, 0, 55, 80) else BY_CODE.get(code or 0, _UNKNOWN)


def _share_out(
    tenths: Array, total: float, stages: list[int | None], shares: list[float | None]
) -> bool:
    """Fill in one egg's tenths, thickest first, and say whether a share had to be assumed."""
    left, open_ = total, []
    for stage, share in zip(stages, [*shares, None], strict=True):
        if share is not None:
            tenths[_UNKNOWN if stage is None else stage] += min(share, left)
            left -= min(share, left)
        elif stage is not None:
            open_.append(stage)
    if left <= 0:
        return False
    # Some services write 99 for a fourth stage that is not there.
    if stages[3] == _UNKNOWN and (len(open_) > 1 or left <= 1):
        open_.pop()
    listed = open_ or [stage for stage in stages[:3] if stage is not None and left <= 1]
    if _GLACIER in listed and len(set(listed)) > 1:
        tenths[_GLACIER] += 1
        left, listed = left - 1, [stage for stage in listed if stage != _GLACIER]
    tenths[max(listed, default=_UNKNOWN)] += left
    return len(set(open_)) > 1 or (not open_ and bool(listed))
