"""Closing a claim unpaid: withdrawn, or for want of its certification or of a signature (R17)."""

import datetime

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_for_edit
from appraisals.models import Claim, Status
from appraisals.selectors.endings import denials_of, is_company_correction
from appraisals.services.closing import close, required_reason
from certifications.selectors.certification import why_not_reusable
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, Signer, User
from pecanclaims.rules.amounts import Amounts

from .. import signing_blockers
from ..models import Letter, Refusal
from ..paper import signed_forms
from ..payments.models import Payment
from ..payments.services import balance_account
from ..selectors.authors import require_second_person, why_not_second_person
from ..selectors.correcting import is_upward
from ..selectors.letters import last_notice_facts, letter_telling
from ..selectors.settling import ClaimFigures, settle_claim
from ..selectors.timeliness import last_day
from .letters import check_date, write_letter

DOWNWARD = (
    "This correction pays no more. Make it the company’s correction, which needs nothing from the insured."
)


@transaction.atomic
def withdraw(*, actor: User, claim: Claim, version: int | None, reason: str, warned: bool = False) -> Claim:
    """`warned`: the insured knows what undocumented damage costs. A correction is dropped without that."""
    claim = lock_for_edit(claim, actor)
    _refuse(why_not_withdrawn(actor, claim))
    if claim.corrects_id:
        return close(actor, claim, version, Status.WITHDRAWN, "Withdrew the correction", reason)
    if not warned:
        raise Refused({"warned": "The insured must be told this before the claim is withdrawn."})
    action = "Withdrew the claim, after warning the insured (LASH 41(4)(d))"
    return close(actor, claim, version, Status.WITHDRAWN, action, reason)


def why_not_withdrawn(user: User, claim: Claim) -> str:
    """Withdrawing a correction makes its original payable again, and any withdrawal undoes a denial."""
    is_denied = any(not denial.is_proposed for denial in denials_of(claim))
    if not (is_denied or claim.corrects):
        return ""
    if not user.is_supervisor:
        what = "approved a denial on this claim" if is_denied else "opened this correction"
        return f"A supervisor {what}, so only a supervisor can withdraw it."
    return why_not_second_person(
        user, claim.corrects if claim.corrects and not is_denied else claim, "withdraw it"
    )


@transaction.atomic
def send_last_notice(*, actor: User, claim: Claim, sent_on: datetime.date, sent_by: str = "") -> Letter:
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    _refuse(why_no_last_notice(figures))
    form = figures.certification.standing
    assert form
    check_date("sent_on", sent_on, form.issued_on, "the certification was issued")
    facts = last_notice_facts(figures) | {"overdue": last_day(claim).missed(sent_on)}
    return write_letter(actor, claim, Letter.Kind.LAST_NOTICE, facts, sent_on, sent_by)


@transaction.atomic
def close_uncertified(*, actor: User, claim: Claim, version: int | None) -> Claim:
    require_role(actor, Role.SUPERVISOR)
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    _refuse(why_not_uncertified(figures))
    require_second_person(actor, claim)
    facts = last_notice_facts(figures)
    notice = letter_telling(claim, Letter.Kind.LAST_NOTICE, facts)
    assert notice
    write_letter(actor, claim, Letter.Kind.UNCERTIFIED, facts | {"notice_on": day(notice.dated)})
    reason = f"It was due by {facts['last_day']} (CP 12(b)). The last notice was sent on {day(notice.dated)}."
    return close(actor, claim, version, Status.UNCERTIFIED, "Closed unpaid, with no certification", reason)


@transaction.atomic
def record_refusal(
    *, actor: User, claim: Claim, version: int | None, refused_on: datetime.date, reason: str
) -> Claim:
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    _refuse(why_no_refusal(figures))
    assert figures.result
    certification = figures.certification.status
    if certification:
        certified_on = certification.valid[Signer.INSURED].signed_on
        check_date("refused_on", refused_on, certified_on, "the certification was signed")
    check_date("refused_on", refused_on, claim.inspected_on or claim.notice_on, "the inspection")
    refusal = Refusal(claim=claim, refused_on=refused_on, reason=required_reason(reason))
    records.create(refusal, actor=actor, action="Recorded a refused signature")
    facts = {
        "refused_on": day(refused_on),
        "reason": refusal.reason,
        "total": Amounts.of(figures.result).total,
        "made_up": figures.terms.made_up,
    }
    write_letter(actor, claim, Letter.Kind.UNSIGNED, facts)
    closed_for = f"{refusal}. The insured’s reason: {refusal.reason}"
    return close(actor, claim, version, Status.UNSIGNED, "Closed unpaid, not signed", closed_for)


def why_no_last_notice(figures: ClaimFigures) -> str:
    if not figures.awaits_certification:
        return "This claim is not waiting for a certification."
    if not figures.certification.current:
        return "Issue the PCT Certification Form first."
    if not figures.claim.corrects_id or is_upward(figures):
        return ""
    if not is_company_correction(figures.claim):
        return DOWNWARD
    first = why_not_reusable(figures.claim)
    return f"This correction pays no more, so reuse the earlier certification. {first}".strip()


def why_not_uncertified(figures: ClaimFigures) -> str:
    claim = figures.claim
    if reason := why_no_last_notice(figures):
        return reason
    if not (deadline := last_day(claim)).missed(timezone.localdate()):
        return f"The insured has until {day(deadline.due)} to return it ({deadline.source})."
    if not letter_telling(claim, Letter.Kind.LAST_NOTICE, last_notice_facts(figures)):
        return "Send the insured a last notice for this form and deadline first."
    return ""


def why_no_refusal(figures: ClaimFigures) -> str:
    """Its damage carries forward, so it must be certified and fit to sign."""
    claim = figures.claim
    if is_company_correction(claim):
        return "The insured does not sign a company’s correction."
    blockers = [*signing_blockers.certification_holds(figures), *signing_blockers.worksheet_holds(figures)]
    if first := next((each for each in blockers if each.code != "paw_revision_unsigned"), None):
        return f"The worksheets are not ready to sign. {first.reason}"
    if figures.estimate:
        return "The worksheets are not ready to sign. An earlier loss on this unit must be settled first."
    if not any(Signer.INSURED in form.missing for form in signed_forms(figures)):
        return "The insured has signed the worksheets."
    return DOWNWARD if claim.corrects_id and not is_upward(figures) else ""


def follow_closing(actor: User, claim: Claim) -> None:
    """Money that moved on a claim is owed back once it ends unpaid, and not while it is open."""
    if Payment.objects.filter(claim__unit=claim.unit_id).exists():
        balance_account(actor=actor, unit=claim.unit)


def _refuse(reason: str) -> None:
    if reason:
        raise Refused(reason)
