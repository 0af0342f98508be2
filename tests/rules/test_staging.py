from decimal import Decimal

import pytest

from pecanclaims.rules.staging import reduced_stage, stage_blocks, stage_by_diameter, trees_per_acre
from pecanclaims.rules.vocabulary import Stage

SPACINGS = (20, 30, 35, 40, 45, 50, 60, 70, 80, 100)
TABLE_B = {
    20: (109, 73, 62, 54, 48, 44, 36, 31, 27, 22),
    30: (73, 48, 41, 36, 32, 29, 24, 21, 18, 15),
    35: (62, 41, 36, 31, 28, 25, 21, 18, 16, 12),
    40: (54, 36, 31, 27, 24, 22, 18, 16, 14, 11),
    45: (48, 32, 28, 24, 22, 19, 16, 14, 12, 10),
    50: (44, 29, 25, 22, 19, 17, 15, 12, 11, 9),
    60: (36, 24, 21, 18, 16, 15, 12, 10, 9, 7),
    70: (31, 21, 18, 16, 14, 12, 10, 9, 8, 6),
    80: (27, 18, 16, 14, 12, 11, 9, 8, 7, 5),
    100: (22, 15, 12, 11, 10, 9, 7, 6, 5, 4),
}


@pytest.mark.parametrize(
    ("year", "stages"), [(2022, "I II II III III IV IV V"), (2023, "I II II II II III III III")]
)
def test_a_diameter_on_the_boundary_is_in_the_lower_stage(year, stages):
    diameters = ("6", "6.01", "10", "10.01", "15", "15.01", "20", "20.01")
    assert [stage_by_diameter(year, Decimal(inches)) for inches in diameters] == stages.split()


def test_a_14_inch_tree_dehorned_in_2022_is_stage_one_for_four_years():
    stages = [
        reduced_stage(y, stage_by_diameter(y, Decimal(14)), dehorned_in=2022) for y in range(2022, 2028)
    ]
    assert stages == ["III", "I", "I", "I", "I", "II"]


def test_a_tree_both_pruned_and_dehorned_takes_the_lower_stage():
    assert reduced_stage(2020, Stage.III, pruned_in=2019) == "II"
    assert reduced_stage(2020, Stage.III, pruned_in=2019, dehorned_in=2018) == "I"


def test_a_block_with_75_percent_in_one_stage_is_one_stage_block():
    assert stage_blocks({Stage.IV: 425, Stage.III: 50, Stage.I: 25}) == {Stage.IV: 500}
    assert stage_blocks({Stage.III: 375, Stage.I: 125}) == {Stage.III: 500}


def test_any_other_block_is_one_stage_block_a_stage():
    trees = {Stage.IV: 300, Stage.III: 100, Stage.II: 100}
    assert stage_blocks(trees | {Stage.I: 0}) == trees


def test_trees_per_acre_gives_all_of_table_b():
    assert {tree: tuple(trees_per_acre(row, tree) for row in SPACINGS) for tree in SPACINGS} == TABLE_B


def test_the_reduction_follows_the_stage_when_the_work_was_done():
    def staged(year, inches):
        then = stage_by_diameter(year, Decimal(14))
        return reduced_stage(
            year, stage_by_diameter(year, Decimal(inches)), dehorned_in=2022, stage_when_dehorned=then
        )

    assert [staged(2023, "14"), staged(2026, "18"), staged(2027, "19.25")] == ["I", "I", "III"]
    assert reduced_stage(2026, Stage.III, pruned_in=2024, stage_when_pruned=Stage.II) == "III"
