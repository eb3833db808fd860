"""Kujala's (2008) printed values beside the recomputed ones."""

from functools import cache

import pandas as pd

from icelib import shell
from icelib.loads import SEA_AREAS, calibrate, measured_records
from icelib.shell import ModelledLoad, sea_area_load
from icelib.strength.hayward import plate_capacity_kn_m, plate_constants
from icelib.studies.baltic_reliability import _model
from icelib.studies.baltic_reliability.inputs import Inputs
from icelib.studies.checks import Check
from icelib.tables import published_table

_PER_FRAME = "The Gumbel parameters are read as kN on one frame of 0.35 m, not as kN/m."
_OTHER_TRAFFIC = (
    "MT Kemira sailed in assisted traffic, and S.A. Agulhas II unescorted, so one ship's hit rate "
    "does not hold for the other. The tolerance is the load model's assumed COV."
)
_FRAME_KEYS = {"Bay of Bothnia": "bothnia_frame", "Gulf of Finland": "finland_frame"}


def _printed() -> pd.DataFrame:
    return published_table("kujala2008_values").fillna({"unit": ""}).set_index("name")


def readings() -> pd.DataFrame:
    """The paper's two cases under both readings of the load's unit, by FORM."""
    kemira, printed = Inputs(), _printed().value
    plate_factor = plate_capacity_kn_m(_model.plate(kemira), kemira.permanent_set_mm, 1)
    rows = []
    for name, area in SEA_AREAS.items():
        for reading, as_printed in (("kN on one frame", False), ("kN/m, as printed", True)):
            load = sea_area_load(name, area.days_in_ice, as_printed=as_printed)
            steel = _model.steel(kemira)
            rows.append(
                {
                    "sea_area": name,
                    "reading": reading,
                    "mean_largest_load_kn_m": load.mean,
                    "plate_beta": shell.safety_index(plate_factor, steel, load),
                    "frame_beta": shell.safety_index(_model.frame_factor(kemira), steel, load),
                    "printed_frame_beta": printed[_FRAME_KEYS[name]],
                }
            )
    return pd.DataFrame(rows)


@cache
def checks() -> list[Check]:
    """Every result that the paper prints, and the load model that is calibrated on its loads."""
    kemira, printed = Inputs(), _printed()

    def check(name: str, recomputed: float | None, **notes: str) -> Check:
        row = printed.loc[name]
        source = f"Kujala (2008), {row.place}"
        value = float("nan") if recomputed is None else float(recomputed)
        return Check(source, row.quantity, row.value, value, row.unit, 0, row.tolerance, **notes)

    constants = plate_constants(_model.plate(kemira))
    # The paper's loads are in MN/m where icelib's are in kN/m.
    threshold_m = constants.threshold_kn_m_per_mpa / 1000
    rows = [
        check("shallow_factor", threshold_m),
        check("bending", constants.bending),
        check("deep_factor", 2 * threshold_m),
        check("membrane", constants.membrane),
        check(
            "frame_factor",
            _model.frame_factor(kemira) / 1000,
            no_evidence="The paper gives no plastic modulus: 1206 cm³ is inferred from this value.",
        ),
    ]
    for name, cases in readings().groupby("sea_area", sort=False):
        per_frame, as_printed = cases.frame_beta
        reason = (
            f"With the load in kN/m, as printed, the index is {as_printed:.2f}. Reading it as kN "
            "on one frame closes most of the gap; the rest is unexplained."
        )
        rows.append(check(_FRAME_KEYS[name], per_frame, correction=_PER_FRAME, reason=reason))
    load = _model.ice_load(kemira)
    return [
        *rows,
        check(
            "bothnia_plate",
            _model.plate_safety(kemira, load).form_beta,
            no_evidence="The paper's 2 is a round target, which any probability from 0.6% to 7% "
            "would meet. The row on the set tests the same statement more sharply.",
        ),
        check(
            "bothnia_set",
            _model.needs(kemira, load).permanent_set_mm,
            correction=_PER_FRAME,
            reason="The paper's 25 mm seems to be a round figure read from its Figure 6.",
        ),
        *_load_model_checks(),
    ]


def _load_model_checks() -> list[Check]:
    """Each measured ship against the shared load model, when it is fitted to the other alone."""
    rows = []
    for record in (records := measured_records()):
        own = [other for other in records if other.ship == record.ship]
        from_other = calibrate([other for other in records if other.ship != record.ship])
        cases = {
            "k from the other ship": calibrate(own, from_other.scale),
            "k and ν from the other ship": from_other,
        }
        rows += [
            Check(
                "The ship load model, each ship left out of the fit in turn",
                f"Largest load, {record.ship}, {record.name}: {case}",
                record.largest_kn_m,
                record.modelled_kn_m(constants)[2],
                "kN/m",
                rel_tol=ModelledLoad.usual_cov,
                reason=_OTHER_TRAFFIC,
            )
            for case, constants in cases.items()
        ]
    return rows
