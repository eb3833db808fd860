"""Reading a user's table of ridges, and showing its fits."""

from dataclasses import replace

import numpy as np
import pandas as pd

from icelib.errors import warn
from icelib.loads.ridges import RidgeFit, fit_ridges
from icelib.studies._observed import Quantity, read_quantities
from icelib.studies.ridge_contours.inputs import Inputs

_FEET = (("feet", 0.3048),)
_QUANTITIES = {
    "layer_m": Quantity(
        "layer", "m", 30.0, "consolidated|layer|^h?cl$", "thickness|ridge|h|cl", _FEET
    ),
    "flexural_mpa": Quantity("flexural", "MPa", 10.0, "flex|bending", "flexural|strength|sigma"),
    "crushing_mpa": Quantity(
        "crushing", "MPa", 50.0, "crush|compress", "crushing|compressive|uniaxial|strength|sigma"
    ),
    "keel_m": Quantity("keel", "m", 80.0, "keel|draft|draught", "depth|ridge|max|maximum", _FEET),
}
# Names that hold a variable's word, but measure something else.
_NOT_MEANT = (
    "width|length|spacing|block|rubble|unconsolidated|level|sail|snow|modulus|cohesion|porosity|"
    "angle|slope|area|volume|density|salinity|temperature|ratio|rate|count|number|id|sd|std|error"
)


def fit_table(inputs: Inputs) -> RidgeFit:
    """Fit each variable that the table holds, and correlate each pair of them."""
    wanted = {
        replace(quantity, others=_NOT_MEANT): getattr(inputs, f"{quantity.name}_column")
        for quantity in _QUANTITIES.values()
        if quantity.name != inputs.fit_variable
    }
    _, found = read_quantities(inputs.observations_file or "", wanted)
    held = {name: q.name for name, q in _QUANTITIES.items() if q.name in found}
    fit = fit_ridges(
        {name: found[word][1] for name, word in held.items()},
        inputs.ridge_count,
        families={
            name: getattr(inputs, f"{word}_distribution")
            for name, word in held.items()
            if inputs.observed_families == "as stated" or inputs.changed(f"{word}_distribution")
        },
        keel_minimum_m=inputs.keel_minimum_m if inputs.changed("keel_minimum_m") else None,
        headings={name: found[word][0] for name, word in held.items()},
    )
    missing = [q.name for q, given in wanted.items() if q.name not in found and not given]
    if missing:
        warn(
            f"No column of the table was recognised as {' or '.join(missing)}, so the stated "
            "distribution is used. If the table has such a column, give its name."
        )
    return fit


def family_table(inputs: Inputs, table: RidgeFit) -> pd.DataFrame:
    """Each family's fit to each variable: how straight it lies on paper, and where it leads."""
    return pd.DataFrame(
        {
            "column": sample.column,
            "values": len(sample.values),
            "family": family,
            "shape": fit.shape,
            "scale": fit.scale,
            "location": fit.location,
            "paper_correlation": np.corrcoef(sample.paper(family)[:2])[0, 1],
            "aic": sample.aic[family],
            "once_in_the_return_period": float(fit.level(1 / inputs.ridge_count)),
            "in_use": family == sample.family,
            "share_of_intervals": sample.shares.get(family, 0.0),
        }
        for sample in table.samples.values()
        for family, fit in sample.fits.items()
    )
