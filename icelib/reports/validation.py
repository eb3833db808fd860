"""`icelib validate`: every published value beside the recomputed one, printed and as a page."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from icelib.errors import collect_warnings
from icelib.reports import store
from icelib.reports.page import render_page
from icelib.studies import Check, Study, checks_frame, published_checks
from icelib.tables import csv_text
from icelib.views import fragments
from icelib.views.text import number


def _print(study: Study, checks: Sequence[Check]) -> None:
    print(f"\n{study.name}: {study.source}")
    notes = fragments.note_numbers(checks)
    rows = [["source", "quantity", "published", "recomputed", "deviation", "verdict"]]
    for check in checks:
        quantity = f"{check.quantity} ({check.unit})" if check.unit else check.quantity
        values = [number(check.published, ".6g"), number(check.recomputed), check.deviation_text]
        verdict = f"{check.status} [{notes[check.note]}]" if check.note else check.status
        rows.append([check.source, quantity, *values, verdict])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "<<>>><", widths, strict=True)
        print("  ".join(f"{text:{side}{width}}" for text, side, width in cells).rstrip())
    for note, count in notes.items():
        print(f"[{count}] {note}")


def _write_page(
    found: Sequence[tuple[Study, list[Check]]], counts: list[list[Any]], out: Path
) -> None:
    headings = ["Study", "Reproduced", "After a correction", "Not reproduced", "Not checked here"]
    page = render_page(
        "validation",
        "Validation",
        overview=fragments.grid(headings, counts, right=[1, 2, 3, 4]),
        sections=[(study, fragments.comparison(checks, fold=False)) for study, checks in found],
        width_px=1240,
    )
    frames = {study.name: checks_frame(checks) for study, checks in found}
    table = pd.concat(frames, names=["study"]).reset_index("study")
    files = {"validation.html": page.encode(), "validation.csv": csv_text(table).encode()}
    with store.claimed(out):
        store.publish(out, out, files, "validation")


def validate(studies: Sequence[Study], out: Path) -> int:
    """Print and write the comparison. Returns 1 if a value misses and no reason is known."""
    store.refuse_foreign(out, ["validation.html", "validation.csv"], "validation")
    with collect_warnings():
        found = [(study, published_checks(study.name)) for study in studies]
    counts = [
        [study.name, *fragments.verdict_counts(checks), sum(not c.has_run for c in checks)]
        for study, checks in found
    ]
    try:
        _write_page(found, counts, out)
    finally:  # a read-only folder loses the page, not the comparison
        for study, checks in found:
            _print(study, checks)
        print()
        for name, same, corrected, missed, idle in counts:
            line = f"{same} reproduced, {corrected} after a correction, {missed} not reproduced"
            print(f"{name}: {line}" + (f", {idle} not checked here" if idle else ""))
    print(f"Page: {out / 'validation.html'}")
    return int(any(check.is_unexpected for _, checks in found for check in checks))
