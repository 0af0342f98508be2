from decimal import Decimal

import pytest

from policies.models import Insured, Policy, StageBlock, Unit

from .files import POLICIES, counts, load, refusal

pytestmark = pytest.mark.django_db


def test_a_flat_file_becomes_policies_with_units_and_stage_blocks():
    assert counts(load("policies")) == (2, 0, 0)
    policy = Policy.objects.get(number="0012346", olo=True, insured__name="Oak Hill Farms")
    assert list(policy.elections.values_list("coverage", "price_percent")) == [(Decimal(".7"), 1)]
    stored = StageBlock.objects.order_by("pk").values_list("field_id", "stage", "reported", "share")
    assert list(stored) == [("1A", "II", 1000, 1), ("2A", "III", 1100, 1), ("001", "III", 500, Decimal(".5"))]


def test_numbers_that_lost_their_zeros_find_the_stored_records():
    load("policies")
    resaved = POLICIES.replace("00123", "123").replace("00010000BU", "10000").replace(",001,", ",1,")
    assert counts(load("policies", resaved)) == (0, 0, 2)


def test_a_changed_count_changes_only_its_policy_and_warns_of_its_open_claim(adjuster):
    load("policies")
    load("notices")
    batch = load("policies", POLICIES.replace(",1100,", ",1200,"))
    assert counts(batch) == (0, 1, 1)
    assert "1100 → 1200" in " ".join(batch.changes[0]["details"])
    assert "Policy 0012345 has a claim under way" in batch.notes[0]


def test_one_insured_can_hold_two_policies_until_the_file_parts_them():
    load("policies", POLICIES.replace("Oak Hill Farms,2 Oak Lane", "Peña Orchards,1 Grove Road"))
    assert Insured.objects.count() == 1
    load("policies")
    names = Policy.objects.order_by("number").values_list("insured__name", flat=True)
    assert list(names) == ["Peña Orchards", "Oak Hill Farms"]


def test_a_cat_policy_needs_no_coverage_level():
    load("policies", POLICIES.replace(",olo,", ",cat,").replace("0.70", ""))
    assert not Policy.objects.get(cat=True).elections.exists()


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("0.70", "", "Row 4, column coverage: Type 791 needs a coverage level"),
        ("0.75,1.000,45", "0.80,1.000,45", "Row 3, column coverage: Row 2 gives another value"),
        ("2A,III", "1A,II", "Row 3, column stage: Row 2 already has this block and stage"),
        ("500,791", "500,795", "Row 4, column type: Crop year 2026 has no type 795"),
        ("1995", "2030", "Row 4, column set_out_year"),
    ],
)
def test_one_wrong_row_keeps_the_whole_file_out(old, new, problem):
    assert problem in refusal("policies", POLICIES.replace(old, new))
    assert not (Insured.objects.exists() or Unit.objects.exists())
