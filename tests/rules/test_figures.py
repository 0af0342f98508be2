from decimal import Decimal
from fractions import Fraction

import pytest

from pecanclaims.rules.numbers import format_dollars, format_number, round_half_up
from pecanclaims.rules.settlement import settle
from pecanclaims.rules.terms import constant
from pecanclaims.rules.working import all_figures, figure_records
from tests.rules.examples import example


@pytest.mark.parametrize(
    ("value", "places", "rounded"),
    [
        (Decimal("126.5"), 0, "127"),
        (Decimal(".0045"), 3, "0.005"),
        (Fraction(2, 3), 3, "0.667"),
        (1, 3, "1.000"),
    ],
)
def test_a_half_rounds_up(value, places, rounded):
    assert str(round_half_up(value, places)) == rounded


def test_a_hair_under_a_half_rounds_down_however_thin_the_hair():
    assert round_half_up(Fraction(1, 2) - Fraction(1, 10**60)) == 0


def test_numbers_look_as_in_the_handbook():
    assert format_number(Decimal("0.4"), 3) == ".400"
    assert format_number(189750) == "189,750"
    assert [format_number(n, signed=True) for n in (62111, -5739, 0)] == ["+62,111", "-5,739", "0"]
    assert [format_dollars(n) for n in (1012, -5)] == ["$1,012", "-$5"]


def test_a_number_shown_is_never_silently_rounded():
    assert format_number(Decimal("0.3333"), 3) == ".3333"
    assert format_number(Fraction(1, 3), 3) == ".333333…"


def test_a_formula_has_the_brackets_it_needs():
    one, two, three = map(constant, (1, 2, 3))
    assert (one - (two + three)).written() == "1 − (2 + 3)"
    assert ((one + two) * three / (two * two)).written() == "(1 + 2) × 3 ÷ (2 × 2)"


def test_a_figure_keeps_its_working():
    assert figure_records(settle(example("handbook-1-no-indemnity")).last)["damage.PDP:1A"] == {
        "label": "Field 1A: Damage value (column M), prune",
        "value": "127",
        "text": "127",
        "money": True,
        "formula": "100 × 253.00 × .005 = 126.5",
        "rounding": "Rounded half up to whole dollars",
        "source": "LASH Exhibit 4, column M",
        "rulings": [],
        "note": "",
        "inputs": ["trees:1A", "price:1A", "percent.PDP:1A"],
    }


def test_the_indemnity_leads_down_to_the_sample_trees():
    below = all_figures(settle(example("handbook-2-previous-loss")).last.indemnity)
    keys = ("count.DDM:2A", "undamaged:2A", "total_canopy_loss:2A", "earlier_damage.loss1:1A")
    assert [below[key].text for key in keys] == ["4", "6", "2.000", "67,850"]


def test_a_reduced_figure_keeps_what_it_was_and_names_the_ruling():
    percent = all_figures(settle(example("handbook-same-stand-twice")).last)["percent.DO:1A"]
    assert (percent.formula, percent.rulings) == ("1.000 − .016 = .984", ("R10",))


def test_three_places_are_named_as_a_ruling_only_where_two_would_differ():
    first, second = settle(example("provisions-two-losses")).losses
    assert first.appraisals["3"].loss_percent["DO"].rulings == ()
    assert second.appraisals["3"].loss_percent["PDP"].rulings == ("R1",)
