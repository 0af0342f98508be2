"""Timing both signatures on the worksheets of a unit with 30 stage-blocks."""

import uuid
from dataclasses import replace
from functools import partial

from django.test import override_settings
from django.utils import timezone

from pecanclaims.core.models import Role, Signature, Signer, User
from pecanclaims.core.signing.documents import current_document, document_to_sign
from pecanclaims.core.signing.services import sign, sign_on_paper
from pecanclaims.core.signing.status import signing_status
from pecanclaims.demo import paperwork
from pecanclaims.demo.progress import Stop, walk_case
from pecanclaims.demo.published import wind
from pecanclaims.demo.records import Orchard, Staff, fresh
from pecanclaims.demo.scans import signed_scan
from pecanclaims.demo.season import CANOPY, OLD
from pecanclaims.rules.case import Case, Line, Sample
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION
from tests import cast

from ..timing import medians, timed

FORMS = (APPRAISAL, PRODUCTION)


def thirty_blocks(staff, insured="Measured Grove"):
    blocks = tuple(replace(OLD, id=f"{number}A", reported=60, actual=60) for number in range(1, 31))
    sample = Sample(undamaged=3, DO=4, FDDH=2, PDP=CANOPY[:1])
    loss = wind(cast.DAMAGED_ON, *(Line(block=block.id, trees=50, sample=sample) for block in blocks))
    case = Case(crop_year=cast.CROP_YEAR, blocks=blocks, losses=(loss,))
    orchard = Orchard(insured, "800030", county="Baker", county_code="007")
    claim = walk_case(staff, case, orchard, stop=Stop.CERTIFIED)[-1]
    paperwork.fill_production(staff, claim)
    return claim


def against_printing(rounds):
    staff = Staff(*(User.objects.filter(role=role).first() for role in (Role.ADJUSTER, Role.SUPERVISOR)))
    claim = thirty_blocks(staff)
    trials = {
        "printing": partial(_afresh, claim, partial(_print, claim)),
        "on paper": partial(_afresh, claim, partial(_sign_on_paper, claim), scanned=True),
        "on a screen": partial(_afresh, claim, partial(_sign_on_a_screen, claim)),
    }
    return medians(trials, rounds)


def _afresh(claim, work, *, scanned=False):
    """Every form prints the site's address in its QR code, so under a new address none is printed yet."""
    Signature.objects.filter(claim_id=claim.pk, form__in=[form.key for form in FORMS]).update(withdrawn=True)
    with override_settings(BASE_URL=f"https://{uuid.uuid4().hex[:8]}.example.com"):
        scans = [signed_scan(signing_status(form, fresh(claim))) for form in FORMS if scanned]
        return timed(partial(work, *scans))


def _print(claim):
    for form in FORMS:
        current_document(form, fresh(claim))


def _sign_on_paper(claim, *scans):
    for form, scan in zip(FORMS, scans, strict=True):
        status = signing_status(form, fresh(claim))
        values = {"name": "I. M. Insured", "scan": scan, "dates": dict.fromkeys(Signer, timezone.localdate())}
        sign_on_paper(actor=claim.adjuster, form=form, record=status.record, code=status.code, **values)


def _sign_on_a_screen(claim):
    """As the pages do it: the form is printed if need be, and then signed."""
    for signer in Signer:
        for form in FORMS:
            status = signing_status(form, fresh(claim))
            document_to_sign(status, None)
            values = {"signer": signer, "method": Signature.Method.SCREEN, "name": "I. M. Insured"}
            sign(actor=claim.adjuster, form=form, record=status.record, code=status.code, **values)
