"""The update of a ship's load, on fleets that are simulated hit by hit."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from icelib.errors import InputError, collect_warnings
from icelib.loads import KEMIRA_BOW, IceTable
from icelib.shell import ModelFactors, StiffenedPanel, assess, modelled_load, update_load

BUILT_MM, GAUGED_MM, SPACES, PAST, SHIPS = 19.0, 16.0, 10, 0.6, 200
PANEL = StiffenedPanel(GAUGED_MM, None, 400, 2.4, 355)
LOAD = modelled_load(IceTable(0.55, 60_000, escorted=True), KEMIRA_BOW)
FOUND = assess(PANEL, LOAD, factors=ModelFactors(load_cov=0.3), yield_cov=0)
DEPTHS_MM = np.arange(0, 200, 0.5)
SD = np.sqrt(np.log(1 + 0.3**2))


def deepest_dents_mm(rng, factor, share, capacities):
    """Each frame space's dent, from every hit that it takes as the plate wears."""
    hits = LOAD.hits(400)
    deepest = np.zeros(SPACES)
    for loads_kn_m in capacities:
        count = rng.poisson(hits.count[0] * share / len(capacities), SPACES)
        loads = rng.exponential(factor * hits.scale_kn_m[0], count.sum())
        largest = np.maximum.reduceat(loads, np.cumsum(count) - count)
        deepest = np.maximum(deepest, np.interp(largest, loads_kn_m, DEPTHS_MM))
    return np.round(deepest)


@pytest.fixture(scope="module")
def fleet():
    """Each ship's true load factor, her dents, and the share of her bow that is dented later."""
    rng, height_m = np.random.default_rng(24), LOAD.hits(400).height_m[0]
    with collect_warnings():
        *past, now = (
            replace(PANEL, plate_mm=mm).plate_capacity_kn_m(DEPTHS_MM, height_m)
            for mm in (*np.arange(BUILT_MM - 0.25, GAUGED_MM, -0.5), GAUGED_MM)
        )
    factors = rng.lognormal(-(SD**2) / 2, SD, SHIPS)
    dents = [deepest_dents_mm(rng, factor, PAST, past) for factor in factors]
    later = [np.mean(deepest_dents_mm(rng, factor, 1 - PAST, [now]) >= 25) for factor in factors]
    return factors, dents, np.array(later)


@pytest.mark.parametrize("every_dent_listed", [False, True])
def test_the_interval_holds_nine_ships_in_ten_and_the_update_beats_the_prior(
    fleet, every_dent_listed
):
    truth, dents, later = fleet
    assert 0.2 < np.mean([each.max() >= 10 for each in dents]) < 0.9
    options = {"as_built_mm": BUILT_MM, "frame_spaces": SPACES, "remaining_cov": 0}
    update_of = cache(
        partial(
            update_load, FOUND, share_of_life=PAST, every_dent_listed=every_dent_listed, **options
        )
    )
    updates = [update_of(tuple(np.sort(each[each >= 10]))) for each in dents]
    low, middle, high = np.array([[u.factor(p) for p in (0.05, 0.5, 0.95)] for u in updates]).T
    # Two and a half standard errors of 200 ships.
    assert np.mean((low < truth) & (truth < high)) == pytest.approx(0.9, abs=0.053)
    prior = updates[0].before
    assert np.std(np.log(middle / truth)) < 0.6 * np.std(np.log(prior.factor() / truth))
    assert np.mean(truth < middle) == pytest.approx(0.5, abs=0.088)
    after = np.array([update.probability(FOUND, "dent", 1 - PAST) for update in updates])
    before = prior.probability(FOUND, "dent", 1 - PAST)
    assert np.mean((after - later) ** 2) < 0.5 * np.mean((before - later) ** 2)


@pytest.mark.parametrize(("dents_mm", "share"), [(None, 0.6), ([], 0), ([20], 0)])
def test_with_no_record_the_probability_is_the_assessments(dents_mm, share):
    update = update_load(FOUND, dents_mm, share)
    assert update.probability(FOUND, "dent", 1) == pytest.approx(FOUND.dent_probability, rel=1e-6)
    assert update.factor(0.95) == pytest.approx(np.exp(-(SD**2) / 2 + 1.6449 * SD), rel=1e-3)


def test_a_moment_in_ice_changes_nothing_and_a_wholly_new_future_forgets_the_past():
    for update in (update_load(FOUND, [], 1e-12), update_load(FOUND, [40], 1, remaining_cov=1)):
        assert update.probability(FOUND, "dent", 1) == pytest.approx(FOUND.dent_probability, 1e-3)


def test_the_load_rises_with_the_dents_and_falls_with_the_years_without_one():
    by_depth = [update_load(FOUND, dents, PAST).factor() for dents in ([], [10], [20], [20, 40])]
    by_count = [
        update_load(FOUND, [15] * n, PAST, every_dent_listed=True).factor() for n in (0, 1, 9)
    ]
    by_years = [update_load(FOUND, [], share).factor() for share in (1, 0.2, 0)]
    assert all(np.all(np.diff(factors) > 0) for factors in (by_depth, by_count, by_years))


def test_more_dents_than_frame_spaces_are_refused():
    with pytest.raises(InputError, match="raise frame_spaces"):
        update_load(FOUND, [15] * 31, PAST, every_dent_listed=True)
