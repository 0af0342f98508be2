"""The worksheets, the review, and the ways in which a claim ends or begins again."""

from appraisals import services as appraisals
from appraisals.models.claim import UNPAID
from appraisals.selectors import earlier_claims
from pecanclaims.core.models import Signature
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.services import withdraw_signature
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.payments.parties import transferee_of
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.services import withdraw
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow.steps import doubts

from .base import move


@move(clears=["production_similar_damage", "production_transferee", "production_companion_policies"])
def fill_in_production(pick, user, claim):
    saved = settle_claim(claim).production
    values = {
        "similar_damage": True,
        "transfer": bool(transferee_of(claim.unit)),
        "companion_policies": "None",
        "narrative": pick(["", "Seen from the road."]),
    }
    services.save_production(actor=user, claim=claim, values=values, version=saved and saved.version)


@move()
def sign_worksheets(pick, user, claim):
    for status in signed_forms(settle_claim(claim)):
        sign_all(status.form, status.record, user)


@move()
def withdraw_a_signature(pick, user, claim):
    signature = pick(Signature.objects.filter(claim_id=claim.pk).order_by("pk"))
    form = FORMS[signature.form]
    record = form.model.objects.get(pk=signature.record_id)
    withdraw_signature(
        actor=user,
        form=form,
        record=record,
        signature=signature,
        version=signature.version,
        reason="In error",
    )


@move()
def submit(pick, user, claim):
    services.submit(actor=user, claim=claim, version=claim.version)


@move()
def recall(pick, user, claim):
    services.recall(actor=user, claim=claim, version=claim.version)


@move()
def send_back(pick, user, claim):
    services.return_claim(actor=user, claim=claim, version=claim.version, comments=[("Narrative", "More")])


@move(clears=["same_loss"], after_finalizing=True)
def answer_doubts(pick, user, claim):
    answers = {doubt.key: "Checked" for doubt in doubts(claim)}
    services.answer_doubts(actor=user, claim=claim, answers=answers)


@move()
def approve(pick, user, claim):
    approved = services.approve(actor=user, claim=claim, version=claim.version)
    assert not known_fault(fresh(approved)), "it disagrees with the records that it was just finalized on"


@move()
def withdraw_claim(pick, user, claim):
    withdraw(actor=user, claim=claim, version=claim.version, reason="Asked to", warned=True)


@move()
def reopen(pick, user, claim):
    appraisals.reopen(actor=user, claim=claim, version=claim.version, reason="Asked to")


@move(clears=["earlier_loss_outdated"])
def correct_the_earlier_claim(pick, user, claim):
    """Or says that it stands, once the insured has turned a correction down."""
    reasons = " ".join(each.reason for each in blockers(claim) if each.code.startswith("earlier_loss"))
    earlier = pick(each for each in earlier_claims(claim) if each.number in reasons)
    declined = earlier.corrections.filter(status__in=UNPAID).exists() and doubts(earlier)
    (answer_doubts if declined else correct_claim)(pick, user, earlier)


@move(after_finalizing=True)
def correct_claim(pick, user, claim):
    appraisals.copy_for_correction(actor=user, claim=claim, reason="Recounted")
