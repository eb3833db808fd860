"""Files of known kinds of fault, in other spellings."""

import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.navigation import read_ice, read_route
from tests.navigation.samples import box, geojson_chart, grid, route


@pytest.mark.parametrize("heading", ["Latitude (°N),Longitude (°W)", "Latitude N,Longitude W"])
def test_a_hemisphere_in_the_heading(tmp_path, heading):
    (path := tmp_path / "route.csv").write_text(f"{heading}\n72.5,65\n73.5,64\n", encoding="utf-8")
    assert read_route(path).longitude_deg.tolist() == [-65, -64]


def test_waypoints_numbered_in_another_order_are_warned_of(tmp_path):
    (path := tmp_path / "route.csv").write_text("seq,lat,lon\n2,73,-64.5\n1,72.5,-65\n3,73.5,-64\n")
    with collect_warnings() as raised:
        read_route(path)
    assert any("not in the order of seq" in warning for warning in raised)


@pytest.mark.parametrize("egg", [{"CT": "2", "SA": "7"}, {"CT": "10", "SA": "1."}])
def test_a_printed_egg_is_not_taken_for_codes(tmp_path, egg):
    with pytest.raises(InputError, match="no SIGRID-3 code"):
        read_ice(geojson_chart(tmp_path / "chart.geojson", [(egg, box(-70, 71, -60, 75))]))


@pytest.mark.parametrize(
    ("name", "attributes"),
    [("SIarea", {"units": "m^2/m^2"}), ("c", {"units": "1", "long_name": "Ice concentration"})],
)
def test_a_concentration_with_no_standard_name_is_read(tmp_path, name, attributes):
    fields = {name: (0.8, attributes), "SIheff": (1.0, {"units": "m"})}
    path = grid(tmp_path / "grid.nc", np.arange(-70, -60), np.arange(71, 76), **fields)
    with collect_warnings():
        ice = read_ice(path).along(route((-65, 72.5), (-64, 73.5))).on()
    assert ice.total_tenths == pytest.approx(8) and ice.mean_thickness_m == pytest.approx(1.25)
