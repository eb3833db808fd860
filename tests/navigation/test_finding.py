"""Found routes against closed forms, in the empty South Pacific and round the poles."""

import json

import numpy as np
import pyproj
import pytest
import shapely
from scipy.optimize import minimize_scalar

from icelib.errors import InputError, collect_warnings
from icelib.navigation import (
    Voyage,
    find_routes,
    on_land,
    read_ice,
    read_no_go,
    read_route,
    route_files,
    season_shares,
    season_windows,
)
from tests.navigation.samples import WATER, box, geojson_chart, route

GEOD = pyproj.Geod(ellps="WGS84")
OLD, THIN = {"CT": "92", "SA": "95"}, {"CT": "92", "SA": "87"}
PACIFIC = (WATER, box(-160, -70, -100, -40))
WEST, EAST = (-135, -55), (-125, -55)
CELLS = 15_000


def voyage_of(along):
    return Voyage(along, np.where(along.ice.total_tenths > 0, 4.0, 12.0))


def find(tmp_path, polygons, *points, ice_class="PC6", **options):
    data = read_ice(geojson_chart(tmp_path / "chart.geojson", polygons))
    return find_routes(data, route(*points), voyage_of, ice_class, **{"cells": CELLS} | options)


def km(first, last):
    return GEOD.inv(*first, *last)[2] / 1000


def disc(centre, radius_km):
    bearings = np.linspace(0, 360, 181)
    lon, lat, _ = GEOD.fwd(*np.tile(centre, (181, 1)).T, bearings, np.full(181, 1000 * radius_km))
    return np.column_stack([lon, lat]).tolist()


def crosses(found, ring):
    legs = found.route.legs(0.05)
    return shapely.contains_xy(shapely.Polygon(ring), legs.longitude_deg, legs.latitude_deg).any()


@pytest.mark.parametrize(
    ("chart", "ends"),
    [
        (PACIFIC[1], ((-138, -52), (-121, -59))),
        (box(160, -70, 200, -56), ((174, -61), (-171, -64))),
        (box(-180, 84, 180, 90), ((10, 87.5), (-172, 87))),
    ],
)
def test_in_open_water_it_is_the_geodesic(tmp_path, chart, ends):
    found = find(tmp_path, [(WATER, chart)], *ends).fastest
    assert found.route.length_km == pytest.approx(km(*ends), rel=1e-4)
    assert found.days == pytest.approx(km(*ends) / (12 * 1.852 * 24), rel=1e-4)
    for ending, text in route_files(found.route).items():
        (path := tmp_path / f"found{ending}").write_text(text, encoding="utf-8")
        back = read_route(path)
        assert back.length_km == pytest.approx(km(*ends), rel=1e-4)
        assert km((back.longitude_deg[-1], back.latitude_deg[-1]), ends[1]) < 0.001


@pytest.mark.parametrize("obstacle", ["ice", "no-go area", "uncharted"])
def test_round_a_disc_it_takes_the_tangents(tmp_path, obstacle):
    centre, radius, away = (-130, -55), 120, 300
    ends = [GEOD.fwd(*centre, bearing, 1000 * away)[:2] for bearing in (250, 70)]
    ring = disc(centre, radius)
    no_go = read_no_go(geojson_chart(tmp_path / "no_go.geojson", [({}, ring)]))
    polygons = {"ice": [PACIFIC, (OLD, ring)], "uncharted": [(*PACIFIC, ring)]}
    options = {"no_go": no_go} if obstacle == "no-go area" else {}
    found = find(tmp_path, polygons.get(obstacle, [PACIFIC]), *ends, **options).fastest
    exact = 2 * np.sqrt(away**2 - radius**2) + 2 * radius * np.arcsin(radius / away)
    assert 0.999 < found.route.length_km / exact < 1.01
    assert not crosses(found, disc(centre, radius - 0.1))


@pytest.mark.parametrize("east_deg", [-130, -127, -122])
def test_between_two_bands_it_obeys_snells_law(tmp_path, east_deg):
    start, end = (-133, -53.5), (east_deg, -57)
    found = find(tmp_path, [PACIFIC, (THIN, box(-160, -70, -100, -55))], start, end).fastest
    hours = minimize_scalar(
        lambda lon: (km(start, (lon, -55)) / 12 + km((lon, -55), end) / 4) / 1.852,
        bounds=(-133, east_deg),
    ).fun
    assert 0.999 < 24 * found.days / hours < 1.01


def test_a_band_thinner_than_a_cell_is_passed_only_at_its_gap(tmp_path):
    bands = [box(-130.01, -70, -130, -55.9), box(-130.01, -55.6, -130, -40)]
    found = find(tmp_path, [PACIFIC, *((OLD, band) for band in bands)], WEST, EAST)
    assert found.cell_km > 5
    assert not any(crosses(found.fastest, band) for band in bands)
    by_the_gap = km(WEST, (-130, -55.6)) + km((-130, -55.6), EAST)
    assert found.fastest.route.length_km == pytest.approx(by_the_gap, rel=0.01)


def test_it_passes_each_waypoint(tmp_path):
    points = WEST, (-130, -53), (-130, -53), EAST
    found = find(tmp_path, [PACIFIC], *points).fastest
    assert found.route.length_km == pytest.approx(km(*points[:2]) + km(*points[2:]), rel=1e-4)


def dated(date, *polygons):
    return [(egg | {"DATE": date}, ring) for egg, ring in polygons]


def test_it_avoids_the_ice_of_the_day_on_which_she_gets_there(tmp_path):
    ring, ends = disc((-118, -55), 60), ((-140, -55), (-115, -55))
    charts = dated("2024-03-01", PACIFIC) + dated("2024-03-03", PACIFIC, (OLD, ring))
    assert not crosses(find(tmp_path, charts, *ends, departure="2024-03-01").fastest, ring)
    assert crosses(find(tmp_path, charts, *ends, departure="2024-02-20").fastest, ring)


def test_a_closed_way_says_where_and_what_opens_it(tmp_path):
    second_year = ({"CT": "92", "SA": "96"}, box(-130, -70, -129, -40))
    charts = dated("2024-03-01", PACIFIC, second_year) + dated("2024-04-15", PACIFIC)
    found = find(tmp_path, charts, WEST, EAST, ice_class="PC5", departure="2024-03-01", cells=4000)
    closure = found.closure
    assert found.fastest is None
    assert (closure.cause, closure.least_rio) == ("ice", -10)
    assert closure.longitude_deg == pytest.approx(-130, abs=0.01)
    # Second-year ice has the risk values -1 for PC5 and 0 for PC4, and an escort adds 10.
    assert (closure.opening_class, closure.escort_opens) == ("PC4", True)
    assert closure.opening_date == "2024-04-15"


def test_unknown_water_and_no_go_areas_close_the_way_to_every_class(tmp_path):
    halves = [(WATER, box(-160, -70, -130, -40)), (WATER, box(-129, -70, -100, -40))]
    closure = find(tmp_path, halves, WEST, EAST, cells=4000).closure
    assert (closure.cause, closure.opening_class, closure.escort_opens) == ("unknown", None, False)
    moat = geojson_chart(tmp_path / "moat.geojson", [({}, disc(EAST, 60), disc(EAST, 59))])
    closure = find(tmp_path, [PACIFIC], WEST, EAST, no_go=read_no_go(moat), cells=4000).closure
    assert (closure.cause, closure.longitude_deg) == ("land", EAST[0])


def test_the_safest_route_goes_round_the_ice_that_the_fastest_crosses(tmp_path):
    ring = box(-130.2, -57, -129.8, -53)
    found = find(
        tmp_path,
        [PACIFIC, (THIN, ring)],
        WEST,
        EAST,
        damage_per_km=lambda ice, knots: 1e-3 * ice.total_tenths / 10,
    )
    width_km = km((-130.2, -55.1), (-129.8, -55.1))
    assert found.fastest.damage == pytest.approx(1e-3 * width_km, rel=0.02)
    assert found.safest.damage < 1e-3 and found.safest.days > found.fastest.days


def test_it_keeps_off_land_through_a_narrow_strait(tmp_path):
    # The Sound is 4 km wide at Helsingør, and the way round Zealand is three times as long.
    ends = (12.2, 56.4), (12.7, 55.3)
    found = find(tmp_path, [(WATER, box(0, 50, 20, 60))], *ends, cells=1000)
    legs = found.fastest.route.legs(0.05)
    assert found.cell_km > 6 and not on_land(legs.longitude_deg, legs.latitude_deg).any()
    assert km(*ends) < found.fastest.route.length_km < 1.2 * km(*ends)


def test_a_harbour_ashore_is_moved_and_a_place_inland_refused(tmp_path):
    sea = [(WATER, box(15, 60, 30, 67))]
    with collect_warnings() as raised:
        assert find(tmp_path, sea, (22, 64.5), (24.6, 65.75), cells=4000).fastest
    assert [warning.code for warning in raised] == ["waypoint_moved"]
    with pytest.raises(InputError, match="waypoint 2 lies on land"):
        find(tmp_path, sea, (22, 64.5), (23, 67), cells=4000)


def test_no_go_files_that_close_nothing_are_not_passed_in_silence(tmp_path):
    line = {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}
    polygon = {"type": "Polygon", "coordinates": [box(0, 0, 1, 1)]}
    path = tmp_path / "areas.geojson"
    path.write_text(json.dumps({"features": [{"geometry": line}, {"geometry": polygon}]}))
    with collect_warnings() as raised:
        read_no_go(path)
    assert [warning.code for warning in raised] == ["unused_features"]
    path.write_text("latitude,longitude\n1,2\n")
    with pytest.raises(InputError, match="GeoJSON or a shapefile"):
        read_no_go(path)


def test_the_season_counts_years_and_runs_over_new_year(tmp_path):
    ice = (OLD, box(-131, -70, -129, -40))
    open_months = {2021: (1, 2, 12), 2022: (1, 2, 3, 12), 2023: (1, 11, 12)}
    charts = [
        polygon
        for year, months in open_months.items()
        for month in range(1, 13)
        for polygon in dated(f"{year}-{month:02}-15", PACIFIC, *[ice][: month not in months])
    ]
    along = read_ice(geojson_chart(tmp_path / "c.geojson", charts)).along(route(WEST, EAST), 5)
    shares = season_shares(voyage_of(along), ice_classes=("PC1", "PC6"))
    own = shares[shares.ice_class == "PC6"].set_index("date")
    assert own.share[["15 Jan", "12 Feb", "12 Mar", "16 Jul"]].tolist() == [1, 2 / 3, 1 / 3, 0]
    windows = season_windows(shares).set_index("ice_class")
    assert tuple(windows.loc["PC6", ["first_departure", "last_departure"]]) == ("3 Dec", "26 Feb")
    assert windows.length_days["PC1"] == 365
