"""What holds of every settlement. Settling is the slow part, so one search checks all the properties."""

import json
from collections import Counter
from dataclasses import replace

from hypothesis import example, given, settings
from hypothesis import strategies as st

from pecanclaims.rules.casefile import case_to_json, read_case
from pecanclaims.rules.plain_text import settlement_as_text
from pecanclaims.rules.rulings import RULINGS
from pecanclaims.rules.settlement import LossSettlement, settle
from pecanclaims.rules.terms import rounded
from pecanclaims.rules.working import all_figures, figure_records
from tests.rules.examples import CASES
from tests.rules.strategies import case_files

PROPERTIES = []


def always(check):
    PROPERTIES.append(check)
    return check


def settled_here(settlement):
    return [loss for loss in settlement.losses if isinstance(loss, LossSettlement)]


def highest_limit(worksheets):
    """Each loss has the limit of its own share."""
    return max((int(each.cover.limit) for each in worksheets), default=0)


@always
def a_crop_year_never_pays_above_the_limit(settlement):
    assert sum(int(loss.indemnity) for loss in settled_here(settlement)) <= highest_limit(
        loss.worksheet for loss in settled_here(settlement)
    )


@always
def ctv_never_pays_above_its_limit(settlement):
    indemnities = parts = 0
    payments = [loss.ctv for loss in settled_here(settlement) if loss.ctv]
    for ctv in payments:
        paid = int(ctv.due_at_claim) + int(ctv.held_for_replanting)
        assert paid <= int(ctv.indemnity) + 1
        indemnities, parts = indemnities + int(ctv.indemnity), parts + paid
        assert max(indemnities, parts) <= highest_limit(each.worksheet for each in payments)
        # R14: only the limit takes more than a dollar of rounding away.
        assert paid >= int(ctv.indemnity) - 1 or parts >= int(ctv.worksheet.cover.limit)


@always
def only_remaining_deductible_and_value_to_count_are_ever_negative(settlement):
    for loss in settled_here(settlement):
        negative = [key for key, figure in all_figures(loss).items() if figure.exact < 0]
        assert all("remaining_deductible" in key or "value_to_count" in key for key in negative)


@always
def the_parts_of_an_indemnity_add_up(settlement):
    for loss in settled_here(settlement):
        assert int(loss.due_at_claim) + int(loss.held_for_set_out) == int(loss.indemnity)
        assert int(loss.set_out.due) <= int(loss.held_for_set_out)


@always
def ctv_has_a_worksheet_exactly_when_the_base_policy_pays(settlement):
    for loss in settled_here(settlement):
        assert bool(loss.ctv) == (settlement.case.ctv and int(loss.indemnity) > 0)


@always
def no_line_is_above_100_percent(settlement):
    for line in (line for loss in settled_here(settlement) for line in loss.worksheet.lines):
        assert sum(entry.percent.exact for entry in line.entries.values()) <= 1


@always
def no_stage_block_is_damaged_above_its_value(settlement):
    damage = Counter()
    for loss in settled_here(settlement):
        damage.update(loss.worksheet.damage_by_block())
    for line in settlement.cover.lines:
        value = line.actual * line.price * (line.coverage if settlement.case.olo else 1)
        assert damage[line.block.id] <= rounded(value).exact


@always
def a_key_names_one_figure(settlement):
    for figures in map(all_figures, settled_here(settlement)):
        for source in (source for figure in figures.values() for source in figure.inputs):
            assert (source.exact, source.label) == (figures[source.key].exact, figures[source.key].label)


def test_every_settlement_has_the_properties():
    reached = set()

    @settings(max_examples=3 * settings().max_examples)
    @given(case_files())
    # The search seldom reaches R14.
    @example((CASES / "ruling-ctv-parts-within-limit.json").read_bytes())
    def check(case_file):
        settlement = settle(read_case(case_file))
        for each in PROPERTIES:
            each(settlement)
        for loss in settled_here(settlement):
            reached.update(*(figure.rulings for figure in all_figures(loss).values()))

    check()
    # The others are not decided by anything that a case file holds.
    assert set(RULINGS) - {"R8", "R13", "R17", "R19"} <= reached <= set(RULINGS)


@settings(max_examples=settings().max_examples // 2)
@given(case_files())
def test_every_settlement_can_be_stored_and_printed(case_file):
    settlement = settle(read_case(case_file))
    assert read_case(json.dumps(case_to_json(settlement.case)).encode()) == settlement.case
    text = settlement_as_text(settlement, working=True)
    for loss in settled_here(settlement):
        assert json.loads(json.dumps(figure_records(loss)))["indemnity"]["text"] in text


@settings(max_examples=settings().max_examples // 2)
@given(case_files())
def test_a_later_loss_never_changes_an_earlier_one(case_file):
    case = read_case(case_file)
    alone = settle(replace(case, losses=case.losses[:1]))
    assert figure_records(alone.losses[0]) == figure_records(settle(case).losses[0])


@given(case_files(most_losses=1), st.data())
def test_certifying_fewer_trees_never_raises_a_first_losss_base_damage(case_file, data):
    case = read_case(case_file)
    full = settle(case).last

    def with_fewer(line):
        certified = full.appraisals[line.block].certified
        return replace(line, certified={k: data.draw(st.integers(0, int(n))) for k, n in certified.items()})

    loss = replace(case.losses[0], lines=tuple(map(with_fewer, case.losses[0].lines)))
    assert int(settle(replace(case, losses=(loss,))).last.worksheet.damage) <= int(full.worksheet.damage)
