"""An 8,000 km route through ten Canadian charts, and the default report against release 0.2.0.

It needs ICELIB_REFERENCE_DATA, the folder of outside data, and the git history.
"""

import io
import os
import resource
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely

from icelib.errors import collect_warnings
from icelib.navigation import read_ice, read_route
from icelib.studies import analyse, get_study
from icelib.studies.voyage_risk._summary import passage_results
from tests.benchmarks.harness import Measurement, best_time_s
from tests.navigation.test_real_files import shapes_in

ROOT, RELEASE = Path(__file__).parents[2], "04a7903"
COLD = """
import sys
from tests.benchmarks.bench_voyage import three_parts
three_parts(route_file=sys.argv[1], ice_file=sys.argv[2])
"""


def three_parts(**given):
    """The results and every table of the first three parts."""
    with collect_warnings():
        study = analyse("voyage_risk", get_study("voyage_risk").parse({"ice_class": "PC4"} | given))
        passage_results(study.trip)
        for name in ("classes", "calendar", "places", "exposure", "thickness", "winters"):
            study.tables.get(name)
        return study.profile


def whole_assessment(**given):
    """Every result, with the damage to her bow and to the minimum ship of her class."""
    inputs = get_study("voyage_risk").parse({"ice_class": "PC4"} | given)
    return analyse("voyage_risk", inputs).conclude()


def _reports_s(scratch):
    """The default report's times today and at the release, each once its caches are filled."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(Path(scratch, "release"), filter="data")
    times = []
    for tree in (ROOT, Path(scratch, "release")):
        for turn in range(2):
            out = Path(scratch, f"{tree.name}-{turn}")
            taken = _process_s("-P", "-m", "icelib", "run", "voyage_risk", "--out", out, tree=tree)
        times.append(taken)
    return times


def _process_s(*arguments, tree=ROOT):
    """The processor time and the wall time of a new Python."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    command, env = [sys.executable, *map(str, arguments)], os.environ | {"PYTHONPATH": str(tree)}
    subprocess.run(command, check=True, capture_output=True, env=env)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2]), time.perf_counter() - start


def _brute_force_s(charts, legs):
    """Each point against each polygon of each chart, the files being read already."""
    polygons = [shapely.geometry.shape(s) for c in charts.iterdir() for s in shapes_in(c).shapes()]
    points = shapely.points(legs.longitude_deg, legs.latitude_deg)
    return best_time_s(lambda: [[s.contains(p) for s in polygons] for p in points], 1)


def run():
    if not (folder := os.environ.get("ICELIB_REFERENCE_DATA")):
        print("voyage: skipped, since ICELIB_REFERENCE_DATA is not set", file=sys.stderr)
        return []
    charts = Path(folder, "voyage/charts/cis_2023_egg")
    path = Path(folder, "voyage/routes/nwp_peel_sound.geojson")
    files, route = {"route_file": path, "ice_file": charts}, read_route(path)
    cold_s, cold_wall_s = _process_s("-c", COLD, path, charts)

    # Both sides start from polygons in memory. A step that is new each time defeats the cache.
    data, steps_km = read_ice(charts), iter(2 + 1e-9 * np.arange(3))
    first_s = best_time_s(lambda: data.along(route, next(steps_km)))
    three_parts(**files)
    brute_s = _brute_force_s(charts, route.legs())
    changes = ({"ice_class": "IA"}, {"departure": "2023-02-21"}, {"ice_class": "PC7"})
    again_s = max(best_time_s(lambda c=c: three_parts(**files | c), 1) for c in changes)
    whole_assessment(**files)
    changes = ({"power_kw": 12_000}, {"departure": "2023-02-28"}, {"plate_thickness_mm": 30})
    whole_s = max(best_time_s(lambda c=c: whole_assessment(**files | c), 1) for c in changes)

    with tempfile.TemporaryDirectory() as scratch:
        sizes_s = []
        for step_km in (0.4, 0.04):
            legs, file = route.legs(step_km), Path(scratch, f"{step_km}.csv")
            points = np.column_stack([legs.latitude_deg, legs.longitude_deg])
            np.savetxt(file, points, "%.6f", ",", header="lat,lon", comments="")
            sizes_s.append(best_time_s(lambda f=file: three_parts(**files | {"route_file": f}), 1))
        (report_s, report_wall_s), (released_s, _) = _reports_s(scratch)
    return [
        Measurement(
            "Parts 1 to 3 from cold, s", cold_wall_s, 10, True, f"{cold_s:.1f} s of processor"
        ),
        Measurement(
            "Against each point in each polygon",
            brute_s / first_s,
            50,
            False,
            f"{first_s:.3f} and {brute_s:.1f} s",
        ),
        Measurement("Another class or date, ms", 1000 * again_s, 200, True, "the slowest of three"),
        Measurement("A whole assessment, ms", 1000 * whole_s, 200, True, "the slowest of three"),
        Measurement(
            "Ten times the points: times the time",
            sizes_s[1] / sizes_s[0],
            12,
            True,
            "{:.1f} and {:.1f} s".format(*sizes_s),
        ),
        Measurement(
            "The default report, s", report_wall_s, 60, True, f"{report_s:.0f} s of processor"
        ),
        Measurement(
            "The default report: share of its time in release 0.2.0",
            report_s / released_s,
            0.6,
            True,
            f"{report_s:.1f} and {released_s:.1f} s of processor",
        ),
    ]
