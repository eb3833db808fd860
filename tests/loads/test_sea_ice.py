"""Sea ice on a structure, against IceFloe, closed forms, quadrature and simulation."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from icelib.errors import InputError, collect_warnings
from icelib.loads.ridges import worst_ridge
from icelib.loads.sea_ice import (
    Bending,
    Crushing,
    Ridges,
    Site,
    Strength,
    Structure,
    Winters,
    annual_loads,
    cone_beside_formulas,
    cone_history,
    first_year_pressure_mpa,
    lock_in_history,
    simulate_winters,
    thick_ice_pressure_mpa,
)
from icelib.loads.sea_ice._ridges import unit_ridges
from icelib.probability.extremes import ExtremeModel

PILE, CONE = Structure(8, 15), Structure(8, 15, 55)
GUMBEL = ExtremeModel("gumbel", 0.5, 0.08)
METHODS = st.sampled_from(["Ralston", "Croasdale"])


def test_the_strength_gives_the_six_values_of_the_standard():
    exposures = [(1, 0.5), (24, 0.5), (1, 0.99), (24, 0.99), (100, 0.99), (24, 0.9999)]
    found = [Strength().exceeded_mpa(1 - p ** (1 / events)) for events, p in exposures]
    assert found == pytest.approx([0.99, 1.34, 1.45, 1.8, 1.96, 2.30], abs=0.006)


def test_thin_ice_the_narrow_term_and_local_pressures_by_hand():
    assert Crushing().force_mn(0.5, 5, 2) == pytest.approx(2 * 0.5**-0.4 * 10**-0.16 * 2.5)
    added = Crushing(narrow_term=True).force_mn(1, 3, 2) - Crushing().force_mn(1, 3, 2)
    assert added == pytest.approx(2 * np.exp(-1) * np.sqrt(8 / 3) * 3)
    assert first_year_pressure_mpa([0.1, 1]) == pytest.approx([4.0, 2.35], abs=0.03)
    assert thick_ice_pressure_mpa([1, 10, 50]) == pytest.approx([7.4, 1.48, 1.48], abs=0.005)


@settings(max_examples=60)
@given(
    st.floats(0.05, 5),
    st.floats(1, 150),
    st.floats(0.1, 2),
    st.none() | st.floats(20, 70),
    st.floats(0, 0.3),
    METHODS,
)
def test_the_force_rises_with_thickness_strength_and_width(h, w, strength, angle, mu, method):
    body = Structure(w, 20, angle, cone_method=method, bending=Bending(friction=mu))
    force = body.force_mn(h, strength)
    assert all(term >= 0 for term in body.terms_mn(h, strength).values())
    assert body.force_mn(1.2 * h, strength) > force < body.force_mn(h, 1.2 * strength)
    assert replace(body, width_m=1.2 * w).force_mn(h, strength) > force


@settings(max_examples=40)
@given(st.floats(0.05, 5), st.floats(1, 200), st.floats(20, 65), st.floats(0, 0.25), METHODS)
def test_breaking_takes_more_on_a_steeper_or_rougher_cone(h, w, angle, mu, method):
    def breaking(angle, mu):
        cone = Structure(w, 20, angle, cone_method=method, bending=Bending(friction=mu))
        return cone.terms_mn(h, 0.5)["breaking"]

    assert breaking(angle + 5, mu) > breaking(angle, mu) < breaking(angle, mu + 0.05)


@settings(max_examples=20)
@given(st.floats(0.3, 2), st.floats(20, 70), METHODS)
def test_bending_obeys_froude_scaling(scale, angle, method):
    def force(k):
        bending = Bending(elastic_modulus_gpa=5 * k, rubble_cohesion_kpa=2 * k)
        return Structure(10 * k, 20, angle, cone_method=method, bending=bending).force_mn(k, k / 2)

    assert force(scale) == pytest.approx(scale**3 * force(1))


def test_a_cone_narrows_with_the_water_until_the_ice_crushes_on_its_neck():
    cone = Structure(10, 15, 45, neck_width_m=4)
    widths = [replace(cone, water_level_m=z).waterline_width_m for z in (-1, 2, 5)]
    assert widths == pytest.approx([12, 6, 4])
    assert replace(cone, water_level_m=3.1).force_mn(1, 2) == Structure(4, 15).force_mn(1, 2)


@pytest.mark.parametrize(("events", "period"), [(24, 50), (2, 5), (500, 1e4)])
def test_the_integral_against_quadrature(events, period):
    strength, thickness = stats.gumbel_r(0.951, 0.1091), stats.gumbel_r(0.5, 0.08)

    def exceedance(z):
        def integrand(h):
            per_mpa = h ** np.minimum(h / 5 - 0.5, -0.3) * (8 / h) ** -0.16 * 8 * h
            return -np.expm1(-events * strength.sf(z / per_mpa)) * thickness.pdf(h)

        return integrate.fixed_quad(integrand, 0.2, 2.6, n=80)[0]

    expected = optimize.brentq(lambda z: exceedance(z) - 1 / period, 2, 20, rtol=1e-4)
    found = annual_loads(PILE, Winters(GUMBEL), Strength(), events).level_ice.load_mn(1 / period)
    assert found == pytest.approx(expected, rel=2e-3)


def test_with_a_fixed_strength_the_load_is_that_of_the_periods_thickness():
    loads = annual_loads(CONE, Winters(GUMBEL), Strength(0.7, cov=0)).level_ice
    for p in (0.1, 1e-2, 1e-5):
        expected = CONE.force_mn(stats.gumbel_r(0.5, 0.08).isf(p), 0.7)
        assert loads.load_mn(p) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("structure", "strength", "cov", "ridges"),
    [
        (PILE, Strength(), 0.2, Ridges(10)),
        (CONE, Strength(0.7), 0.5, Ridges(10)),
        (PILE, Strength(), 0, Ridges(1, layer_cap_ratio=1, keel_mean_m=2)),  # level ice competes
    ],
)
def test_the_integral_against_plain_simulation(structure, strength, cov, ridges):
    case, years = (structure, Winters.of_thickness(0.8, cov), strength, 3, ridges), 40_000
    largest, p = simulate_winters(*case, years=years), np.array([0.5, 0.1, 0.01])
    shares = (largest[:, None] > annual_loads(*case).either.load_mn(p)).mean(axis=0)
    assert (abs(shares - p) < 4 * np.sqrt(p * (1 - p) / years)).all()


@pytest.mark.parametrize(("structure", "strength"), [(PILE, Strength()), (CONE, Strength(0.7))])
def test_the_design_ridge_is_the_worst_of_the_contour_and_near_the_integral(structure, strength):
    ridge = Ridges().design_ridge(structure, strength, 0.8, 50)
    worst = worst_ridge(unit_ridges(), 2500, Ridges().load(structure, strength, 0.8))
    assert ridge.force_mn == pytest.approx(worst.response, rel=0.015)
    integral = annual_loads(structure, Winters(0.8), strength, ridges=Ridges()).ridges
    assert ridge.force_mn == pytest.approx(integral.load_mn(0.02), rel=0.1)


@settings(max_examples=25)
@given(st.floats(0.1, 3), st.floats(2, 300), st.floats(2, 1e4), st.none() | st.floats(20, 70))
def test_a_design_ridge_is_one_that_the_level_ice_can_build(h, depth, period, angle):
    ridge = Ridges().design_ridge(Structure(10, depth, angle), Strength(1), h, period)
    assert ridge.layer_m <= 1.6 * h + 1e-9 and ridge.keel_m <= min(20 * h**0.5, depth) + 1e-9
    assert 0 < ridge.lever_m <= depth


def test_the_lock_in_history_against_icefloes(reference_data):
    """IceFloe rounds its cycle of 3.03 s to 3 s, and holds each peak for one more step."""
    time_s, force_n = np.loadtxt(reference_data / "icefloe" / "GLA_proto_lockin_ISO.dat").T
    ours = lock_in_history(float(Crushing().force_mn(1, 5, 2.2)), 1 / 3, time_step_s=0.1)
    assert ours["time_s"].to_numpy() == pytest.approx(time_s)
    step = np.arange(time_s.size)
    late = (step > 0) & ((step - 1) % 30 >= 24)
    assert 1e6 * ours["force_mn"].to_numpy()[step - late] == pytest.approx(force_n, rel=2e-6)


def test_the_sawtooth_has_the_towers_frequency():
    history = lock_in_history(5, 0.27)
    force = history["force_mn"].to_numpy()
    frequencies = np.fft.rfftfreq(force.size, history["time_s"][1])
    strongest = frequencies[abs(np.fft.rfft(force - force.mean())).argmax()]
    assert strongest == pytest.approx(0.27, abs=1 / 600)


def test_the_simulators_cone_is_of_the_formulas_order():
    history = cone_history(CONE, 0.5, 0.5)
    ratios = cone_beside_formulas(history, CONE, 0.5, 0.5)["ratio_to_whole_force"]
    assert ratios.between(1 / 3, 3).all() and history["force_mn"].min() >= 0
    assert abs(history["side_force_mn"].mean()) < 0.3 * history["force_mn"].mean()


@pytest.mark.parametrize(
    ("structure", "thickness_m", "codes"),
    [
        (PILE, 0.8, []),
        (CONE, 0.8, []),
        (Structure(1.5, 15), 1, ["outside_range"]),
        (Structure(1.5, 15, crushing=Crushing(narrow_term=True)), 1, []),
        (Structure(8, 15, 68), 0.8, ["outside_range"]),
        (Structure(8, 15, 20), 0.8, ["cone_too_low"]),
        (replace(CONE, water_level_m=3), 0.8, ["cone_submerged"]),
        (PILE, 3.5, ["outside_range"]),
    ],
)
def test_a_model_outside_its_range_warns(structure, thickness_m, codes):
    with collect_warnings() as raised:
        Site(Winters(thickness_m), ridges=None).design(structure, 50)
    assert [message.code for message in raised] == codes


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: Structure(8, 15, 80), "cone_angle_deg"),
        (lambda: Structure(8, 15, 50, neck_width_m=9), "neck_width_m"),
        (lambda: PILE.force_mn(-1, 1.8), "thickness_m"),
        (lambda: Bending(rubble_angle_deg=50).croasdale_mn(1, 0.5, 8, 40), "rubble_angle_deg"),
        (lambda: Bending(0.3, elastic_modulus_gpa=1).croasdale_mn(8, 0.5, 8, 70), "flatter"),
        (lambda: cone_history(PILE, 0.5, 0.5), "cone_angle_deg"),
        (lambda: Site(Winters(ExtremeModel("gumbel", 50, 8))).design(PILE, 50), "unit"),
    ],
)
def test_refusals_name_their_cause(call, named):
    with pytest.raises(InputError, match=named):
        call()
