"""The ice in each row of a table: its concentration, and the stage and thickness of each part."""

import re
from dataclasses import dataclass

import numpy as np

from icelib._numbers import Array, Mask
from icelib.errors import InputError, unknown_name
from icelib.navigation._cells import Cells
from icelib.navigation._geometry import Indices
from icelib.navigation._ice import BY_CODE, OLD, STAGE, Ice, stage_named, stage_of_thickness
from icelib.navigation._remarks import Remarks, briefly
from icelib.tables import fold

WATER_WORDS = ("openwater", "water", "open", "icefree", "noice", "ow")
_UNKNOWN = STAGE["unknown"]
_THICKEST_M = 12
_CONCENTRATION = "(?:sea)?(?:ice)?(?:conc|concentration|cover|coverage)|tenths|ct|sic"
_THICKNESS = "(?:level|sea)?(?:ice)?thickness|eses|sit"
_STAGE = "(?:ice)?(?:stage|type|kind)(?:ofdevelopment)?|ice"
_SHARE_WORDS = re.compile(
    "^conc(entration)?(of)?|(conc(entration)?)?(tenths|percent|pct|fraction)?$"
)
_OF_ICE = re.compile(
    r"(?i)(?!.*(snow|primary)).*(thick|conc|ridg|\bstage|\b(old|age|myi|multi|[cs][abc])\b)"
)
# The ice types of the ASPeCt and Ice Watch protocols. Pancakes and brash are taken as young ice;
# fast ice has no stage.
_OBSERVED = {
    10: "new",
    11: "new",
    12: "new",
    13: "new",
    20: "new",
    30: "young",
    40: "grey",
    50: "grey-white",
    60: "thin first-year",
    65: "first-year",
    70: "medium first-year",
    75: "second-year",
    80: "thick first-year",
    85: "multi-year",
    90: "young",
    95: "unknown",
}


@dataclass(frozen=True)
class _Part:
    """One kind of ice in each row. NaN is a thickness that is not given."""

    thickness_m: Array
    stage: Indices
    called_water: Mask

    def add_to(self, ice: Ice, tenths: Array) -> None:
        measured = (self.thickness_m > 0) & (tenths > 0)
        ice.add(tenths, self.stage, np.where(measured, self.thickness_m, np.nan))


def table_ice(cells: Cells, remarks: Remarks) -> Ice:
    """The ice of each row. A blank is not zero: a row that says nothing is not charted."""
    if cells.named("tc") and cells.named("ppc") and cells.named("pt"):
        return _ice_watch(cells)
    ice = _by_column_names(cells, remarks)
    if ridges := cells.one("ridges?(?:per|1)?km", "ridges"):
        ice.ridges_per_km[:] = cells.numbers(ridges, within=(0, 100))
        cells.refuse((ice.ridges_per_km < 0) | (ice.ridges_per_km > 100), ridges, "0 to 100")
    if unread := [name for name in cells.unused() if _OF_ICE.match(name.replace("_", " "))]:
        remarks.notes.append(
            f"These columns seem to describe the ice, but are not read: {briefly(unread)}. "
            "Name them as concentration [tenths], thickness [m], stage, old [%] or ridges_per_km."
        )
    return ice


def _by_column_names(cells: Cells, remarks: Remarks) -> Ice:
    """The first kind of ice takes what the other kinds, and the columns for stages, leave."""
    total = _tenths(cells, _column(_CONCENTRATION, "(?:total)?"), "concentration")
    first = _named_part(cells, "(?:primary(?:seaice)?)?")
    ice = Ice.blank(len(first.stage))
    said = (first.thickness_m >= 0) | (first.stage != _UNKNOWN) | first.called_water
    of_all = _add_shares(cells, ice, total)
    named = ice.total_tenths
    if total is None and not (said.any() or named.any()):
        raise InputError("it has no column of concentration, thickness or stage: name one so")
    total = np.full(len(ice), np.nan) if total is None else total
    bare = (first.called_water & ~(first.thickness_m > 0)) | (first.thickness_m == 0)
    guessed = np.isnan(total) & said
    if not of_all:
        if (guessed & ~bare).any():
            remarks.notes.append(
                "Where the table gives ice but no concentration, ten tenths are taken."
            )
        total = np.where(guessed, np.where(bare, 0, 10), total)
    # Nothing under any stage may as well be a gap in the data.
    ice.charted[:] = ~np.isnan(total) | (named > 0)
    left = np.fmax(np.round(total - named, 9), 0)
    for rank in ("secondary", "tertiary"):
        ending = f"{rank}(?:seaice)?"
        if (share := _tenths(cells, _column(_CONCENTRATION, ending), rank)) is not None:
            share = np.minimum(np.nan_to_num(share), left)
            _named_part(cells, ending).add_to(ice, share)
            left = left - share
    first.add_to(ice, left)
    return ice


def _ice_watch(cells: Cells) -> Ice:
    """An Ice Watch (ASSIST) log.

    TC is the total in tenths. PPC, PT and PZ are the primary ice's tenths, type and thickness in
    cm, and the secondary's and tertiary's start with S and T.
    """

    def tenths(pattern: str) -> Array:
        if (column := cells.one(pattern, "concentration")) is None:
            return np.full(len(cells.lines), np.nan)
        values = cells.numbers(column, within=(0, 10))
        cells.refuse((values < 0) | (values > 10), column, "0 to 10 tenths")
        return values

    total, shares = tenths("tc"), np.array([tenths(f"{rank}pc") for rank in "pst"])
    ice = Ice.blank(len(total))
    ice.charted[:] = ~np.isnan(total) | ~np.isnan(shares).all(axis=0)
    left = np.fmax(total - np.nansum(shares, axis=0), 0)
    # With no share of its own the primary ice takes the rest, which otherwise has no stage.
    unstaged = np.where(np.isnan(shares[0]), 0, left)
    shares[0] = np.where(np.isnan(shares[0]), left, shares[0])
    shares = np.nan_to_num(shares)
    # An observer's shares may add up to more than all.
    shares *= 10 / np.maximum(shares.sum(axis=0), 10)
    for rank, share in zip("pst", shares, strict=True):
        thickness, stage = cells.one(f"{rank}z", "thickness"), cells.one(f"{rank}t", "ice type")
        _part(cells, thickness, stage, is_ice_watch=True).add_to(ice, share)
    ice.tenths[:, _UNKNOWN] += unstaged
    return ice


def _column(stem: str, ending: str) -> str:
    unit = "(?:tenths|10|percent|pct|fraction|01|m|cm|mm|ft|code)?"
    return f"(?:{stem}){unit}{ending}|{ending}(?:{stem}){unit}"


def _tenths(cells: Cells, pattern: str, what: str) -> Array | None:
    column = cells.one(pattern, what)
    return None if column is None else cells.tenths(column)


def _named_part(cells: Cells, ending: str) -> _Part:
    thickness = cells.one(_column(_THICKNESS, ending), "thickness")
    return _part(cells, thickness, cells.one(_column(_STAGE, ending), "stage"))


def _part(
    cells: Cells, thickness_column: str | None, stage_column: str | None, is_ice_watch: bool = False
) -> _Part:
    count = len(cells.lines)
    thickness_m, stage = np.full(count, np.nan), np.full(count, _UNKNOWN)
    called_water = np.zeros(count, bool)
    if thickness_column:
        assumed = "cm" if is_ice_watch else "m"
        thickness_m = cells.quantity(thickness_column, "m", assumed, within=(0, _THICKEST_M))
        remedy = "metres, or add [cm] to the column's name"
        cells.refuse(thickness_m > _THICKEST_M, thickness_column, remedy)
    if stage_column:
        words = cells.words(stage_column).str.removesuffix(".0")
        stage = words.map(_stages(stage_column, set(words), is_ice_watch)).to_numpy(np.int64)
        called_water = words.map(fold).isin(WATER_WORDS).to_numpy(bool)
    # A measured thickness is better than a stage's, but it cannot tell old ice from first-year.
    measured, old = thickness_m > 0, (stage >= OLD.start) & (stage != _UNKNOWN)
    by_thickness = stage_of_thickness(np.where(measured, thickness_m, np.nan))
    first_year = np.minimum(by_thickness, STAGE["thick first-year"])
    light = (stage == STAGE["multi-year"]) & (thickness_m < 2.5)
    stage = np.select(
        [~measured, light, old, stage == _UNKNOWN],
        [stage, STAGE["light multi-year"], stage, by_thickness],
        first_year,
    )
    return _Part(thickness_m, stage, called_water)


def _stages(column: str, words: set[str], is_ice_watch: bool) -> dict[str, int]:
    """The stage of each word or code. The codes are SIGRID-3's, or else an observer's."""
    codes = {int(word) for word in words if re.fullmatch("[0-9]{1,2}", word)} - {0}
    is_sigrid = codes <= set(BY_CODE) and ("stage" in fold(column) or not codes <= set(_OBSERVED))
    if not is_sigrid and not is_ice_watch and codes and codes <= {85, 95}:
        raise InputError(f"{column} could hold SIGRID-3 or ASPeCt codes: give the stages in words")
    observed = {code: STAGE[name] for code, name in _OBSERVED.items()}
    by_code = BY_CODE if is_sigrid and not is_ice_watch else observed
    unstaged = ("", "0", "00", "level", "fast", "fastice", *WATER_WORDS)
    stages = {}
    for word in words:
        found = by_code.get(int(word)) if re.fullmatch("[0-9]{1,2}", word) else stage_named(word)
        if found is None and fold(word) not in unstaged:
            raise InputError(f"under {column}, {unknown_name('stage', word[:40], STAGE)}")
        stages[word] = _UNKNOWN if found is None else found
    return stages


def _add_shares(cells: Cells, ice: Ice, total: Array | None) -> bool:
    """Add the columns that are named for a stage. True if they are fractions of all the ice."""
    stages = {name: stage_named(_SHARE_WORDS.sub("", fold(name))) for name in cells.frame}
    names = [name for name, stage in stages.items() if stage is not None]
    # Alone, "thick" is short for the thickness.
    if list(map(fold, names)) in ([], ["thick"]):
        return False
    with_unit = [n for n in names if re.search("(?i)%|percent|pct|tenth", f"{n} {cells.unit(n)}")]
    read = [cells.tenths(n) if n in with_unit else cells.numbers(n, within=(0, 10)) for n in names]
    tenths = np.nan_to_num(np.array(read))
    sums = tenths.sum(axis=0)
    cells.refuse((tenths < 0).any(axis=0) | (sums > 10.5), names[0], "10 tenths at most in all")
    fractions = not with_unit and bool(sums.max() <= 1.05)
    whole = np.minimum(sums * (10 if fractions else 1), 10)
    if fractions and total is not None:
        whole = np.where(np.isnan(total), whole, total)
    for name, own in zip(names, tenths, strict=True):
        ice.tenths[:, stages[name]] += whole * own / np.maximum(sums, 1e-12)
    return fractions
