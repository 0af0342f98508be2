from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from appraisals import services as appraisals
from appraisals.models import Claim, Status
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.files import read
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import doubts_of
from pecanclaims.workflow.paper import PRODUCTION
from pecanclaims.workflow.paper.packet import case_file, claim_documents
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.services import finalizing
from pecanclaims.workflow.summaries.review_page import review_of
from policies.models import Insured, Price
from tests import cast
from tests.helpers import fresh, guards, submit
from tests.workflow import steps
from tests.workflow.steps import noted

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def send_back(claim, supervisor):
    comments = [("Narrative", "Say where the stand lies.")]
    return services.return_claim(actor=supervisor, claim=claim, version=claim.version, comments=comments)


@pytest.mark.slow
def test_approving_finalizes_and_opens_the_payment(final):
    assert (final.status, final.finalization.indemnity) == (Status.FINALIZED, 106_478)
    assert final.payments.get().payable == 106_478


def test_a_claim_must_be_submitted_before_it_is_approved(paying, supervisor):
    with pytest.raises(Refused, match="not awaiting review"):
        steps.approve(steps.make_ready(paying), supervisor)


def test_a_blocked_claim_cannot_be_submitted(paying, adjuster):
    with pytest.raises(Refused, match="Certification"):
        services.submit(actor=adjuster, claim=paying, version=paying.version)


@pytest.mark.parametrize("role", ["adjuster", "administrator"])
def test_only_a_supervisor_approves(role, request, submitted):
    with pytest.raises(PermissionDenied):
        steps.approve(submitted, request.getfixturevalue(role))


def test_a_supervisor_cannot_approve_a_claim_they_adjusted(paying, supervisor, other_supervisor):
    Claim.objects.update(adjuster=supervisor)
    claim = steps.submit(paying)
    with pytest.raises(Refused, match="another supervisor"):
        steps.approve(claim, supervisor)
    assert steps.approve(claim, other_supervisor).is_frozen


def test_a_large_claim_needs_two_different_supervisors(submitted, company, supervisor, other_supervisor):
    company.large_claim = 100_000
    company.save()
    assert steps.approve(submitted, supervisor).status == Status.SUBMITTED
    with pytest.raises(Refused, match="second supervisor"):
        steps.approve(submitted, supervisor)
    assert steps.approve(submitted, other_supervisor).status == Status.FINALIZED


def test_a_first_approval_lapses_when_the_claim_is_recalled(submitted, company, supervisor, other_supervisor):
    company.large_claim = 100_000
    company.save()
    claim = steps.approve(submitted, supervisor)
    claim = services.recall(actor=claim.adjuster, claim=claim, version=claim.version)
    assert steps.approve(steps.submit(claim), other_supervisor).status == Status.SUBMITTED


def test_an_approval_is_of_the_submission_that_the_supervisor_saw(submitted, supervisor):
    seen = submitted.version
    steps.submit(services.recall(actor=submitted.adjuster, claim=submitted, version=seen))
    with pytest.raises(Stale):
        services.approve(actor=supervisor, claim=submitted, version=seen)
    assert not hasattr(fresh(submitted), "finalization")


def test_a_price_change_during_review_stops_the_approval(submitted, supervisor):
    Price.objects.filter(stage="III").update(tree_price=300)
    with pytest.raises(Refused, match="changed after"):
        steps.approve(submitted, supervisor)


@pytest.mark.parametrize("state", ["submitted", "final"])
def test_a_claim_in_review_or_finalized_takes_no_edit(state, request, adjuster):
    claim = request.getfixturevalue(state)
    with pytest.raises(Refused, match=r"awaiting review|frozen"):
        appraisals.add_trees(actor=adjuster, stand=claim.stands.get(), trees=[("DO", None)])


def test_a_resubmission_shows_what_changed(submitted, supervisor):
    claim = send_back(submitted, supervisor)
    entries = claim.production
    services.save_production(
        actor=claim.adjuster, claim=claim, values={"narrative": "North end."}, version=entries.version
    )
    changes = review_of(doubts_of(settle_claim(steps.submit(claim))), supervisor).changes
    assert [(change.label, change.before, change.after) for change in changes] == [
        ("Narrative", "", "North end.")
    ]


def test_a_comment_without_its_item_is_refused_and_kept(client, submitted, supervisor):
    client.force_login(supervisor)
    url = f"/claims/{submitted.number}/review/return/"
    response = submit(client, url, item_1="Narrative", text_1="First", text_2="<b>Second</b>")
    assert "Choose the item" in response.text
    assert "&lt;b&gt;Second" in response.text


@pytest.mark.slow
def test_a_double_click_on_approve_finalizes_once(client, submitted, supervisor):
    client.force_login(supervisor)
    url = f"/claims/{submitted.number}/review/"
    sent = guards(client.get(url))
    assert [client.post(url, sent).status_code for _ in range(2)] == [302, 302]
    assert submitted.payments.count() == 1


def test_nothing_of_a_finalized_claim_follows_later_changes(client, final, supervisor):
    def frozen():
        claim = fresh(final)
        pdfs = [read(document.pdf) for document in claim_documents(claim)]
        return pdfs, case_file(claim), settle_claim(claim).working

    before = frozen()
    Price.objects.update(tree_price=999)
    Insured.objects.update(name="Another Name")
    assert frozen() == before
    client.force_login(supervisor)
    assert "255,200" in client.get(f"/claims/{final.number}/production/").text


def test_the_review_shows_what_is_worth_knowing(claim, company):
    company.large_claim = 1
    company.save()
    Claim.objects.update(
        notice_on=claim.damaged_on.replace(day=30),
        inspected_on=claim.damaged_on.replace(day=30),
        late_notice_reason="No power",
    )
    cast.appraise(claim, {"2A": (1100, {"undamaged": 5, "DO": 45}), "1A": (100, {"undamaged": 5, "FDDH": 4})})
    steps.certify(claim, claim.adjuster, {("1A", "FDDH"): 10})
    found = {flag.name for flag in noted(claim)}
    assert found >= {
        "Large claim",
        "Late notice",
        "URF below 1.000",
        "Factor below 1.000",
        "80% rule",
    }


def test_an_ordinary_claim_has_no_note_or_doubt(claim):
    claim.unit.stage_blocks.update(reported=1100, actual=1100, share=Decimal(1))
    assert steps.noted(cast.appraise(claim)) == []


def test_the_frozen_worksheet_is_the_one_checked_though_a_price_changes_meanwhile(
    submitted, supervisor, monkeypatch
):
    """Prices belong to no policy, so on PostgreSQL the policy's lock does not hold them still."""
    finalize = finalizing._finalize

    def finalize_after_a_price_change(*args):
        Price.objects.update(tree_price=999)
        return finalize(*args)

    monkeypatch.setattr(finalizing, "_finalize", finalize_after_a_price_change)
    frozen = signing_status(PRODUCTION, steps.approve(submitted, supervisor))
    assert (frozen.content["total_damage"]["text"], frozen.missing) == ("255,200", [])
