"""The survey on the ship's side view, with every reading beneath its area."""

import math

from markupsafe import Markup

from icelib._words import counted
from icelib.shell import SurveyedArea
from icelib.studies.hull_survey.analysis import Analysis
from icelib.views._drawing import MUTED, Drawing
from icelib.views.hull_scantlings import Mark, marked_side
from icelib.views.theme import BLUE, VERMILION

WIDTH = 840
# Where the wide side view has her stern and her stem.
_STERN, _STEM = 62, WIDTH - 40
_TOP, _BOTTOM = 34, 174


def _mark(area: SurveyedArea, allowed_dent_mm: float, wide: bool) -> Mark:
    deepest_mm = max((dent.dent_mm or 0 for dent in area.dents), default=0)
    dent = f"dent {deepest_mm:g} mm" if deepest_mm else "no dent"
    if not area.gaugings:
        return Mark("fail" if deepest_mm > allowed_dent_mm else "pass", dent if wide else "")
    worst = min(area.gaugings, key=lambda gauging: gauging.margin_mm)
    years = min(gauging.years_left for gauging in area.gaugings)
    both = f"{worst.gauged_mm:.1f} / {worst.renewal_limit_mm:.1f}"
    figure = both if wide else f"{worst.margin_mm:+.1f}"
    if worst.margin_mm < 0:
        left = "renew"
    elif years > 50:
        left = "over 50 years"
    else:
        left = "under 1 year" if years < 1 else counted(int(years), "year")
    passed = worst.margin_mm >= 0 and deepest_mm <= allowed_dent_mm
    return Mark("pass" if passed else "fail", figure, f"{left}, {dent}" if deepest_mm else left)


def side_view(study: Analysis, width: float = WIDTH) -> Markup:
    """Each area's worst reading against its renewal limit, its years left and its deepest dent."""
    allowed_mm, wide = study.findings.allowed_dent_mm, width == WIDTH
    marks = {
        name: _mark(area, allowed_mm, wide) for name, area in study.areas.items() if area.readings
    }
    key = "✓ within the limits · ✗ renew or repair · grey: no reading"
    title = "Least margin over the renewal limit, in mm"
    if wide:
        title = "Worst reading / renewal limit, in mm"
        key += " · second line: years left at her rate of wear, and the deepest dent"
    return marked_side(study.ship, study.hull, marks, title, key, width)


def readings_along(study: Analysis) -> Markup:
    """Every reading's margin over its renewal limit, to the same scale as the side view."""
    gaugings, length_m = study.findings.gaugings, study.ship.particulars.length_m
    margins = [0.0, *(gauging.margin_mm for gauging in gaugings)]
    low, high = math.floor(min(margins) - 0.2), math.ceil(max(margins) + 0.2)
    title = "Each reading above its renewal limit, in mm"
    sheet = Drawing(title, WIDTH, 204)
    sheet.text((WIDTH / 2, 16), title)

    def x(aft_m: float) -> float:
        return _STEM - (_STEM - _STERN) * aft_m / length_m

    def y(margin_mm: float) -> float:
        return _BOTTOM - (_BOTTOM - _TOP) * (margin_mm - low) / (high - low)

    for tick in range(low, high + 1, math.ceil((high - low) / 7)):
        sheet.line([(_STERN, y(tick)), (_STEM, y(tick))], "#E6EAEE")
        sheet.text((_STERN - 6, y(tick) + 4), f"{tick}", "end", fill=MUTED, font_size=11)
    sheet.line([(_STERN, y(0)), (_STEM, y(0))], VERMILION, stroke_dasharray="6 4")
    sheet.text((_STEM + 5, y(0) + 4), "limit", "start", fill=VERMILION, font_size=11)
    for column, part in study.hull.belt.items():
        sheet.line([(x(part.end_m), _TOP), (x(part.end_m), _BOTTOM)], MUTED)
        names = (column, f"{column} lower", f"{column} bottom")
        own = [gauging for gauging in gaugings if gauging.reading.area in names]
        step_m = (part.end_m - part.start_m) / max(len(own), 1)
        for i, gauging in enumerate(own):
            at = x(part.start_m + (i + 0.5) * step_m), y(gauging.margin_mm)
            colour = VERMILION if gauging.margin_mm < 0 else BLUE
            sheet.add("circle", cx=at[0], cy=at[1], r=4 if len(own) < 60 else 2, fill=colour)
            if x(0) - x(step_m) >= 16 and math.isfinite(gauging.years_left):
                years = f"{int(gauging.years_left)}" if gauging.years_left <= 50 else "50+"
                sheet.text((at[0], at[1] - 8), years, fill=colour, font_size=11)
    key = "Above a point: its years left. An area's points are in the survey's order."
    sheet.text((WIDTH / 2, 196), key, fill=MUTED, font_size=11)
    return sheet.svg()
