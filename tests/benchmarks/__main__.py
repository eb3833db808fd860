"""Run the benchmarks: python -m tests.benchmarks [NAME]..., for the files bench_NAME.py."""

import importlib
import os
import sys
from pathlib import Path

# One thread each, so that a ratio compares methods and not core counts.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"


def main(names):
    known = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
    if set(names) - set(known):
        return f"choose benchmarks from: {', '.join(known)}"
    missed = 0
    print("| figure | measured | target | met | detail |\n|---|---|---|---|---|")
    for name in names or known:
        for row in importlib.import_module(f"tests.benchmarks.bench_{name}").run():
            target = f"{'≤' if row.at_most else '≥'} {row.target:g}"
            met = "yes" if row.met else "NO"
            print(f"| {row.name} | {row.value:.3g} | {target} | {met} | {row.detail} |", flush=True)
            missed += not row.met
    return f"{missed} targets missed" if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
