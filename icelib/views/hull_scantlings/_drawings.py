"""Her sections, each with its utilisation and its verdict."""

from markupsafe import Markup

from icelib.shell import AreaCheck, Member, Scantlings, verdict
from icelib.strength import Demand, Profile
from icelib.views._drawing import INK, MUTED, STEEL, Drawing
from icelib.views.hull_scantlings._side import FAILED, FILLS, SIGNS, WIDTH, stem_plates

_WORDS = {"pass": "passes", "fail": "fails", "sized": "sized here"}
_CELL = (280, 172)


def _profile(
    sheet: Drawing, x: float, y: float, profile: Profile, plate_mm: float, per_mm: float
) -> None:
    """A profile standing on its plate, whose inner face is at y."""
    web, top = per_mm * profile.web_thickness_mm / 2, y - per_mm * profile.height_mm
    sheet.box((x - 42, y), (x + 42, y + per_mm * plate_mm), STEEL, stroke_width=0.6)
    neck, breadth = y - per_mm * profile.web_height_mm, per_mm * profile.flange_breadth_mm
    if profile.kind == "T":
        half = [(web, y), (web, neck), (breadth / 2, neck), (breadth / 2, top)]
        points = [*half, *((-dx, at) for dx, at in reversed(half))]
    elif profile.kind == "L":
        points = [
            (web, y),
            (web, neck),
            (breadth - web, neck),
            (breadth - web, top),
            (-web, top),
            (-web, y),
        ]
    elif profile.kind == "HP":
        bulb = [
            (web, neck + 0.35 * (neck - top)),
            (breadth - web, (neck + 2 * top) / 3),
            (0.85 * breadth - web, top),
        ]
        points = [(web, y), *bulb, (-web, top), (-web, y)]
    else:
        points = [(web, y), (web, top), (-web, top), (-web, y)]
    sheet.shape([(x + dx, at) for dx, at in points], STEEL, stroke_width=0.6)


def _row(sheet: Drawing, x: float, y: float, name: str, demand: Demand) -> None:
    colour = INK if demand.passed else FAILED
    sizes = f"{demand.fitted_text} / {demand.required_text}"
    sheet.text((x, y), name, "start", fill=MUTED, font_size=11)
    sheet.text(
        (x + 171, y),
        f"{'' if demand.passed else '✗ '}{sizes} {demand.unit}",
        "end",
        fill=colour,
        font_size=11,
    )


def _section(sheet: Drawing, left: float, area: AreaCheck, member: Member, per_mm: float) -> None:
    assert member.profile is not None
    framing = member is area.members[1]
    stems = stem_plates(area)[:1] if framing else []
    parts = (*area.members[:2], *stems) if framing else (member,)
    judged = verdict(all(part.passed for part in parts), all(part.chosen for part in parts))
    counted = [part for part in parts if part.judged] or parts
    worst = max((part.governing for part in counted), key=lambda demand: demand.utilisation or 0)
    sheet.box((left + 3, 3), (left + _CELL[0] - 3, _CELL[1] - 3), "white", stroke="#D5DCE3")
    sheet.box((left + 3, 3), (left + _CELL[0] - 3, 25), FILLS[judged], stroke="none")
    title = area.name.capitalize() + ("" if framing else f", {member.name}")
    sheet.text((left + 9, 18), title, "start", font_weight="bold")
    sheet.text(
        (left + _CELL[0] - 9, 18),
        f"{SIGNS[judged]} {_WORDS[judged]}, {worst.utilisation_rounded_up:.2f}",
        "end",
    )
    _profile(sheet, left + 51, 150, member.profile, area.plate_mm, per_mm)
    x = left + 100
    sheet.text(
        (x, 44),
        f"{member.size} (sized)" if member.chosen else member.size,
        "start",
        font_weight="bold",
    )
    if framing:
        sheet.text(
            (x, 59),
            f"{area.area.frame_spacing_mm:g} mm apart, span {area.area.span_m:g} m",
            "start",
            font_size=11,
        )
    elif member.demands[0].name != "modulus":
        sheet.text((x, 59), "stability only, not strength", "start", font_size=11)
    sheet.text((x + 171, 78), "fitted / required", "end", fill=MUTED, font_size=11)
    rows = [("Plate", area.members[0].demands[0])] if framing else []
    names = {
        "web thickness": "Web",
        "flange breadth": "Flange width",
        "flange thickness": "Flange, net",
    }
    flanges = sorted(member.demands[3:], key=lambda demand: demand.utilisation or 0)[-1:]
    rows += [(names.get(d.name, d.name.capitalize()), d) for d in (*member.demands[:3], *flanges)]
    rows += [(stem.name.capitalize(), stem.demands[0]) for stem in stems]
    for i, (name, demand) in enumerate(rows):
        _row(sheet, x, 95 + 16 * i, name, demand)


def sections(hull: Scantlings) -> list[Markup]:
    """Each profile on its plate, three to a drawing. The frames share one scale."""
    placed = [
        (area, member) for area in hull.areas.values() for member in area.members if member.profile
    ]
    frames = [area.profile for area in hull.areas.values()]
    drawings = []
    for start in range(0, len(placed), 3):
        three = placed[start : start + 3]
        names = ", ".join(f"{area.name} {member.name}" for area, member in three)
        sheet = Drawing(f"Sections: {names}", WIDTH, _CELL[1])
        for i, (area, member) in enumerate(three):
            alike = frames if member is area.members[1] else [member.profile or area.profile]
            largest = max(
                max(p.height_mm + area.plate_mm, 2.6 * p.flange_breadth_mm) for p in alike
            )
            _section(sheet, i * _CELL[0], area, member, min(112 / largest, 14 / area.plate_mm))
        drawings.append(sheet.svg())
    return drawings
