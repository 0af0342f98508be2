"""What holds after every move. Each is given a dict of its own, in which to remember earlier states."""

from dataclasses import replace
from decimal import Decimal

from appraisals.models import Claim, SampleTree, Status
from appraisals.models.claim import FROZEN
from appraisals.selectors import earlier_claims, later_claims
from certifications.models import CertificationLine
from certifications.selectors import certification_state
from pecanclaims.core.models import Event, Signature
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.settlement import settle
from pecanclaims.workflow.models import Finalization, ProductionWorksheet
from pecanclaims.workflow.paper.packet import final_documents
from pecanclaims.workflow.payments.models import Payment, Remittance, State
from pecanclaims.workflow.payments.selectors import offered
from pecanclaims.workflow.payments.services import balance_account
from pecanclaims.workflow.selectors.cases import build_case, loss_sources
from policies.selectors import unit_terms

INVARIANTS = []


def invariant(check):
    INVARIANTS.append(check)
    return check


def frozen_claims():
    return Claim.objects.filter(status__in=FROZEN)


@invariant
def no_claim_is_finalized_without_its_certification(_):
    for claim in frozen_claims():
        if SampleTree.objects.filter(stand__claim=claim).exclude(condition="undamaged").exists():
            certification = certification_state(claim)
            assert certification.status and not certification.status.missing
            if certification.reused:
                signed = {line.key: line.certified for line in certification.lines}
                assert all(trees <= signed.get(key, 0) for key, trees in certification.certified.items())
            else:
                assert {line.key: line.intended for line in certification.lines} == certification.intended


@invariant
def nobody_approves_counts_that_they_entered(_):
    for final in Finalization.objects.all():
        theirs = Event.objects.filter(claim_id=final.claim_id, actor=final.supervisor_id)
        counts = ["appraisals.stand", "appraisals.sampletree", "certifications.certificationline"]
        assert not theirs.filter(model__in=counts).exists()


@invariant
def a_finalized_claim_never_changes(first_seen):
    now = {claim.pk: _record_of(claim) for claim in frozen_claims()}
    assert now == now | first_seen
    first_seen.update(now)


def _record_of(claim):
    rows = [
        Finalization.objects.filter(claim=claim),
        claim.stands.all(),
        SampleTree.objects.filter(stand__claim=claim),
        CertificationLine.objects.filter(certification__claim=claim),
        Signature.objects.filter(claim_id=claim.pk).exclude(form__in=["set-out", "replanting"]),
        ProductionWorksheet.objects.filter(claim=claim),
    ]
    return [
        (claim.damaged_on, claim.inspected_on, claim.adjuster_id),
        [document.pdf.sha256 for document in final_documents(claim)],
        *(list(each.order_by("pk").values()) for each in rows),
    ]


@invariant
def each_paid_part_has_one_remittance_that_stands(_):
    not_voided = Remittance.objects.filter(voiding=None).values_list("payment", "pk")
    paid = Payment.objects.filter(state=State.PAID).values_list("pk", "remittance")
    assert sorted(not_voided) == sorted(paid)


@invariant
def no_more_is_offered_than_settling_in_order_of_date_gives(_):
    due = [each for each in offered(Payment.objects.all()) if not each.is_recovery]
    if not due:
        return
    ledger, settlements = list(Payment.objects.filter(state=State.PAID)), _in_order_of_date(due[0].claim.unit)
    for ctv in {each.is_ctv for each in due}:
        total = sum(each.payable for each in [*ledger, *due] if each.is_ctv == ctv)
        owed = max(sum(amounts.indemnities[ctv] for amounts in losses) for losses in settlements)
        # Each loss's CTV parts may round up by a dollar.
        assert total <= owed + ctv * len(settlements[0])


def _in_order_of_date(unit):
    """The finalized losses, settled afresh in one case. No flag and no stored amount has a part in it.

    A claim keeps the prices of its day, so there is one settlement for each table that the claims have seen.
    """
    last = Claim.objects.filter(status=Status.FINALIZED).latest("damaged_on", "pk")
    claims = [*earlier_claims(last), last, *later_claims(last)]
    *earlier, last = [claim for claim in claims if claim.is_settled]
    sources = loss_sources(last, earlier)
    case = build_case(unit_terms(unit).case, sources, certification_state(last))
    tables = {tuple(block.price for block in case.blocks)} | {
        tuple(Decimal(block["price"]) for block in claim.finalization.case["blocks"])
        for claim in (*earlier, last)
        if claim.is_frozen
    }
    settlements = []
    for prices in tables:
        blocks = tuple(replace(block, price=price) for block, price in zip(case.blocks, prices, strict=True))
        losses = zip(sources, settle(replace(case, blocks=blocks)).losses, strict=True)
        settlements.append([Amounts.settled(loss) for source, loss in losses if _is_payable(source)])
    return settlements


def _is_payable(source):
    """A correction that was closed unsigned leaves its original in force."""
    return isinstance(source, Claim) and (source.is_frozen or source.corrects_id)


@invariant
def the_account_is_in_balance(_):
    if claim := Claim.objects.filter(payments__isnull=False).first():
        before = list(Payment.objects.values())
        balance_account(actor="test", unit=claim.unit)
        assert list(Payment.objects.values()) == before
