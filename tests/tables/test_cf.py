"""The CF decoder, on variables whose right values follow from the conventions' own definitions."""

from pathlib import Path

import netCDF4
import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.records import open_record
from icelib.tables import open_cf, open_table

FAULTS = Path(__file__).parents[1] / "records" / "faults"
NAN = np.nan


def written(path, kind, stored, **attributes):
    with netCDF4.Dataset(path, "w") as data:
        data.createDimension("n", len(stored))
        variable = data.createVariable("v", kind, ["n"], fill_value=attributes.pop("fill", None))
        variable.set_auto_maskandscale(False)
        variable[:] = np.array(stored, kind)
        variable.setncatts(attributes)
    return path


TENTH = {"scale_factor": 0.1}
CASES = {
    "packed": ("i2", [0, 10, -1], TENTH | {"add_offset": 5.0, "fill": -1}, [5, 6, NAN]),
    "never written": ("f4", [1, 9.969209968386869e36], {}, [1, NAN]),
    "bytes have no default fill": ("u1", [1, 255], {}, [1, 255]),
    "several missing values": ("i2", [1, 7, 8], {"missing_value": [7, 8]}, [1, NAN, NAN]),
    "a double on floats": ("f4", [1, 1e20], {"missing_value": 1e20}, [1, NAN]),
    "a missing value in words": ("f4", [1, -5], {"missing_value": "-5.0"}, [1, NAN]),
    "unsigned": ("i1", [1, -56, -1], {"_Unsigned": "true", "fill": -1}, [1, 200, NAN]),
    "packed range": ("i2", [5, 21], TENTH | {"valid_range": np.int16([0, 12])}, [0.5, NAN]),
    "unpacked range": ("i2", [21, 130], TENTH | {"valid_range": [0.0, 12.0]}, [2.1, NAN]),
    "packed range in floats": ("u1", [250, 251], TENTH | {"valid_max": 250.0}, [25, NAN]),
    "percent in shorts": ("i2", [1000], TENTH | {"valid_max": np.int16(100), "units": "%"}, [100]),
    "one limit": ("f4", [-1, 0.1, 0.2], {"valid_min": 0.1}, [NAN, 0.1, 0.2]),
    "zero between steps": ("i2", [-3, -2], {"scale_factor": 0.3, "add_offset": 0.8}, [0, 0]),
    "flags": ("u1", [10, 253], TENTH | {"flag_values": [253, 254]}, [1, NAN]),
    "unpacked flags": ("u1", [10, 253], TENTH | {"flag_values": [25.3]}, [1, NAN]),
}


@pytest.mark.parametrize(("kind", "stored", "attributes", "values"), CASES.values(), ids=CASES)
def test_values(tmp_path, kind, stored, attributes, values):
    with open_cf(written(tmp_path / "a.nc", kind, stored, **attributes).read_bytes()) as file:
        np.testing.assert_allclose(file.variables["v"].values(), values, rtol=1e-6)


def test_flags_by_value_and_by_bit(tmp_path):
    for codes, found in (("flag_values", [0, 1, 0]), ("flag_masks", [0, 1, 1])):
        told = {codes: np.uint8([1, 2]), "flag_meanings": "land open_water"}
        with open_cf(written(tmp_path / "a.nc", "u1", [1, 2, 3], **told).read_bytes()) as file:
            assert file.variables["v"].flagged("open_water").tolist() == found


@pytest.mark.parametrize(
    ("units", "size_m"),
    [("100 km", 1e5), ("1e-2 m", 0.01), ("kilometres", 1e3), ("m3 m-2", 1), ("K", None)],
)
def test_units_of_length(tmp_path, units, size_m):
    with open_cf(written(tmp_path / "a.nc", "f4", [1], units=units).read_bytes()) as file:
        assert file.variables["v"].size_in("m") == size_m


def timed(path, units, number, **calendar):
    with netCDF4.Dataset(written(path, "f8", [number] * 2, units=units, **calendar), "a") as data:
        data.createVariable("load", "f4", ["n"])[:] = [1, 2]
    return open_table(path).frame["v"].to_numpy()[0]


@pytest.mark.parametrize(
    ("units", "number", "time"),
    [
        ("seconds since 1992-10-8 15:15:42.5 -6:00", 17.5, "1992-10-08T21:16"),
        ("Hours since 2024-03-01 00:00:00 UTC", 12, "2024-03-01T12"),
        ("hrs since 2024-03-01", 12, "2024-03-01T12"),
        ("months since 2023-12-01", 2, "2024-02-01"),
        ("years since 2000-01-01", 24, "2024-01-01"),
        ("day as %Y%m%d.%f", 20240301.25, "2024-03-01T06"),
        # MATLAB's date number of 1 January 1970 is 719,529.
        ("days since 0000-00-00", 719_529, "1970-01-01"),
        ("days since 0000-01-01", 719_528, "1970-01-01"),
    ],
)
def test_times(tmp_path, units, number, time):
    assert timed(tmp_path / "a.nc", units, number) == np.datetime64(time)


def test_an_unknown_unit_of_time_is_named(tmp_path):
    with pytest.raises(InputError, match="in tides since 2024-01-01"):
        timed(tmp_path / "a.nc", "tides since 2024-01-01", 1)


@pytest.mark.parametrize(
    ("name", "count", "note"),
    [
        ("record.nc", 40, ""),
        ("record_missing_double.nc", 38, "missing value"),
        ("record_year_zero.nc", 40, "year 0"),
    ],
)
def test_records_keep_their_largest_values(name, count, note):
    with collect_warnings() as said:
        record = open_record(FAULTS / name)
    assert (record.values.size, record.values.max()) == (count, pytest.approx(2.1))
    assert len(said) == bool(note) and note in "".join(said)


def test_values_outside_the_valid_range_are_named(tmp_path):
    table = open_table(written(tmp_path / "a.nc", "f4", [1, 2, 30], valid_max=10.0, units="m"))
    assert "valid range" in table.reading.concerns()[0]
