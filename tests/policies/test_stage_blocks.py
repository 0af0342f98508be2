import random
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from appraisals.models import Stand
from pecanclaims.core.models import Event
from policies import services
from policies.selectors import current_paw, original_paw, unit_terms
from tests import cast
from tests.policies import build
from tests.policies.build import ACTOR, block, lines, revise, trees


@pytest.fixture
def unit(company):
    return build.unit()


def stand_on(unit, adjuster, field_id):
    claim = unit.claims.first() or cast.claim(unit, adjuster)
    row = unit.stage_blocks.get(field_id=field_id)
    return Stand.objects.create(claim=claim, stage_block=row, name=str(row.stands.count()), trees=50)


def report(unit, *rows):
    rows = [services.Reported(*row[:3], "791", "002", actual=row[3]) for row in rows]
    services.report_stage_blocks(actor=ACTOR, unit=unit, rows=rows)


def test_exactly_75_percent_in_one_stage_makes_one_stage_block(unit):
    block(unit, trees(375, 18), trees(125, 10))
    assert lines(unit) == [("1A", "III", 500, 500)]


def test_a_mixed_block_has_a_stage_block_for_each_stage(company):
    unit = build.unit(build.policy(crop_year=2020))
    block(unit, trees(300, 18), trees(100, 12), trees(100, 8), number="001")
    assert lines(unit) == [
        ("001-II", "II", 100, 100),
        ("001-III", "III", 100, 100),
        ("001-IV", "IV", 300, 300),
    ]


@pytest.mark.parametrize(("crop_year", "stage"), [(2023, "I"), (2026, "I"), (2027, "II")])
def test_a_14_inch_tree_dehorned_in_2022_is_stage_one_until_2026(company, crop_year, stage):
    unit = build.unit(build.policy(crop_year=crop_year))
    block(unit, trees(10, 14, dehorned_year=2022))
    assert lines(unit) == [("1A", stage, 10, 10)]


def test_young_small_and_excluded_trees_are_not_counted(unit):
    young, old_enough = trees(7, 4, set_out_year=2025), trees(1, 4, set_out_year=2024)
    others = [trees(5, 2.9), trees(100, 3), trees(9, 4, exclusion="unsound")]
    block(unit, young, old_enough, *others, type_code="794")
    assert lines(unit) == [("1A", "I", 101, 101)]


def test_a_revision_changes_actual_counts_and_keeps_the_reported(unit):
    block(unit, trees(1000, "III"))
    revise(unit)
    block(unit, trees(1100, "III"))
    assert lines(unit) == [("1A", "III", 1000, 1100)]
    assert original_paw(unit).blocks.get().groups.get().trees == 1000


def test_a_stage_that_was_reported_but_not_found_keeps_its_line(unit):
    block(unit, trees(1000, "II"))
    revise(unit)
    block(unit, trees(1000, "III"))
    assert lines(unit) == [("1A-II", "II", 1000, 0), ("1A-III", "III", 0, 1000)]


def test_stands_follow_their_trees_to_a_new_stage_and_back(unit, adjuster):
    block(unit, trees(1000, "II"))
    stand = stand_on(unit, adjuster, "1A")
    paw = revise(unit)
    block(unit, trees(900, "III"))
    assert lines(unit) == [("1A-II", "II", 1000, 0), ("1A", "III", 0, 900)]
    services.discard_revision(actor=ACTOR, paw=paw, version=paw.version)
    assert lines(unit) == [("1A", "II", 1000, 1000)]
    assert unit.stage_blocks.get().pk == stand.stage_block_id


def test_a_split_leaves_the_stands_on_their_stage_block(unit, adjuster):
    block(unit, trees(1000, "II"))
    stand_on(unit, adjuster, "1A")
    revise(unit)
    block(unit, trees(400, "II"), trees(600, "III"))
    assert lines(unit) == [("1A", "II", 1000, 400), ("1A-III", "III", 0, 600)]


def test_removing_a_block_keeps_a_stage_block_only_while_it_has_stands(unit, adjuster):
    row = block(unit, trees(1000, "II"))
    stand = stand_on(unit, adjuster, "1A")
    services.remove_block(actor=ACTOR, block=row, version=row.version)
    assert [(b.id, b.actual) for b in unit_terms(unit).blocks] == [("1A", 0)]
    stand.delete()
    assert unit_terms(unit).blocks == ()


def test_correcting_the_original_needs_a_reason_and_changes_only_the_reported(unit):
    block(unit, trees(100, "II"))
    revise(unit)
    with pytest.raises(ValidationError, match="say why"):
        block(unit, trees(1000, "II"), paw=original_paw(unit))
    block(unit, trees(1000, "II"), paw=original_paw(unit), reason="A zero was left off")
    assert lines(unit) == [("1A", "II", 1000, 100)]
    assert Event.objects.last().reason == "A zero was left off"


def test_the_share_is_the_lesser_of_that_reported_and_that_found(unit):
    block(unit, trees(100, "II"), share=Decimal(".5"))
    revise(unit)
    block(unit, trees(100, "II"), share=Decimal(1))
    assert unit.stage_blocks.get().share == Decimal(".5")


def test_a_block_can_be_renumbered_until_it_has_stands(unit, adjuster):
    def renumber(number):
        row, groups = current_paw(unit).blocks.get(), [trees(100, "II")]
        values = {"number": number}
        services.save_block(
            actor=ACTOR, paw=row.paw, block=row, version=row.version, values=values, groups=groups
        )

    block(unit, trees(100, "II"))
    renumber("7")
    stand_on(unit, adjuster, "7")
    with pytest.raises(ValidationError, match="keeps its number"):
        renumber("8")
    assert lines(unit) == [("7", "II", 100, 100)]


def test_field_ids_never_clash(unit):
    block(unit, trees(10, "II"), number="1-II")
    block(unit, trees(50, "II"), trees(50, "III"), number="1")
    assert [line[0] for line in lines(unit)] == ["1-IIb", "1-III", "1-II"]


def test_trees_meant_for_thinning_are_underreported_if_the_plan_was_not_kept(unit):
    block(unit, trees(500, "II"), trees(200, "II", exclusion="thinning"))
    assert "thinning" in build.blocked(unit)
    services.save_thinning(actor=ACTOR, unit=unit, values={"kept": False})
    assert lines(unit) == [("1A", "II", 500, 700)]
    assert "thinning" not in build.blocked(unit)


def test_a_file_of_stage_blocks_fills_the_paw_and_its_revision_once(unit):
    rows = [("1A", "II", 1000, None), ("2A", "III", 1000, 1100), ("3A", "I", 0, 5), ("4A", "I", 9, 0)]
    report(unit, *rows)
    events = Event.objects.count()
    report(unit, *rows)
    assert lines(unit) == [("1A", "II", 1000, 1000), *rows[1:]]
    assert (Event.objects.count(), current_paw(unit).revision) == (events, 1)


def test_a_file_that_agrees_with_the_paw_keeps_its_diameters(unit):
    block(unit, trees(90, 12), trees(10, 18))
    report(unit, ("1A", "II", 100, None))
    assert [group.diameter for group in current_paw(unit).blocks.get().groups.all()] == [12, 18]


@pytest.mark.parametrize(
    "group",
    [
        trees(0, "II"),
        trees(5, "IV"),
        {"trees": 5},
        trees(5, 20, diameter_stage="I"),
        trees(5, 9, pruned_year=2026),
    ],
)
def test_an_impossible_row_of_trees_saves_nothing(unit, group):
    with pytest.raises(ValidationError):
        block(unit, group)
    assert not current_paw(unit).blocks.exists()


def test_a_file_does_not_bring_back_a_block_that_the_adjuster_did_not_find(unit):
    report(unit, ("1A", "II", 100, None))
    row = revise(unit).blocks.get()
    services.remove_block(actor=ACTOR, block=row, version=row.version)
    report(unit, ("1A", "II", 100, None), ("2A", "II", 50, None))
    assert lines(unit) == [("1A", "II", 100, 0), ("2A", "II", 50, 50)]


@pytest.mark.slow
def test_any_run_of_edits_keeps_the_totals_and_the_field_ids_of_stands(unit, adjuster):
    rng, stands = random.Random(1), {}
    block(unit, trees(100, "II"))
    revise(unit)
    for _ in range(40):
        groups = [
            trees(rng.choice([10, 100]), stage) for stage in rng.sample(["I", "II", "III"], rng.randint(1, 3))
        ]
        block(unit, *groups, paw=rng.choice([original_paw(unit), current_paw(unit)]), reason="Recount")
        for paw, column in ((original_paw(unit), 2), (current_paw(unit), 3)):
            counted = sum(group.trees for group in paw.blocks.get().groups.all())
            assert sum(line[column] for line in lines(unit)) == counted
        assert all(Stand.objects.get(pk=pk).stage_block.field_id == at for pk, at in stands.items())
        if rng.random() < 0.3:
            field_id = rng.choice(lines(unit))[0]
            stands[stand_on(unit, adjuster, field_id).pk] = field_id
        elif stands and rng.random() < 0.4:
            Stand.objects.filter(pk=stands.popitem()[0]).delete()
