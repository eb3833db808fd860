"""Routes and ice in every format, on files whose answers follow from their geometry."""

import gzip
import json

import numpy as np
import pytest
import shapely

from icelib.errors import IcelibWarning, InputError
from icelib.navigation import (
    STAGES,
    Ice,
    Route,
    decode_eggs,
    on_land,
    operation,
    read_ice,
    read_route,
    risk_index,
    speed_limit_knots,
    typed_legs,
)
from icelib.navigation._geometry import Rings
from tests.navigation.samples import (
    THICK,
    WATER,
    box,
    geojson_chart,
    grid,
    route,
    shapefile_chart,
    stages,
    zipped,
)

GPX = '<gpx xmlns="http://www.topografix.com/GPX/1/1"><rte>{}</rte></gpx>'
RTZ = '<route xmlns="http://www.cirm.org/RTZ/1/1"><waypoints>{}</waypoints></route>'
FIRST_YEAR = "thick first-year"
METRES, SHARE = {"units": "m"}, {"units": "1"}


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n64.5,-51.25\n65,-52.5\n",
        "Name;Longitude;Latitude\nA;-51,25;64,5\nB;-52,5;65\n",
        "My route\n\nlatitude\tlongitude\n64 30.0 N\t051 15.0 W\n65 00.0 N\t052 30.0 W\n",
        "lat,lon\n64°30'00\"N,51°15'00\"W\n65°00'00\"N,52°30'00\"W\n",
        "latd latm hemlat lond lonm hemlon\n64 30 N 51 15 W\n65 0 N 52 30 W\n",
        "Title\nWP1 64 30.000N 051 15.000W 10.0\nWP2 65 00.000N 052 30.000W 10.0\n",
        "lat,lon\n64.5,308.75\n65,307.5\n",
        '{"type": "LineString", "coordinates": [[-51.25, 64.5, 0], [-52.5, 65, 0]]}',
        GPX.format('<rtept lat="64.5" lon="-51.25"/><rtept lat="65" lon="-52.5"/>'),
        RTZ.format(
            '<waypoint><position lat="64.5" lon="-51.25"/></waypoint>'
            '<waypoint><position lat="65" lon="-52.5"/></waypoint>'
        ),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_one_route_in_every_form(tmp_path, text, encoding):
    (tmp_path / "route").write_text(text, encoding)
    found = read_route(tmp_path / "route")
    assert (found.longitude_deg.tolist(), found.latitude_deg.tolist()) == (
        [-51.25, -52.5],
        [64.5, 65],
    )


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,b\n1,2\n3,4\n", "no columns of latitude and longitude"),
        ("lat,depth\n1,2\n3,4\n", "no column of longitude"),
        ("lat,lon\n64,20\n95,20\n", "line 3 has '95'"),
        ("lat,lon\n64 75.0 N,20\n65,20\n", "line 2"),
        ("lat,lon\n64,20\n", "two waypoints"),
        ("lat,lon,time\n64,20,2024-01-02\n65,20,2024-01-01\n66,20,2024-01-03\n", "backwards"),
        ('{"type": "Polygon"}', "no line"),
        ("<kml/>", "neither GPX nor RTZ"),
    ],
)
def test_a_bad_route_is_refused_by_what_it_lacks(tmp_path, text, said):
    (tmp_path / "route").write_text(text)
    with pytest.raises(InputError, match=said):
        read_route(tmp_path / "route")


def test_lengths_on_the_ellipsoid():
    assert route((0, 0), (0, 90)).length_km == pytest.approx(10_001.9657, abs=1e-3)
    across = route((179, 0), (-179, 0))
    assert across.length_km == pytest.approx(6378.137 * np.radians(2))
    assert np.abs(across.legs().longitude_deg).min() > 179
    # A rhumb line along 60° N is as long as that parallel: 55.800 km a degree.
    rhumb = Route(np.array([170.0, -170]), np.array([60.0, 60]), rhumb=np.array([True]))
    assert rhumb.length_km == pytest.approx(20 * 55.800, rel=1e-5)
    assert rhumb.legs().latitude_deg == pytest.approx(60)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3413", "EPSG:3575", "EPSG:32634"])
@pytest.mark.parametrize("packed", [False, True])
def test_a_chart_in_any_projection(tmp_path, crs, packed):
    polygons = [(THICK, box(20.9, 70, 21.1, 71)), (WATER, box(20.9, 71, 21.1, 72))]
    path = shapefile_chart(tmp_path / "ice_20240301", polygons, crs)
    if packed:
        parts = {f"deep/{part.name}": part.read_bytes() for part in tmp_path.iterdir()}
        path = zipped(tmp_path / "chart.zip", parts)
    along = read_ice(path).along(route((21, 70), (21, 74)), 0.5)
    ice, share = along.on(), along.legs.length_km / along.legs.length_km.sum()
    assert (share @ ice.charted, share @ ice.total_tenths) == pytest.approx((0.5, 2.5), rel=0.01)
    assert str(along.dates[0]) == "2024-03-01"


def test_a_narrow_strip_of_ice_on_a_long_leg_has_its_length(tmp_path):
    chart = geojson_chart(tmp_path / "ice.json", [(THICK, box(0, 70.5, 2, 70.59))])
    along = read_ice(chart).along(route((1, 70), (1, 72)))
    # A degree of latitude is 111.57 km there.
    assert along.legs.length_km @ along.on().charted == pytest.approx(0.09 * 111.57, rel=0.01)


def test_polygons_across_180_degrees_round_the_pole_and_with_holes(tmp_path):
    cap = [[lon, 85] for lon in (*range(-180, 180, 30), -180)]
    polygons = [(THICK, box(170, 70, -170, 75), box(178, 72, -178, 73)), (THICK, cap)]
    data = read_ice(geojson_chart(tmp_path / "ice.geojson", polygons))
    places = {(180, 71): True, (-175, 74): True, (180, 72.5): False, (0, 72): False}
    for (lon, lat), inside in (places | {(77, 89.9): True, (77, 84): False}).items():
        assert data.along(route((lon, lat), (lon, lat + 0.001))).on().charted[0] == inside


@pytest.mark.parametrize("count", [300, 40_000])
def test_points_in_a_ragged_ring_as_shapely_finds_them(count):
    rng = np.random.default_rng(count)
    turn = np.linspace(0, 2 * np.pi, 400)
    ring = rng.uniform(0.2, 1, (400, 1)) * np.column_stack([np.cos(turn), np.sin(turn)])
    ring[-1], points = ring[0], rng.uniform(-1, 1, (2, count))
    found = Rings(None, ring, np.array([0, 400]), np.array([0])).holding(*points)[0]
    assert (
        found.tolist()
        == np.flatnonzero(shapely.contains_xy(shapely.Polygon(ring), *points)).tolist()
    )


def test_the_nearest_date_holds_and_regions_fill_each_other(tmp_path):
    geojson_chart(tmp_path / "2024-03-01_south.json", [(THICK, box(0, 70, 2, 71))])
    geojson_chart(tmp_path / "2024-03-11_south.json", [(WATER, box(0, 70, 2, 71))])
    geojson_chart(tmp_path / "2024-03-03_north.json", [(THICK, box(0, 71, 2, 72))])
    along = read_ice(tmp_path).along(route((1, 70), (1, 72)))
    assert along.on("2024-03-05").total_tenths[[0, -1]].tolist() == [10, 10]
    assert along.on("2024-03-08").total_tenths[[0, -1]].tolist() == [0, 10]


@pytest.mark.parametrize(
    ("egg", "tenths"),
    [
        ({"CT": "91", "CA": "-9", "SA": "91"}, {"medium first-year": 10}),
        (
            {"CT": "80", "CA": "20", "SA": "95", "CB": "40", "SB": "87", "CD": "81"},
            {"old": 2, "thin first-year": 4, "new": 2},
        ),
        ({"CT": "46", "SA": "93", "SB": "84"}, {"thick first-year": 6}),
        ({"CT": "92", "SA": "99"}, {"unknown": 10}),
        ({"CT": "90", "CA": "30", "SA": "87"}, {"thin first-year": 3, "unknown": 6}),
        ({"CT": "2", "SA": "98"}, {}),
    ],
)
def test_eggs(egg, tenths):
    assert stages(decode_eggs([egg])) == tenths


def test_no_data_and_land_are_not_open_water():
    eggs = [{"CT": "99"}, {"POLY_TYPE": "N"}, {"POLY_TYPE": "L", "CT": "00"}, {"POLY_TYPE": "W"}]
    assert np.isnan(risk_index(decode_eggs(eggs), "PC1")).tolist() == [True, True, True, False]


def test_polaris_by_hand():
    ice = Ice.of({"thick first-year": 4, "grey": 3})
    assert risk_index(ice, "IA")[0] == 4 * -3 + 3 * 2 + 3 * 3
    assert risk_index(ice, "IC", escorted=True)[0] == 4 * -5 + 3 * 1 + 3 * 3 + 10
    rio = np.array([0, -1, -10, -11, np.nan])
    assert operation(rio, "PC6").tolist() == [0, 1, 1, 2, 3]
    assert operation(rio, "IA").tolist() == [0, 2, 2, 2, 3]
    assert [speed_limit_knots(rio, f"PC{n}")[1] for n in range(1, 8)] == [11, 8, 5, 5, 5, 3, 3]


@pytest.mark.parametrize("kind", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_a_grid_of_0_to_360_degrees(tmp_path, kind):
    thickness = np.array([[[0.4, 0.8, np.nan]], [[0.6, 1.5, np.nan]]])
    path = grid(
        tmp_path / "ice.nc",
        [179, 181, 183],
        [71, 70],
        (0, 1),
        kind,
        sithick=(100 * thickness, {"units": "cm"}),
        siconc=([80, 90, np.nan], {"units": "%"}),
    )
    along = read_ice(path).along(route((178.5, 70.2), (-176.5, 70.2)))
    ice, middle = along.on("2024-03-02"), len(along.legs.length_km) // 2
    assert stages(ice) == {"thin first-year, second stage": 8}
    assert (ice.mean_thickness_m[middle], ice.total_tenths[middle]) == pytest.approx((1.5, 9))
    assert not ice.charted[-1]


def test_thickness_and_concentration_from_two_files(tmp_path):
    grid(tmp_path / "a.nc", [0, 1], [70, 71], thickness=(0.6, METRES))
    grid(tmp_path / "b.nc", [0, 0.5, 1], [70, 71], ice_conc=(0.7, SHARE))
    ice = read_ice(tmp_path).along(route((0, 70), (1, 71))).on()
    assert stages(ice) == pytest.approx({"thin first-year, second stage": 7})


@pytest.mark.parametrize(
    "other",
    [
        {"chl_conc": (0.2, {"standard_name": "mass_concentration_of_chlorophyll_in_sea_water"})},
        {"layer_thickness": (20, METRES | {"standard_name": "ocean_mixed_layer_thickness"})},
        {"myi_conc": (0.1, SHARE)},
    ],
)
def test_a_grids_other_fields_are_not_taken_for_all_the_ice(tmp_path, other):
    own = METRES | {"cell_methods": "area: mean where sea_ice"}
    path = grid(tmp_path / "a.nc", [0, 1], [70, 71], sithick=(1.5, own), **other)
    assert stages(read_ice(path).along(route((0, 70), (1, 71))).on()) == {"thick first-year": 10}


@pytest.mark.parametrize(
    "mean",
    [
        {"long_name": "grid cell mean ice thickness"},
        {"long_name": "Effective ice thickness"},
        {"cell_methods": "time: mean area: mean where sea"},
    ],
)
def test_a_mean_over_the_cell_is_divided_by_the_cover(tmp_path, mean):
    path = grid(tmp_path / "a.nc", [0, 1], [70, 71], hi=(0.5, METRES | mean), aice=(0.5, SHARE))
    with pytest.warns(IcelibWarning, match="divided by the cover"):
        assert read_ice(path).along(route((0, 70), (1, 71))).on().mean_thickness_m[0] == 1


def test_legs_typed_and_in_a_table(tmp_path):
    (tmp_path / "legs.csv").write_text(
        "Length [nm];Concentration [%];Thickness [cm];Stage\n10;90;50;\n20;50;;old\n30;0;;\n"
    )
    typed = typed_legs("10 nm 9/10 0.5 m; 20 nm 50% old; 30 nm open water")
    for data in (read_ice(tmp_path / "legs.csv"), typed):
        along = data.along(step_km=100)
        assert along.legs.length_km == pytest.approx([18.52, 37.04, 55.56])
        assert risk_index(along.on(), "IA").tolist() == [0 + 3, -25 + 15, 30]


@pytest.mark.parametrize(
    ("border_m", "thicker_column"),
    [(0.1, 3), (0.15, 4), (0.3, 5), (0.5, 6), (0.7, 7), (1.0, 8), (1.2, 9), (2.5, 12)],
)
def test_a_thickness_on_a_border_is_of_the_thicker_stage(border_m, thicker_column):
    """SIGRID-3 has 30 to under 50 cm, and POLARIS under 1 m and under 2.5 m."""
    ice = Ice.measured(np.full(2, 10.0), np.array([border_m - 0.001, border_m], "f4").astype(float))
    columns = [STAGES[stage].polaris_column for stage in ice.tenths.argmax(axis=1)]
    assert columns == [thicker_column - 1, thicker_column]


def one_leg(folder, heading, row):
    (folder / "legs.csv").write_text(f"length_km,{heading}\n100,{row}\n")
    return read_ice(folder / "legs.csv").along().on()


@pytest.mark.parametrize(
    ("heading", "row", "tenths"),
    [
        ("conc [tenths],thickness [m],old ice [tenths]", "8,1.5,1", {"old": 1, FIRST_YEAR: 7}),
        ("conc [%],stage,Old ice concentration (%)", "80,thick,20", {"old": 2, FIRST_YEAR: 6}),
        ("conc [tenths],old,thick", "10,2,3", {"old": 2, FIRST_YEAR: 3, "unknown": 5}),
        ("conc [tenths],old,thick", "8,0.25,0.75", {"old": 2, FIRST_YEAR: 6}),
        ("old,thick", "2,3", {"old": 2, FIRST_YEAR: 3}),
        ("conc [tenths],thickness [m],stage", "8,1.5,water", {FIRST_YEAR: 8}),
    ],
)
def test_a_column_for_a_stage_takes_its_share_and_no_more(tmp_path, heading, row, tenths):
    assert stages(one_leg(tmp_path, heading, row)) == pytest.approx(tenths)


@pytest.mark.parametrize("column", ["ice_age", "ridges", "Max thickness", "thick", "SA"])
def test_a_column_of_ice_that_is_not_read_is_named(tmp_path, column):
    with pytest.warns(IcelibWarning) as raised:
        one_leg(tmp_path, f"conc [tenths],voyage,snow thickness,{column}", "8,1,0.2,3")
    assert f"not read: {column}. " in str(raised[0].message)


def test_fractions_under_a_heading_in_percent_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"at most 0\.8: give 0 to 100"):
        one_leg(tmp_path, "concentration [%],thickness [m]", "0.8,1")


@pytest.mark.parametrize(
    "text", ["9/10 old", "10 km 12/10 old", "10 km 5/10 blue", "1,000 km old", "9 km 1 m 2 m"]
)
def test_a_doubtful_leg_is_refused(text):
    with pytest.raises(InputError, match="leg"):
        typed_legs(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("distance_km,thickness_m\n10,1\n20,1\n30,1\n", "counted from the start"),
        ("name,length_km,thickness_m\na,10,1\nb,5,1\nTotal,15,\n", "is a total"),
    ],
)
def test_a_length_is_not_counted_twice(tmp_path, text, said):
    (tmp_path / "legs.csv").write_text(text)
    with pytest.raises(InputError, match=said):
        read_ice(tmp_path / "legs.csv")


def test_a_log_covers_its_own_track_but_not_its_gaps(tmp_path):
    rows = ["time,lat,lon,concentration [tenths],thickness [m]"]
    rows += [f"2024-03-01 0{i}:00,{lat},0,8,0.4" for i, lat in enumerate((70, 70.1, 70.2, 72))]
    (tmp_path / "log.csv.gz").write_bytes(gzip.compress("\n".join(rows).encode()))
    along = read_ice(tmp_path / "log.csv.gz").along()
    assert along.legs.length_km @ along.on().charted == pytest.approx(22.3 + 2 * 20, abs=2)


def test_a_changed_file_is_read_again(tmp_path):
    for north in (1, 2):
        line = {"type": "LineString", "coordinates": [[0, 0], [0, north]]}
        (tmp_path / "r.json").write_text(json.dumps(line) + " " * north)
        assert read_route(tmp_path / "r.json").latitude_deg[-1] == north


def test_land():
    # Greenland, the Bay of Bothnia, Wrangel Island on both sides of 180°, Antarctica, Lake Ladoga.
    places = [(-42, 72), (23, 65), (179.5, 71.1), (-179, 71.2), (0, -85), (31.5, 61)]
    assert on_land(*np.array(places, float).T).tolist() == [True, False, True, True, True, False]
