"""The study's prices, and its cost of frames."""

import numpy as np

from icelib.strength.plate_design import PlateCosts, inferred_framing_musd
from icelib.studies.plate_optimisation.inputs import Inputs

# The spacings and exposures for which Table 4.4 implies a cost of frames.
FRAMING_SPACINGS_MM = (400.0, 800.0)
FRAMING_RAMS_PER_YEAR = (5.0, 10_000.0)


def _prices(inputs: Inputs) -> PlateCosts:
    """The cost model with these inputs."""
    return PlateCosts(
        steel_price_usd_per_t=inputs.steel_price_usd_per_t,
        labour_ratio=inputs.labour_ratio,
        dent_cost_usd=inputs.dent_cost_usd,
        loss_cost_musd=inputs.loss_cost_musd,
        loss_share=inputs.loss_share,
        life_years=inputs.life_years,
        interest_percent=inputs.interest_percent,
        inflation_percent=inputs.inflation_percent,
    )


def framing_cost_musd(inputs: Inputs, spacing_mm: float) -> float:
    """The user's cost of frames, or else the one inferred from Table 4.4.

    Both are interpolated linearly in the spacing, and are constant beyond the last spacing.
    """
    if inputs.framing_costs_musd is None:
        return inferred_framing_musd(
            _prices(inputs), inputs.bow_area_m2, spacing_mm, inputs.rams_per_year
        )
    spacings = np.array(inputs.compared_spacings_mm)
    costs = np.broadcast_to(inputs.framing_costs_musd, spacings.shape)
    order = spacings.argsort()
    return float(np.interp(spacing_mm, spacings[order], costs[order]))
