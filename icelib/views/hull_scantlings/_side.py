"""The ship from the side, with a mark in each hull area."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from markupsafe import Markup

from icelib.shell import AreaCheck, Member, Scantlings, Ship
from icelib.views._drawing import INK, MUTED, Drawing

FILLS = {"pass": "#CDEBDD", "fail": "#F6BE9A", "sized": "#D3E6F5"}
SIGNS = {"pass": "✓", "fail": "✗", "sized": "○"}
FAILED, WIDTH = "#B84A00", 840
_PLAIN, _WATERLINE = "#F1F3F5", "#0072B2"
# Below these widths in pixels, an area's words are stacked, and its second line is shortened.
_NARROW, _ROOMY = 52, 80


class Mark(NamedTuple):
    """What an area shows: "pass", "fail" or "sized", a figure, and a second line if it has room."""

    verdict: str
    figure: str
    detail: str = ""


def _write(
    sheet: Drawing, at: tuple[float, float], mark: Mark, room: float, detailed: bool
) -> None:
    (x, y), sign = at, SIGNS[mark.verdict]
    if room < _NARROW:
        sheet.text((x, y - 6), sign)
        sheet.text((x, y + 6), mark.figure, font_size=10, font_weight="bold")
        return
    sheet.text((x, y - 2 if detailed else y + 4), f"{sign} {mark.figure}", font_weight="bold")
    if detailed:
        short = mark.detail.removesuffix(" mm").replace(" / ", "/")
        sheet.text((x, y + 13), mark.detail if room >= _ROOMY else short, font_size=11)


def marked_side(
    ship: Ship,
    hull: Scantlings,
    marks: Mapping[str, Mark],
    title: str,
    key: str,
    width: float = WIDTH,
) -> Markup:
    """The side view with marks by area, and one for the "stem". Areas without one are grey.

    Lengths are to scale, and heights are not. A narrow view leaves out the second lines.
    """
    wide, size = width > 600, ship.particulars
    sheet = Drawing(f"{ship.name} from the side: {title}", width, 290 if wide else 230)
    deck, top, under, bilge, keel = (52, 78, 160, 204, 236) if wide else (52, 72, 128, 160, 184)
    left, stem = (62, width - 40) if wide else (46, width - 22)
    rake = math.tan(math.radians((ship.hull_form and ship.hull_form.stem_angle_deg) or 45))

    def x(aft_m: float) -> float:
        return stem - (stem - left) * aft_m / size.length_m

    upper, lower = top + 0.13 * (under - top), top + 0.88 * (under - top)
    foot = max(x(size.draught_m / rake), (stem + x(hull.belt["bow"].end_m)) / 2)

    def fore(y: float) -> float:
        return min(stem + (foot - stem) * (y - upper) / (keel - upper), width - 4)

    sheet.text((width / 2, 14), title)
    sheet.shape(
        [(left, deck), (fore(deck), deck), (stem, upper), (foot, keel), (left, keel)], _PLAIN
    )
    rows = (
        ("", "Ice belt", top, under),
        (" lower", "Lower", under, bilge),
        (" bottom", "Bottom", bilge, keel),
    )
    for _, words, high, low in rows:
        sheet.text((left - 4, (high + low) / 2 + 4), words, "end", fill=MUTED, font_size=11)
    for column, part in hull.belt.items():
        aft, ahead = x(part.end_m), x(part.start_m)
        crowded = column == "bow intermediate" and not wide
        sheet.text(
            ((aft + ahead) / 2, 32 if crowded else 45),
            "Bow int." if crowded else column.capitalize(),
        )
        for suffix, _, high, low in rows:
            if (mark := marks.get(column + suffix)) is None:
                continue
            edge = [(ahead, high), (ahead, low)]
            if column == "bow":
                # A Polar Class bow reaches the keel.
                bottom = keel if hull.ice_class.startswith("PC") else low
                edge = [(fore(high), high), (fore(bottom), bottom)]
            sheet.shape([(aft, high), *edge, (aft, edge[1][1])], FILLS[mark.verdict])
            at = (aft + min(ahead, fore(low))) / 2, (high + low) / 2
            _write(sheet, at, mark, ahead - aft, wide and suffix != " bottom" and bool(mark.detail))
    for y in (upper, lower):
        sheet.line([(left, y), (fore(y) + 14, y)], _WATERLINE, stroke_dasharray="6 4")
    if mark := marks.get("stem"):
        colour = FAILED if mark.verdict == "fail" else INK
        sheet.line([(fore(top), top), (fore(under), under)], colour, stroke_width=5)
        words = f"{SIGNS[mark.verdict]} {mark.figure}" + (f", {mark.detail}" if wide else "")
        sheet.text((fore(top) - 6, top - 7), words, "end", fill=colour, font_weight="bold")
    if wide:
        for metres in (0, *(part.end_m for part in hull.belt.values())):
            sheet.line([(x(metres), keel), (x(metres), keel + 5)], MUTED)
            sheet.text((x(metres), keel + 18), f"{metres:.0f} m", fill=MUTED, font_size=11)
    sheet.text((width / 2, sheet.height - (10 if wide else 22)), key, fill=MUTED, font_size=11)
    return sheet.svg()


def stem_plates(area: AreaCheck) -> list[Member]:
    """The plates of the stem and of a blunt bow. The most used one that is judged comes first."""
    plates = [member for member in area.members if member.name in ("stem", "blunt bow")]
    return sorted(plates, key=lambda m: (m.judged, m.governing.utilisation), reverse=True)


def _mark(verdict: str, utilisation: float | None, plate: Member) -> Mark:
    demand = plate.demands[0]
    figure = "sized" if verdict == "sized" else f"{utilisation:.2f}"
    return Mark(verdict, figure, f"{demand.fitted:g} / {demand.required_text} mm")


def side_view(ship: Ship, hull: Scantlings, width: float = WIDTH) -> Markup:
    """The ship from the side, with each area's utilisation, its plate, and that of the stem."""
    marks = {
        name: _mark(area.verdict, area.worst.utilisation_rounded_up, area.members[0])
        for name, area in hull.areas.items()
    }
    for plate in stem_plates(hull.areas["bow"])[:1]:
        mark = _mark(plate.verdict, plate.governing.utilisation_rounded_up, plate)
        marks["stem"] = mark._replace(figure=f"{plate.name.capitalize()} {mark.figure}")
    key = "✓ passes · ✗ fails · ○ sized here · dashed: the ice waterlines"
    if width > 600:
        key += " · plate: fitted / required · grey: no requirement"
    return marked_side(
        ship, hull, marks, f"Utilisation by area, against {hull.ice_class}", key, width
    )
