"""Charts, folders and logs that are easy to misread. Every file in files/ is synthetic."""

import hashlib
import json
import shutil
import sqlite3
from pathlib import Path

import numpy as np
import pytest
import shapely

from icelib.errors import IcelibWarning, InputError, collect_warnings
from icelib.navigation import files_read, read_ice, read_no_go, read_route, risk_index, typed_legs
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

ICE, RUNS = (Path(__file__).with_name("files") / folder for folder in ("ice", "runs"))
BAFFIN_BAY, BAY = route((-65, 72.5), (-64, 73.5)), box(-68, 71, -60, 75)
OLD = {"CT": "92", "SA": "95"}


def rio(path, date=None, ship=BAFFIN_BAY):
    """The indices of a PC6 on the route. None stands for water that is not known."""
    found = risk_index(read_ice(path).along(ship).on(date), "PC6")
    return {None if np.isnan(value) else value for value in found}


def features(path, *geometries):
    listed = [{"properties": egg, "geometry": shape} for egg, shape in geometries]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": listed}))
    return path


@pytest.mark.parametrize(
    ("path", "date", "right"),
    [
        ("02_monthly_with_daily", "2024-03-28T06:00", {-10}),
        ("02_monthly_with_daily", "2024-03-02T06:00", {22}),
        ("03_undated_folder/yymmdd", "2024-04-04", {-30}),
        ("03_undated_folder/yymmdd", "2024-01-04", {20}),
        ("03_undated_folder/subfolders", "2024-04-04", {-30}),
        ("07_shx/reordered_20240301.zip", None, {-30}),
        ("07_shx/gap_20240301.zip", None, {-30}),
        ("07_shx/edited_20240301.zip", None, {-30}),
        ("10_long_legs/wide_box_20240301.geojson", None, {-10}),
        ("14_geometry_collection", "2024-03-01T06:00", {-30}),
        ("15_false_unknown/trace_without_thickness.nc", None, {30}),
        ("15_false_unknown/grid_as_table.csv", None, {3}),
        ("18_ice_refused/iceact_20240301.geojson", None, {-10}),
        ("18_ice_refused/residual_and_ct03_20240301.geojson", None, {-20, 30}),
    ],
)
def test_the_index_in_baffin_bay(path, date, right):
    assert rio(ICE / path, date) == right


@pytest.mark.parametrize(
    ("egg", "tenths"),
    [
        ({"NIS_CLASS": "Very Close Drift Ice"}, {"unknown": 10}),
        ({"ICE_TYPE": "Open Drift Ice"}, {"unknown": 7}),
        ({"ICECODE": "CT18"}, {"unknown": 8}),
        ({"iceact": 80, "iceapc": [30, 50], "icesod": [95, 84]}, {"old": 3, "grey": 5}),
        ({"ICEACT": "80", "ICEAPC": "3050-9", "ICESOD": "989584-9-9"}, {"old": 3, "grey": 5}),
    ],
)
def test_other_fields_for_the_egg(tmp_path, egg, tenths):
    chart = geojson_chart(tmp_path / "a.json", [(egg, BAY)])
    assert stages(read_ice(chart).along(BAFFIN_BAY).on()) == tenths


def test_a_total_that_is_no_code(tmp_path):
    with pytest.raises(InputError, match="write 70 for 7/10"):
        read_ice(geojson_chart(tmp_path / "a.json", [({"CT": 10}, BAY), ({"CT": 7}, BAY)]))
    with pytest.warns(IcelibWarning, match="no SIGRID-3 code: 100"):
        assert rio(geojson_chart(tmp_path / "b.json", [({"CT": 100}, BAY)])) == {None}


@pytest.mark.parametrize(
    "name",
    [
        "ARCTIC240404.json",
        "antarc240404.json",
        "arctic_240404.json",
        "nic_autoc2024095n_pl_a.json",
        "2024/04/04/chart.json",
        "2024/095/chart.json",
        "20240101_download/2024-04-04/shapes/chart.json",
        "ice_04Apr2024.json",
    ],
)
def test_the_date_in_a_name_or_a_subfolder(tmp_path, name):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    chart = geojson_chart(tmp_path / name, [(OLD, BAY)])
    assert str(read_ice(tmp_path).layers[0].start) == "2024-04-04T00:00:00"
    packed = zipped(tmp_path / "all.zip", {name: chart.read_bytes()})
    assert str(read_ice(packed).layers[0].start) == "2024-04-04T00:00:00"


def test_names_that_show_the_month_first_are_not_mixed_with_doubtful_ones(tmp_path):
    for name in ("03252024.json", "04012024.json"):
        geojson_chart(tmp_path / name, [(OLD, BAY)])
    with pytest.raises(InputError, match="month first"):
        read_ice(tmp_path)


def test_undated_charts_may_adjoin_but_not_overlap(tmp_path):
    geojson_chart(tmp_path / "north.json", [(OLD, box(-68, 73, -60, 75))])
    geojson_chart(tmp_path / "south.json", [(WATER, box(-68, 71, -60, 73))])
    assert rio(tmp_path) == {30, -30}
    geojson_chart(tmp_path / "arctic_201203.json", [(WATER, BAY)])
    with pytest.raises(InputError, match=r"arctic_201203\.json and north\.json overlap"):
        rio(tmp_path)


@pytest.mark.parametrize("name", ["mixed", "mixed.zip"])
def test_geojson_beside_a_shapefile(name):
    with pytest.warns(IcelibWarning, match=r"no \.prj"):
        ice = read_ice(RUNS / name).along(read_route(RUNS / "route.csv")).on("2024-03-01")
    assert risk_index(ice, "PC5").min() == -15


def test_an_archive_of_archives(tmp_path):
    inner = {path.name: path.read_bytes() for path in (ICE / "03_undated_folder/yymmdd").iterdir()}
    assert rio(zipped(tmp_path / "year.zip", inner), "2024-04-04") == {-30}


def test_every_other_file_and_field_is_named(tmp_path):
    shapefile_chart(tmp_path / "ice", [(THICK, BAY)])
    members = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    members |= {"ice.shp.xml": "<a/>", "map.png": "", "s411.xml": "<a/>", "terms.txt": "Be kind."}
    with collect_warnings() as said:
        data = read_ice(zipped(tmp_path / "a.zip", members))
    assert [("s411.xml" in note, "terms.txt" in note) for note in said] == [(1, 0), (0, 1)]
    assert data.unused == ("Files: ice.shp.xml, map.png",)
    chart = geojson_chart(tmp_path / "b.json", [(THICK | {"FA": "05"}, BAY)])
    assert read_ice(chart).unused == ("Fields of the charts: FA",)


def test_linked_folders_and_charts(tmp_path):
    for folder in ("given", "kept/april"):
        (tmp_path / folder).mkdir(parents=True)
    geojson_chart(tmp_path / "kept/april/20240404.json", [(OLD, BAY)])
    link = tmp_path / "given/ice_20240104.json"
    link.symlink_to(geojson_chart(tmp_path / "kept/blob", [(WATER, BAY)]))
    (tmp_path / "given/more").symlink_to(tmp_path / "kept/april")
    (tmp_path / "kept/april/back").symlink_to(tmp_path / "given")
    assert files_read(tmp_path / "given") == [link, tmp_path / "given/more/20240404.json"]
    assert [rio(tmp_path / "given", day) for day in ("2024-01-04", "2024-04-04")] == [{30}, {-30}]
    assert str(read_ice(link).layers[0].start).startswith("2024-01-04")
    (tmp_path / "kept/blob").unlink()
    with pytest.raises(InputError, match="leads to no file"):
        read_ice(tmp_path / "given")


@pytest.mark.parametrize("ending", [".shp", ".shx", ".dbf", ".prj"])
def test_any_part_of_a_shapefile_stands_for_all(tmp_path, ending):
    chart = shapefile_chart(tmp_path / "ice", [(THICK, BAY)])
    assert files_read(chart.with_suffix(ending)) == sorted(tmp_path.iterdir())
    assert rio(chart.with_suffix(ending)) == {-10}


def test_moved_shapes_need_their_index(tmp_path):
    shutil.unpack_archive(ICE / "07_shx/reordered_20240301.zip", tmp_path)
    next(tmp_path.glob("*.shx")).unlink()
    with pytest.raises(InputError, match=r"\.shx file is missing"):
        read_ice(tmp_path)


def test_each_chart_with_its_hash_and_the_distance_that_it_supplied(tmp_path):
    old = geojson_chart(tmp_path / "a_20240225.json", [(WATER, box(0, 70, 2, 73))])
    new = geojson_chart(tmp_path / "b_20240301.json", [(THICK, box(0, 70, 2, 71))])
    along = read_ice(tmp_path).along(route((1, 70), (1, 74)))
    table = along.supplied(*along.choice(along.spans[1].mean()))
    assert table[["chart", "date", "sha256"]].to_numpy().tolist() == [
        [path.name, day, hashlib.sha256(path.read_bytes()).hexdigest()]
        for path, day in ((old, "2024-02-25"), (new, "2024-03-01"))
    ]
    # A degree of latitude is 111.6 km there.
    assert table.distance_km.tolist() == pytest.approx([223.2, 111.6], abs=0.15)


def test_many_regions_of_one_date_are_all_sampled(tmp_path):
    for i in range(10):
        geojson_chart(tmp_path / f"20240301_{i}.json", [(THICK, box(i, 70, i + 1, 71))])
    assert read_ice(tmp_path).at(np.arange(10) + 0.5, np.full(10, 70.5), "2024-03-01").charted.all()


def test_a_months_thickness_takes_the_nearest_days_concentration(tmp_path):
    axes = [-66, -65, -64, -63], [72, 73, 74]
    grid(tmp_path / "a.nc", *axes, (14, 45), thickness=(1.5, {"units": "m"}))
    cover = np.array([0.2, 0.6, 1])[:, None, None]
    grid(tmp_path / "b.nc", *axes, (0, 1, 2), ice_conc=(cover, {"units": "1"}))
    assert [rio(tmp_path, f"2024-03-{day}T06:00") for day in ("01", "20")] == [{22}, {-10}]
    along = read_ice(tmp_path).along(BAFFIN_BAY)
    assert set(along.supplied(*along.choice(along.spans[-1].mean())).chart) == {"a.nc", "b.nc"}


def test_members_of_a_collection_may_be_nested_and_overlap(tmp_path):
    square = shapely.Polygon(BAY)
    inner = shapely.GeometryCollection([shapely.MultiPolygon([square]), shapely.Point(0, 0)])
    both = shapely.GeometryCollection([square, inner])
    assert rio(features(tmp_path / "a.json", (OLD, both.__geo_interface__))) == {-30}
    base = sqlite3.connect(tmp_path / "a.gpkg")
    base.executescript(
        "CREATE TABLE gpkg_spatial_ref_sys AS SELECT 1 srs_id, 'undefined' definition;"
        "CREATE TABLE gpkg_geometry_columns AS SELECT 'ice' table_name, 'g' column_name, 1 srs_id;"
        "INSERT INTO gpkg_geometry_columns VALUES ('bergs', 'g', 1);"
        "CREATE TABLE ice (CT, SA, g); CREATE TABLE bergs (g);"
    )
    base.execute("INSERT INTO ice VALUES ('92', '95', ?)", [b"GP" + bytes(6) + inner.wkb])
    base.commit()
    base.close()
    assert rio(tmp_path / "a.gpkg") == {-30}
    assert read_ice(tmp_path / "a.gpkg").unused == ("Layers with no ice codes: bergs",)


def test_a_chart_in_kml_with_a_hole(tmp_path):
    outer, inner = (" ".join(f"{x},{y},0" for x, y in r) for r in (BAY, box(-66, 72, -63, 73)))
    ring = "<{0}><LinearRing><coordinates>{1}</coordinates></LinearRing></{0}>"
    text = (
        '<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><ExtendedData><SchemaData>'
        '<SimpleData name="CT">92</SimpleData></SchemaData><Data name="SA"><value>95</value></Data>'
        f"</ExtendedData><Polygon>{ring.format('outerBoundaryIs', outer)}"
        f"{ring.format('innerBoundaryIs', inner)}</Polygon></Placemark></kml>"
    )
    chart = zipped(tmp_path / "a.kmz", {"doc.kml": text, "legend.png": ""})
    assert rio(chart) == {None, -30}
    assert len(read_no_go(chart)[0].firsts) == 3


def test_ice_with_no_polygon_is_warned_of(tmp_path):
    shapes = shapely.Polygon(BAY), shapely.LineString(BAY)
    chart = features(tmp_path / "a.json", *((OLD, shape.__geo_interface__) for shape in shapes))
    with pytest.warns(IcelibWarning, match="no polygon were left out: 1"):
        read_ice(chart)
    with pytest.warns(IcelibWarning, match="1 of 2 features are points or lines"):
        read_no_go(chart)


def test_a_wide_polygon_is_not_turned_inside_out(tmp_path):
    ring = [[-100, 72], [0, 72], [100, 72], [100, 80], [-100, 80], [-100, 72]]
    data = read_ice(geojson_chart(tmp_path / "a.json", [(THICK, ring)]))
    assert data.at([0, 180, 0], [75, 75, 85], "2024-03-01").charted.tolist() == [1, 0, 0]
    with pytest.warns(IcelibWarning, match="taken as written"):
        assert rio(geojson_chart(tmp_path / "b.json", [(THICK, box(-150, 70, 150, 80))])) == {-10}


def test_a_lattice_in_a_table_needs_no_time(tmp_path):
    rows = [f"{lat},{lon},9,1" for lat in (72, 73, 74) for lon in np.arange(-66, -63, 0.5)]
    (tmp_path / "a.csv").write_text("\n".join(["lat,lon,conc [tenths],thickness [m]", *rows]))
    assert read_ice(tmp_path / "a.csv").track is None
    assert rio(tmp_path / "a.csv") == {3}


def test_ice_watch_logs(tmp_path):
    ice = read_ice(ICE / "16_icewatch/log.csv").along().on()
    assert stages(ice) == {"second-year": 3, "medium first-year": 6}
    assert sorted(ice.thickness_m[0, ice.tenths[0] > 0]) == [1.0, 1.5]
    assert stages(read_ice(ICE / "16_icewatch/renamed.csv").along().on()) == {"second-year": 9}
    (tmp_path / "a.csv").write_text(
        "LAT,LON,TC,PPC,PT,PZ,TPC,TT\n72,-65,9,4,85,,2,20\n72.1,-65,7,,85,,,\n"
    )
    ice = read_ice(tmp_path / "a.csv").along().on()
    assert stages(ice) == {"multi-year": 4, "new": 2, "unknown": 3}
    assert stages(ice, -1) == {"multi-year": 7}


def test_a_log_holds_only_where_it_was_kept():
    assert rio(RUNS / "log_bothnia.csv", ship=read_route(RUNS / "route_davis.csv")) == {None}
    data = read_ice(RUNS / "log_even.csv")
    assert data.along().on().total_tenths[[0, -1]].tolist() == [0, 10]
    backwards = data.along(read_route(RUNS / "route_back.csv"))
    assert backwards.on().total_tenths[[0, -1]].tolist() == [10, 0]


def test_a_leg_whose_name_starts_with_a_hash():
    data = read_ice(RUNS / "legs_hash.csv")
    assert data.lengths_km.tolist() == [120, 80, 80]
    assert rio(RUNS / "legs_hash.csv", ship=None) == {30, -30}


@pytest.mark.parametrize(
    "egg",
    [
        "3/10 old and 5/10 medium first-year",
        "3/10 old, 5/10 medium first-year",
        "3/10 old,5/10 medium first-year",
        "3/10 old 5/10 medium first-year",
        "30% old ice + 50% medium first-year ice",
        "old 3/10 and medium first-year 5/10",
        "8/10: 3/10 old, 5/10 medium first-year",
        "8/10 (3 tenths of old and 5 tenths of 1.1 m)",
        "3/10 old, 5/10 medium first-year and 2/10 open water",
        "1/10 old, 2/10 old and 5/10 medium first-year, 2 ridges/km",
    ],
)
def test_a_typed_leg_takes_a_whole_egg_code(egg):
    along = typed_legs(f"40 km {egg}; 10 km open water").along(step_km=100)
    assert along.legs.length_km.tolist() == [40, 10]
    assert stages(along.on()) == {"old": 3, "medium first-year": 5}
    assert risk_index(along.on(), "PC6").tolist() == [3 * -3 + 5 * 0 + 2 * 3, 30]


def test_an_egg_code_must_add_up():
    assert stages(typed_legs("1 km 9/10 with 3/10 old").along().on()) == {"old": 3, "unknown": 6}
    for egg in ("6/10 old and 5/10 grey", "5/10: 3/10 old and 3/10 grey"):
        with pytest.raises(InputError, match="adds up to"):
            typed_legs(f"1 km {egg}")
    for egg in ("3/10 old and grey", "3/10 old and 0.5 m"):
        with pytest.raises(InputError, match="legs: "):
            typed_legs(f"1 km {egg}")
