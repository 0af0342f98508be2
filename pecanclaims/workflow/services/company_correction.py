"""A downward correction that stands on its adjuster, a supervisor and a notice to the insured."""

import datetime
from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_for_edit
from appraisals.models import Claim, CompanyCorrection
from appraisals.selectors.endings import is_company_correction
from certifications.services.reusing import reuse_certification, stop_reusing
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.vocabulary import Kind

from .. import signing_blockers
from ..ending_blockers import UPWARD, correction_facts
from ..models import Letter
from ..payments.account import account_of
from ..payments.planning import owed_back
from ..selectors.correcting import is_upward
from ..selectors.settling import ClaimFigures, settle_claim
from .letters import check_date, debt_facts, write_letter


@transaction.atomic
def make_company_correction(
    *,
    actor: User,
    claim: Claim,
    version: int | None,
    reuse: bool = False,
    found: Mapping[tuple[int, Kind], int | None] | None = None,
) -> Claim:
    """`reuse` takes the signed certification over. `found` is the work done, by stage-block id and kind."""
    claim = _lock(claim, actor)
    if not is_company_correction(claim):
        choice = CompanyCorrection(claim=claim, chosen_by=actor)
        records.create(choice, actor=actor, action="Made it the company’s correction")
    if reuse:
        reuse_certification(actor=actor, claim=claim, found=found or {})
    else:
        stop_reusing(actor=actor, claim=claim)
    return records.touch(claim, actor=actor, version=version, action="Chose what the correction stands on")


@transaction.atomic
def undo_company_correction(*, actor: User, claim: Claim, version: int | None) -> Claim:
    """The insured certifies and signs again."""
    claim = _lock(claim, actor)
    stop_reusing(actor=actor, claim=claim)
    for choice in CompanyCorrection.objects.filter(claim=claim):
        records.delete(choice, actor=actor, version=choice.version)
    return records.touch(claim, actor=actor, version=version, action="Chose what the correction stands on")


@transaction.atomic
def send_correction_notice(*, actor: User, claim: Claim, sent_on: datetime.date, sent_by: str = "") -> Letter:
    claim = lock_for_edit(claim, actor)
    figures = settle_claim(claim)
    if reason := why_no_correction_notice(figures):
        raise Refused(reason)
    assert claim.corrects
    assert figures.result
    finalized_on = timezone.localdate(claim.corrects.finalization.at)
    check_date("sent_on", sent_on, finalized_on, f"claim {claim.corrects.number} was finalized")
    amounts, paid = Amounts.of(figures.result), sum(loss.moved for loss in account_of(claim))
    debts = owed_back(claim, amounts)
    facts = correction_facts(figures) | {
        "paid": paid,
        # The debt is not simply what was paid less the corrected claim.
        "apart": sum(debts.values()) != paid - amounts.total,
        "debts": debt_facts(debts),
        "made_up": figures.terms.made_up,
    }
    return write_letter(actor, claim, Letter.Kind.CORRECTION, facts, sent_on, sent_by)


def why_no_correction_notice(figures: ClaimFigures) -> str:
    if not is_company_correction(figures.claim):
        return "Only a company’s correction has this notice."
    if blockers := signing_blockers.worksheet_holds(figures):
        return f"The figures are not settled yet. {blockers[0].reason}"
    return UPWARD if is_upward(figures) else ""


def _lock(claim: Claim, actor: User) -> Claim:
    require_role(actor, Role.SUPERVISOR)
    claim = lock_for_edit(claim, actor)
    if not claim.corrects_id:
        raise Refused("This claim corrects no other.")
    return claim
