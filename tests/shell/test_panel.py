from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from icelib.errors import InputError, collect_warnings
from icelib.resources import shipped
from icelib.shell import Ship, StiffenedPanel, read_ship
from icelib.shell._capacity import FITTED
from icelib.shell._panel import TABLE_RANGES
from icelib.shell.finite_elements import PanelModel, _table, panel_table, read_response, solve
from icelib.strength import standard_profiles

KEMIRA = StiffenedPanel(20, "HP 260x10", 350, 3.2, 290)
POLAR = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
TANKER = read_ship(shipped("data", "ships", "ia_super_tanker.yaml"))
PANELS = st.builds(
    StiffenedPanel,
    st.floats(5, 90),
    st.sampled_from(standard_profiles()),
    st.floats(200, 1000),
    st.floats(1, 6),
    st.floats(235, 760),
    st.booleans(),
)


def test_three_hinges_by_name():
    # 8 Mp/(s l) is 1,322 kN/m. Kujala halves the end moments, and Daley allows for shear.
    assert KEMIRA.three_hinge_kn_m(formula="kujala") == pytest.approx(0.75 * 1322, abs=1)
    assert KEMIRA.three_hinge_kn_m() == pytest.approx(1239, abs=1)
    with pytest.raises(InputError, match="daley"):
        KEMIRA.three_hinge_kn_m(formula="dalay")


@pytest.mark.parametrize(
    ("panel", "load", "loads_kn_m"),
    [
        (KEMIRA, "local", {10: 2380, 25: 2970, 50: 3740}),
        (KEMIRA, "long", {10: 1422, 25: 1545, 50: 1791}),
        (StiffenedPanel(18.4, "T 220x10+90x12", 400, 2, 390.5), "local", {10: 3106, 25: 4169}),
        (StiffenedPanel(11.7, "T 160x9+50x11", 400, 2, 390.5), "local", {10: 1450, 25: 2067}),
        (StiffenedPanel(21.5, "T 340x14+100x17", 400, 2, 390.5), "local", {10: 7000}),
    ],
)
def test_the_frame_against_an_earlier_model_with_another_mesh(panel, load, loads_kn_m):
    ratios = panel.frame_capacity_kn_m(list(loads_kn_m), load=load) / list(loads_kn_m.values())
    assert ((ratios > 0.85) & (ratios < 1.05)).all(), ratios


def test_the_shipped_fit_is_the_tables_and_holds_on_panels_left_out():
    table = panel_table()
    coefficients, observed = _table.fit(table, folds=4)
    assert table.panel.nunique() >= 50
    assert coefficients == pytest.approx(FITTED, rel=0.02)
    deep = observed[observed.set_mm >= 10]
    assert deep[deep.framing == "transverse"].left_out.between(0.85, 1.05).mean() > 0.85
    assert deep.left_out.max() < 1.25
    # The table is read through the same formulas as a user's panel.
    for _, row in observed[observed.set_mm == 25].iterrows():
        panel = _table.model_of(row).panel
        method = panel.plate_capacity_kn_m if row.limit == "dent" else panel.frame_capacity_kn_m
        found = method(25, row.load_height_m, row.load)
        assert found == pytest.approx(row.shipped * row.finite_elements_kn_m)


def test_a_warning_comes_where_the_table_ends():
    table = panel_table()
    columns = {"net plate": "plate_mm", "frame spacing": "frame_spacing_mm", "span": "span_m"}
    for name, column in (columns | {"yield stress": "yield_stress_mpa"}).items():
        ends = table[column].min(), table[column].max()
        assert TABLE_RANGES[name][:2] == pytest.approx(ends, rel=0.1)
    with collect_warnings() as raised:
        replace(KEMIRA, span_m=4.4).frame_capacity_kn_m(80, [0.1, 2])
    assert (
        "span of 4.4 m" in raised[0] and "set of 80 mm" in raised[0] and "2 m (above" in raised[0]
    )


@settings(max_examples=60)
@given(PANELS, st.floats(0.01, 8), st.sampled_from(["local", "long"]))
def test_capacities_rise_with_the_set_and_the_plate_and_a_dent_comes_first(panel, height_m, load):
    """The optimiser's search relies on these."""
    given = np.array([0, 1, 5, 25, 50, 300]), height_m, load
    thicker, rigid = replace(panel, plate_mm=panel.plate_mm + 0.5), replace(panel, profile=None)
    with collect_warnings():
        dent, frame = panel.plate_capacity_kn_m(*given), panel.frame_capacity_kn_m(*given)
        assert (dent <= frame).all() and (dent <= rigid.plate_capacity_kn_m(*given)).all()
        assert (np.diff(dent) > 0).all() and (np.diff(frame) > 0).all() and dent[0] > 0
        assert (thicker.plate_capacity_kn_m(*given) > dent).all()
        assert (thicker.frame_capacity_kn_m(*given) > frame).all()


def test_the_lightest_profile_is_that_of_trying_them_all():
    def passes(panel):
        return panel.frame_capacity_kn_m() >= 5000

    with collect_warnings():
        first = next(p for p in standard_profiles() if passes(KEMIRA.with_profile(p)))
    assert KEMIRA.with_lightest_profile(passes, standard_profiles()).frame.name == first.name
    stable = KEMIRA.with_lightest_profile(passes).frame
    assert stable.web_height_mm / stable.web_thickness_mm <= 805 / 290**0.5
    assert KEMIRA.with_lightest_profile(lambda _: False) is None


def test_a_ships_panel_is_net_and_her_constants_act_on_her_minimum():
    polar, baltic = POLAR.panel("bow"), TANKER.panel("midbody")
    assert (polar.plate_mm, polar.frame.web_thickness_mm, polar.yield_stress_mpa) == (
        21.5,
        14,
        390.5,
    )
    assert (baltic.plate_mm, baltic.frame.web_thickness_mm, baltic.longitudinal) == (18, 12, True)
    heavy = POLAR.with_values(constants={"least_displacement_kt": 30})
    assert heavy.check("midbody").sheet["tr"] == pytest.approx(16.55, abs=0.005)
    assert heavy.minimum_panel("midbody").plate_as_built_mm == 17


def test_a_wedges_contact_is_its_own_angles_however_it_is_given():
    typical = Ship.typical(8000)
    listed = typical.with_values(
        bow_stations=(0.02, 0.2), waterline_angles_deg=(30, 30), normal_frame_angles_deg=(45, 45)
    )
    # The rake of a buttock is atan(sin α / tan β).
    stated = typical.with_values(quarter_beam_waterline_angle_deg=30, quarter_beam_rake_deg=26.565)
    for contact in (listed.bow_contact(), stated.bow_contact()):
        angles = contact.waterline_angle_deg, contact.normal_frame_angle_deg
        assert angles == pytest.approx((30, 45), abs=0.01)


def test_origins_tell_a_default_from_what_the_file_states():
    origins = TANKER.origins("bow")
    names = ("span_m", "net_plate_mm", "yield_bias", "effective_protection", "brackets")
    assert [origins[name] for name in names] == ["stated", "derived", *["default"] * 3]


@pytest.mark.parametrize("longitudinal", [False, True])
@pytest.mark.parametrize("centre", ["frame", "plate"])
def test_the_deck_has_the_panels_steel_and_the_whole_load(longitudinal, centre):
    model = PanelModel(replace(KEMIRA, longitudinal=longitudinal), 0.3, centre=centre)
    mesh = model.mesh()
    sides = mesh.nodes_mm[mesh.bricks[:, 6]] - mesh.nodes_mm[mesh.bricks[:, 0]]
    section_mm2 = 2.5 * (350 * 20 + 100 * KEMIRA.frame.area_cm2)
    assert sides.prod(axis=1).sum() == pytest.approx(1600 * section_mm2, rel=1e-4)
    assert 4 * model.nodal_lengths_mm(mesh).sum() == pytest.approx(350 * 5**0.5)
    assert model.input_deck().count("*STEP") == 6


def test_what_the_solver_did_not_print_is_refused():
    with pytest.raises(InputError, match="printed no results"):
        read_response(PanelModel(KEMIRA), "")


def test_the_solvers_plastic_limit_is_the_closed_form():
    """Beam theory's q = 8 Mp/(s (l - b/2)) is a lower bound, and plane strain adds 2/√3 at most."""
    panel = StiffenedPanel(20, "T 240x10+50x24", 350, 5, 290)
    model = PanelModel(
        panel, load="long", hardening_mpa=1, large_deflection=False, deflection_mm=100
    )
    modulus_cm3 = panel.frame.on_plate(350, 20).plastic_modulus_cm3
    limit_kn_m = 8 * 290 * modulus_cm3 / 350 / (5 - 0.075 / 2)
    response = solve(model)
    assert limit_kn_m < response.frame_capacity_kn_m(25) < 2 / 3**0.5 * limit_kn_m
    assert response.frame_capacity_kn_m(50) == pytest.approx(
        response.frame_capacity_kn_m(25), rel=0.03
    )
