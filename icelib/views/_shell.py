"""The sketch that the shell studies share: a plate between its frames, under the load."""

import math

from markupsafe import Markup

from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, Drawing


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def plate_sketch(
    thickness_mm: float,
    frame_spacing_mm: float,
    span_m: float | None,
    load_height_m: float | None,
    permanent_set_mm: float,
    frame: str = "",
    longitudinal: bool = False,
) -> Markup:
    """The field from outside, and its section. Without a load height, a pressure covers it."""
    sheet = Drawing(
        f"A plate of {thickness_mm:.3g} mm between frames {frame_spacing_mm:g} mm apart, "
        "dented by the ice"
    )
    _from_outside(sheet, frame_spacing_mm, span_m, load_height_m, longitudinal)
    _section(sheet, thickness_mm, frame_spacing_mm, permanent_set_mm, frame)
    return sheet.svg()


def _from_outside(
    sheet: Drawing,
    spacing_mm: float,
    span_m: float | None,
    height_m: float | None,
    longitudinal: bool,
) -> None:
    left, right, top, bottom = 14.0, 124.0, 44.0, 174.0
    x, y = (left + right) / 2, (top + bottom) / 2
    sheet.text((x, 16), "From outside", fill=MUTED)
    sheet.box((left, top), (right, bottom), "#EEF1F4", stroke=MUTED)
    per_m = (right - left if longitudinal else bottom - top) / (span_m or spacing_mm / 300)
    gap = _within(per_m * spacing_mm / 1000, 8, 100)
    for step in range(-8, 8):
        at = (step + 0.5) * gap
        if longitudinal and top < y + at < bottom:
            sheet.line([(left, y + at), (right, y + at)], MUTED, stroke_width=2)
        elif not longitudinal and left < x + at < right:
            sheet.line([(x + at, top), (x + at, bottom)], MUTED, stroke_width=2)
    if height_m is None:
        half = (0.75 * gap, gap / 2) if longitudinal else (gap / 2, 0.75 * gap)
        half = min(half[0], x - left), min(half[1], y - top)
    else:
        half = x - left, _within(per_m * height_m / 2, 1.5, y - top)
    sheet.box(
        (x - half[0], y - half[1]),
        (x + half[0], y + half[1]),
        LOAD,
        stroke="none",
        fill_opacity=0.75,
    )
    words = "ice pressure" if height_m is None else f"load {1000 * height_m:,.0f} mm high"
    sheet.text((x, 36), words, fill=LOAD)
    if span_m is None:
        return
    if longitudinal:
        sheet.dimension((left, bottom + 10), (right, bottom + 10), f"span {span_m:g} m")
    else:
        sheet.dimension((right + 9, top), (right + 9, bottom), "")
        sheet.text((right + 12, bottom + 18), f"span {span_m:g} m", "end")


def _section(
    sheet: Drawing, thickness_mm: float, spacing_mm: float, set_mm: float, frame: str
) -> None:
    left, right, face = 200.0, 350.0, 88.0
    x, per_mm = (left + right) / 2, (right - left) / spacing_mm
    thick, dent = _within(per_mm * thickness_mm, 2, 24), min(per_mm * set_mm, 26)
    sheet.text((x, 16), "Section", fill=MUTED)
    shares = [step / 20 for step in range(21)]
    outer = [
        (left - 36, face),
        *((left + s * (right - left), face + dent * math.sin(math.pi * s) ** 2) for s in shares),
        (right + 36, face),
    ]
    sheet.shape([(left - 22, 26), *outer[1:-1], (right + 22, 26)], ICE, "#9CC7E0")
    sheet.text((x, 42), "ice")
    for at, depth in outer[3:-2:4]:
        sheet.arrow((at, 50), (at, depth - 1))
    for at in (left, right):
        sheet.box((at - 2.5, face + thick), (at + 2.5, 168), STEEL)
        sheet.box((at - 12, 168), (at + 12, 174), STEEL)
    sheet.shape([*outer, *((at, depth + thick) for at, depth in reversed(outer))], STEEL)
    sheet.line([(left, face), (right, face)], MUTED, stroke_dasharray="4 3")
    below = face + thick + dent
    sheet.text((x, below + 16), f"plate {round(thickness_mm, 1):g} mm")
    sheet.text((x, below + 31), f"dent {set_mm:g} mm")
    sheet.dimension((left, 184), (right, 184), f"spacing {spacing_mm:g} mm")
    if frame:
        sheet.text((x, 219), f"frames {frame}")
