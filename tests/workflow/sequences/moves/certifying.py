"""The certifications, before and after finalizing."""

import datetime

from certifications import services as certifications
from certifications.models import Bulletin
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state, open_follow_up
from pecanclaims.core.models import Signer
from tests.certifications import steps as certifying
from tests.core.signing.steps import sign_all

from .base import move


@move(clears=["certification_not_issued", "certification_superseded"])
def fill_in_certification(pick, user, claim):
    certifying.fill_in(claim, user, pick([{}, *({("2A", "DO"): trees} for trees in (0, 300, 2000))]))


@move(clears=["certification_not_received"])
def sign_certification(pick, user, claim):
    form = pick(filter(None, [certification_state(claim).current]))
    sign_all(CERTIFICATION, form, user, signers=pick([None, [Signer.INSURED], [Signer.ADJUSTER]]))


@move()
def countersign_certification(pick, user, claim):
    form = pick(filter(None, [certification_state(claim).current]))
    sign_all(CERTIFICATION, form, user, signers=[Signer.ADJUSTER])


@move()
def certify_before_the_work(pick, user, claim):
    if not Bulletin.objects.exists():
        certifying.record_bulletin(user, damaged_from=datetime.date(2025, 7, 1))
    certifying.certify(claim, user, before_work=True)


@move(after_finalizing=True)
def follow_up(pick, user, claim):
    form, part = pick(filter(None, [open_follow_up(claim)])), pick([1, 2, 10])
    trees = {line.key: line.intended // part for line in form.lines.all()}
    certifications.verify_follow_up(
        actor=user, claim=claim, trees=trees, verified_on=form.issued_on, note="Counted"
    )


@move(clears=["follow_up_short", "outside_bulletin"])
def withdraw_certification(pick, user, claim):
    form = pick(claim.certifications.order_by("-pk"))
    certifications.withdraw_certification(
        actor=user, certification=form, version=form.version, reason="In error"
    )


@move(after_finalizing=True)
def certify_set_out(pick, user, claim):
    certifying.set_out(claim, user, {"2A": pick([100, 0, 5000])})


@move(after_finalizing=True)
def verify_replanting(pick, user, claim):
    certifying.verify_replanting(claim, user)
