"""Kujala (2008), Eq. 20 to 22 and the indices in the text."""

import pytest

from icelib.studies.baltic_reliability import published


def test_the_four_plate_constants_are_reproduced_as_printed():
    assert [check.verdict for check in published.checks()[:4]] == ["reproduced"] * 4


def test_the_inferred_modulus_is_no_evidence():
    frame = next(check for check in published.checks() if check.published == 0.00646)
    assert frame.verdict == "not reproduced"
    assert "inferred" in frame.note


def test_the_gap_on_the_frames_is_reported():
    frames = [check for check in published.checks() if check.quantity.startswith("Frame index")]
    assert [check.deviation for check in frames] == pytest.approx([0.204, -0.404], abs=0.001)
    assert all(c.verdict == "not reproduced" and "unexplained" in c.note for c in frames)


def test_the_load_in_the_printed_unit_is_far_from_the_printed_index():
    bothnia = published.readings().query("sea_area == 'Bay of Bothnia'")
    assert bothnia.frame_beta.tolist() == pytest.approx([-0.776, 4.62], abs=0.005)


def test_the_round_target_index_is_not_counted_as_reproduced():
    plate = next(check for check in published.checks() if check.quantity.startswith("Plate index"))
    assert (plate.verdict, round(plate.recomputed, 2)) == ("not reproduced", 2.25)
