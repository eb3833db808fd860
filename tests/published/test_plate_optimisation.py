import numpy as np
import pytest

from icelib.strength.plate_design import PlateCosts
from icelib.studies.plate_optimisation import costs, published
from icelib.studies.plate_optimisation.inputs import Inputs
from icelib.tables.published import published_table


def test_table_4_2_is_met_within_one_step():
    table = published.minimum_thickness()
    assert len(table) == 33
    assert set(table.printed_minimum_mm - table.minimum_thickness_mm) == {0, 2}
    unrounded = table[table.rams_per_year == 1000].required_thickness_mm
    assert unrounded.tolist() == pytest.approx([28.2, 42.2, 38.1], abs=0.05)


def test_three_cells_of_table_4_2_lie_so_near_a_step_that_form_lifts_them_to_the_printed_one():
    table = published.minimum_thickness()
    moved = table[table.minimum_by_form_mm != table.minimum_thickness_mm]
    # From an independent Gauss-Hermite quadrature over all four variables.
    assert moved.required_thickness_mm.tolist() == pytest.approx([31.995, 47.992, 43.966], abs=1e-3)
    assert moved.minimum_by_form_mm.tolist() == moved.printed_minimum_mm.tolist()


def test_the_coefficients_of_section_4_2_follow_from_their_mechanics():
    rows = [check for check in published.checks() if check.source.endswith("section 4.2")]
    assert [check.verdict for check in rows] == ["reproduced"] * 5


def test_table_4_5_is_listed_but_never_counted_as_reproduced():
    rows = [check for check in published.checks() if check.source.endswith("4.5")]
    assert [check.verdict for check in rows] == ["not reproduced"] * 12


def test_table_4_4_follows_from_the_planes_and_nearly_from_the_damage_itself():
    table = published.optimal_thickness()
    assert table.optimum_from_planes_mm.tolist() == table.printed_optimum_mm.tolist()
    lower = table.printed_optimum_mm - table.optimal_thickness_mm
    assert lower.value_counts().to_dict() == {0: 26, 2: 7}


def test_the_refitted_planes_lie_near_table_4_3():
    table = published.damage_planes()
    for name in ("a0", "a1", "a2"):
        assert table[f"refitted_{name}"].tolist() == pytest.approx(table[name].tolist(), rel=0.05)


def test_one_inferred_framing_cost_serves_each_class_of_table_4_4_but_for_its_misprint():
    table = published_table("brown1993_table_4_4").merge(published_table("brown1993_table_4_3"))
    misfits = []
    for row in table.itertuples():
        inputs = Inputs(rams_per_year=row.rams_per_year)
        damage = row.rams_per_year**row.a0 * np.exp(row.a1 + row.a2 * row.thickness_mm) / 1e6
        rest = PlateCosts().plating_musd(500, row.thickness_mm) + damage * 15.1614 / 1.07
        if abs(row.cost_musd - rest - costs.framing_cost_musd(inputs, row.frame_spacing_mm)) > 6e-4:
            misfits.append((row.frame_spacing_mm, row.rams_per_year))
    assert misfits == [(600, 5000)]


def test_table_4_5_stands_beside_the_optimum_of_each_class():
    table = published.rule_thickness().set_index(["arctic_class", "frame_spacing_mm"])
    assert len(table) == 12
    assert table.loc[("CAC2", 600), ["rule_thickness_mm", "optimal_thickness_mm"]].tolist() == [
        40,
        48,
    ]


def test_only_the_yield_stress_of_table_4_1_is_missed():
    rows = [check for check in published.checks() if check.source.endswith("4.1")]
    missed = [check.quantity for check in rows if check.verdict == "not reproduced"]
    assert missed == ["Mean yield stress", "Sd of yield stress"]


def test_every_miss_has_a_reason_and_no_total_cost_counts_as_evidence():
    assert "Unexplained." not in {check.note for check in published.checks()}
    totals = [check.verdict for check in published.checks() if check.unit == "million USD"]
    assert totals == ["not reproduced"] * 33


def test_no_printed_value_is_counted_twice():
    quantities = [check.quantity for check in published.checks()]
    assert len(set(quantities)) == len(quantities)
