from itertools import product

import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.loads import old_ice, sea_area_ice
from icelib.resources import shipped
from icelib.shell import (
    Prices,
    Service,
    YardLimits,
    assess,
    filled_in,
    gumbel_load,
    hull_bill,
    measured_load,
    modelled_load,
    optimise,
    read_ship,
    scantle,
    ship_file_text,
)
from icelib.strength import read_profile

pytestmark = pytest.mark.filterwarnings("ignore::icelib.errors.IcelibWarning")
POLAR = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
TANKER = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
NAMES = ("HP 280x11", "HP 340x14", "FB 320x22", "T 400x14+100x16", "HP 430x17", "T 550x18+140x22")
STOCK = [read_profile(name) for name in NAMES]
LAYOUTS = {
    "framings": ("transverse", "longitudinal"),
    "spacings_mm": (350.0, 500.0),
    "steels_mpa": (315.0, 355.0),
}
PLATES_MM = np.arange(18, 32.1, 0.5)
LIMITS = YardLimits(**LAYOUTS, profiles=STOCK, thinnest_plate_mm=18, thickest_plate_mm=32)


def by_hand(ship, load, years, height_m):
    """Every bow that meets the class, one by one: mass, cost and worst probability."""
    rows = []
    for (framing, spacing, steel), profile in product(product(*LAYOUTS.values()), STOCK):
        for plate in PLATES_MM:
            trial = ship.with_values(
                framing=framing,
                frame_spacing_mm=spacing,
                yield_stress_mpa=steel,
                plate_thickness_mm=plate,
                profile=profile.name,
                stringer=None,
                web_frame=None,
            )
            check = trial.check("bow")
            if not (check.members[0].passed and check.members[1].passed):
                continue
            found = assess(trial.panel_of(check, ship.ice_class), load)
            plate_kg, frames_kg = 7.85 * plate, 1000 * profile.mass_kg_m / spacing
            # Her own grade, E or D, is as tough as these plates need.
            toughness = 1.09 if ship.steel.grade == "EH36" else 1.06
            per_kg = 1.2 * (1 + 0.1 * (steel - 235) / 100) * toughness + 1.0
            cost = per_kg * (plate_kg + frames_kg) + 50e3 / spacing * (1 + (profile.kind == "T"))
            worth = sum(1.03**-year for year in range(1, years + 1))
            for kg, life in (
                (plate_kg, found.dent_probability),
                (frames_kg, found.frame_set_probability),
            ):
                renewed = 1 - (1 - life) ** (2.9729 / (spacing / 1000 * height_m) / years)
                cost += 6.0 * kg * renewed * worth
            rows.append((plate_kg + frames_kg, cost, found.worst_probability))
    return np.array(rows)


@pytest.mark.parametrize(
    ("ship", "load"),
    [
        (POLAR, lambda bow: modelled_load(sea_area_ice("Bay of Bothnia", 980) + old_ice(40), bow)),
        (TANKER, lambda _: measured_load(gumbel_load("Assumed", 300, 300, 980))),
    ],
)
def test_the_optimum_equals_that_of_trying_everything(ship, load):
    load, height_m = load(ship.bow_contact()), scantle(ship).belt["bow"].height_m
    mass, cost, probability = by_hand(ship, load, 25, height_m).T
    target = float(np.quantile(probability, 0.3)) * 1.001
    safe = probability <= target
    assert mass[safe].min() > mass.min() and safe.sum() > 50
    found = {"bow": assess(ship.panel(), load, target_probability=target)}
    for held, allowed in ((False, safe | ~safe), (True, safe)):
        service = Service(found, 25, must_meet_target=held)
        lightest = optimise(ship, "mass", limits=LIMITS, service=service).best["bow"]
        cheapest = optimise(ship, "cost", limits=LIMITS, service=service).best["bow"]
        assert lightest.mass_kg_m2 == pytest.approx(mass[allowed].min())
        assert cheapest.cost.total_usd == pytest.approx(cost[allowed].min())


def test_welding_favours_wider_spacings_and_a_price_on_weight_closer_ones():
    def spacing_mm(**prices):
        limits = YardLimits(steels_mpa=[355], framings=["transverse"])
        return optimise(TANKER, limits=limits, prices=Prices(**prices)).best["bow"].frame_spacing_mm

    assert spacing_mm(weight_price_usd_per_t=1e5) < spacing_mm() < spacing_mm(welding_usd_per_m=400)


def test_the_yards_limits_hold_or_the_area_is_named():
    limits = YardLimits([400, 600], [355], highest_frame_mm=300, thickest_plate_mm=25)
    for design in optimise(POLAR, "mass", limits=limits).best.values():
        assert read_profile(design.profile).height_mm <= 300 and design.plate_thickness_mm <= 25
    with pytest.raises(InputError, match="no design of the bow within the yard's limits"):
        optimise(POLAR, limits=YardLimits([400], [355], thickest_plate_mm=15))


def test_the_bill_of_girders_and_of_the_lower_hull_by_hand():
    hull = scantle(TANKER)
    masses = {(bill.area, bill.part): bill.mass_t for bill in hull_bill(TANKER, hull)}
    part = hull.belt["midbody"]
    frames = 2 * (part.end_m - part.start_m) / 2.4
    web_kg_m = (650 * 16 + 170 * 20) * 7.85e-3
    assert masses["midbody", "web frames"] == pytest.approx(
        frames * 4.8 * web_kg_m / 1000, rel=0.02
    )
    hull = scantle(POLAR)
    masses = {bill.area: bill.mass_t for bill in hull_bill(POLAR, hull)}
    kg_m2 = 14 * 7.85 + read_profile("HP 220x10").mass_kg_m / 0.4
    assert masses["midbody lower"] == pytest.approx(2 * 62.658 * (6.5 - 1.5) * kg_m2 / 1000)


@pytest.mark.parametrize("name", ["no", "1:30", "Örnen: #2", "null", "010"])
def test_a_written_ship_is_read_back_as_the_same(tmp_path, name):
    ship = filled_in(TANKER.with_values(name=name, constants={"girder_plate_share": 0.15}))
    (tmp_path / "ship.yaml").write_text(ship_file_text(ship), encoding="utf-8")
    with collect_warnings():
        again = read_ship(tmp_path / "ship.yaml")
    assert again.model_dump() == ship.model_dump()
    assert again.origins()["effective_protection"] == "default"
