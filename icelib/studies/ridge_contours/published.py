"""The few results that Chai et al. print as numbers; their contours and loads are figures only."""

from collections.abc import Callable
from functools import cache
from itertools import product

from scipy import special

from icelib.studies.checks import Check
from icelib.studies.ridge_contours.inputs import STUDY
from icelib.studies.ridge_contours.variables import stated_distribution
from icelib.tables import published_table

_SOURCE = "Chai et al., Section 5, arithmetic only: the inputs"


@cache
def checks() -> list[Check]:
    """The number of ridges and the two printed means."""
    printed = published_table("chai_sections_4_5").set_index("name")
    inputs = STUDY.parse({})

    def rounding(result: str, formula: Callable[..., float], *parameters: str) -> float:
        """How far rounding can move a result: its own last digit, and those of its parameters."""
        rows = printed.loc[list(parameters)]
        ends = product(*zip(rows.value - rows.step / 2, rows.value + rows.step / 2, strict=True))
        moved = max(abs(formula(*end) - formula(*rows.value)) for end in ends)
        return float(moved + printed.step[result] / 2)

    return [
        Check(_SOURCE, "Ridges hit in 50 years", printed.value["ridge_count"], inputs.ridge_count),
        Check(
            _SOURCE,
            "Mean layer thickness, within the rounding of its printed parameters",
            printed.value["layer_mean_m"],
            float(stated_distribution(inputs, "layer").mean()),
            "m",
            abs_tol=rounding(
                "layer_mean_m", lambda shape, scale: shape * scale, "layer_shape", "layer_scale_m"
            ),
        ),
        Check(
            _SOURCE,
            "Mean keel draft, within the rounding of its printed parameters",
            printed.value["keel_mean_m"],
            float(stated_distribution(inputs, "keel").mean()),
            "m",
            abs_tol=rounding(
                "keel_mean_m",
                lambda shape, scale, location: location + scale * special.gamma(1 + 1 / shape),
                "keel_shape",
                "keel_scale_m",
                "keel_location_m",
            ),
        ),
    ]
