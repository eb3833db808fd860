"""Cases: a study or a notebook with its inputs, checked before anything runs."""

from icelib.cases._case import Case, conclude, declared, make_case
from icelib.cases._notebooks import notebook_defaults
from icelib.cases._paths import spellings
from icelib.cases._rerun import Rerun, rerun

__all__ = [
    "Case",
    "Rerun",
    "conclude",
    "declared",
    "make_case",
    "notebook_defaults",
    "rerun",
    "spellings",
]
