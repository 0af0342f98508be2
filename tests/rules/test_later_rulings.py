"""Rulings R12 to R16, beyond their worked examples."""

from dataclasses import replace

import pytest

from pecanclaims.rules.case import Paid
from pecanclaims.rules.casefile import case_to_json, read_case
from pecanclaims.rules.errors import ImpossibleCase
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.sampling import sampled_unevenly
from pecanclaims.rules.settlement import settle
from pecanclaims.rules.working import all_figures
from tests.rules.examples import block, column, elsewhere, example, line, loss, settled, unit


def named(result):
    return {ruling for figure in all_figures(result).values() for ruling in figure.rulings}


def dying(removed, none_left, field="A"):
    return line(block=field, undamaged=3, DDY=2, certified={"DDY": removed}, none_left=none_left)


def parts(result):
    return int(result.ctv.due_at_claim), int(result.ctv.held_for_replanting)


@pytest.mark.parametrize(
    ("removed", "none_left", "percent", "rulings"),
    [
        (400, ["DDY"], ".400", set()),
        (360, ["DDY"], ".400", {"R12"}),
        (359, ["DDY"], ".000", {"R2"}),
        (399, [], ".000", {"R2"}),
        (399, ["DO"], ".000", {"R2"}),
    ],
)
def test_nine_tenths_of_the_dying_trees_are_enough_where_none_is_left(removed, none_left, percent, rulings):
    result = settled(loss(dying(removed, none_left), causes=["irrigation"]))
    assert (column(result, "percent"), named(result)) == ({"DDY": percent}, rulings)
    assert any("reappraised" in warning for warning in result.warnings) == (removed == 359)


@pytest.mark.parametrize(("none_left", "percent"), [([], ".000"), (["DDY"], ".400")])
def test_dying_trees_left_on_another_line_still_cost_this_one(none_left, percent):
    both = loss(dying(393, ["DDY"]), dying(399, none_left, "B"), causes=["irrigation"])
    assert column(settled(both, blocks=[block(), block("B")]), "percent") == {"DDY": percent}


@pytest.mark.parametrize(
    ("certified", "none_left", "total_loss"),
    [
        ({"DO": 401}, ["DO"], True),
        ({"DO": 400}, ["DO"], False),
        ({"DO": 490, "DDM": 390}, ["DO"], False),
        ({"DO": 490, "DDM": 390}, ["DO", "DDM"], True),
    ],
)
def test_the_80_percent_rule_needs_every_short_kind_cleared_and_over_800_removed(
    certified, none_left, total_loss
):
    result = settled(loss(line(undamaged=1, DDM=4, DO=5, certified=certified, none_left=none_left)))
    assert (result.appraisals["A"].total_loss, "R12" in named(result)) == (total_loss, total_loss)


def test_too_few_dying_trees_removed_cancel_the_80_percent_rule():
    hit = line(DDY=1, DO=9, certified={"DDY": 89}, none_left=["DDY", "DO"])
    assert column(settled(loss(hit, causes=["irrigation"])), "percent") == {"DDY": ".000", "DO": ".900"}


def test_only_a_destroyed_kind_can_have_none_left():
    with pytest.raises(ImpossibleCase, match=r"none_left\[1\]: only a destroyed kind"):
        settled(loss(line(DO=1, FDDH=1, none_left=["DO", "FDDH"])))


def test_the_working_shows_trees_dehorned_in_place_of_pruning():
    case = read_case(unit(loss(line(100, PDP=["0.5"], certified={"PDP": 100}))))
    first = case.losses[0]
    told = replace(case, losses=(replace(first, lines=(replace(first.lines[0], dehorned_instead=30),)),))
    figure = all_figures(settle(told).last)["certified.PDP:A"]
    assert (figure.formula, figure.rulings) == ("70 + 30 = 100", ("R13",))
    assert case_to_json(told) == case_to_json(case)


def test_the_earlier_rulings_let_ctv_parts_pass_the_limit_by_a_dollar():
    case = example("ruling-ctv-parts-within-limit")
    assert parts(settle(case, Rulings.BEFORE_R12).last) == (20_150, 20_149)
    assert settle(case).last.ctv.held_for_replanting.rulings == ("R14",)


@pytest.mark.parametrize(("awarded", "expected"), [(35_451, (20_150, 20_148)), (35_449, (20_151, 20_150))])
def test_a_loss_awarded_another_ctv_amount_has_that_as_its_parts(awarded, expected):
    case = example("ruling-ctv-parts-within-limit")
    first = replace(case.losses[0], paid=Paid(88_803, awarded))
    assert parts(settle(replace(case, losses=(first, case.losses[1]))).last) == expected


def test_the_ctv_amount_due_gives_way_once_nothing_is_held():
    blocks = [block(reported=2, actual=2, ctv_min="100", ctv_max="100", dehorn_factor="1")]
    losses = elsewhere({}), loss(line(1, DO=1)), loss(line(1, FDDH=1))
    assert parts(settled(*losses, blocks=blocks, ctv=True, olo=True)) == (74, 0)


@pytest.mark.parametrize(("price", "protection", "rulings"), [("10", 16, ("R15",)), ("12", 18, ())])
def test_protection_is_rounded_on_each_line(price, protection, rulings):
    blocks = [block(name, reported=1, actual=1, price=price) for name in "AB"]
    figure = settled(loss(), blocks=blocks).worksheet.cover.protection
    assert (int(figure), figure.rulings) == (protection, rulings)


def test_the_working_names_the_ruling_on_trees_that_were_not_reported():
    assert all_figures(settle(example("ruling-found-another-type")).last)["protection:B"].rulings == ("R16",)


@pytest.mark.parametrize(
    ("stands", "uneven"),
    [
        ([(100, 10), (1000, 50)], False),
        ([(100, 11), (1000, 50)], True),
        ([(100, 0), (50, 50)], False),
        ([], False),
    ],
)
def test_sampling_one_stand_at_over_twice_the_rate_of_another_is_uneven(stands, uneven):
    assert sampled_unevenly(stands) == uneven
