"""Ten million rows against one million, from the CSV file to the design value.

Each size runs in a process of its own, whose time and peak memory are counted after its imports.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import csv

from tests.benchmarks.harness import Measurement

SCRIPT = """
import json, sys, time, warnings
from pathlib import Path
from icelib.studies.measured_extremes import analysis, inputs

def peak_mb():
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1024

warnings.simplefilter("ignore")
start_s, start_mb = time.process_time(), peak_mb()
given = inputs.STUDY.parse({"file": sys.argv[1], "block": "12h"})
rows = analysis.summarise(given, analysis.analyse(given)).results["rows_used"]
print(json.dumps([time.process_time() - start_s, peak_mb() - start_mb, rows]))
"""


def _cost(rows, path):
    loads = np.random.default_rng(0).exponential(70, rows).round(1)
    table = pa.table({"time": np.datetime64("2020-01-01", "s") + np.arange(rows), "load": loads})
    csv.write_csv(table, path)
    return json.loads(subprocess.check_output([sys.executable, "-c", SCRIPT, path]))


def run():
    with tempfile.TemporaryDirectory() as folder:
        small, large = (_cost(rows, Path(folder, "record.csv")) for rows in (10**6, 10**7))
    return [
        Measurement(
            f"Ten times the rows: times the {name}",
            large[i] / small[i],
            13,
            at_most=True,
            detail=f"{small[i]:,.1f} and {large[i]:,.1f} {unit}",
        )
        for i, (name, unit) in enumerate([("time", "s"), ("memory", "MB")])
    ] + [Measurement("Rows used of ten million", large[2], 10**7)]
