"""The published figure that the example ships can be held against."""

from functools import cache

from icelib.shell import read_ship, scantle
from icelib.studies.checks import Check
from icelib.studies.hull_scantlings.inputs import TANKER


@cache
def checks() -> list[Check]:
    """The example tanker has the hull of the regulation's first sample ship."""
    engine = scantle(read_ship(TANKER)).power
    assert engine is not None
    return [
        Check(
            "Traficom (2021), Annex I",
            "Engine power of sample ship 1, IA Super",
            published=7840,
            recomputed=engine.demands[0].required,
            unit="kW",
            abs_tol=0.5,
        )
    ]
