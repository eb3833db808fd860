"""`icelib validate`: every published value beside the recomputed one, printed and as a page."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from icelib.errors import collect_warnings
from icelib.reports import store
from icelib.reports.page import render_page
from icelib.studies import published_checks
from icelib.studies.checks import Check
from icelib.studies.definition import Study
from icelib.tables.writing import csv_text
from icelib.views import fragments
from icelib.views.text import number


def _print(study: Study, checks: Sequence[Check]) -> None:
    print(f"\n{study.name}: {study.source}")
    notes = fragments.note_numbers(checks)
    rows = [["source", "quantity", "published", "recomputed", "deviation", "verdict"]]
    for check in checks:
        quantity = f"{check.quantity} ({check.unit})" if check.unit else check.quantity
        values = [number(check.published, ".6g"), number(check.recomputed), check.deviation_text]
        verdict = f"{check.verdict} [{notes[check.note]}]" if check.note else check.verdict
        rows.append([check.source, quantity, *values, verdict])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "<<>>><", widths, strict=True)
        print("  ".join(f"{text:{side}{width}}" for text, side, width in cells).rstrip())
    for note, count in notes.items():
        print(f"[{count}] {note}")


def validate(studies: Sequence[Study], out: Path) -> int:
    """Print and write the comparison. Returns 1 if a value misses and no reason is known."""
    with store.claimed(out):
        store.refuse_foreign(out, ["validation.html", "validation.csv"], "validation")
        with collect_warnings():
            found = {study.name: published_checks(study.name) for study in studies}
        counts = [[name, *fragments.verdict_counts(checks)] for name, checks in found.items()]
        headings = ["Study", "Reproduced", "After a correction", "Not reproduced"]
        page = render_page(
            "validation",
            "Validation",
            overview=fragments.grid(headings, counts, right=[1, 2, 3]),
            sections=[(s, fragments.comparison(found[s.name], fold=False)) for s in studies],
            width_px=1240,
        )
        frames = {name: fragments.checks_frame(checks) for name, checks in found.items()}
        table = pd.concat(frames, names=["study"]).reset_index("study")
        files = {"validation.html": page.encode(), "validation.csv": csv_text(table).encode()}
        store.publish(out, out, files, "validation")
    for study in studies:
        _print(study, found[study.name])
    print()
    for name, same, corrected, missed in counts:
        print(f"{name}: {same} reproduced, {corrected} after a correction, {missed} not reproduced")
    print(f"Page: {out / 'validation.html'}")
    return int(any(check.is_unexpected for checks in found.values() for check in checks))
