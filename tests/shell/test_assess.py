"""The damage assessment against simulated lives and closed forms, and the safe speed against it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from icelib.errors import InputError
from icelib.loads import KEMIRA_BOW, IceTable, old_ice, sea_area_ice
from icelib.resources import shipped
from icelib.shell import (
    ModelFactors,
    StiffenedPanel,
    assess,
    gumbel_load,
    measured_load,
    modelled_load,
    read_ship,
    safe_speed_knots,
)

pytestmark = pytest.mark.filterwarnings("ignore::icelib.errors.IcelibWarning")
SHIP = read_ship(shipped("data", "ships", "pc5_research_ship.yaml"))
PANEL = StiffenedPanel(18, "T 260x11+90x13", 400, 2, 390, wear_mm=2)
MIXED = IceTable([0.7, 1.2], [300, 20], name=["thin", "thick"]) + old_ice(6)
CERTAIN = {"factors": ModelFactors(), "yield_cov": 0}


def under(ice, panel=PANEL, **options):
    return assess(panel, modelled_load(ice, KEMIRA_BOW), **options)


def test_probability_and_shares_match_simulated_lives():
    found, rng, lives = under(MIXED), np.random.default_rng(0), 200_000
    hits = found.load.hits(400)
    load, capacity, steel = (
        rng.lognormal(-math.log1p(cov**2) / 2, math.log1p(cov**2) ** 0.5, (lives, 1))
        for cov in (0.3, 0.15, 0.077)
    )
    borne = capacity * steel * PANEL.plate_capacity_kn_m(25, hits.height_m)
    damaging = rng.binomial(
        rng.poisson(hits.count, (lives, 3)), np.exp(-borne / load / hits.scale_kn_m)
    )
    dented = damaging[damaging.any(axis=1)]
    # Each within four standard errors of the simulation.
    error = 4 / math.sqrt(len(dented))
    assert found.dent_probability == pytest.approx(len(dented) / lives, rel=error)
    first = (dented / dented.sum(axis=1, keepdims=True)).mean(axis=0)
    assert found.row_shares() == pytest.approx(first, abs=error / 2)
    assert found.shares()["Old floes"] == pytest.approx(first[2], abs=error / 2)
    off = np.abs(found.damaging_hits() - damaging.mean(axis=0))
    assert (off < 4 * damaging.std(axis=0) / math.sqrt(lives)).all()


def test_a_measured_gumbel_load_has_a_closed_form():
    load = measured_load(gumbel_load("own", 400, 300, 500), measured_spacing_mm=100, height_m=0.2)
    found = assess(PANEL, load.scaled(2), **CERTAIN)
    count = 1000 * math.exp(-(PANEL.frame_capacity_kn_m(25, 0.2) - 400) / 300)
    assert found.frame_set_probability == pytest.approx(-math.expm1(-count), rel=1e-6)
    assert found.shell_load_kn_m == pytest.approx(400 + 300 * math.log(1000 / math.log(2)))


def test_a_given_load_factor_acts_as_a_bias():
    biased = under(MIXED, permanent_set_mm=10, factors=ModelFactors(load_bias=1.3), yield_cov=0)
    given = under(MIXED).probability_given([1.3], permanent_set_mm=10)
    assert given == pytest.approx([biased.dent_probability])


@pytest.mark.parametrize("ice", [MIXED.times(0.1), MIXED.times(50), old_ice(1000)])
@pytest.mark.parametrize("longitudinal", [False, True])
def test_the_required_sizes_just_meet_the_target(ice, longitudinal):
    panel = replace(PANEL, longitudinal=longitudinal)
    plate_mm, profile = under(ice, panel).required
    built = replace(panel, plate_mm=plate_mm - 2).with_profile(profile)
    assert under(ice, built).worst_probability == pytest.approx(0.1, rel=1e-4)


def test_a_miss_within_the_doubts_is_inconclusive():
    ice = sea_area_ice("Bay of Bothnia", 980)
    found = under(ice)
    low, high = found.probability_range("dent")
    assert low < found.dent_probability < high
    targets = 0.9 * low, 1.1 * low, 1.01 * found.dent_probability
    conclusions = [under(ice, target_probability=p).conclusion("dent") for p in targets]
    assert conclusions == ["fail", "inconclusive", "pass"]


def test_browns_curve_is_worst_on_the_patch_at_its_cap_and_withholds_a_pass():
    strong = StiffenedPanel(40, None, 400, 2, 390)
    found = under(old_ice(2500), strong, **CERTAIN)
    heights_m = np.linspace(0.075, 2, 2000)
    slopes_kn_m = 1000 * heights_m * np.minimum(1.25 * (0.4 * heights_m) ** -0.7, 1.9)
    margin = np.min(strong.plate_capacity_kn_m(25, heights_m) / slopes_kn_m)
    assert found.by_browns_curve.expected_hits(1) == pytest.approx(1000 / np.exp(margin), rel=0.01)
    between = math.sqrt(found.dent_probability * found.by_browns_curve.dent_probability)
    assert replace(found, target_probability=between).conclusion() == "inconclusive"


def test_no_ice_does_no_damage():
    found = under(IceTable([], []))
    assert (found.worst_probability, found.shell_load_kn_m, found.conclusion()) == (0, 0, "pass")


def test_another_area_takes_its_share_of_the_bows_load():
    bow, stern = (modelled_load(MIXED, KEMIRA_BOW, area) for area in ("bow", "stern"))
    assert stern.largest_kn_m(400) == pytest.approx(0.5 * bow.largest_kn_m(400))
    with pytest.raises(InputError, match="unknown hull area 'midship'"):
        modelled_load(MIXED, KEMIRA_BOW, "midship")


@pytest.mark.parametrize("thickness_m", [1.9, 3.0])
def test_at_the_safe_speed_the_assessment_gives_the_target(thickness_m):
    knots = safe_speed_knots(SHIP, thickness_m, impacts=500, target_probability=0.02)
    load = modelled_load(old_ice(500, thickness_m, knots), SHIP.bow_contact())
    assert 0.1 < knots < 40
    assert assess(SHIP.panel(), load).worst_probability == pytest.approx(0.02, rel=1e-3)


def test_the_safe_speed_is_continuous_and_ranks_the_classes_in_the_same_ice():
    thickness_m = np.arange(0.3, 3, 0.005)
    weak, strong = (
        safe_speed_knots(SHIP, thickness_m, 100, panel=SHIP.minimum_panel("bow", name))
        for name in ("IC", "IA Super")
    )
    for knots in (weak, strong):
        steps = knots[1:] / knots[:-1]
        assert knots[0] == 40 and knots[-1] < 5 and 0.85 < steps.min() <= steps.max() < 1.001
    assert (strong >= weak).all() and strong[-1] > weak[-1]


def test_a_smaller_floe_may_be_struck_faster():
    small, large, huge = safe_speed_knots(SHIP, 3, [20, 100, 1e5])
    assert small > large > huge == pytest.approx(safe_speed_knots(SHIP, 3), rel=1e-3)
