"""A downward correction that stands on two staff and a notice to the insured."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Status
from certifications.services import issue_certification, verify_follow_up
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow import services
from pecanclaims.workflow.paper import PRODUCTION
from pecanclaims.workflow.payments.services import record_payment
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.selectors.verification import differences
from policies import services as policies
from tests import cast
from tests.certifications.steps import certify, record_bulletin
from tests.helpers import submit
from tests.workflow import season, steps

from .steps import by_the_company, codes, correct, deny, ice, letter_text, notify

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def correction(storm, supervisor):
    """Of a claim that was paid $80,000."""
    payment = steps.finalize(storm, supervisor).payments.get()
    check = {"paid_on": timezone.localdate(), "reference": "Check 1"}
    record_payment(actor=supervisor, payment=payment, version=payment.version, **check)
    return correct(storm, supervisor)


@pytest.fixture
def removed(unit):
    return unit.stage_blocks.get(field_id="7").pk, Kind.DO


def finalize(correction, supervisor):
    notify(correction)
    return steps.finalize(correction, supervisor)


@pytest.mark.slow
def test_it_needs_nothing_from_the_insured_and_recovers_the_excess(correction, supervisor):
    correction.stands.update(trees=450)
    by_the_company(correction, supervisor, reuse=True)
    with pytest.raises(Refused, match="Notice of Correction"):
        steps.submit(correction)
    assert "<b>$45,000</b> more" in letter_text(notify(correction))
    final = steps.finalize(correction, supervisor)
    assert final.finalization.indemnity == 35_000
    assert final.corrects.status == Status.SUPERSEDED
    assert [payment.payable for payment in final.payments.filter(state="due")] == [-45_000]
    assert not Signature.objects.filter(claim_id=final.pk, signer="insured").exists()
    assert list(differences()) == []
    assert (
        "the insured is sent a notice" in PRODUCTION.status(settle_claim(final)).content["drafted_narrative"]
    )
    assert season.indemnity(ice(final)) == 30_000


@pytest.mark.slow
def test_without_reuse_it_still_needs_a_signed_certification(correction, adjuster, supervisor):
    correction.stands.update(trees=450)
    by_the_company(correction, supervisor)
    assert "certification_not_issued" in codes(correction)
    certify(correction, adjuster)
    assert finalize(correction, supervisor).finalization.indemnity == 35_000


@pytest.mark.slow
@pytest.mark.parametrize(("found", "indemnity"), [(450, 35_000), (700, 80_000), (0, 0)])
def test_a_line_counts_at_the_lesser_figure(correction, supervisor, removed, found, indemnity):
    by_the_company(correction, supervisor, reuse=True, found={removed: found})
    assert season.indemnity(correction) == indemnity


@pytest.mark.slow
def test_more_trees_or_a_line_that_the_form_lacks_earn_nothing(correction, supervisor):
    correction.stands.update(trees=750)
    cast.appraise(correction, {"8": (150, {"DO": 10})})
    by_the_company(correction, supervisor, reuse=True)
    assert season.indemnity(correction) == 80_000


@pytest.mark.slow
def test_a_second_correction_keeps_what_the_first_found(correction, supervisor, removed, other_supervisor):
    by_the_company(correction, supervisor, reuse=True, found={removed: 450})
    second = correct(finalize(correction, other_supervisor), supervisor)
    assert "certification_not_issued" in codes(second)
    by_the_company(second, supervisor, reuse=True)
    assert finalize(second, other_supervisor).finalization.indemnity == 35_000
    assert list(differences()) == []


@pytest.mark.slow
def test_a_form_signed_before_the_work_counts_as_its_follow_up_found(
    storm, adjuster, supervisor, removed, other_supervisor
):
    record_bulletin(supervisor, damaged_from=season.STORM, damaged_to=season.STORM)
    certify(storm, adjuster, before_work=True)
    correction = correct(steps.finalize(storm, supervisor), supervisor)
    with pytest.raises(Refused, match="First verify the work"):
        by_the_company(correction, supervisor, reuse=True)
    found = {"trees": {removed: 450}, "verified_on": timezone.localdate(), "note": "A visit."}
    verify_follow_up(actor=adjuster, claim=storm, **found)
    by_the_company(correction, supervisor, reuse=True, found={removed: 600})
    assert finalize(correction, other_supervisor).finalization.indemnity == 35_000


@pytest.mark.slow
def test_it_cannot_pay_more(correction, adjuster, supervisor):
    cast.appraise(correction, {"8": (150, {"DO": 10})})
    by_the_company(correction, supervisor)
    certify(correction, adjuster)
    assert "correction_upward" in codes(correction)
    with pytest.raises(Refused, match="comes to more"):
        notify(correction)


@pytest.mark.slow
def test_new_figures_need_a_new_notice(correction, supervisor, removed):
    by_the_company(correction, supervisor, reuse=True, found={removed: 450})
    notify(correction)
    assert "correction_notice" not in codes(correction)
    by_the_company(correction, supervisor, reuse=True, found={removed: 400})
    assert "correction_notice" in codes(correction)


@pytest.mark.slow
def test_only_a_supervisor_chooses_it_and_only_for_a_correction(correction, adjuster, supervisor):
    with pytest.raises(PermissionDenied):
        by_the_company(correction, adjuster, reuse=True)
    with pytest.raises(Refused, match="corrects no other"):
        by_the_company(ice(correction), supervisor, reuse=True)


@pytest.mark.slow
def test_certifying_and_signing_afresh_still_works(
    correction, adjuster, supervisor, removed, other_supervisor
):
    version = by_the_company(correction, supervisor, reuse=True, found={removed: 450}).version
    with pytest.raises(Refused, match="reuses a signed certification"):
        issue_certification(actor=adjuster, claim=correction)
    services.undo_company_correction(actor=supervisor, claim=correction, version=version)
    assert steps.finalize(correction, other_supervisor, {("7", "DO"): 450}).finalization.indemnity == 35_000
    assert Signature.objects.filter(claim_id=correction.pk, signer="insured").count() == 3


@pytest.mark.slow
def test_its_revised_paw_does_not_wait_for_the_insured(correction, adjuster, supervisor):
    policies.revise_paw(actor=adjuster, unit=correction.unit, reason="Recounted.")
    assert "paw_revision_unsigned" in codes(correction)
    by_the_company(correction, supervisor, reuse=True)
    assert "paw_revision_unsigned" not in codes(correction)


@pytest.mark.slow
def test_a_paid_claim_is_denied_through_a_correction(correction, supervisor):
    assert "to $0" in letter_text(deny(correction, supervisor))
    by_the_company(correction, supervisor, reuse=True)
    final = finalize(correction, supervisor)
    assert (final.finalization.damage, final.finalization.indemnity) == (0, 0)
    assert [payment.payable for payment in final.payments.filter(state="due")] == [-80_000]
    assert season.indemnity(ice(final)) == 0
    assert list(differences()) == []


@pytest.mark.slow
def test_its_page_keeps_a_count_that_would_be_ignored(client, correction, storm, supervisor):
    client.force_login(supervisor)
    url = reverse("workflow:company_correction", args=[correction.number])
    count = {f"trees_{storm.certifications.get().lines.get().pk}": "450"}
    assert "apply only to a reused form" in submit(client, url, **count).text
    submit(client, url, reuse="on", **count)
    assert season.indemnity(correction) == 35_000
    assert 'value="450"' in client.get(url).text
