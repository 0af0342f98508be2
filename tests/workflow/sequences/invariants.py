"""What holds after every move. Each is given a dict of its own, in which to remember earlier states."""

from collections import Counter
from dataclasses import replace

from django.db.models import Q

from appraisals.models import Claim, SampleTree, Status
from appraisals.models.claim import UNDER_WAY
from appraisals.selectors import earlier_claims, later_claims
from certifications.models import CertificationLine
from certifications.selectors import certification_state
from pecanclaims.core.models import Event, Signature, User
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.case import Loss
from pecanclaims.rules.settlement import settle
from pecanclaims.workflow.models import Finalization, Judgment, ProductionWorksheet
from pecanclaims.workflow.paper.packet import final_documents
from pecanclaims.workflow.payments.models import Part, Payment, Remittance, State
from pecanclaims.workflow.payments.selectors import offered, totals
from pecanclaims.workflow.payments.services import balance_account
from pecanclaims.workflow.selectors.cases import build_case, loss_sources
from policies.selectors import unit_terms
from tests.workflow.money.totals import check_totals, reader

INVARIANTS = []


def invariant(check):
    INVARIANTS.append(check)
    return check


def frozen_claims():
    return Claim.objects.filter(finalization__isnull=False)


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
def each_paid_part_has_one_remittance_that_stands(_):
    not_voided = Remittance.objects.filter(voiding=None).values_list("payment", "pk")
    paid = Payment.objects.filter(state=State.PAID).values_list("pk", "remittance")
    assert sorted(not_voided) == sorted(paid)


@invariant
def nothing_is_offered_that_todays_records_do_not_support(_):
    """Unless a supervisor has recorded why a claim stands."""
    due = [each for each in offered(Payment.objects.all()) if each.claim.status == Status.FINALIZED]
    stands = set(Judgment.objects.values_list("name", flat=True))
    if due and "Today’s records differ" not in stands:
        today = _in_order_of_date(due[0].claim.unit)
        assert all(each.claim.finalization.amounts == today[each.claim] for each in due)
    if "The insured has changed" not in stands:
        assert all(each.is_recovery or each.payee == each.claim.unit.policy.insured.name for each in due)


def _in_order_of_date(unit):
    """The settled losses on today's records, afresh and in one case. No stored amount has a part in it."""
    last = Claim.objects.filter(status=Status.FINALIZED).latest("damaged_on", "pk")
    claims = [*earlier_claims(last), last, *later_claims(last)]
    *earlier, last = [claim for claim in claims if claim.is_settled or claim.refusals.exists()]
    sources, terms = loss_sources(last, earlier), unit_terms(unit).case
    case = build_case(terms, sources, certification_state(last), assume_shared=True)
    losses = tuple(replace(each, shares={}) if isinstance(each, Loss) else each for each in case.losses)
    settled = zip(sources, settle(replace(case, losses=losses)).losses, strict=True)
    # A correction that was closed unsigned leaves its original in force.
    return {
        source if source.is_frozen else source.corrects or source: Amounts.settled(loss)
        for source, loss in settled
        if isinstance(source, Claim)
    }


@invariant
def no_party_is_asked_for_more_than_it_received(_):
    left = Counter()
    for each in Payment.objects.filter(Q(state=State.PAID) | Q(state=State.DUE, payable__lt=0)):
        left[each.parties, each.is_ctv, each.part == Part.INTEREST] += each.payable
    assert all(amount >= 0 for amount in left.values())


@invariant
def what_is_paid_and_payable_is_what_was_approved(_):
    finalized = Finalization.objects.filter(claim__status=Status.FINALIZED)
    approved = sum(each.amounts.now + each.amounts.later for each in finalized)
    money = totals(Payment.objects.all())
    unpaid = sum(Payment.objects.filter(state=State.DUE).values_list("payable", flat=True))
    advances = Payment.objects.filter(state=State.PAID, claim__in=_of_open_losses())
    assert money["paid"] - totals(advances)["paid"] + unpaid + money["held"] + money["lost"] == approved


def _of_open_losses():
    return Claim.objects.filter(status__in=UNDER_WAY, corrects=None)


@invariant
def every_page_gives_the_same_totals(memory):
    if Payment.objects.exists():
        memory["client"] = memory.get("client") or reader(User.objects.get(username="olive"))
        check_totals(client=memory["client"])


@invariant
def the_account_is_in_balance(_):
    if claim := Claim.objects.filter(payments__isnull=False).first():
        before = list(Payment.objects.values())
        balance_account(actor="test", unit=claim.unit)
        assert list(Payment.objects.values()) == before
