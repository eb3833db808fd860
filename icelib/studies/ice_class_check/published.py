"""The one published figure that bears on the class rules. No worked example of them was found."""

from functools import cache

from icelib.studies.checks import Check
from icelib.studies.ice_class_check.inputs import Inputs
from icelib.studies.ice_class_check.rules import requirement


@cache
def checks() -> list[Check]:
    """Kujala calls the 20 mm bow plate of MT Kemira the least that IA Super allows."""
    kemira = Inputs(frame_spacing_mm=350, span_m=3.2, yield_stress_mpa=235)
    return [
        Check(
            "Kujala (2008), text before Eq. 20",
            "Least bow plate for IA Super at a spacing of 350 mm",
            published=20,
            recomputed=requirement(kemira, "IA Super").thickness_mm,
            unit="mm",
            abs_tol=0.5,
            no_evidence=(
                "The paper gives neither the ship's displacement and power nor its steel grade, "
                "and the ship is older than the 2021 rules. The example ship and a yield stress "
                "of 235 MPa stand in, so this shows the order of magnitude only."
            ),
        )
    ]
