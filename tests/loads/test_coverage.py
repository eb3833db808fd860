from collections import Counter
from itertools import combinations, product

import numpy as np
import pytest
from scipy import ndimage

from icelib.errors import InputError
from icelib.loads.local_pressure._coverage import coverage
from icelib.loads.local_pressure._panel_layout import parse_layout


def patterns_by_labelling(cells):
    for size in range(1, len(cells) + 1):
        for subset in combinations(cells, size):
            image = np.zeros((9, 9))
            image[tuple(zip(*subset, strict=True))] = 1
            if ndimage.label(image)[1] == 1:
                yield frozenset(subset)


@pytest.mark.parametrize("layout", ["1x1", "1x5", "3x3", "ooo/o.o/ooo", ".o./ooo/.oo"])
def test_coverage_equals_visiting_every_pair_of_patterns(layout):
    patterns = list(patterns_by_labelling(parse_layout(layout)))
    visited = Counter((len(a) - 1, len(b) - 1, len(a & b)) for a, b in product(patterns, repeat=2))
    assert {key: n for key, n in np.ndenumerate(coverage(layout).pairs) if n} == visited


def test_the_small_panel_has_the_patterns_of_appendix_1a():
    assert coverage("2x3").patterns == (6, 7, 10, 10, 6, 1)


def test_the_largest_panel_matches_the_closed_form_for_a_row():
    cover = coverage("1x20")
    assert cover.patterns == tuple(range(20, 0, -1))
    # A run of 5 lies within a run of 12 in 8 of its 16 places.
    assert cover.fraction(12, 5, 5) == 0.5


def test_a_large_panel_counts_every_pair_once():
    cover = coverage("3x6")
    assert cover.pairs.min() == 0
    assert np.array_equal(cover.pairs.sum(axis=2), np.outer(cover.patterns, cover.patterns))


@pytest.mark.parametrize("text", ["2 X 3", "2×3", "OOO/OOO", "ooo\r\nooo\n", "o o o / o o o"])
def test_a_layout_can_be_typed_in_several_ways(text):
    assert parse_layout(text) == tuple(product(range(2), range(3)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("6x10", "60 subpanels: give 1 to 20"),
        ("999999x999999", "give 1 to 20"),
        ("0x3", "0 subpanels"),
        ("../..", "0 subpanels"),
        ("o./.o", "pieces"),
        ("", "not understood"),
        ("two by three", "not understood"),
    ],
)
def test_a_bad_layout_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        coverage(text)
