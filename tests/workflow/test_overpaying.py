"""Ways in which a unit's claims could come to more than its losses."""

import datetime
from decimal import Decimal

import pytest

from appraisals import services as appraisals
from appraisals.models import Claim
from certifications.services import verify_follow_up
from pecanclaims.core.errors import Refused
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.summaries.overview import overview
from policies.models import Election, Price
from tests import cast
from tests.certifications.steps import certify, record_bulletin
from tests.helpers import fresh
from tests.workflow import steps
from tests.workflow.payments.builders import pay
from tests.workflow.steps import ice_storm, noted

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def codes(claim):
    return {blocker.code for blocker in blockers(fresh(claim))}


def flagged(claim):
    return {flag.name: flag.detail for flag in noted(claim)}


def paper_loss(unit, actor, damage=1000, indemnity=0, **saved):
    values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": indemnity}
    lines = {unit.stage_blocks.first(): services.PaperLine(damage)}
    return services.save_paper_loss(actor=actor, unit=unit, values=values, lines=lines, **saved)


def test_a_later_loss_waits_for_an_earlier_claim_that_needs_correcting(final, supervisor):
    """Otherwise it would pay the difference, and the correction would pay it again."""
    paper_loss(final.unit, supervisor)
    assert "earlier_loss_outdated" in codes(ice_storm(final))


def test_a_claim_that_would_now_be_lower_or_higher_is_not_paid(paying, supervisor, other_supervisor):
    loss = paper_loss(paying.unit, supervisor, damage=50_000)
    final = steps.finalize(paying, other_supervisor)
    for damage in (5_000, 60_000):
        loss = paper_loss(paying.unit, supervisor, damage=damage, loss=loss, version=loss.version)
        with pytest.raises(Refused, match="other losses have changed"):
            pay(final, supervisor)
    paper_loss(paying.unit, supervisor, damage=50_000, loss=loss, version=loss.version)
    assert pay(final, supervisor).state == "paid"


@pytest.mark.slow
def test_work_found_undone_stops_the_payment_and_asks_for_a_correction(client, paying, adjuster, supervisor):
    record_bulletin(supervisor)
    form = certify(paying, adjuster, before_work=True)
    final = steps.finalize(paying, supervisor)
    trees = {line.key: 10 for line in form.lines.all()}
    verify_follow_up(actor=adjuster, claim=final, trees=trees, verified_on=form.issued_on, note="Counted")
    assert standing_of(fresh(final)).step == "correction"
    client.force_login(supervisor)
    assert "waits for a corrected claim" in client.get(f"/claims/{final.number}/payments/").text
    assert "less work" in overview(fresh(final)).outdated
    with pytest.raises(Refused, match="Correct the claim before"):
        pay(final, supervisor)


def test_a_certification_signed_before_the_work_counts_only_within_its_bulletin(paying, adjuster, supervisor):
    record_bulletin(supervisor)
    certify(paying, adjuster, before_work=True)
    Claim.objects.update(damaged_on=datetime.date(2025, 9, 18))
    assert "outside_bulletin" in codes(paying)


@pytest.mark.slow
def test_a_correction_that_moves_a_loss_past_the_next_one_flags_that_one(final, supervisor):
    second = steps.finalize(ice_storm(final), supervisor)
    correction = appraisals.copy_for_correction(actor=supervisor, claim=final, reason="Wrong date")
    dates = ["damaged_on", "discovered_on", "notice_on", "inspected_on"]
    Claim.objects.filter(pk=correction.pk).update(**dict.fromkeys(dates, datetime.date(2026, 2, 1)))
    steps.finalize(correction, supervisor)
    assert "it would now be $25,300 and $0" in overview(fresh(second)).outdated


@pytest.mark.slow
def test_a_second_loss_of_the_same_day_does_not_flag_the_first(final, supervisor):
    steps.finalize(ice_storm(final, on=final.damaged_on), supervisor)
    assert not overview(fresh(final)).outdated


@pytest.mark.slow
def test_coverage_raised_between_two_losses_blocks_the_second(final):
    Election.objects.update(coverage=Decimal(".80"))
    assert "earlier_loss_outdated" in codes(ice_storm(final))


@pytest.mark.slow
def test_a_later_loss_at_a_smaller_share_leaves_the_first_payable(final, supervisor):
    second = ice_storm(final)
    Claim.objects.filter(pk=second.pk).update(share_at_loss=Decimal("0.200"))
    steps.finalize(second, supervisor)
    assert pay(final, supervisor).payable == 106_478


@pytest.mark.slow
def test_a_supervisor_cannot_approve_their_own_paper_signed_work_by_handing_it_on(paying, supervisor):
    Claim.objects.update(adjuster=supervisor)
    steps.make_ready(paying)
    Claim.objects.update(adjuster=paying.adjuster)
    submitted = steps.submit(paying)
    with pytest.raises(Refused, match="You adjusted this claim"):
        steps.approve(submitted, supervisor)


@pytest.mark.slow
def test_only_a_supervisor_changes_a_paper_loss_that_a_finalized_claim_counts(paying, adjuster, supervisor):
    loss = paper_loss(paying.unit, adjuster)
    steps.finalize(paying, supervisor)
    with pytest.raises(Refused, match="only a supervisor"):
        paper_loss(paying.unit, adjuster, damage=9000, loss=loss, version=loss.version)
    with pytest.raises(Refused, match="only a supervisor"):
        services.remove_paper_loss(actor=adjuster, loss=loss, version=loss.version, reason="A slip")


def test_a_paper_loss_cannot_have_paid_more_than_its_damage_nor_be_entered_twice(unit, supervisor):
    with pytest.raises(Refused, match="more than the damage"):
        paper_loss(unit, supervisor, indemnity=1001)
    paper_loss(unit, supervisor)
    with pytest.raises(Refused, match="already entered"):
        paper_loss(unit, supervisor)


def test_review_shows_what_a_claim_pays_for_a_paper_loss_entered_as_unpaid(paying, adjuster):
    paper_loss(paying.unit, adjuster, damage=200_000)
    found = flagged(paying)
    assert "$200,000" in found["Loss settled on paper"]
    # (200,000 − 143,000) × .949
    assert "$54,093" in found["Earlier damage unpaid"]


def test_a_second_claim_for_one_day_is_a_doubt(paying, adjuster):
    again = cast.appraise(cast.claim(paying.unit, adjuster, "2026-00002"), {"2A": (200, {"DO": 10})})
    assert "2026-00001" in flagged(again)["Same date of damage"]


def test_a_claim_finalized_on_made_up_prices_goes_on_saying_so(paying, supervisor):
    Price.objects.update(made_up=True)
    final = steps.finalize(paying, supervisor)
    Price.objects.update(made_up=False)
    assert overview(fresh(final)).made_up
