"""The expected forces are from an independent calculation of the model, not from the print."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from icelib.loads.offshore.first_order import form_curve
from icelib.loads.offshore.icebergs import IcebergModel, iceberg_loads
from icelib.loads.offshore.impact import Iceberg, PressureArea, Wall, solve_impacts
from icelib.loads.offshore.population import grand_banks

MODEL = IcebergModel(pressure=PressureArea.power_law(10, -0.4744, 2))
SIX = replace(MODEL, pressure=PressureArea.power_law(6, 0, 6))
WALLS = [Wall(610, 1567), Wall(750, 1565), Wall(890, 1637)]


@pytest.mark.parametrize(
    ("model", "by_form", "sampled"),
    [
        (MODEL, (220, 1425), (200, 1325)),
        (SIX, (387, 2477), (355, 2305)),
        (replace(MODEL, population=grand_banks().sanderson()), (427, 2546), (390, 2368)),
        (replace(MODEL, population=replace(grand_banks(), literal=True)), (172, 985), (143, 868)),
    ],
)
def test_rigid_forces_for_table_5_4(model, by_form, sampled):
    curve = form_curve(model.load_mn, model.variables, 100, 3000)
    assert curve.level_mn([1e-2, 1e-4], 0.08) == pytest.approx(by_form, rel=0.01)
    assert iceberg_loads(model)[0].level_mn([1e-2, 1e-4], 0.08) == pytest.approx(sampled, rel=0.02)


def test_damaged_walls_and_sliding_for_table_5_4():
    rigid, *walls = iceberg_loads(SIX, WALLS)
    levels = [loads.level_mn(1e-4, 0.08) for loads in walls]
    assert levels == pytest.approx([1772, 1798, 1839], rel=0.02)
    assert 0.08 * rigid.exceedance(3650) == pytest.approx(1.6e-5, rel=0.1)


def test_eccentric_impacts_for_table_12_2():
    (loads,) = iceberg_loads(IcebergModel(error_sd=0.25, eccentric=True))
    assert loads.level_mn(1e-4, 0.08) == pytest.approx(997, rel=0.02)


def test_importance_sampling_agrees_with_plain_sampling_of_scipy_distributions():
    rng, count = np.random.default_rng(1), 200_000
    quantile = (np.arange(count) + 0.5) / count
    size = stats.gamma((63.5 / 54) ** 2, scale=54**2 / 63.5).ppf(quantile)
    total = 42 * 38 / 19**2 - 1
    draft = stats.beta(total * 42 / 80, total * 38 / 80, scale=80).ppf(quantile)

    def lognormal(mean, cov):
        return rng.lognormal(np.log(mean / np.hypot(1, cov)), np.sqrt(np.log1p(cov**2)), count)

    speed, strength = lognormal(0.36, 0.25 / 0.36), lognormal(1, 0.5)
    (impact,) = solve_impacts(Iceberg(size, draft), speed, PressureArea(), strength=strength)
    plain = np.quantile(impact.force_mn * rng.normal(1, 0.15, count), [1 - 0.12563, 1 - 0.012506])
    ours = iceberg_loads(IcebergModel())[0].level_mn([1e-2, 1e-3], 0.08)
    assert ours == pytest.approx(plain, rel=0.015)


def test_the_seed_fixes_the_sample():
    first, again, other = (iceberg_loads(MODEL, seed=seed)[0].load_mn for seed in (3, 3, 4))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
