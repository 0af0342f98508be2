"""Amounts held for set out, across corrections. The removal factor is .300, so 70% is held."""

import datetime
from decimal import Decimal

import pytest

from appraisals import services as appraisals
from pecanclaims.workflow.payments.selectors import totals
from pecanclaims.workflow.payments.services import release
from pecanclaims.workflow.services import withdraw
from policies import services as policies
from policies.models import Factors
from tests.certifications.steps import set_out
from tests.helpers import fresh
from tests.policies import build
from tests.workflow import season
from tests.workflow.steps import finalize

from .builders import set_today
from .seasons import books, correct, correction, loss, offers, settle_up


@pytest.fixture
def storm(orchard, adjuster, supervisor):
    unit = orchard(type_code="794")
    build.price("III", type_code="794", tree_price=300)
    Factors.objects.update(removal_factor=Decimal(".300"))
    with season.in_the_spring():
        election = {"type_code": "794", "coverage": Decimal(".750")}
        policies.save_election(actor="test", policy=unit.policy, values=election)
    return finalize(loss(unit, adjuster, 600), supervisor)


def released(claim, supervisor, trees=None, on=None):
    field_id = claim.stands.get().stage_block.field_id
    set_out(claim, claim.adjuster, trees and {field_id: trees}, on=on)
    held = claim.payments.get(part="held_for_set_out")
    release(actor=supervisor, payment=held, version=held.version)
    settle_up(claim.unit, supervisor)


def to_move(unit):
    return sum(amount for _, amount in offers(unit))


def test_all_that_was_overpaid_is_to_be_recovered_at_once(storm, supervisor):
    released(storm, supervisor)
    corrected = correct(storm, supervisor, trees=375)
    assert (books(storm.unit), to_move(storm.unit)) == ((12_500, 80_000), -67_500)
    assert not corrected.payments.filter(state="held")


@pytest.mark.slow
def test_a_set_out_that_fell_short_counts_against_the_corrected_trees(storm, supervisor):
    released(storm, supervisor, trees=300)
    correct(storm, supervisor, trees=375)
    # Paid 24,000 + 28,000. Owed 3,750 + 8,750 × 300 ÷ 375.
    assert to_move(storm.unit) == 10_750 - 52_000


@pytest.mark.slow
def test_a_correction_upward_holds_only_the_further_amount(storm, supervisor):
    released(storm, supervisor)
    corrected = correct(storm, supervisor, trees=700)
    assert to_move(storm.unit) == 9_000
    assert totals(corrected.payments.all())["held"] == 21_000


@pytest.mark.parametrize(("recorded_on", "ends"), [("original", "finalized"), ("correction", "withdrawn")])
def test_an_extension_recorded_while_a_correction_is_open_is_kept(
    storm, adjuster, supervisor, monkeypatch, recorded_on, ends, other_supervisor
):
    copy = correction(storm, supervisor)
    claim = fresh(storm if recorded_on == "original" else copy)
    until = datetime.date(2027, 12, 31)
    appraisals.record_extension(
        actor=supervisor, claim=claim, version=claim.version, set_out_extended_to=until, authority="Letter"
    )
    if ends == "finalized":
        storm = finalize(copy, other_supervisor)
    else:
        withdraw(actor=other_supervisor, claim=copy, version=fresh(copy).version, reason="It was right")
    set_today(monkeypatch, until)
    released(fresh(storm), other_supervisor, on=datetime.date(2027, 11, 1))
    assert books(storm.unit) == (80_000, 80_000)
