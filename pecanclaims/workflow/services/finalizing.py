"""Approving a claim, which finalizes and freezes it. Nothing else makes a claim final."""

from dataclasses import asdict

from appraisals.access import lock_claim
from appraisals.models import Claim, Status
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, refuse_if
from pecanclaims.core.formats import dollars
from pecanclaims.core.models import Role, User
from pecanclaims.core.signing.documents import freeze_document
from pecanclaims.core.signing.evidence import require_intact
from pecanclaims.core.transactions import write_transaction
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.casefile import case_to_json
from pecanclaims.rules.results import settlement_to_json

from ..blockers import blockers, doubts_of
from ..models import Decision, Finalization
from ..paper.packet import settled_documents
from ..payments.services import open_payments
from ..selectors.authors import approvals_needed
from ..selectors.settling import ClaimFigures, settle_claim
from ..submissions import approvals_given, revision_digest, why_not_reviewer
from .review import awaiting_review


def prepare_documents(claim: Claim) -> None:
    """Renders what finalizing will freeze, so that `approve` need not start again for each form."""
    if claim.status == Status.SUBMITTED:
        settled_documents(settle_claim(claim))


@write_transaction
def approve(*, actor: User, claim: Claim, version: int | None) -> Claim:
    """Finalizes the claim, unless it is a large one that still needs a second supervisor."""
    require_role(actor, Role.SUPERVISOR)
    claim = lock_claim(claim, actor)
    figures = settle_claim(claim)
    doubts = doubts_of(figures)
    refuse_if(blockers(claim, doubts, approver=actor))
    submission = awaiting_review(claim)
    if reason := why_not_reviewer(actor, claim):
        raise Refused(reason)
    if submission.digest != revision_digest(figures, doubts.worksheets):
        raise Refused("The forms changed after they were submitted. Return the claim to be submitted again.")
    Decision.objects.create(submission=submission, supervisor=actor, approved=True)
    if approvals_given(submission) < approvals_needed(figures):
        return records.touch(claim, actor=actor, version=version, action="Gave the first of two approvals")
    return _finalize(actor, figures, version)


def _finalize(actor: User, figures: ClaimFigures, version: int | None) -> Claim:
    claim, settlement = figures.claim, figures.settlement
    assert settlement
    amounts = Amounts.settled(settlement.last)
    # From the figures that were checked: the lock does not hold prices still, so they are not read again.
    documents = settled_documents(figures)
    require_intact(documents)
    for document in documents:
        # A unit's own forms, such as the PAW, go on changing; the claim keeps the printing of today.
        if document.claim_id:
            freeze_document(document)
    Finalization.objects.create(
        claim=claim,
        supervisor=actor,
        case=case_to_json(settlement.case),
        result=settlement_to_json(settlement),
        working=figures.working,
        documents=[document.pk for document in documents],
        certified=figures.certification.required,
        **asdict(amounts),
    )
    outcome = f"Indemnity {dollars(amounts.total)}" if amounts.total else "No Indemnity Due"
    values = {"status": Status.FINALIZED}
    claim = records.update(
        claim, values, actor=actor, version=version, action="Approved and finalized", reason=outcome
    )
    if original := claim.corrects:
        action = f"Superseded by claim {claim.number}"
        records.update(
            original, {"status": Status.SUPERSEDED}, actor=actor, version=original.version, action=action
        )
    open_payments(actor=actor, claim=claim)
    return claim
