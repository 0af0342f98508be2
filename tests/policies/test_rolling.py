import pytest
from django.core.exceptions import ValidationError

from policies import services
from policies.selectors import current_paw
from policies.services import TreeLosses
from tests.policies import build
from tests.policies.build import ACTOR, block, lines, trees

pytestmark = pytest.mark.django_db


def roll(unit, **losses):
    by_id = {row.pk: TreeLosses(**losses) for row in unit.stage_blocks.all()}
    return services.roll_over(actor=ACTOR, policy=unit.policy, losses=by_id).units.get()


def test_destroyed_trees_leave_and_pruned_and_dehorned_ones_drop_a_stage():
    unit = build.unit()
    block(unit, trees(600, 18), trees(400, 20))
    new = roll(unit, destroyed=100, dehorned=550, pruned=50)
    assert lines(new) == [("1A-II", "II", 600, 600), ("1A-III", "III", 300, 300)]
    assert current_paw(new).damage_occurred
    assert lines(unit) == [("1A", "III", 1000, 1000)]


def test_next_year_starts_from_the_trees_found_and_keeps_the_elections():
    unit = build.unit(build.policy(olo=True))
    block(unit, trees(100, "II"))
    build.revise(unit)
    block(unit, trees(120, "II"), trees(5, "II", set_out_year=2025))
    new = roll(unit)
    assert lines(new) == [("1A", "II", 125, 125)]
    assert (new.policy.crop_year, new.policy.olo, build.blocked(new)) == (2027, True, ["paw_unverified"])


def test_rolling_into_a_new_edition_restages_and_flags_a_type_no_longer_offered():
    unit = build.unit(build.policy(crop_year=2022, price_basis="RM2"))
    block(unit, trees(10, "III"), number="a")
    block(unit, trees(10, "V"), number="b", type_code="795")
    new = roll(unit)
    assert [line[1] for line in lines(new)] == ["II", "III"]
    assert new.policy.price_basis == "RM1"
    assert "code_not_offered" in build.blocked(new)


@pytest.mark.parametrize(("done", "left"), [(True, 100), (False, 140)])
def test_trees_meant_for_thinning_are_gone_or_insurable_next_year(done, left):
    unit = build.unit()
    block(unit, trees(100, "II"), trees(40, "II", exclusion="thinning"))
    services.save_thinning(actor=ACTOR, unit=unit, values={"done": done})
    assert lines(roll(unit)) == [("1A", "II", left, left)]


def test_a_policy_rolls_over_once():
    unit = build.unit()
    roll(unit)
    with pytest.raises(ValidationError, match="already entered"):
        roll(unit)


@pytest.mark.parametrize(("crop_year", "inches", "stage"), [(2026, 18, "I"), (2027, 19.25, "III")])
def test_the_size_when_a_tree_was_dehorned_decides_its_stage(crop_year, inches, stage):
    unit = build.unit(build.policy(crop_year=crop_year))
    block(unit, trees(10, inches, dehorned_year=2022, dehorned_stage="II"))
    assert lines(unit) == [("1A", stage, 10, 10)]


def test_next_years_paw_keeps_the_size_at_the_time_in_its_own_edition():
    unit = build.unit(build.policy(crop_year=2022))
    block(unit, trees(10, 14))
    group = current_paw(roll(unit, dehorned=10)).blocks.get().groups.get()
    assert (group.dehorned_year, group.dehorned_stage, group.pruned_stage) == (2022, "II", "")


@pytest.mark.parametrize(
    ("work", "refusal"),
    [
        ({"pruned_stage": "I"}, "Enter the crop year"),
        ({"pruned_year": 2024, "pruned_stage": "III"}, "larger than the trees are now"),
        ({"pruned_year": 2024, "pruned_stage": "huge"}, "stage"),
    ],
)
def test_a_size_at_the_time_must_be_possible(work, refusal):
    with pytest.raises(ValidationError, match=refusal):
        block(build.unit(), trees(10, 14, **work))
