import numpy as np
import pytest

from icelib.studies.local_pressure import panels, published


def rows(table):
    return [check for check in published.checks() if check.source.endswith(table)]


def test_table_3_3_is_reproduced_exactly():
    assert [check.deviation for check in rows("3.3")] == [0] * 126


def test_the_hit_ratios_of_table_3_7_are_reproduced():
    assert [check.verdict for check in rows("3.7")] == ["reproduced"] * 3


def test_table_3_4_has_similar_slopes_with_the_assumed_histogram():
    slopes = [check for check in rows("3.4") if check.quantity.startswith("Slope")]
    assert [c.recomputed / c.published for c in slopes] == pytest.approx([1] * 6, abs=0.25)


def test_tables_3_4_and_3_6_are_never_counted_without_their_histograms():
    assert [check.verdict for check in rows("3.4") + rows("3.6")] == ["not reproduced"] * 48


def test_appendix_1b_is_symmetric_so_its_missing_rows_can_be_restored():
    least, most = (panel.coverage for panel in panels.large_panel())
    known = np.ones((18, 18), dtype=bool)
    known[5:8, 5:8] = False
    assert least[known] == pytest.approx(least.transpose(1, 0, 2)[known], abs=1.5e-3)
    assert np.array_equal(least[known], most[known])
    assert most[~known].sum(axis=1) == pytest.approx(1)


def test_table_3_5_gives_each_moving_area_its_group():
    slopes = [tail.slope for tail in panels.large_panel()[0].moving_tails]
    assert [slopes[k - 1] for k in (2, 3, 10, 11, 18)] == [0.575, 0.668, 0.151, 0.185, 0.154]


def test_the_agreement_with_tables_3_4_and_3_6_is_shown_to_depend_on_the_range():
    # Eq. 3.3 sums exponential tails, so its slope on logarithmic paper falls further out.
    for _, table in published.slopes_by_range().groupby("table"):
        assert table.greatest_ratio.is_monotonic_decreasing
        assert table.greatest_ratio.iloc[0] > 1.3
        assert table.used.sum() == 1
