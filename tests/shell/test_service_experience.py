"""The assessment beside what ships are known to bear. The load was not fitted to these cases."""

import pytest

from icelib.loads import IceTable, old_ice, sea_area_ice
from icelib.resources import shipped
from icelib.shell import Ship, assess, modelled_load, read_ship

pytestmark = pytest.mark.filterwarnings("ignore::icelib.errors.IcelibWarning")
RESEARCH = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
TANKER = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
COASTER = Ship.typical(4000).with_values(power_kw=2000, frame_spacing_mm=400, span_m=2)
BOTHNIA = sea_area_ice("Bay of Bothnia", 980)
UNESCORTED = sea_area_ice("Bay of Bothnia", 980, escorted=False)


def minimum(ship, ice_class, ice):
    return assess(ship.minimum_panel("bow", ice_class), modelled_load(ice, ship.bow_contact()))


@pytest.mark.parametrize("ice", [BOTHNIA, UNESCORTED])
def test_a_pc5_ship_in_the_baltic_is_safe(ice):
    found = assess(RESEARCH.panel(), modelled_load(ice, RESEARCH.bow_contact()))
    assert found.conclusion() == "pass" and found.frame_set_probability < 0.01


@pytest.mark.parametrize("ship", [RESEARCH, TANKER])
def test_a_minimum_ia_super_in_the_bay_of_bothnia_dents_now_and_then(ship):
    found = minimum(ship, "IA Super", BOTHNIA)
    assert 0.01 < found.dent_probability < 0.2 and found.frame_set_probability < 0.05
    assert found.conclusion() == "pass"
    # The rule's own design point: the plastic limit about once in a life.
    assert 0.2 < found.probability("three_hinge") < 0.9


def test_an_unescorted_ic_there_is_unsafe():
    assert minimum(COASTER, "IC", UNESCORTED).conclusion() == "fail"


def test_a_pc7_in_old_ice_is_unsafe():
    assert minimum(RESEARCH, "PC7", old_ice(25 * 100)).conclusion() == "fail"


@pytest.mark.parametrize(
    ("ice_class", "ice"),
    [
        ("IC", IceTable(0.3, 90, concentration=0.9, speed_knots=10)),
        ("IA", IceTable(1.0, 20, concentration=0.2, speed_knots=10)),
        ("PC6", old_ice(0.3)),
    ],
)
def test_one_passage_through_thin_or_scattered_ice_is_harmless(ice_class, ice):
    assert minimum(RESEARCH, ice_class, ice).worst_probability < 0.01
