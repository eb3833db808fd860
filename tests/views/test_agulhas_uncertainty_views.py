import xml.etree.ElementTree as ET

import pytest

from icelib.errors import collect_warnings
from icelib.studies.agulhas_uncertainty import analysis
from icelib.studies.agulhas_uncertainty.inputs import Inputs
from icelib.views import agulhas_uncertainty as views
from icelib.views.svg import chart_svg
from icelib.views.theme import chart_spec

INPUTS = Inputs(distance_m=300, design_effort=0.1)


@pytest.fixture(scope="module")
def run():
    return analysis.simulate_run(INPUTS)


@pytest.mark.parametrize("changes", [{}, {"ice_thickness_m": 2.5}, {"rudder_deg": 35}])
def test_panel_draws_a_sailing_a_stuck_and_a_turning_ship(changes):
    with collect_warnings():
        panel = views.panel(INPUTS.model_copy(update=changes))
    assert all("<path" in chart_svg(chart) for chart in panel.charts)
    assert ET.fromstring(panel.html).findall(".//{*}animateTransform")
    assert "<script" not in panel.html
    assert "nan" not in panel.html


def test_the_load_along_the_hull_is_drawn_in_its_own_unit_on_an_axis():
    """So that a pinned case shares the scale."""
    with collect_warnings():
        table = analysis.Analysis(INPUTS).along_waterline
    spec = chart_spec(views.load_along_hull(table))
    curve = spec["layer"][1]
    drawn = [
        row[curve["encoding"]["y"]["field"]] for row in spec["datasets"][curve["data"]["name"]]
    ]
    assert max(drawn) == pytest.approx(table["load_kn_m"].max(), abs=0.01)
    assert curve["encoding"]["y"]["title"] == "Line load (kN/m)"


def test_thinning_the_load_history_keeps_its_largest_load(run):
    with collect_warnings():
        chart = views.load_history(run, analysis.assess(INPUTS, run)["bow"], "bow")
    record = max(chart_spec(chart)["datasets"].values(), key=len)
    largest = analysis.load_history(run)["bow_kn_m"].max()
    assert max(row["load"] for row in record) == pytest.approx(largest, abs=0.01)


def test_the_ship_advances_and_breaks_ice_in_a_browser(run, browser):
    page = browser.new_page()
    page.set_content(views.animation(run))
    look = """async seconds => {
        const svg = document.querySelector('svg');
        svg.pauseAnimations();
        svg.setCurrentTime(seconds);
        await new Promise(requestAnimationFrame);
        const broken = [...svg.querySelectorAll('circle')]
            .filter(circle => getComputedStyle(circle).fill !== 'rgba(0, 0, 0, 0)');
        const hull = [...svg.querySelectorAll('polygon')].pop();
        return [hull.getBoundingClientRect().right, broken.length];
    }"""
    (early_px, early_cusps), (late_px, late_cusps) = (page.evaluate(look, t) for t in (1, 10))
    assert late_px > early_px + 100
    assert late_cusps > early_cusps + 50
