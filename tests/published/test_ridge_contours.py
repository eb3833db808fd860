"""Chai et al., Sections 4 and 5."""

import numpy as np
import pytest

from icelib.studies.ridge_contours import published
from icelib.studies.ridge_contours.inputs import STUDY
from icelib.studies.ridge_contours.variables import stated_distribution
from icelib.tables.published import published_table


def test_the_printed_count_and_means_are_reproduced():
    checks = published.checks()
    assert [check.published for check in checks] == [250_000, 1.59, 8.89]
    assert {check.verdict for check in checks} == {"reproduced"}
    # Half a digit of the mean, and half a digit of the shape and of the scale.
    assert checks[1].abs_tol == pytest.approx(0.005 + 2.975 * 0.545 - 2.97 * 0.54)


def test_default_moments_give_the_parameters_of_equations_5_to_9():
    printed = published_table("chai_sections_4_5").set_index("name").value
    expected = {
        "layer": [printed.layer_shape, 0, printed.layer_scale_m],
        "flexural": [printed.flexural_shape, 0, printed.flexural_scale_mpa],
        "crushing": [printed.crushing_sigma, 0, np.exp(printed.crushing_mu)],
        "keel": [printed.keel_shape, printed.keel_location_m, printed.keel_scale_m],
    }
    for name, parameters in expected.items():
        made = stated_distribution(STUDY.parse({}), name)
        found = [*made.args, made.kwds["loc"], made.kwds["scale"]]
        assert found == pytest.approx(parameters, rel=1e-5)
