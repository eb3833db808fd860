"""Routes and tracks that are easy to misread. Every file in files/ is synthetic."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyproj
import pytest

from icelib.errors import IcelibWarning, InputError
from icelib.navigation import Route, read_ice, read_route, risk_index
from tests.navigation.samples import zipped

ICE, RUNS = (Path(__file__).with_name("files") / folder for folder in ("ice", "runs"))
ENDS = [[-65, 72.5], [-64, 73.5]]
TIMES = ["2024-03-01T00:00:00Z", "2024-03-01T12:00:00Z"]
KML = '<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="x"><Folder>{}</Folder></kml>'
KML_POINT = "<Placemark><Point><coordinates>{}, {}</coordinates></Point></Placemark>"


def ends(route):
    return np.column_stack([route.longitude_deg, route.latitude_deg])[[0, -1]].tolist()


def start(route):
    return None if route.times is None else str(route.times[0])[:16]


def written(folder, content):
    (folder / "route").write_text(content if isinstance(content, str) else json.dumps(content))
    return read_route(folder / "route")


def feature(kind, coordinates, **properties):
    return {"geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


@pytest.mark.parametrize(
    ("path", "first_time"),
    [
        ("06_position_parts/hemisphere.csv", None),
        ("06_position_parts/minutes.csv", None),
        ("12_track_times/offset.gpx", "2024-03-02T02:00"),
        ("12_track_times/msgtime.csv", "2024-03-01T00:00"),
        ("17_routes_refused/erddap.csv", "2024-03-01T00:00"),
        ("17_routes_refused/epoch.csv", "2024-03-01T00:00"),
        ("17_routes_refused/numbered.txt", None),
        ("17_routes_refused/a_track_a_day.gpx", "2024-03-01T18:00"),
        ("17_routes_refused/planner_output.json", None),
        ("17_routes_refused/line.kml", None),
        ("17_routes_refused/minutes.rt3", None),
        ("19_messages/keyed.rou", None),
    ],
)
def test_the_route_in_baffin_bay(path, first_time):
    route = read_route(ICE / path)
    assert (ends(route), round(route.length_km, 1), start(route)) == (ENDS, 116.3, first_time)


@pytest.mark.parametrize(
    "text",
    [
        "Lon,Dir,Lat,Dir\n65,West,72.5,North\n64,West,73.5,North\n",
        "H,Lat,H,Lon\nN,72.5,W,65\nN,73.5,W,64\n",
        "Lat,Lon,Hemisphere 1,Hemisphere 2\n72.5,65,N,W\n73.5,64,N,W\n",
        "Lat,Min,Sec,Lon,Min,Sec\n72,30,0,-65,0,0\n73,30,0,-64,0,0\n",
        "Lat,Lon,Wind\n72.5,-65,W\n73.5,-64,W\n",
        "latitude,longitude\ndegrees_north,degrees_west\n72.5,65\n73.5,64\n",
        KML.format("".join(KML_POINT.format(*point) for point in ENDS)),
    ],
)
def test_positions_in_parts(tmp_path, text):
    assert ends(written(tmp_path, text)) == ENDS


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Lat,Lon,Quadrant\n72.5,65,NW\n73.5,64,NW\n", "Quadrant may be a part"),
        ("Lat,a,Lon,b\n72,30,-65,0\n73,30,-64,0\n", "a may hold minutes"),
        ("Lat,Min,Lon\n72,30,-65.2\n73,30,-64.2\n", "Min may hold minutes"),
        ("Min,Lon,id,Min,Lat\n0,-65,a,30,72\n0,-64,b,30,73\n", "may be a part"),
        ("lat,lon,Vessel name\n72,-65,A\n73,-64,B\n", "2 ships or tracks, as Vessel name"),
        ("lat,lon,leg type\n72,-65,RL\n73,-64,curved\n", "give RL or GC"),
        ((ICE / "11_two_ships/ais.csv").read_text(), "2 ships or tracks, as MMSI"),
        ({"features": [feature("Point", p, mmsi=i + 1) for i, p in enumerate(ENDS)]}, "as mmsi"),
        (
            {"features": [feature("LineString", e, times=TIMES) for e in (ENDS, ENDS[::-1])]},
            "overlap in time",
        ),
    ],
)
def test_a_doubtful_route_is_refused(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        written(tmp_path, text)


@pytest.mark.parametrize(
    "content",
    [
        [{"datetime": t, "lon": x, "lat": y} for t, (x, y) in zip(TIMES, ENDS, strict=True)],
        {"features": [feature("Point", p, msgtime=t) for t, p in zip(TIMES, ENDS, strict=True)]},
        feature("LineString", ENDS, coordinateProperties={"times": TIMES}),
        feature("LineString", ENDS, timestamps=[1709251200, 1709294400]),
        f"MMSI,BaseDateTime,LAT,LON\n1,{TIMES[1]},73.5,-64\n1,{TIMES[0]},72.5,-65\n",
        KML.format(
            f"<gx:Track><when>{TIMES[0]}</when><when>{TIMES[1]}</when>"
            "<gx:coord>-65 72.5 0</gx:coord><gx:coord>-64 73.5 0</gx:coord></gx:Track>"
        ),
    ],
)
def test_a_track_keeps_its_times(tmp_path, content):
    route = written(tmp_path, content)
    assert (ends(route), start(route)) == (ENDS, "2024-03-01T00:00")


def test_times_in_lists_for_each_line(tmp_path):
    assert start(read_route(ICE / "12_track_times/split_at_180.geojson")) == "2024-03-01T00:00"
    with pytest.warns(IcelibWarning, match="times of route are not used"):
        assert written(tmp_path, feature("LineString", ENDS, times=TIMES[:1])).times is None


def test_a_message_with_no_position_is_left_out():
    with pytest.warns(IcelibWarning, match="left out: 1, the first on line 3"):
        route = read_route(ICE / "17_routes_refused/ais_not_available.csv")
    assert round(route.length_km, 1) == 116.3


def test_what_a_route_leaves_unused_is_named(tmp_path):
    line = (ICE / "17_routes_refused/line.kml").read_text()
    marked = line.replace("</kml>", KML_POINT.format(0, 0) + "</kml>")
    route = read_route(zipped(tmp_path / "a.kmz", {"doc.kml": marked, "files/icon.png": ""}))
    assert (ends(route), route.unused) == (
        ENDS,
        ("Files: files/icon.png", "Other features: 1 Point"),
    )
    numbered = read_route(RUNS / "route_hash.csv")
    assert (numbered.latitude_deg.tolist(), numbered.unused) == ([64, 64.5, 65], ("Columns: name",))


@pytest.mark.parametrize("name", ["rhumb.csv", "line.geojson"])
def test_a_long_leg_keeps_to_its_parallel(name):
    route = read_route(ICE / "10_long_legs" / name)
    ice = read_ice(ICE / "10_long_legs/chart_20240301.geojson").along(route).on()
    assert (round(route.length_km), set(risk_index(ice, "PC6"))) == (2096, {30})


def test_a_slanting_line_in_geojson_is_as_long_as_its_many_short_geodesics(tmp_path):
    route = written(tmp_path, feature("LineString", [[-40, 55], [20, 80]]))
    lon, lat = np.linspace([-40, 55], [20, 80], 4001).T
    pieces_km = np.array(pyproj.Geod(ellps="WGS84").line_lengths(lon, lat)) / 1000
    legs = route.legs()
    assert route.length_km == pytest.approx(pieces_km.sum(), rel=1e-7)
    assert legs.longitude_deg == pytest.approx(np.interp(legs.latitude_deg, lat, lon))
    gone_km = np.interp(legs.latitude_deg, lat, np.r_[0, np.cumsum(pieces_km)])
    assert legs.distance_km == pytest.approx(gone_km, abs=0.01)


def test_a_long_leg_of_no_stated_type_is_warned_of(tmp_path):
    with pytest.warns(IcelibWarning, match="would lie 1[56]. km"):
        assert round(written(tmp_path, "lat,lon\n-62,-50\n-62,-10\n").length_km) == 2063


@pytest.mark.parametrize("types", [("", "RL", "GC"), ("Rhumb line", "Great circle", "")])
def test_the_blank_shows_which_leg_a_type_is_of(tmp_path, types):
    rows = [f"70,{10 * i},{word}" for i, word in enumerate(types)]
    assert written(tmp_path, "\n".join(["lat,lon,sail", *rows])).rhumb.tolist() == [True, False]


def test_what_is_kept_for_the_next_reader_cannot_be_changed():
    route = read_route(RUNS / "route.csv")
    along = read_ice(RUNS / "legs_hash.csv").along(route)
    for kept in (route.latitude_deg, route.leg_km, along.legs.length_km, along.ice.tenths):
        with pytest.raises(ValueError, match="read-only"):
            kept[0] = 0
    assert replace(route, latitude_deg=route.latitude_deg + 1).latitude_deg.tolist() == [65, 65.5]
    assert read_route(RUNS / "route.csv").latitude_deg.tolist() == [64, 64.5]
    own = np.array([70.0, 71])
    made, own[0] = Route([0, 0], own), 60
    assert made.latitude_deg[0] == 70
