"""Run by the Python of PolarRoute's own environment: prints its route and its processor time."""

import json
import sys
import time
from pathlib import Path

from meshiphi.mesh_generation.mesh_builder import MeshBuilder
from polar_route.route_planner.route_planner import RoutePlanner
from polar_route.vessel_performance.vessel_performance_modeller import VesselPerformanceModeller

folder = Path(sys.argv[1])
region = {"lat_min": -65, "lat_max": -55, "long_min": -140, "long_max": -120}
region |= {"start_time": "2024-03-01", "end_time": "2024-03-02", "cell_width": 2, "cell_height": 1}
split = [{"SIC": {"threshold": 50, "upper_bound": 0.99, "lower_bound": 0.01}}]
ice = {"files": [str(folder / "grid.csv")], "data_name": "SIC", "splitting_conditions": split}
ice |= {"value_fill_types": "parent", "min_dp": 1}
mesh = {
    "region": region,
    "data_sources": [{"loader": "scalar_csv", "params": ice}],
    # Three splits reach the grid's own cells.
    "splitting": {"split_depth": 3, "minimum_datapoints": 1},
}
ship = {"vessel_type": "SDA", "max_speed": 22.224, "unit": "km/hr", "max_ice_conc": 50}
ship |= {"beam": 24.0, "hull_type": "slender", "force_limit": 96634.5, "min_depth": 10}
search = {"objective_function": "traveltime", "path_variables": ["fuel", "traveltime"]}
search |= {"vector_names": ["uC", "vC"], "zero_currents": True, "time_unit": "days"}

start = time.process_time()
modeller = VesselPerformanceModeller(MeshBuilder(mesh).build_environmental_mesh().to_json(), ship)
modeller.model_accessibility()
modeller.model_performance()
meshed = modeller.to_json()
planner = RoutePlanner(meshed, search)
planner.compute_routes(str(folder / "ports.csv"))
line = planner.compute_smoothed_routes()["features"][0]["geometry"]["coordinates"]
found = {"time_s": time.process_time() - start, "cells": len(meshed["cellboxes"]), "line": line}
print(json.dumps(found))
