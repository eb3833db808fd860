"""The offshore study's sketch, and its comparison with two other programs."""

import altair as alt
import pandas as pd

from icelib.loads.offshore import Iceberg
from icelib.studies.csa_load_factors.inputs import Inputs
from icelib.studies.csa_load_factors.site import PUBLISHED
from icelib.views._drawing import ICE, LOAD, MUTED, STEEL, WATER, Drawing
from icelib.views.charts import lines


def other_programs(table: pd.DataFrame) -> alt.TopLevelMixin:
    """The two programs of Table 3.1 beside both masses."""
    axes = "return_period_years", "force_mn"
    names = [axes[0], "DNV", "BOREAS", "icelib, stated mass", "icelib, four times the mass"]
    frame = table.set_axis(names, axis=1).melt(axes[0], var_name="curve", value_name=axes[1])
    title = "Two independent programs, and both masses"
    return lines(frame, *axes, "curve", title=title, x_log=True, y_log=True, color_title="")


def sketch(inputs: Inputs) -> str:
    """An iceberg of the mean size at the wall, to scale."""
    sheet = Drawing("An iceberg drifts against a cylindrical structure on the seabed")
    size_m = PUBLISHED.size_mean_m if inputs.observations_file else inputs.size_mean_m
    width_m, depth_m = inputs.structure_diameter_m, inputs.water_depth_m
    # Eq. 11.5 gives the draft of a size.
    berg = Iceberg(size_m, inputs.draft_mean_m or min(3.781 * size_m**0.63, 0.95 * depth_m))
    radius_m, half_m = float(berg.radius_m), float(berg.half_height_m)
    per_m = min(250 / (2 * radius_m + width_m), 120 / depth_m)
    sea, wall = 70.0, 70 + 2 * radius_m * per_m + (250 - (2 * radius_m + width_m) * per_m) / 2
    bed, far = sea + depth_m * per_m, wall + width_m * per_m
    sheet.box((0, sea), (400, bed), WATER, stroke="none")
    sheet.box((0, bed), (400, bed + 8), "#D9CDB8", stroke="none")
    sheet.box((wall, sea - 22), (far, bed), STEEL)
    sheet.box((wall - 5, sea - 32), (far + 5, sea - 22), "white")
    x, y = wall - radius_m * per_m, sea + 0.608 * half_m * per_m
    sheet.add("ellipse", cx=x, cy=y, rx=radius_m * per_m, ry=half_m * per_m, fill=ICE, stroke=MUTED)
    sheet.arrow((wall - 22, y), (wall + 8, y), LOAD, 3)
    left = wall - 2 * radius_m * per_m
    sheet.arrow((left - 50, sea + 12), (left - 8, sea + 12), MUTED)
    words = f"mean iceberg {size_m:g} m, at {inputs.speed_mean_m_s:g} m/s"
    sheet.text((6, 14), "icebergs as observed" if inputs.observations_file else words, "start")
    exposure = f"{inputs.impacts_per_year:.3g} on course a year"
    if inputs.flux_per_km_year:
        exposure = f"{inputs.flux_per_km_year:.3g} pass each km a year"
    if inputs.managed_share:
        exposure += f", {inputs.managed_share:.0%} turned away"
    sheet.text((6, 30), exposure, "start", fill=MUTED)
    sheet.dimension((far + 12, sea), (far + 12, bed), f"{depth_m:g} m")
    sheet.dimension((wall, bed + 16), (far, bed + 16), f"structure {width_m:g} m")
    sheet.text((6, bed + 22), f"slides at {inputs.sliding_resistance_mn:,.0f} MN", "start")
    return sheet.svg()
