"""The resistance and the load factor that this site needs for a target."""

import pandas as pd

from icelib.loads.offshore import RequiredResistance, required_resistance
from icelib.studies.csa_load_factors.site import Site


def need(site: Site, target_per_year: float, resistance_cov: float = 0.0) -> RequiredResistance:
    """The mean resistance that the rigid wall's load exceeds with this annual probability."""
    weighted = site.observed and site.inputs.sanderson_weighting
    return required_resistance(
        site.icebergs,
        site.inputs.impacts_per_year,
        target_per_year,
        resistance_cov=resistance_cov,
        observations={name: len(column.values) for name, column in site.observed.items()},
        unweighted=site.open_water if weighted else None,
        seed=site.inputs.seed,
    )


def need_table(site: Site) -> pd.DataFrame:
    """The resistance and the load factor for some usual targets, and for the chosen one."""
    targets = sorted({1e-3, 1e-4, 1e-5, site.inputs.target_per_year}, reverse=True)
    rows = [vars(need(site, target, site.inputs.resistance_cov)) for target in targets]
    frame = pd.DataFrame(rows, dtype=float)
    frame.insert(0, "once_in_years", 1 / frame.pop("target_per_year"))
    return frame if site.observed else frame.iloc[:, :3]
