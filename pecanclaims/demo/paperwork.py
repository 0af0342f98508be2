"""Taking an appraised claim through its certifications, signatures and review."""

import datetime
from typing import Any

from appraisals.models import Claim
from certifications import services as certifications
from certifications.paper import CERTIFICATION, SET_OUT
from certifications.selectors import certification_state, replanting_state
from certifications.services import Answer
from pecanclaims.core.models import Record, Signature
from pecanclaims.core.signing import services as signing
from pecanclaims.core.signing.paper import PaperForm
from pecanclaims.core.signing.status import signing_status
from pecanclaims.rules.case import Loss
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import doubts_of
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.paper.production import entries_to_offer
from pecanclaims.workflow.selectors.authors import authors, supervisors
from pecanclaims.workflow.selectors.settling import settle_claim
from policies.models import Unit
from policies.paper import PAW
from policies.selectors import current_paw

from .records import Staff, fresh
from .scans import signed_scan


def sign(staff: Staff, form: PaperForm[Any], record: Record, on: datetime.date) -> None:
    status = signing_status(form, form.model._default_manager.get(pk=record.pk))
    signed: dict[str, Any] = {"actor": staff.adjuster, "form": form, "record": status.record}
    signed |= {"code": status.code, "name": form.insured(record)[0]}
    if staff.scans:
        signing.sign_on_paper(scan=signed_scan(status), dates=dict.fromkeys(status.missing, on), **signed)
    else:
        for signer in status.missing:
            signing.sign(signer=signer, method=Signature.Method.SCREEN, signed_on=on, **signed)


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
    cleared = {(line.block, kind) for line in loss.lines for kind in line.none_left}
    answers = {}
    for line in form.lines.all():
        trees = certified.get(line.field_id, {}).get(Kind(line.kind), line.intended)
        none_left = (line.field_id, line.kind) in cleared or None
        answers[line.key] = Answer(
            trees, on if trees else None, line.intended_practices[0], none_left=none_left
        )
    certifications.record_answers(
        actor=staff.adjuster, certification=form, version=form.version, answers=answers
    )
    sign(staff, CERTIFICATION, form, on)
    if cleared:
        _find_none_left(staff, claim)


def _find_none_left(staff: Staff, claim: Claim) -> None:
    state = certification_state(fresh(claim))
    if (form := state.current) and (found := {line.key: True for line in state.lines_to_check}):
        certifications.check_none_left(
            actor=staff.adjuster,
            certification=form,
            version=form.version,
            found=found,
            note="Walked the stand.",
        )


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
    """By another supervisor, if the usual one has worked on it."""
    claim = fresh(claim)
    barred = authors(claim)
    actor = next(each for each in (staff.supervisor, *supervisors()) if each.pk not in barred)
    if doubts := doubts_of(settle_claim(claim)).unanswered:
        answers = {doubt.key: "Made up for the demo: checked, and it stands." for doubt in doubts}
        services.answer_doubts(actor=actor, claim=claim, answers=answers)
    return fresh(services.approve(actor=actor, claim=claim, version=claim.version))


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
