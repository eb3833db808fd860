"""NetCDF time series, written here with known values."""

import h5py
import netCDF4
import numpy as np
import pandas as pd
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.records import open_record
from icelib.tables import open_table

LOADS = np.arange(48) / 4 + 1
START = pd.Timestamp("2001-02-27")


def write(path, kind="NETCDF4", units="hours since 2001-02-27", times=None, more=None, **calendar):
    with netCDF4.Dataset(path, "w", format=kind) as data:
        data.createDimension("time", None if kind == "NETCDF4" else 48)
        data.createDimension("lat", 1)
        time = data.createVariable("time", "f8", ["time"])
        time.setncatts({"units": units} | calendar)
        time[:] = np.arange(48) if times is None else times
        load = data.createVariable("load", "i2", ["time", "lat"], fill_value=-32767)
        load.setncatts({"units": "m s-1", "scale_factor": 0.25, "add_offset": 1.0})
        load[:] = np.ma.masked_greater(LOADS, 12.6)[:, None]
        if more:
            more(data)
    return path


def read(path, column=None, **options):
    with collect_warnings():
        return open_record(path, column, **options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"kind": "NETCDF3_CLASSIC"},
        {"kind": "NETCDF3_64BIT_DATA"},
        {"units": "days since 2001-02-27T02:00:00+02:00", "times": np.arange(48) / 24},
        {"units": "nanoseconds since 2001-02-27", "times": np.arange(48) * 3.6e12},
        # The standard calendar is Julian before 1582, which puts its first day two days earlier.
        {"units": "hours since 1-1-1", "times": 24 * (START.toordinal() + 1) + np.arange(48)},
        {
            "units": "hours since 2000-01-01",
            "times": 24 * (365 + 57) + np.arange(48),
            "calendar": "noleap",
        },
    ],
)
def test_a_series_is_unpacked_with_its_times_and_unit(tmp_path, options):
    record = read(write(tmp_path / "upload", **options))
    assert (record.column, record.unit, record.values.tolist()) == ("load", "m/s", [*LOADS[:-1]])
    assert record.clock.seconds == pytest.approx(START.timestamp() + 3600 * np.arange(47), abs=1e-3)


def stations(data):
    for name, size in (("station", 2), ("letters", 4)):
        data.createDimension(name, size)
    names = data.createVariable("name", "S1", ["station", "letters"])
    names[:] = np.array([list("Kemi"), list("Oulu")], "S1")
    data.createVariable("draft", ">f4", ["station", "time"], endian="big")[:] = [LOADS, 2 * LOADS]


def test_stations_are_asked_about_and_never_pooled(tmp_path):
    path = write(tmp_path / "a.nc", more=stations)
    with pytest.raises(InputError, match="set column to one of load, draft"):
        read(path)
    with pytest.raises(InputError, match="a series for each station"):
        read(path, "draft")
    for condition in ("station=1", "name=oulu"):
        assert read(path, "draft", filter=condition).values.tolist() == [*2 * LOADS]
    assert read(path, "load").values.size == 47


def test_stations_end_to_end_are_told_apart(tmp_path):
    def counts(data):
        data.createDimension("station", 2)
        data.createVariable("row_size", "i4", ["station"]).sample_dimension = "time"
        data["row_size"][:] = [40, 8]

    path = write(tmp_path / "a.nc", times=np.r_[0:40, 0:8], more=counts)
    assert read(path, filter="station=1").values.tolist() == [*LOADS[40:-1]]


def test_a_series_in_a_group_is_found(tmp_path):
    def group(data):
        data.createGroup("bow").createVariable("force", "f4", ["time"])[:] = LOADS

    assert read(write(tmp_path / "a.nc", more=group), "bow/force").values.tolist() == [*LOADS]


@pytest.mark.parametrize("how", ["link", "storage", "virtual", "link in a group"])
def test_content_leads_to_no_other_file(tmp_path, how):
    other, path = str(write(tmp_path / "other.nc")), write(tmp_path / "a.nc")
    with h5py.File(path, "a") as file:
        if how == "storage":
            file.create_dataset("more", (48,), "i2", external=[(other, 0, 96)])
        elif how == "virtual":
            layout = h5py.VirtualLayout((48,), "f8")
            layout[:] = h5py.VirtualSource(other, "time", (48,))
            file.create_virtual_dataset("more", layout)
        else:
            file["more" if how == "link" else "a/more"] = h5py.ExternalLink(other, "/load")
    with pytest.raises(InputError, match="links to other files"):
        open_table(path)


@pytest.mark.parametrize("kind", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_file_that_was_cut_short_is_refused(tmp_path, kind):
    path = write(tmp_path / "a.nc", kind)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged"):
        open_table(path)


def test_a_small_file_of_a_huge_grid_is_refused_at_once(tmp_path):
    def grid(data):
        data.createDimension("cell", 10**7)
        data.createVariable("ice", "f4", ["time", "cell"], zlib=True)

    with pytest.raises(InputError, match="the limit is"):
        open_table(write(tmp_path / "a.nc", more=grid), variable="ice")


def test_a_calendar_without_real_dates_is_refused(tmp_path):
    with pytest.raises(InputError, match="360_day"):
        open_table(write(tmp_path / "a.nc", calendar="360_day"))
