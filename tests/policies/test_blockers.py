import datetime
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from pecanclaims.core.models import Signer
from policies import services
from policies.selectors import current_paw, original_paw
from tests.policies import build
from tests.policies.build import ACTOR, block, blocked, signed, trees

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def unit(company):
    unit = build.unit()
    block(unit, trees(100, "II"))
    return unit


def test_a_unit_with_no_trees_needs_its_paw(company):
    assert blocked(build.unit()) == ["paw_missing"]


def test_a_verified_paw_outlives_changes_of_price_and_coverage_but_not_of_trees(unit, supervisor):
    assert blocked(unit) == ["paw_unverified"]
    signed(current_paw(unit), supervisor)
    build.price("II", tree_price=253)
    build.change(unit.policy, olo=True)
    assert blocked(unit) == []
    block(unit, trees(101, "II"), reason="Misread")
    assert blocked(unit) == ["paw_unverified"]


def test_a_revision_needs_both_signatures_and_then_cannot_be_discarded(unit, supervisor):
    paw = build.revise(unit)
    signed(paw, supervisor, Signer.INSURED)
    assert blocked(unit) == ["paw_revision_unsigned"]
    signed(paw, supervisor, Signer.ADJUSTER)
    assert blocked(unit) == []
    with pytest.raises(ValidationError, match="has been signed"):
        services.discard_revision(actor=ACTOR, paw=paw, version=paw.version)
    build.revise(unit)
    with pytest.raises(ValidationError, match="later revision"):
        block(unit, trees(1, "II"), paw=paw, reason="Too late")


def test_one_revision_is_under_way_at_a_time_and_the_original_is_kept(unit, supervisor):
    build.revise(unit)
    with pytest.raises(ValidationError, match="already under way"):
        build.revise(unit)
    with pytest.raises(ValidationError, match="always kept"):
        services.discard_revision(actor=ACTOR, paw=original_paw(unit), version=1)
    with pytest.raises(ValidationError, match="has been revised"):
        signed(original_paw(unit), supervisor)


def test_neither_an_administrator_nor_another_adjuster_verifies_a_paw(unit, administrator, other_adjuster):
    for user in (administrator, other_adjuster):
        with pytest.raises(PermissionDenied):
            signed(current_paw(unit), user)


def test_a_type_with_no_election_blocks_unless_the_policy_is_cat(unit):
    block(unit, trees(10, "II"), number="2", type_code="794")
    assert "no_election" in blocked(unit)
    build.change(unit.policy, cat=True)
    assert "no_election" not in blocked(unit)


@pytest.mark.parametrize(
    ("ctv", "ends", "blocks", "has_ctv"),
    [
        (False, None, True, False),
        (False, 2026, False, False),
        (True, 2030, False, False),
        (True, 2031, False, True),
    ],
)
def test_a_tenant_needs_a_lease_and_five_years_more_for_ctv(db, ctv, ends, blocks, has_ctv):
    unit = build.unit(build.policy(ctv=ctv), tenant=True, lease_ends=ends and datetime.date(ends, 6, 30))
    assert ("lease" in blocked(unit), unit.has_ctv) == (blocks, has_ctv)


@pytest.mark.parametrize(("division", "blocks"), [("", True), ("non_contiguous", False)])
def test_an_optional_unit_must_say_why_it_qualifies(db, division, blocks):
    assert ("unit_division" in blocked(build.unit(number="00010001OU", division=division))) is blocks


@pytest.mark.parametrize(
    ("parcels", "blocks"),
    [
        ([("FN 1", 80), ("FN 2", 20)], False),
        ([("FN 1", 90), ("FN 2", 10)], True),
        ([("FN 1", 80), ("fn1", 20)], True),
        ([("FN 1", 660)], False),
        ([("", 700)], True),
    ],
)
def test_an_enterprise_unit_is_checked_from_its_parcels(db, parcels, blocks):
    unit = build.unit(number="00010000EU")
    for number, (parcel, acres) in enumerate(parcels):
        block(unit, trees(10, "II"), number=str(number), parcel=parcel, acres=Decimal(acres))
    assert ("unit_division" in blocked(unit)) is blocks
