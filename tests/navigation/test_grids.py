"""Synthetic grids in the ways that the CF conventions allow, and in those that providers use."""

from pathlib import Path

import netCDF4
import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.navigation import Route, read_ice, risk_index
from tests.navigation.samples import grid

GRIDS = Path(__file__).with_name("grids")
BAFFIN_BAY = Route(np.array([-65.0, -64.0]), np.array([72.5, 73.5]))
LON, LAT = [-66, -63], [72, 74]
METRES, SHARE = {"units": "m"}, {"units": "1"}


def read(path, date=None, variables=()):
    with collect_warnings() as said:
        data = read_ice(path, variables)
    return data.along(BAFFIN_BAY, 10).on(date), data.layers, said


@pytest.mark.parametrize(
    ("name", "tenths", "thickness_m", "rio"),
    [
        ("worded.nc", 8, 1.25, -2),
        ("cell_methods_over_sea.nc", 8, 1.25, -2),
        ("cell_methods_area_mean.nc", 8, 1.25, -2),
        ("two_files", 8, 1.25, -2),
        ("divided_twice.nc", 8, 1.0, 6),
        ("open_water.nc", 0, 0, 30),
        ("open_water_trace_thickness.nc", 0, 0, 30),
        ("grid.nc", 3, 1.5, 18),
        ("false_easting_km.nc", 10, 1.5, -10),
        ("rotated_lat.nc", 10, 1.5, -10),
        ("rotated_rlat.nc", 10, 1.5, -10),
        ("thickness_water_flag.nc", 0, 0, 30),
        ("trace_without_thickness.nc", 0, 0, 30),
        ("kilometers.nc", 10, 1.5, -10),
        ("hundred_km.nc", 10, 1.5, -10),
        ("centimeters.nc", 10, 1.5, -10),
        ("mapping_with_axes.nc", 10, 1.5, -10),
        ("under_one_percent.nc", 0.08, 0.1, 29.92),
    ],
)
def test_the_ice_on_the_route(name, tenths, thickness_m, rio):
    ice = read(GRIDS / name)[0]
    assert ice.known.all()
    found = ice.total_tenths.max(), ice.mean_thickness_m.max(), risk_index(ice, "PC6").min()
    assert found == pytest.approx((tenths, thickness_m, rio))


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [
        ("forecast.nc", "2024-03-10", "2024-03-11"),
        ("cdo_absolute.nc", "2024-03-01", "2024-03-02"),
        ("nanoseconds.nc", "2024-03-01", "2024-03-02"),
        ("months_since.nc", "2024-03-01", "2024-04-01"),
    ],
)
def test_the_period_of_a_field(name, start, end):
    (layer,) = read(GRIDS / name)[1]
    assert (layer.start, layer.end) == (np.datetime64(start), np.datetime64(end))


@pytest.mark.parametrize(
    ("first_day", "asked"), [(0.5, "2024-03-02T01:00"), (0.25, "2024-03-01T19:00")]
)
def test_the_nearest_field_in_time_holds(tmp_path, first_day, asked):
    cover = np.reshape([0.2, 1], (2, 1, 1))
    path = grid(tmp_path / "a.nc", LON, LAT, (first_day, first_day + 1), aice=(cover, SHARE))
    assert read(path, asked)[0].total_tenths.tolist() == [10] * 12
    assert read(GRIDS / "noon.nc", "2024-03-02T11:00")[0].total_tenths.min() == 10


def test_a_forecast_is_dated_by_its_reference_time_and_its_period(tmp_path):
    path = grid(tmp_path / "a.nc", LON, LAT, aice=(1, SHARE))
    with netCDF4.Dataset(path, "a") as data:
        data["time"].standard_name = "forecast_reference_time"
        step = data.createVariable("step", "f8")
        step.setncatts({"standard_name": "forecast_period", "units": "hours"})
        step[...] = 48
    assert read(path)[1][0].start == np.datetime64("2024-03-03")


def test_a_flag_is_no_thickness():
    assert not read(GRIDS / "thickness_flag.nc")[0].charted.any()


def test_variables_without_units_are_asked_about():
    with pytest.raises(InputError, match="var91 has no units"):
        read(GRIDS / "no_units.nc", variables=["var91", "var92"])


def test_a_fraction_that_is_called_a_percentage_is_refused(tmp_path):
    with pytest.raises(InputError, match="correct its units"):
        read(grid(tmp_path / "a.nc", LON, LAT, aice=(1, {"units": "%"})))


@pytest.mark.parametrize(
    ("said", "thickness_m"),
    [
        ({"cell_methods": "area: time: mean where sea_ice (comment: mask=siconc)"}, 0.5),
        ({"cell_methods": "area: mean where sea time: mean where sea_ice"}, 0.5),
        ({"cell_methods": "time: mean", "long_name": "ice thickness"}, 0.5),
        ({"long_name": "thickness in the ice-covered part of the cell"}, 0.5),
        ({"cell_methods": "lat: lon: mean"}, 1),
        ({"cell_methods": "time: mean", "long_name": "ice volume per unit area"}, 1),
        ({"cell_methods": "area: mean where sea_ice over all_area_types"}, 1),
    ],
)
def test_only_a_mean_over_ice_and_water_is_divided(tmp_path, said, thickness_m):
    path = grid(tmp_path / "a.nc", LON, LAT, hi=(0.5, METRES | said), aice=(0.5, SHARE))
    assert read(path)[0].mean_thickness_m[0] == thickness_m


def test_a_staggered_grid_is_placed_by_the_fields_own_coordinates(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as data:
        for name in "ji":
            data.createDimension(name, 2)
        for prefix, shift in (("U", 40), ("T", 0)):
            lon, lat = np.meshgrid(np.add(LON, shift), LAT)
            for name, values, side in (("LON", lon, "east"), ("LAT", lat, "north")):
                data.createVariable(prefix + name, "f8", ("j", "i"))[:] = values
                data[prefix + name].units = f"degrees_{side}"
        data.createVariable("aice", "f4", ("j", "i"))[:] = 0.5
        data["aice"].coordinates = "TLON TLAT"
    assert set(read(tmp_path / "a.nc")[0].total_tenths) == {5}
