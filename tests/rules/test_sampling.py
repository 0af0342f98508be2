from decimal import Decimal

import pytest

from pecanclaims.rules.sampling import minimum_sample, picking_pattern, plot_layout, plot_results
from pecanclaims.rules.vocabulary import Stage


def test_the_minimum_sample_is_table_a_rounded_up():
    table = {3: 3, 50: 5, 51: 6, 100: 10, 201: 11, 500: 25, 1000: 50, 2501: 51, 5000: 100, 10001: 101}
    assert {trees: minimum_sample(trees) for trees in table} == table


def test_a_larger_stand_is_walked_in_fewer_rows():
    assert picking_pattern(99) == "Every 10th tree in each row"
    assert picking_pattern(1000) == "Every 10th tree in every 5th row"


def test_14_point_4_acres_take_four_plots_five_chains_apart():
    layout = plot_layout(Decimal("14.4"))
    assert (layout.plots, layout.chains_between_plots, layout.feet_between_lines) == (4, 5, 330)


def test_table_c_runs_from_5_to_5000_acres():
    assert plot_layout(Decimal("4.9")) is None
    assert [plot_layout(Decimal(acres)).plots for acres in ("5", "10.04", "10.1", "5000")] == [3, 3, 4, 41]
    with pytest.raises(ValueError, match="5,000"):
        plot_layout(Decimal("5000.1"))


def test_the_plots_of_exhibit_9_give_its_trees():
    results = plot_results(Decimal("14.4"), 4, {Stage.I: 0, Stage.III: 1, Stage.IV: 5, Stage.V: 33})
    shown = {stage: (result.per_acre.text, int(result.trees)) for stage, result in results.items()}
    assert shown == {"III": (".33", 5), "IV": ("1.67", 24), "V": ("11.00", 158)}
