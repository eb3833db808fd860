"""Rules of entry and the operational summary, against the legal texts and hand calculations."""

import csv

import numpy as np
import pytest
import shapely

from icelib.errors import InputError
from icelib.navigation import Ice, Route, Voyage, on_land, typed_legs
from icelib.navigation._entry import baltic_class, greatest_thickness_m, zone_dates, zone_entries
from icelib.navigation._plan import PassagePlan
from icelib.navigation._zones import canadian_zone, near_seaward_boundary, zone_outlines

# Read from the Order's text by hand: latitude, longitude west, zone.
WATERS = {
    "M'Clure Strait": (74.7, 118, 1),
    "M'Clintock Channel": (72, 103, 2),
    "Eureka Sound": (78.6, 87.6, 3),
    "Beaufort Sea, off Banks Island": (73, 128, 4),
    "Committee Bay": (68.3, 87, 5),
    "Peel Sound": (73, 96.2, 6),
    "Jones Sound": (76, 85, 6),
    "Queen Maud Gulf": (68.4, 102, 7),
    "Foxe Basin": (67, 79, 8),
    "Home Bay": (68.8, 66.5, 9),
    "Cumberland Sound": (65.2, 65.5, 10),
    "Coronation Gulf": (68.2, 112, 11),
    "Prince of Wales Strait, south of 72°45′": (72.3, 118.9, 11),
    "Prince of Wales Strait, north of it": (73.1, 116, 2),
    "off Tuktoyaktuk": (70, 133, 12),
    "Kugmallit Bay, which is excluded": (69.45, 133.4, 0),
    "Mackenzie Bay, which is excluded": (68.95, 136.8, 0),
    "Milne Inlet": (72.2, 80.5, 13),
    "Admiralty Inlet": (72.7, 86, 13),
    "northern Hudson Bay": (61, 84, 14),
    "Frobisher Bay": (63, 67, 15),
    "off Rankin Inlet": (62.6, 91, 16),
    "off Churchill": (59.2, 94, 0),
    "Disko Bay": (69, 52.5, 0),
    "off Prudhoe Bay": (70.8, 148, 0),
}


def plan(legs, ice_class, departure=None, escorted=False, route=None):
    along = typed_legs(legs).along(route)
    return PassagePlan.of(
        Voyage(along, np.full(len(along.ice), 6.0)), ice_class, departure, escorted
    )


def test_named_waters_lie_in_their_zones():
    north, west, _ = np.transpose(list(WATERS.values()))
    found = dict(zip(WATERS, canadian_zone(-west, north).tolist(), strict=True))
    assert found == {name: zone for name, (*_, zone) in WATERS.items()}


def test_no_water_lies_in_two_zones():
    rng = np.random.default_rng(0)
    lon, lat = rng.uniform(-141, -56, 20_000), rng.uniform(60, 84, 20_000)
    count = sum(shapely.contains_xy(zone, lon, lat) * 1 for zone in zone_outlines().values())
    assert len(zone_outlines()) == 16
    assert on_land(lon[count > 1], lat[count > 1]).all()


def test_only_water_near_the_seaward_boundary_is_in_doubt():
    lon, lat = np.array([-57.8, -60.5, -85, 20]), np.array([66.0, 66, 74.2, 64])
    assert near_seaward_boundary(lon, lat).tolist() == [True, False, False, False]


def test_the_dates_are_those_of_the_regulations(reference_data):
    classes = {"Type A": "PC3", "Type B": "IA", "Type C": "IB", "Type D": "IC", "Type E": "none"}
    with (reference_data / "canada/zone_dates.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["category"] in classes]
    assert len(rows) == 80
    for row in rows:
        period = zone_dates(classes[row["category"]], int(row["zone"])) or ("", "")
        assert period == (row["from_mm_dd"], row["to_mm_dd"])
    with pytest.raises(InputError, match="1 to 16"):
        zone_dates("IA", 17)


@pytest.mark.parametrize(
    ("ice", "ice_class", "departure", "basis"),
    [
        ("open water", "IA", "2024-07-15", "Zone/Date"),
        ("open water", "IA", "2024-07-14", "POLARIS"),
        ("open water", "IA", "2024-10-15", "Zone/Date"),
        ("open water", "IA", "2024-10-15 20:00", "POLARIS"),
        ("10/10 old", "IA", "2024-08-15", "Zone/Date"),
        ("4/10 old", "IA", "2024-03-01", "not permitted"),
        ("6/10 old", "PC6", "2024-03-01", "POLARIS, with measures for elevated risk"),
        ("7/10 old", "PC6", "2024-03-01", "not permitted"),
        ("10/10", "PC6", "2024-03-01", "not known"),
        ("open water", "IA", None, "POLARIS"),
        ("4/10 old", "IA", None, "not known"),
    ],
)
def test_zone_date_or_polaris_in_lancaster_sound(ice, ice_class, departure, basis):
    """91 km, which take 8 hours. Type B has zone 13 from 15 July to 15 October."""
    route = Route(np.array([-82.0, -85]), np.array([74.2, 74.2]))
    entries = zone_entries(plan(f"100 km {ice}", ice_class, departure, route=route))
    assert entries[["zone", "basis"]].to_numpy().tolist() == [[13, basis]]


def test_legs_without_a_route_enter_no_zone():
    assert zone_entries(plan("10 km open water", "IA")).empty


def test_the_summary_names_regime_level_limit_and_remedy():
    legs = "50 km open water; 100 km 6/10 old; 1 km 10/10 old; 5 km 10/10"
    table = plan(legs, "PC6").summary()
    assert table.length_km.tolist() == pytest.approx([50, 100, 1, 5])
    assert table.ice_regime.tolist() == ["open water", "6/10 old", "10/10 old", "10/10 unknown"]
    assert table.minimum_rio[:3].tolist() == [30, 6 * -3 + 4 * 3, -30]
    assert table.operation.tolist() == [
        "normal",
        "elevated risk",
        "special consideration",
        "not known",
    ]
    assert table.speed_limit_knots.fillna(0).tolist() == [0, 3, 0, 0]
    # In 6/10 old ice PC5 has 6 × -2 + 4 × 3 = 0. In ten tenths only PC2 reaches zero.
    assert "an icebreaker escort, class PC5 or" in table.remedy[1]
    assert "needs class PC2 or" in table.remedy[2]
    assert table.remedy[0] == ""


def test_the_baltic_class_changes_above_each_limit():
    thicknesses_m = [0, 0.09, 0.1, 0.15, 0.16, 0.3, 0.31, 0.5, 0.51, 1, 1.01]
    classes = ["none", "none", "II", "II", "IC", "IC", "IB", "IB", "IA", "IA", "IA Super"]
    assert [baltic_class(h) for h in thicknesses_m] == classes
    assert greatest_thickness_m(Ice.of({"thin first-year": 3, "thick first-year": 0.5})) == 0.7
    assert greatest_thickness_m(typed_legs("5 km 9/10 0.5 m").along().on()) == 0.5
