import json
import random
from collections import Counter
from dataclasses import replace

import pytest

from pecanclaims.rules.casefile import case_to_json, read_case
from pecanclaims.rules.plain_text import settlement_as_text
from pecanclaims.rules.rulings import RULINGS
from pecanclaims.rules.settlement import LossSettlement, settle
from pecanclaims.rules.terms import rounded
from pecanclaims.rules.working import all_figures, figure_records
from tests.rules.random_units import random_unit


@pytest.fixture(scope="module")
def settlements():
    return [settle(read_case(random_unit(seed))) for seed in range(300)]


def settled_here(settlement):
    return [loss for loss in settlement.losses if isinstance(loss, LossSettlement)]


@pytest.fixture(scope="module")
def losses(settlements):
    return [loss for settlement in settlements for loss in settled_here(settlement)]


def test_the_random_units_reach_the_rulings(losses):
    reached = {
        ruling for loss in losses for figure in all_figures(loss).values() for ruling in figure.rulings
    }
    assert set(RULINGS) - {"R8"} <= reached <= set(RULINGS)


def test_a_crop_year_never_pays_above_the_limit(settlements):
    for settlement in settlements:
        assert sum(int(loss.indemnity) for loss in settled_here(settlement)) <= int(settlement.cover.limit)


def test_ctv_never_pays_above_its_limit(settlements):
    for settlement in settlements:
        earlier = 0
        for ctv in filter(None, (loss.ctv for loss in settled_here(settlement))):
            paid = int(ctv.due_at_claim) + int(ctv.held_for_replanting)
            assert abs(paid - int(ctv.indemnity)) <= 1
            assert earlier + max(paid, int(ctv.indemnity)) <= int(settlement.ctv_cover.limit)
            earlier += int(ctv.indemnity)


def test_only_remaining_deductible_and_value_to_count_are_ever_negative(losses):
    for loss in losses:
        negative = [key for key, figure in all_figures(loss).items() if figure.exact < 0]
        assert all("remaining_deductible" in key or "value_to_count" in key for key in negative)


def test_the_parts_of_an_indemnity_add_up(losses):
    for loss in losses:
        assert int(loss.due_at_claim) + int(loss.held_for_set_out) == int(loss.indemnity)
        assert int(loss.set_out.due) <= int(loss.held_for_set_out)


def test_ctv_has_a_worksheet_exactly_when_the_base_policy_pays(settlements):
    for settlement in settlements:
        for loss in settled_here(settlement):
            assert bool(loss.ctv) == (settlement.case.ctv and int(loss.indemnity) > 0)


def test_no_line_is_above_100_percent(losses):
    for line in (line for loss in losses for line in loss.worksheet.lines):
        assert sum(entry.percent.exact for entry in line.entries.values()) <= 1


def test_no_stage_block_is_damaged_above_its_value(settlements):
    for settlement in settlements:
        damage = Counter()
        for loss in settled_here(settlement):
            damage.update(loss.worksheet.damage_by_block())
        for line in settlement.cover.lines:
            value = line.actual * line.price * (line.coverage if settlement.case.olo else 1)
            assert damage[line.block.id] <= rounded(value).exact


def test_a_key_names_one_figure(losses):
    for loss in losses[:200]:
        figures = all_figures(loss)
        for source in (source for figure in figures.values() for source in figure.inputs):
            assert (source.exact, source.label) == (figures[source.key].exact, figures[source.key].label)


def test_every_settlement_can_be_stored_and_printed(settlements):
    for settlement in settlements[:60]:
        assert read_case(json.dumps(case_to_json(settlement.case)).encode()) == settlement.case
        text = settlement_as_text(settlement, working=True)
        for loss in settled_here(settlement):
            assert json.loads(json.dumps(figure_records(loss)))["indemnity"]["text"] in text


def test_a_later_loss_never_changes_an_earlier_one(settlements):
    for settlement in settlements[:60]:
        alone = settle(replace(settlement.case, losses=settlement.case.losses[:1]))
        assert figure_records(alone.losses[0]) == figure_records(settlement.losses[0])


def test_certifying_fewer_trees_never_raises_a_first_losss_base_damage():
    for seed in range(200):
        case, rng = read_case(random_unit(seed, most_losses=1)), random.Random(seed)
        full = settle(case).last
        lines = tuple(
            replace(
                line,
                certified={
                    k: rng.randint(0, int(n)) for k, n in full.appraisals[line.block].certified.items()
                },
            )
            for line in case.losses[0].lines
        )
        fewer = settle(replace(case, losses=(replace(case.losses[0], lines=lines),))).last
        assert int(fewer.worksheet.damage) <= int(full.worksheet.damage), seed
