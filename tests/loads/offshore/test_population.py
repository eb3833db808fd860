import numpy as np
import pytest
from scipy import stats

from icelib.errors import InputError
from icelib.loads.offshore import population as bergs

SCORES = np.array([-2.03, 0.01, 1.55, 3.27, 5.04])
SHAPE, SCALE = (63.5 / 54) ** 2, 54**2 / 63.5


def test_the_variables_have_the_moments_of_table_12_3():
    site = bergs.grand_banks()
    assert site.speed.moments() == pytest.approx((0.36, 0.25), rel=1e-4)
    assert site.size.moments() == pytest.approx((63.5, 54), rel=1e-4)
    assert site.draft.moments() == pytest.approx((42, 19), rel=1e-4)


def test_weighting_of_eq_11_22_scales_the_speed_and_mixes_two_gammas():
    plain, weighted = bergs.grand_banks(), bergs.grand_banks().sanderson(53)
    scale = 1 + (0.25 / 0.36) ** 2
    assert weighted.speed(SCORES) == pytest.approx(scale * plain.speed(SCORES), rel=2e-4)
    size, share = weighted.size(SCORES), 53 / (53 + 63.5)
    above = share * stats.gamma.sf(size, SHAPE, scale=SCALE)
    above += (1 - share) * stats.gamma.sf(size, SHAPE + 1, scale=SCALE)
    assert above == pytest.approx(stats.norm.sf(SCORES), rel=1e-3)


def test_the_literal_model_follows_eq_11_8():
    length = stats.gamma.median(SHAPE, scale=SCALE)
    site = bergs.Population(bergs.lognormal_speed(), bergs.gamma_size(), bergs.beta_draft(), True)
    assert site.diameter_m(0) == pytest.approx(0.679 * length + 1.671 * length**0.63, rel=2e-3)


def test_the_draft_follows_eq_11_5_to_another_site():
    def truncated(mean, sd, depth):
        lengths = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
        draft = 3.781 * lengths.ppf((np.arange(20_000) + 0.5) / 20_000) ** 0.63
        return np.array([draft[draft < depth].mean(), draft[draft < depth].std()])

    assert bergs.site_draft_m(bergs.gamma_size(), 80) == pytest.approx((42, 19))
    expected = [42, 19] * truncated(30, 20, 120) / truncated(63.5, 54, 80)
    assert bergs.site_draft_m(bergs.gamma_size(30, 20), 120) == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize(
    ("tail", "parent"),
    [("lognormal", stats.lognorm(0.6, scale=0.3)), ("exponential", stats.expon(scale=60))],
)
def test_an_empirical_distribution_recovers_its_parent_beyond_the_record(tail, parent):
    record = parent.ppf((np.arange(500) + 0.5) / 500)
    ours = bergs.empirical(record, tail)(SCORES)
    assert ours == pytest.approx(parent.isf(stats.norm.sf(SCORES)), rel=0.02)
    assert ours[-1] > record.max()


def test_an_empirical_distribution_keeps_two_humps():
    record = np.r_[np.linspace(20, 30, 300), np.linspace(150, 160, 300)]
    quartiles = bergs.empirical(record, "exponential")([-0.6745, 0.6745])
    assert quartiles == pytest.approx([25, 155], rel=0.01)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: bergs.empirical([1.0] * 29, "lognormal"), "too few"),
        (lambda: bergs.empirical([1.0] * 40 + [np.nan], "lognormal"), "every observation"),
        (lambda: bergs.lognormal_speed(-0.3, 0), "mean_m_s"),
        (lambda: bergs.gamma_size(-60, 0), "mean_m"),
        (lambda: bergs.beta_draft(70, 30, 80), "lower draft_sd_m"),
        (lambda: bergs.site_draft_m(bergs.gamma_size(300, 10), 20), "would ground"),
    ],
)
def test_bad_input_is_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
