"""The public reliability problems in the folder of outside data (TNO, through otbenchmark)."""

import json

import numpy as np

from icelib import probability


def reference_problems(folder):
    """By name: the limit state, its variables and the known probability of failure."""
    problems = {}
    for entry in json.loads((folder / "reliability_problems.json").read_text(encoding="utf-8")):
        variables = {
            v["name"]: getattr(probability, v["family"])(v["mean"], v["sd"])
            for v in entry["variables"]
        }
        source = f"lambda {', '.join(variables)}: {entry['limit_state']}"
        problems[entry["name"]] = eval(source, {"np": np}), variables, entry["pf"]
    return problems
