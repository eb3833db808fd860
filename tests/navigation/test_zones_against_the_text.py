"""Canada's zones against places read from the Shipping Safety Control Zones Order, Schedule 1.

The places are model-labelled: their zones were worked out from the wording of the Order, without
sight of the polygons. Positions are latitude north and longitude west, in degrees; zone 0 is
outside every zone. Four places were moved afterwards, since they rested on a guess at a point that
the Order does not give: the limit of 200 miles at 141 W (two), the boundary with Greenland at
76 30 N, and the shore of Foxe Peninsula. The seaward boundary is therefore not checked here.
"""

import numpy as np
import pytest

from icelib.navigation import canadian_zone

PLACES = {
    1: [(78, 130), (74.7, 119), (77.5, 107), (83.5, 75), (72.3, 140), (79.5, 97.5)],
    2: [(74, 108), (72, 103.5), (73.2, 115.9), (70.6, 101)],
    3: [(77.3, 90.5), (78.3, 87.8), (79.6, 72), (80.9, 67.8), (80.3, 84)],
    4: [(71, 139.5), (72, 129.5), (73.7, 125.5), (71.2, 135)],
    5: [(68.8, 88.8), (68, 87.3), (69, 89.9)],
    6: [(72.5, 96), (72.5, 90.5), (76, 85), (78, 74.7), (74.3, 97), (75, 103), (70.3, 87.5)],
    7: [(68.4, 102), (69.3, 100.5), (68.6, 95.5), (67.6, 95.7)],
    8: [(67, 80), (65, 79.5), (68.8, 79.5), (65, 86.7), (69.4, 81), (66.3, 86.1)],
    9: [(68.5, 64), (70.8, 67), (72.3, 72), (67, 60), (67.6, 63.8)],
    10: [(65.3, 65.5), (65, 61), (66.2, 60)],
    11: [(68.2, 112), (70.5, 121), (68.9, 106), (69.2, 116), (72, 119.2)],
    12: [(70, 135), (70.8, 125), (69.8, 139), (72.5, 125.9), (70, 123.3), (69.7, 133.3)],
    13: [(74.1, 85), (74.3, 92), (72.75, 78.5), (74.5, 76), (73.1, 86), (74.6, 94.8)],
    14: [(61, 85), (63.3, 81.5), (62.5, 78.9), (60.4, 80.8)],
    15: [(62, 71), (61, 63), (63, 67.2), (60.4, 67.5), (63.5, 76), (63.5, 61)],
    16: [(62, 91.5), (63.5, 89), (60.5, 93.8), (62.75, 91.9)],
    # Churchill, the south of Ungava Bay, Alaska, Greenland, the Pole, the Labrador Sea, and the
    # waters that Zone 12 excludes: Shallow Bay and Kugmallit Bay.
    0: [
        (58.9, 94.1),
        (59.3, 67.5),
        (71, 145),
        (69, 55),
        (76, 67),
        (89, 100),
        (60.5, 54),
        (68.9, 136.1),
        (69.47, 133.4),
    ],
}

# A border, and a position and its zone on each side of it.
BORDERS = [
    ("M'Clure Strait", (74.1, 114.4, 1), (73.85, 113.9, 2)),
    ("north of Devon Island", (78.1, 94.6, 1), (77.9, 93.2, 3)),
    ("Robeson Channel", (82.2, 61.6, 1), (81.85, 63, 3)),
    ("Beaufort Sea, west", (71.4, 139, 1), (71.2, 139, 4)),
    ("Beaufort Sea, east", (73.7, 128.2, 1), (73.45, 127.7, 4)),
    ("Penny Strait, west", (76.75, 98, 1), (76.6, 98, 6)),
    ("Byam Channel", (75.6, 105.5, 1), (75.45, 105.5, 6)),
    ("141 W", (72, 140.9, 1), (72, 141.1, 0)),
    ("74 30 N", (74.45, 106, 2), (74.55, 106, 6)),
    ("99 W", (74.2, 99.1, 2), (74.2, 98.9, 6)),
    ("Victoria Strait", (70.05, 100, 2), (69.95, 100, 7)),
    ("Prince of Wales Strait", (72.8, 117.9, 2), (72.7, 118.2, 11)),
    ("Kane Basin", (79.3, 74.2, 3), (79.2, 74.2, 6)),
    ("Hell Gate", (76.72, 89.7, 3), (76.62, 89.7, 6)),
    ("70 30 N", (70.55, 139.5, 4), (70.45, 139.5, 12)),
    ("off the Mackenzie", (71.45, 132.7, 4), (71.25, 132.6, 12)),
    ("off Banks Island", (72.8, 126.3, 4), (72.75, 125.8, 12)),
    ("Gulf of Boothia", (69.45, 88, 5), (69.55, 88, 6)),
    ("James Ross Strait", (70.05, 97.5, 6), (69.95, 97.5, 7)),
    ("Fury and Hecla Strait", (69.9, 84.15, 6), (69.9, 83.85, 8)),
    ("Barrow Strait", (74.3, 95.1, 6), (74.3, 94.9, 13)),
    ("Prince Regent Inlet", (73.7, 89.5, 6), (73.8, 89.5, 13)),
    ("Wellington Channel", (75.05, 92.9, 6), (74.95, 92.9, 13)),
    ("Lady Ann Strait", (76.1, 78.4, 6), (75.6, 78.2, 13)),
    ("Dease Strait", (68.8, 104.75, 7), (68.8, 104.95, 11)),
    ("Foxe Channel", (64.4, 80, 8), (64.27, 80, 14)),
    ("Roes Welcome Sound", (64.4, 87.2, 8), (64.27, 87.2, 16)),
    ("Davis Strait", (66.63, 60, 9), (66.53, 60, 10)),
    ("Baffin Bay", (72.85, 72.5, 9), (73.3, 73.2, 13)),
    ("64 20 N", (64.38, 62, 10), (64.28, 62, 15)),
    ("Amundsen Gulf", (70.4, 122.6, 11), (70.4, 123, 12)),
    ("Hudson Strait", (63, 77.95, 14), (63, 77.2, 15)),
    ("Hudson Bay", (61.8, 89.4, 14), (61.9, 89.95, 16)),
    ("60 N in Hudson Bay", (60.03, 85, 14), (59.97, 85, 0)),
    ("60 N in Ungava Bay", (60.03, 67, 15), (59.97, 67, 0)),
    ("60 N in the Labrador Sea", (60.03, 61, 15), (59.97, 61, 0)),
    ("60 N off Arviat", (60.03, 93.5, 16), (59.97, 93.5, 0)),
    ("Kugmallit Bay", (69.55, 133.4, 12), (69.49, 133.4, 0)),
    ("Mackenzie Bay", (69.04, 137, 12), (68.97, 137, 0)),
]


def zones_at(places):
    north, west = np.array(places, dtype=float)[:, :2].T
    return canadian_zone(-west, north).tolist()


@pytest.mark.parametrize("zone", PLACES)
def test_places_lie_in_the_zone_that_the_order_describes(zone):
    assert zones_at(PLACES[zone]) == [zone] * len(PLACES[zone])


@pytest.mark.parametrize(("border", "one", "other"), BORDERS, ids=[row[0] for row in BORDERS])
def test_a_border_parts_its_two_zones(border, one, other):
    assert zones_at([one, other]) == [one[2], other[2]], border
