"""Finding a route: the Northwest Passage from cold, against PolarRoute, and on ten times the cells.

The first needs ICELIB_REFERENCE_DATA. The second needs POLARROUTE_PYTHON, the Python of another
environment in which `polar-route` is installed.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from icelib.navigation import Route, Voyage, find_routes, read_ice
from tests.benchmarks.bench_voyage import _process_s
from tests.benchmarks.harness import Measurement, best_time_s
from tests.navigation.samples import grid

# From Davis Strait to the Beaufort Sea. It imports no test code, as a user's script would not.
COLD = """
import sys
from icelib.navigation import Route, Voyage, find_routes, read_ice

def voyage_of(along):
    return Voyage(along, 12 / (1 + along.ice.mean_thickness_m * along.ice.total_tenths / 5))

ends = Route([-58.0, -135.0], [66.0, 70.3])
assert find_routes(read_ice(sys.argv[1]), ends, voyage_of, "PC4", "2023-02-06").fastest
"""
PORTS = Route([-138.3, -121.7], [-61.3, -58.6])


def voyage_of(along):
    thickness_m = along.ice.mean_thickness_m * along.ice.total_tenths / 10
    return Voyage(along, 12 / (1 + 2 * thickness_m))


def _write_grid(folder):
    """Open water with three fields of old ice, on 80 by 80 cells."""
    lon, lat = -140 + (np.arange(80) + 0.5) / 4, -65 + (np.arange(80) + 0.5) / 8
    x, y = np.meshgrid(lon, lat)
    fields = [(-134.5, -60.6, 1.1), (-129.5, -61.2, 1.3), (-125.0, -59.2, 0.9)]
    icy = np.any([np.hypot((x - east) / 2, y - north) < size for east, north, size in fields], 0)
    share = icy * 1.0, {"standard_name": "sea_ice_area_fraction", "units": "1"}
    thickness = icy * 3.0, {"standard_name": "sea_ice_thickness", "units": "m"}
    grid(folder / "grid.nc", lon, lat, conc=share, thick=thickness)
    table = {"lat": y.ravel(), "long": x.ravel(), "SIC": 100.0 * icy.ravel()}
    pd.DataFrame(table).to_csv(folder / "grid.csv", index=False)
    ports = {"Name": ["A", "B"], "Lat": PORTS.latitude_deg, "Long": PORTS.longitude_deg}
    ends = {"Source": ["X", ""], "Destination": ["", "X"]}
    pd.DataFrame(ports | ends).to_csv(folder / "ports.csv", index=False)


def _against_polar_route(folder, python):
    def own():
        os.utime(folder / "grid.nc")  # so that the file is read again
        return find_routes(read_ice(folder / "grid.nc"), PORTS, voyage_of, "PC6")

    script = Path(__file__).with_name("polar_route_peer.py")
    printed = subprocess.check_output([python, "-I", script, folder], text=True)
    peer = json.loads(printed.splitlines()[-1])
    peer_km, own_km = Route(*np.array(peer["line"]).T).length_km, own().fastest.route.length_km
    own_s = best_time_s(own)
    times = f"{own_s:.2f} s against {peer['time_s']:.1f} s on its {peer['cells']} cells"
    lengths = f"{own_km:.1f} km against {peer_km:.1f} km"
    return [
        Measurement("route finding, times PolarRoute", peer["time_s"] / own_s, 20, detail=times),
        Measurement("its length over PolarRoute's", own_km / peer_km, 1, True, lengths),
    ]


def run():
    rows = []
    if folder := os.environ.get("ICELIB_REFERENCE_DATA"):
        charts = Path(folder, "voyage/charts/cis_2023_egg")
        cold_s, wall_s = _process_s("-c", COLD, charts)
        detail = f"{wall_s:.1f} s by the clock"
        rows.append(Measurement("Northwest Passage from cold, s", cold_s, 10, True, detail))
    else:
        print("routing: the Northwest Passage needs ICELIB_REFERENCE_DATA", file=sys.stderr)
    with tempfile.TemporaryDirectory() as scratch:
        _write_grid(Path(scratch))
        data = read_ice(Path(scratch, "grid.nc"))
        few_s, many_s = (
            best_time_s(lambda n=cells: find_routes(data, PORTS, voyage_of, "PC6", cells=n), 2)
            for cells in (30_000, 300_000)
        )
        detail = f"{few_s:.2f} s and {many_s:.2f} s"
        rows.append(Measurement("ten times the cells, time", many_s / few_s, 15, True, detail))
        if python := os.environ.get("POLARROUTE_PYTHON"):
            rows += _against_polar_route(Path(scratch), python)
        else:
            print("routing: the comparison needs POLARROUTE_PYTHON", file=sys.stderr)
    return rows
