import numpy as np

from icelib.probability import monte_carlo, normal
from icelib.probability.reliability._normals import fill_normal


def test_the_compiled_stream_is_numpys_and_leaves_the_generator_where_numpy_does():
    ours, theirs = (np.random.Generator(np.random.SFC64(5)) for _ in range(2))
    drawn = np.empty(500_000)
    fill_normal(ours, drawn)
    np.testing.assert_allclose(drawn, theirs.standard_normal(drawn.size), rtol=1e-11)
    assert drawn.min() < -4 and drawn.max() > 4  # both tails were entered
    assert ours.random() == theirs.random()


def test_a_long_run_counts_the_failures_of_a_short_one(monkeypatch):
    def run():
        variables = {"r": normal(4, 1), "s": normal(2, 1)}
        return monte_carlo(lambda r, s: r - s, variables, samples=123_457, seed=3)

    by_numpy = run()
    monkeypatch.setattr("icelib.probability.reliability._estimate._LONG_RUN_NUMBERS", 0)
    assert run() == by_numpy
