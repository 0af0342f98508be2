"""Every action on a claim, as a move that takes the dice, a user and the claim."""

import datetime
import uuid
from decimal import Decimal

from django.utils import timezone

from appraisals import services as appraisals
from appraisals.models import SampleTree
from appraisals.selectors import shared_trees
from certifications import services as certifications
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, Signature, Signer, User
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.services import withdraw_signature
from pecanclaims.workflow import services
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.payments import services as payments
from pecanclaims.workflow.queues.services import assign
from pecanclaims.workflow.selectors.settling import settle_claim
from policies import services as policies
from policies.models import Price
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.certifications import steps as certifying
from tests.core.signing.steps import sign_all

MOVES = []
CONDITIONS = ["DO", "DO", "DO", "DDM", "FDDH", "undamaged"]


def move(function):
    MOVES.append(function)
    return function


def one_of(dice, things):
    if not (things := list(things)):
        raise Refused("There is nothing to act on.")
    return dice.choice(things)


@move
def file_notice(dice, user, claim):
    day = cast.DAMAGED_ON + datetime.timedelta(days=dice.randint(-30, 90))
    causes = [appraisals.CauseEntry("wind")]
    if claim.unit.claims.count() < 4:
        appraisals.file_notice(
            actor=user, unit=claim.unit, damaged_on=day, notice_on=day, causes=causes, adjuster=claim.adjuster
        )


@move
def inspect(dice, user, claim):
    values = {"inspected_on": claim.notice_on, "early_work": "none"}
    appraisals.record_inspection(actor=user, claim=claim, version=claim.version, values=values)


@move
def sample_a_stand(dice, user, claim):
    block = one_of(dice, claim.unit.stage_blocks.all())
    stand = appraisals.save_stand(
        actor=user, claim=claim, stage_block=block, trees=dice.choice([400, 800, 1000])
    )
    appraisals.add_trees(actor=user, stand=stand, trees=[(dice.choice(CONDITIONS), None) for _ in range(50)])


@move
def add_tree(dice, user, claim):
    stand = one_of(dice, claim.stands.all())
    appraisals.add_tree(actor=user, stand=stand, uid=uuid.uuid4(), condition=dice.choice(CONDITIONS))


@move
def correct_tree(dice, user, claim):
    tree = one_of(dice, SampleTree.objects.filter(stand__claim=claim).order_by("pk"))
    appraisals.correct_tree(actor=user, tree=tree, version=tree.version, condition=dice.choice(CONDITIONS))


@move
def remove_stand(dice, user, claim):
    stand = one_of(dice, claim.stands.all())
    appraisals.remove_stand(actor=user, stand=stand, version=stand.version)


@move
def answer_shared_trees(dice, user, claim):
    for asked in shared_trees(claim):
        trees = dice.choice([0, asked.most])
        appraisals.answer_overlap(
            actor=user, claim=claim, earlier=asked.earlier, stage_block=asked.stage_block, trees=trees
        )


@move
def verify_paw(dice, user, claim):
    sign_all(PAW, current_paw(claim.unit), user)


@move
def revise_paw(dice, user, claim):
    policies.revise_paw(actor=user, unit=claim.unit, reason="Counted again")


@move
def change_price(dice, user, claim):
    price = one_of(dice, Price.objects.order_by("pk"))
    values = {"tree_price": Decimal(dice.choice([253, 290]))}
    policies.save_price(actor=user, values=values, price=price, version=price.version)


@move
def fill_in_certification(dice, user, claim):
    certifying.fill_in(claim, user, {("2A", "DO"): dice.choice([0, 300, 2000])})


@move
def sign_certification(dice, user, claim):
    form = one_of(dice, filter(None, [certification_state(claim).current]))
    sign_all(
        CERTIFICATION, form, user, signers=dice.choice([None, None, [Signer.INSURED], [Signer.ADJUSTER]])
    )


@move
def withdraw_certification(dice, user, claim):
    form = one_of(dice, claim.certifications.all())
    certifications.withdraw_certification(
        actor=user, certification=form, version=form.version, reason="In error"
    )


@move
def fill_in_production(dice, user, claim):
    saved = settle_claim(claim).production
    values = {
        "similar_damage": True,
        "transfer": False,
        "narrative": dice.choice(["", "Seen from the road."]),
    }
    services.save_production(actor=user, claim=claim, values=values, version=saved and saved.version)


@move
def sign_worksheets(dice, user, claim):
    for status in signed_forms(settle_claim(claim)):
        sign_all(status.form, status.record, user)


@move
def withdraw_a_signature(dice, user, claim):
    signature = one_of(dice, Signature.objects.filter(claim_id=claim.pk))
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


@move
def submit(dice, user, claim):
    services.submit(actor=user, claim=claim, version=claim.version)


@move
def recall(dice, user, claim):
    services.recall(actor=user, claim=claim, version=claim.version)


@move
def send_back(dice, user, claim):
    services.return_claim(actor=user, claim=claim, version=claim.version, comments=[("Narrative", "More")])


@move
def approve(dice, user, claim):
    services.approve(actor=user, claim=claim, version=claim.version)


@move
def reassign(dice, user, claim):
    assign(
        actor=user,
        claims={claim: claim.version},
        adjuster=one_of(dice, User.objects.exclude(role=Role.ADMINISTRATOR)),
    )


@move
def withdraw_claim(dice, user, claim):
    appraisals.withdraw(actor=user, claim=claim, version=claim.version, reason="Asked to", warned=True)


@move
def reopen(dice, user, claim):
    appraisals.reopen(actor=user, claim=claim, version=claim.version, reason="Asked to")


@move
def correct_claim(dice, user, claim):
    appraisals.copy_for_correction(actor=user, claim=claim, reason="Recounted")


@move
def enter_paper_loss(dice, user, claim):
    values = {"damaged_on": datetime.date(2025, 7, 1 + claim.unit.paper_losses.count()), "indemnity": 0}
    lines = {claim.unit.stage_blocks.first(): services.PaperLine(dice.randint(1, 20_000))}
    services.save_paper_loss(actor=user, unit=claim.unit, values=values, lines=lines)


@move
def certify_set_out(dice, user, claim):
    certifying.set_out(claim, user, {"2A": dice.choice([0, 100, 5000])})


@move
def verify_replanting(dice, user, claim):
    certifying.verify_replanting(claim, user)


@move
def release(dice, user, claim):
    payment = one_of(dice, claim.payments.all())
    dice.choice([payments.release, payments.release, payments.forfeit])(
        actor=user, payment=payment, version=payment.version
    )


@move
def record_payment(dice, user, claim):
    payment = one_of(dice, claim.payments.all())
    payments.record_payment(
        actor=user, payment=payment, version=payment.version, paid_on=timezone.localdate(), reference="1"
    )


@move
def void_remittance(dice, user, claim):
    payment = one_of(dice, claim.payments.exclude(remittances=None))
    payments.void_remittance(actor=user, payment=payment, version=payment.version, reason="Not sent")


@move
def correct_remittance(dice, user, claim):
    payment = one_of(dice, claim.payments.exclude(remittances=None))
    right = {"paid_on": timezone.localdate(), "reference": str(dice.randint(1, 9))}
    payments.correct_remittance(actor=user, payment=payment, version=payment.version, reason="Typo", **right)
