"""The voyage's load model "simulator": its three sources, their heights, and its winters."""

from dataclasses import replace

import numpy as np
import pytest

from icelib.errors import collect_warnings
from icelib.loads import level_ice
from icelib.loads.ridges import RidgeBow, paper_ridges, ridge_load
from icelib.loads.route._simulated import HEIGHTS_M, LEVELS_KN_M, THICKNESSES_M, ridge_rates
from icelib.studies import analyse, get_study


@pytest.fixture(autouse=True)
def quiet():
    with collect_warnings():
        yield


def study(**given):
    given = {"load_model": "simulator", "legs": "100 km 8/10 0.6 m; 30 km 3/10 old"} | given
    return analyse("voyage_risk", get_study("voyage_risk").parse(given))


def test_level_ice_alone_is_the_simulators_lifetime_load():
    found = study(legs="100 km 8/10 0.6 m", ridges_per_km=0).quick_outcome.results
    life = {"distance_km": [80 * 10 * 25], "thickness_m": [0.6]}
    direct = level_ice.lifetime_load(level_ice.Ship(), life).at().median_kn_m
    assert found["shell_load_kn_m"] == pytest.approx(direct, rel=0.02)
    assert found["level_ice_risk_percent"] == pytest.approx(100)


def test_the_ridges_line_loads_and_pressures_against_plain_sampling():
    bow, node = RidgeBow.of(level_ice.Ship()), 30
    ridges = paper_ridges(1.6 * THICKNESSES_M[node]).to_physical(
        np.random.default_rng(1).normal(size=(4, 100_000))
    )
    keel_m = ridges["keel_m"] * THICKNESSES_M[node] ** 0.5
    # With Chai's scatter, the strength is his own, scaled to the ice type's mean.
    strength = ridges["crushing_mpa"] / np.exp(0.644 + 0.55**2 / 2)
    loads = ridge_load(bow, 2.5, ridges["layer_m"], 0.55 * strength, 2.3 * strength, keel_m)
    rates = ridge_rates(bow, "baltic", 2.5, 1.6, np.sqrt(np.expm1(0.55**2)))[node]
    for share in (0.5, 0.01, 0.001):
        level = np.interp(-np.log(share), -np.log(rates.sum(axis=0) + 1e-300), LEVELS_KN_M)
        assert level == pytest.approx(np.quantile(loads.line_load_kn_m, 1 - share), rel=0.04)
    # A height counts as the lower end of its band, which is 19% wide.
    pressure_kpa = np.quantile(loads.line_load_kn_m / loads.height_m, 0.9)

    def share_above(kpa):
        pairs = zip(HEIGHTS_M, rates, strict=True)
        return sum(np.interp(kpa * height, LEVELS_KN_M, row) for height, row in pairs)

    assert share_above(1.19 * pressure_kpa) < 0.1 < share_above(pressure_kpa)


def test_a_load_acts_on_its_own_height():
    """Ice of 0.6 m loads a capacity that grows with the height as if that were 0.6 m high."""
    peaks = study(legs="100 km 8/10 0.6 m").damage.found.load.peaks
    thickness_m = THICKNESSES_M[peaks.ice_km[0].argmax()]
    peaks = replace(peaks, ice_km=peaks.ice_km * (thickness_m == THICKNESSES_M))
    growing = peaks.counts(lambda height_m: 3000 * height_m, 0.075, np.inf, np.ones(1))[0]
    fixed = peaks.counts(lambda h: 0 * h + 3000 * thickness_m, 0.075, np.inf, np.ones(1))[0]
    assert growing[0] == pytest.approx(fixed[0]) and fixed[0] > 0


def test_winters_are_drawn_and_not_averaged():
    """Rams alone, in three winters: the life survives if each of its years does."""
    peaks = study().damage.found.load.peaks
    nothing = np.zeros((3, len(THICKNESSES_M)))
    rams = np.array([5.0, 20, 2000])
    peaks = replace(peaks, years=3, ice_km=nothing, ridge_hits=nothing, ram_hits=rams)
    rng = np.random.default_rng(0)
    counts = rng.poisson(rng.choice(rams, (100_000, 3)) * np.exp(-5)).sum(axis=1)
    survives = np.exp(-peaks.counts(np.ones_like, 0.075, 5, np.ones(1)).sum())
    assert survives == pytest.approx((counts == 0).mean(), rel=0.02)


@pytest.mark.parametrize(
    "change",
    [
        {"ridges_per_km": 5},
        {"ridges_avoided": 0.1},
        {"layer_ratio": 2.5},
        {"ridge_speed_knots": 9},
        {"ridge_strength_cov": 0.5},
        {"hit_ratio": 0.8},
        {"old_ice_avoided": 0},
        {"thickness_factor": 1.2},
        {"load_height_m": 1.5},
        {"count_spread": 10},
        {"thickness_cov": 0.4},
    ],
    ids=lambda change: next(iter(change)),
)
def test_each_of_its_inputs_acts(change):
    def dents(**given):
        found = study(**given).damage.found
        cases = [found, *found.doubts.values()]
        return np.array([case.damaging_hits() for case in cases])

    assert not np.allclose(dents(**change), dents(), rtol=0.01, atol=0)


def test_its_shares_and_its_tables():
    analysis = study()
    shares = analysis.risk_by_ice.groupby("source").risk_percent.sum()
    results = analysis.outcome.results
    assert shares["old floes"] == pytest.approx(results["old_floes_risk_percent"], abs=0.1)
    assert analysis.legs.risk_percent.sum() == pytest.approx(100)
    assert (analysis.measured_ships.ratio > 1).all()  # as its warning says
