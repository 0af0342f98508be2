"""Seeded random sequences of every action by every role, with the promises checked after each."""

import random
import re
from contextlib import contextmanager

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction

from appraisals.models import Claim, SampleTree, Status
from appraisals.models.claim import FROZEN
from appraisals.selectors import corrected_claims
from certifications.models import CertificationLine
from certifications.selectors import certification_state
from pecanclaims.core.models import Signature, User
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import Finalization, ProductionWorksheet
from pecanclaims.workflow.paper.packet import final_documents
from pecanclaims.workflow.payments.models import CTV_PARTS, Payment, Remittance, State
from pecanclaims.workflow.selectors.verification import differences
from tests import cast
from tests.workflow import moves

STEPS, PAYMENT_STEPS = 160, 40
# Pure chance would seldom get a claim to its end, so half the moves go at whatever blocks it.
REMEDIES = {
    "not_inspected": moves.inspect,
    "no_stands": moves.sample_a_stand,
    "shared_trees": moves.answer_shared_trees,
    "certification_not_issued": moves.fill_in_certification,
    "certification_superseded": moves.fill_in_certification,
    "certification_not_received": moves.sign_certification,
    "production_similar_damage": moves.fill_in_production,
}
PAYING = [moves.record_payment, moves.void_remittance, moves.correct_remittance]
AFTERWARDS = [
    moves.record_payment,
    *PAYING,
    moves.release,
    moves.certify_set_out,
    moves.verify_replanting,
    moves.correct_claim,
]


def useful_move(dice, claim):
    if claim.is_frozen:
        return dice.choice(AFTERWARDS)
    if not (found := blockers(claim)):
        return moves.approve if claim.status == Status.SUBMITTED else moves.submit
    if claim.status == Status.SUBMITTED:
        return moves.recall
    signing = [moves.verify_paw, moves.sign_certification, moves.sign_worksheets]
    return REMEDIES.get(found[0].code) or dice.choice(signing)


def record_of(claim):
    return [
        [document.pdf.sha256 for document in final_documents(claim)],
        list(Finalization.objects.filter(claim=claim).values()),
        list(Claim.objects.filter(pk=claim.pk).values("damaged_on", "inspected_on", "adjuster")),
        list(claim.stands.values()),
        list(SampleTree.objects.filter(stand__claim=claim).order_by("pk").values()),
        list(CertificationLine.objects.filter(certification__claim=claim).order_by("pk").values()),
        list(
            Signature.objects.filter(claim_id=claim.pk).exclude(form__in=["set-out", "replanting"]).values()
        ),
        list(ProductionWorksheet.objects.filter(claim=claim).values()),
    ]


@contextmanager
def leaving_history():
    """Pages are remembered until the history grows, so no write may go without an entry in it."""
    written = set()

    def note(execute, sql, *arguments):
        written.update(re.findall(r'^(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', sql))
        return execute(sql, *arguments)

    with connection.execute_wrapper(note):
        yield
    assert "core_event" in written or written <= {"core_document", "core_storedfile"}, written


def check_promises(frozen):
    for claim in Claim.objects.filter(status__in=FROZEN):
        assert record_of(claim) == frozen.setdefault(claim.pk, record_of(claim))
        if SampleTree.objects.filter(stand__claim=claim).exclude(condition="undamaged").exists():
            certification = certification_state(claim)
            assert not certification.status.missing
            assert {line.key: line.intended for line in certification.lines} == certification.intended
    assert set(frozen) == set(Claim.objects.filter(status__in=FROZEN).values_list("pk", flat=True))
    if results := list(Finalization.objects.values_list("result", flat=True)):
        paid = Payment.objects.filter(state=State.PAID)
        assert sum(p.payable for p in paid.exclude(part__in=CTV_PARTS)) <= max(r["limit"] for r in results)
        assert sum(p.payable for p in paid.filter(part__in=CTV_PARTS)) <= max(
            r["ctv"]["limit"] for r in results
        )
        assert all(payment.payable <= payment.amount for payment in paid)
        standing = Remittance.objects.filter(voiding=None).values_list("payment", "pk")
        assert sorted(standing) == sorted(paid.values_list("pk", "remittance"))
        for payment in Payment.objects.filter(claim__status=Status.FINALIZED):
            earlier = paid.filter(claim__in=corrected_claims(payment.claim), part=payment.part)
            assert payment.already_paid == sum(each.payable for each in earlier)


# Seeds 1 and 6 get as far as paying, voiding and paying again.
@pytest.mark.parametrize("seed", [1, 2, 6])
def test_no_sequence_of_actions_breaks_a_promise(
    seed, quick_pdfs, adjuster, other_adjuster, supervisor, other_supervisor, administrator
):
    dice, frozen = random.Random(seed), {}
    cast.claim(cast.unit(type_code="794", ctv=True, olo=bool(seed % 2)), adjuster)
    users = list(User.objects.all())

    def attempt(move, user, claim):
        try:
            with transaction.atomic(), leaving_history():
                move(dice, user, claim)
        except (ValidationError, PermissionDenied):
            return
        check_promises(frozen)

    for _ in range(STEPS):
        claims = list(Claim.objects.order_by("damaged_on", "pk"))
        claim, user, move = dice.choice(claims), dice.choice(users), dice.choice(moves.MOVES)
        if dice.random() < 0.6:
            under_way = [each for each in claims if each.is_editable or each.status == Status.SUBMITTED]
            claim = under_way[0] if under_way and dice.random() < 0.7 else claim
            user, move = dice.choice([supervisor, other_supervisor]), useful_move(dice, claim)
        attempt(move, user, claim)
    # Few of the moves above come after a payment, so these dwell on it.
    for _ in range(PAYMENT_STEPS if Payment.objects.exists() else 0):
        payment = dice.choice(list(Payment.objects.exclude(state=State.VOID)))
        attempt(dice.choice(PAYING), dice.choice([supervisor, administrator, supervisor]), payment.claim)
    assert frozen, "the sequence must reach a finalized claim for the checks to mean anything"
    assert not list(differences())
