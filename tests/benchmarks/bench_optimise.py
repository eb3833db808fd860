"""The search for the best hull, against checking its candidates one by one."""

from icelib.errors import collect_warnings
from icelib.loads import sea_area_ice
from icelib.resources import shipped
from icelib.shell import Service, assess, modelled_load, optimise, read_ship, scantle
from icelib.strength import standard_profiles
from tests.benchmarks.harness import Measurement, best_time_s

# Spacings, framings and steels, with only twenty plates for each.
CANDIDATES = 11 * 2 * 3 * 20 * len(standard_profiles())


def run():
    ship = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
    with collect_warnings():
        hull, ice = scantle(ship), sea_area_ice("Bay of Bothnia", 980)
        loads = {name: modelled_load(ice, ship.bow_contact(), name) for name in hull.belt}
        areas = {
            n: assess(ship.panel(n), load, target_probability=0.002) for n, load in loads.items()
        }
        cases = {
            "least mass": ("mass", None),
            "least cost with repairs": ("cost", Service(areas)),
            "least cost with repairs and a target": ("cost", Service(areas, must_meet_target=True)),
        }
        one_by_one_s = len(hull.areas) * CANDIDATES * best_time_s(lambda: ship.check("bow"), 20)
        times_s = {
            words: best_time_s(
                lambda aim=aim, service=service: optimise(ship, aim, service=service), 2
            )
            for words, (aim, service) in cases.items()
        }
    return [
        Measurement(
            f"A whole PC5 hull of nine areas for {words}, s",
            time_s,
            3,
            at_most=True,
            detail=f"{one_by_one_s / time_s:,.0f} times as fast as checking each candidate, which "
            "is estimated from the time of one",
        )
        for words, time_s in times_s.items()
    ]
