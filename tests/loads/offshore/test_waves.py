import numpy as np
import pytest
from scipy import special, stats

from icelib.errors import InputError, collect_warnings
from icelib.loads.offshore import waves
from icelib.loads.offshore.combination import coincidences_per_year, combination_factor
from icelib.loads.offshore.earthquakes import EarthquakeModel, earthquake_loads
from icelib.loads.offshore.waves import WaveModel

FITTED = WaveModel(published_fit=True)


def test_the_wave_number_solves_eq_10_32_from_shallow_to_deep():
    period, depth = np.geomspace(0.5, 200, 40)[:, None], np.array([1, 80, 4000])
    k = waves.wave_number_per_m(period, depth)
    assert 9.81 * k * np.tanh(k * depth) / (2 * np.pi / period) ** 2 == pytest.approx(1, rel=1e-10)


def test_a_slender_cylinder_takes_the_inertia_force_of_morison():
    k = waves.wave_number_per_m(12, 30)
    inertia_mn = 2 * 1025 * np.pi * 0.25**2 * 9.81 * 1.5 * np.tanh(30 * k) / 1e6
    assert waves.diffraction_force_mn(3, 12, 0.5, 30) == pytest.approx(inertia_mn, rel=1e-3)


def test_the_closed_form_is_that_of_maccamy_and_fuchs():
    k = waves.wave_number_per_m(7, 45)
    expected = 2 * 1025 * 9.81 * np.tanh(45 * k) / k**2 / abs(special.h1vp(1, 100 * k)) / 1e6
    assert waves.diffraction_force_mn(1, 7, 200, 45) == pytest.approx(expected)
    true_forces = waves.diffraction_force_mn(1, [10, 14, 20], 116, 80)
    assert true_forces == pytest.approx([23.57, 52.54, 71.29], rel=1e-3)


def test_the_scaled_fit_of_eq_10_4_gives_table_10_2():
    assert waves.fitted_force_mn([11.4, 16.5], [15, 18]) == pytest.approx([779, 1265], rel=0.01)


def test_random_seas_have_the_median_and_the_largest_force_of_section_10_1_3():
    assert waves.force_exceedance(588, 1000) == pytest.approx(0.5, abs=1e-3)
    assert 1.8 < waves.expected_largest_mn(1, 15, hours=1) < 2.0
    assert FITTED.storm_load_mn(100, hours=24) == pytest.approx(2879, rel=2e-3)


def test_one_storm_wave_matches_the_integral_over_periods():
    period = stats.gumbel_r(15.5846, 0.5251).ppf((np.arange(20_000) + 0.5) / 20_000)
    significant = waves.diffraction_force_mn(0.0509 * period**2, period, 116, 80)
    exact = np.exp(-((1500 / (0.706 * significant)) ** 2)).mean()
    assert waves.wave_loads(WaveModel()).exceedance(1500) == pytest.approx(exact, rel=0.02)


def test_an_earthquake_alone_is_the_gumbel_of_table_12_5():
    loads = earthquake_loads(EarthquakeModel(error_sd=0))
    exact = stats.gumbel_r(102.779, 79.366).isf(1e-4 / 0.03)
    assert loads.level_mn(1e-4, 0.03) == pytest.approx(exact, rel=2e-3)


def test_an_earthquake_in_waves_gives_the_load_and_factor_of_table_12_7():
    load = earthquake_loads(EarthquakeModel(FITTED)).level_mn(1e-5, coincidences_per_year(0.03, 16))
    assert load == pytest.approx(1950, rel=0.01)
    assert combination_factor(load, 1500, 2870) == pytest.approx(0.16, abs=0.005)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: waves.fitted_force_mn(1, 25), "10 to 20 s"),
        (lambda: waves.wave_loads(WaveModel(diameter_m=90, published_fit=True)), "116 m"),
        (lambda: waves.wave_loads(WaveModel(period_mode_s=19, published_fit=True)), "10 to 20 s"),
        (lambda: waves.wave_loads(WaveModel(depth_m=25)), "would break"),
        (lambda: waves.wave_loads(WaveModel(diameter_m=20)), "Drag then matters"),
    ],
)
def test_a_model_outside_its_range_warns(call, words):
    with collect_warnings() as warnings:
        call()
    assert any(words in warning for warning in warnings)


@pytest.mark.parametrize(
    "call",
    [
        lambda: waves.diffraction_force_mn(1, 0, 116, 80),
        lambda: waves.diffraction_force_mn(-1, 10, 116, 80),
        lambda: waves.expected_largest_mn(1, 15, hours=1e-4),
        lambda: WaveModel().design_period_s(1),
        lambda: FITTED.force_mn(-1, 15),
        lambda: coincidences_per_year(0.08, 400),
        lambda: combination_factor(2000, 1500, 0),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(InputError):
        call()
