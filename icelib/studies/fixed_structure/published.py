"""The static loads in the logs of IceFloe's test cases: ice of 1 m on a structure of 5 m."""

from icelib.loads.sea_ice import Bending, Crushing, korzhavin_force_mn
from icelib.studies.checks import Check

_BENDING = Bending(
    elastic_modulus_gpa=8, ice_density_kg_m3=916.2, water_density_kg_m3=999.8, rubble_angle_deg=40
)


def checks() -> list[Check]:
    """IceFloe's four loads, and the five terms of Croasdale's, to their printed digits."""
    terms = _BENDING.croasdale_mn(1, 0.7, 5, 60)
    loads_kn = [
        ("Crushing", 8502.71, Crushing().force_mn(1, 5, 2.2)),
        ("Crushing, Korzhavin", 7000.36, korzhavin_force_mn(1, 5, 2.2)),
        ("Cone, Ralston", 3744.75, sum(_BENDING.ralston_mn(1, 0.7, 5, 60, 1.5).values())),
        ("Slope, Croasdale", 2659.97, sum(terms.values())),
        ("Croasdale: breaking", 1844.14, terms["breaking"]),
        ("Croasdale: pushing through rubble", 2.242, terms["pushing through rubble"]),
        ("Croasdale: ride-up", 408.262, terms["ride-up"]),
        ("Croasdale: lifting rubble", 209.678, terms["lifting rubble"]),
        ("Croasdale: turning blocks", 42.609, terms["turning blocks"]),
    ]
    return [
        Check("IceFloe's test logs", name, printed, 1000 * float(force_mn), "kN", 5e-6, 5e-4)
        for name, printed, force_mn in loads_kn
    ]
