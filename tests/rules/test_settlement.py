from datetime import date

from pecanclaims.rules.payments import forfeited, still_owed
from pecanclaims.rules.set_out import due_on_set_out, set_out_factor
from pecanclaims.rules.settlement import settle
from tests.rules.examples import block, elsewhere, example, line, loss, settled


def payment(ctv):
    return int(ctv.indemnity), int(ctv.due_at_claim), int(ctv.held_for_replanting)


def test_section_two_corrects_the_handbooks_second_example():
    row = settle(example("handbook-2-previous-loss")).last.worksheet.stages[0]
    assert (row.rate_class, row.previous_loss_date) == ("D02", date(2017, 8, 15))
    cells = (row.previous_damage, row.current_damage, row.total_damage, row.remaining_deductible)
    assert list(map(str, cells)) == ["67,850", "1,139", "68,989", "-5,739"]


def test_a_stage_block_outside_the_stand_has_a_line_with_blanks():
    worksheet = settled(loss(line(DO=1)), blocks=[block(), block("B", stage="III")]).worksheet
    assert (worksheet.lines[1].trees, worksheet.lines[1].damage) == (None, None)
    assert (worksheet.stages[1].current_damage, worksheet.stages[1].total_damage.text) == (None, "0")


def test_a_unit_with_no_trees_reported_or_none_standing_pays_nothing():
    assert int(settled(loss(line(DO=1)), blocks=[block(reported=0)]).indemnity) == 0
    assert settled(loss(), blocks=[block(actual=0)]).worksheet.cover.urf.text == "1.000"


def test_olo_pays_a_loss_that_just_reaches_the_trigger():
    assert [int(settled(loss(line(trees, DO=1)), olo=True).indemnity) for trees in (99, 100)] == [0, 7500]
    assert int(settled(loss(line(1, DO=1)), olo=True, olo_trigger=0).indemnity) == 75


def test_olo_pays_only_what_is_left_of_the_limit():
    result = settled(elsewhere({}, 70_000), loss(line(DO=1)), olo=True)
    assert int(result.indemnity) == 5000
    assert "The unit's limit cuts $75,000 to $5,000." in result.narrative


def test_a_later_loss_subtracts_what_was_actually_awarded():
    first = loss(line(500, DO=1)) | {"paid": {"indemnity": 30_000, "ctv_indemnity": 1000}}
    result = settled(first, loss(line(100, DO=1)), ctv=True)
    assert (int(result.indemnity), int(result.ctv.indemnity)) == (35_000 - 30_000, 28_000 - 1000)


def test_the_narrative_explains_certification_and_why_nothing_is_due():
    narrative = " ".join(settle(example("handbook-certified-short")).last.narrative)
    assert "32 of 40 trees certified; the factor .800 adjusts .400 to .320" in narrative
    assert "No indemnity due: the crop year's damage of $35,302 is within the deductible" in narrative


def test_only_native_lines_hold_anything_back():
    blocks = [block(native=True, removal_factor=".2", share=".5"), block("B")]
    result = settled(loss(line(DO=1, set_out=250), line(block="B", DO=1, set_out=1000)), blocks=blocks)
    assert [int(result.indemnity), int(result.held_for_set_out), int(result.set_out.due)] == [
        112_500,
        30_000,
        7500,
    ]


def test_trees_set_out_on_one_line_do_not_make_up_for_another():
    result = due_on_set_out(9000, [("A", 100, 500), ("B", 200, 0)])
    assert (result.factor.text, int(result.due)) == (".333", 2997)
    assert set_out_factor(100, 500).text == "1.000"


def test_trees_set_out_late_earn_nothing():
    assert int(due_on_set_out(9000, [("A", 100, 100)], in_time=False).due) == 0


def test_what_is_not_earned_is_forfeited_and_an_overpayment_is_negative():
    assert (forfeited(9000, 2997), still_owed(100, 150)) == (6003, -50)


def test_ctv_damage_of_an_unpaid_loss_carries_forward():
    first = loss(line(200, DO=1))
    assert (settled(first, ctv=True).ctv, int(settled(first, ctv=True).ctv_carried_forward)) == (None, 16_000)
    assert payment(settled(first, loss(line(300, DO=1)), ctv=True).ctv) == (20_000, 10_000, 10_000)


def test_a_loss_with_no_ctv_damage_divides_by_the_crop_years():
    first = elsewhere({"A": 25_000}, ctv_damage={"A": {"destroyed": 24_000, "fully": 6000}})
    assert payment(settled(first, loss(line(500, PDP=["0.5"])), ctv=True).ctv) == (10_000, 6000, 4000)


def test_a_tie_in_the_ctv_parts_pays_100_percent_not_101():
    result = settled(loss(line(900, DO=1, FDDH=8)), blocks=[block(ctv_min="70")], ctv=True)
    assert payment(result.ctv) == (44_000, 41_140, 2860)  # 8,000 ÷ 64,000 = .125, so .13 and .87
    assert any("1 less the destroyed part (CTVE 11(b)(2))" in each for each in result.ctv_narrative)


def test_rounding_the_ctv_half_adds_a_dollar_but_never_beyond_the_limit():
    def one_tree_of(actual):
        blocks = [block(reported=actual, actual=actual, ctv_max="100")]
        return payment(settled(loss(line(1, DO=1)), blocks=blocks, ctv=True, olo=True).ctv)

    assert (one_tree_of(2), one_tree_of(1)) == ((75, 38, 38), (75, 38, 37))


def test_ctv_with_olo_trims_the_larger_amount_to_the_limit():
    first = elsewhere({}, ctv_indemnity=25_000)
    result = settled(first, loss(line(DO=1, FDDH=1)), ctv=True, olo=True)
    assert payment(result.ctv) == (35_000, 25_000, 10_000)


def test_a_unit_of_stage_one_alone_has_an_empty_ctv_worksheet():
    result = settled(loss(line(DO=1)), blocks=[block(stage="I", ctv_max=None)], ctv=True)
    assert (result.ctv.worksheet.lines, payment(result.ctv)) == ((), (0, 0, 0))
