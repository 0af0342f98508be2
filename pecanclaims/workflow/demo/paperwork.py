"""Taking an appraised claim through its certifications, signatures and review."""

import datetime
import io
from functools import cache
from typing import Any

from PIL import Image, ImageDraw

from appraisals.models import Claim
from certifications import services as certifications
from certifications.paper import CERTIFICATION, SET_OUT
from certifications.selectors import certification_state, replanting_state
from certifications.services import Answer
from pecanclaims.core.models import Record
from pecanclaims.core.signing.paper import PaperForm
from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.status import signing_status
from pecanclaims.core.uploads import Upload
from pecanclaims.rules.case import Loss
from pecanclaims.rules.vocabulary import Kind
from policies.models import Unit
from policies.paper import PAW
from policies.selectors import current_paw

from .. import services
from ..paper import signed_forms
from ..paper.production import entries_to_offer
from ..selectors.settling import settle_claim
from .entering import Staff, fresh


@cache
def stand_in_scan() -> Upload:
    image, out = Image.new("L", (850, 1100), "white"), io.BytesIO()
    ImageDraw.Draw(image).text((90, 120), "Demo: this stands in for the scan of a signed form.", font_size=28)
    image.save(out, "PNG")
    return Upload(out.getvalue(), "demo-scan.png", "image/png")


def sign(staff: Staff, form: PaperForm[Any], record: Record, on: datetime.date) -> None:
    status = signing_status(form, form.model._default_manager.get(pk=record.pk))
    sign_on_paper(
        actor=staff.adjuster,
        form=form,
        record=status.record,
        code=status.code,
        scan=stand_in_scan(),
        dates=dict.fromkeys(status.missing, on),
        name=form.insured(record)[0],
    )


def verify_paw(staff: Staff, unit: Unit, on: datetime.date) -> None:
    paw = current_paw(unit)
    assert paw
    sign(staff, PAW, paw, on)


def issue_certification(staff: Staff, claim: Claim) -> None:
    if certification_state(claim).required:
        certifications.issue_certification(actor=staff.adjuster, claim=claim, issued_on=claim.inspected_on)


def receive_certification(staff: Staff, claim: Claim, loss: Loss, on: datetime.date) -> None:
    form = certification_state(claim).current
    if not form:
        return
    certified = {line.block: line.certified for line in loss.lines}
    answers = {}
    for line in form.lines.all():
        trees = certified.get(line.field_id, {}).get(Kind(line.kind), line.intended)
        answers[line.key] = Answer(trees, on if trees else None, line.intended_practices[0])
    certifications.record_answers(
        actor=staff.adjuster, certification=form, version=form.version, answers=answers
    )
    sign(staff, CERTIFICATION, form, on)


def fill_production(staff: Staff, claim: Claim) -> None:
    figures = settle_claim(claim)
    answers = {
        "similar_damage": True,
        "transfer": False,
        "companion_policies": "None" if figures.is_shared else "",
    }
    services.save_production(actor=staff.adjuster, claim=claim, values=entries_to_offer(figures) | answers)


def sign_worksheets(staff: Staff, claim: Claim, on: datetime.date) -> None:
    for status in signed_forms(settle_claim(fresh(claim))):
        if status.missing:
            sign(staff, status.form, status.record, on)


def submit(staff: Staff, claim: Claim) -> Claim:
    return services.submit(actor=staff.adjuster, claim=claim, version=fresh(claim).version)


def approve(staff: Staff, claim: Claim) -> Claim:
    return fresh(services.approve(actor=staff.supervisor, claim=claim, version=fresh(claim).version))


def receive_set_out(staff: Staff, claim: Claim, trees: dict[str, int], on: datetime.date) -> None:
    form = certifications.issue_set_out(actor=staff.adjuster, claim=claim, issued_on=on)
    counts = {line.key: trees.get(line.field_id, 0) for line in form.lines.all()}
    answers = {key: Answer(count, on if count else None) for key, count in counts.items()}
    certifications.record_set_out(
        actor=staff.adjuster, certification=form, version=form.version, answers=answers
    )
    sign(staff, SET_OUT, form, on)


def verify_replanting(staff: Staff, claim: Claim, on: datetime.date) -> None:
    planting = {
        "trees": replanting_state(claim).required_trees,
        "crop": "Pecans",
        "state": claim.unit.policy.state,
        "location": claim.unit.location,
        "planted_on": on,
        "for_food": True,
        "good_practice": True,
    }
    record = certifications.save_replanting(actor=staff.adjuster, claim=claim, values=planting)
    certifications.verify_replanting(actor=staff.adjuster, claim=claim, version=record.version)
