"""The untuned load model beside what was measured on two ships."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from icelib.errors import collect_warnings
from icelib.loads._route import LEVELS_KN_M, by_thickness
from icelib.loads.level_ice import KNOT_M_S, riska_speed_m_s
from icelib.shell import ExceedanceLoad, sea_area_load
from icelib.shell._carry import KEMIRA_DISPLACEMENT_T, KEMIRA_POWER_KW
from icelib.studies.checks import Check
from icelib.studies.voyage_risk._bow import route_load
from icelib.studies.voyage_risk._trip import RIDGED_FROM_M, ship_of
from icelib.studies.voyage_risk.inputs import Inputs
from icelib.tables.published import published_table

__all__ = ["checks"]

_KEMIRA = (
    "Kujala gives neither her ice nor her hull. The example's hull with her assumed mass and power "
    "breaks unbroken ice of this thickness for all 980 days, with no leads, channels or escort."
)
_AGULHAS = (
    "The peaks are from some six days of the summer of 2013-14, and the ice is that of her log of "
    "spring 2019, with the strengths of Antarctic summer ice. The hull form is assumed."
)


def _median_kn_m(ice_type: str, thickness_m: Any, km: Any, **given: Any) -> float:
    """The largest load in this much ice, as often passed as not."""
    inputs = Inputs(voyages_per_year=1, service_years=1, **given)
    ridges = km * (thickness_m > RIDGED_FROM_M) * inputs.ridges_per_km * (1 - inputs.ridges_avoided)
    ice_km, struck = (by_thickness(thickness_m, amount)[None] for amount in (km, ridges))
    load = route_load(inputs, ship_of(inputs), ice_type, ice_km, struck, np.zeros(1))
    return float(ExceedanceLoad(LEVELS_KN_M, load.counts()).ppf(0.5))


@cache
def _ratios() -> pd.DataFrame:
    kemira: dict[str, Any] = {"displacement_t": KEMIRA_DISPLACEMENT_T, "power_kw": KEMIRA_POWER_KW}
    measured, rows = sea_area_load("Bay of Bothnia", 980).median, []
    with collect_warnings():
        cases: list[tuple[float, str, Any]] = [(h, "", {}) for h in (0.3, 0.5, 0.7)]
        cases.append((0.5, ", Chai's scatter of strength", {"ridge_strength_cov": 0.59}))
        for thickness_m, remark, given in cases:
            speed_m_s = max(
                float(riska_speed_m_s(ship_of(Inputs(**kemira)), thickness_m)), KNOT_M_S
            )
            ice = np.array([thickness_m]), np.array([980 * 86.4 * speed_m_s])
            case = f"MT Kemira, median of a life in {thickness_m:g} m{remark}"
            rows.append((case, measured, _median_kn_m("baltic", *ice, **kemira | given)))
        log = published_table("agulhas_2019_ice_km")
        ice = log.thickness_m.to_numpy(), log.distance_km.to_numpy()
        modelled = _median_kn_m("antarctic_summer", *ice)
    for peak in published_table("oamen2019_table_4_2").query("kind == 'measured'").itertuples():
        case = f"S.A. Agulhas II, 2019 voyage against her greatest peak in {peak.ice_thickness_m} m"
        rows.append((case, peak.max_peak_kn_m, modelled))
    frame = pd.DataFrame(rows, columns=["case", "measured_kn_m", "modelled_kn_m"])
    return frame.assign(ratio=frame.modelled_kn_m / frame.measured_kn_m)


def checks() -> list[Check]:
    """Measured loads beside the model's. The conditions differ, so none counts as reproduced."""
    return [
        Check(
            "Kujala (2008), Eq. 16" if "Kemira" in case else "Oamen (2019), Table 4.2",
            case,
            measured,
            modelled,
            "kN/m",
            no_evidence=_KEMIRA if "Kemira" in case else _AGULHAS,
        )
        for case, measured, modelled, _ in _ratios().itertuples(index=False)
    ]
