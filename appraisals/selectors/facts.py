"""The facts that the sentences of `narrative` state. Signatures bind these, and not the sentences."""

from pecanclaims.core.formats import day, number
from pecanclaims.core.signing.facts import Facts, answer, by_name, typed
from pecanclaims.rules.numbers import format_percent

from ..models import Claim, EarlyWork, Stand
from .checks import cause_checks
from .claims import is_late_notice
from .endings import denials_of
from .samples import AppraisedLine


def appraisal_facts(claim: Claim, lines: list[AppraisedLine]) -> Facts:
    """The part that both worksheets show."""
    parts = [part for line in lines for part in line.stands]
    accepted = [part.stand for part in parts if part.is_accepted]
    reappraised = [part.stand for part in parts if part.stand.reappraised_on]
    return {
        "inspected_on": day(claim.inspected_on),
        "accompanied_by": typed(claim.accompanied_by) if claim.inspected_on else "",
        "early_work": "" if claim.early_work == EarlyWork.NONE else str(claim.early_work),
        "uninsured": by_name(
            (line.stage_block.field_id, number(line.uninsured)) for line in lines if line.uninsured
        ),
        "accepted_by": by_name((_name(stand), str(stand.accepted_by)) for stand in accepted),
        "accepted_reason": by_name((_name(stand), typed(stand.accepted_reason)) for stand in accepted),
        "reappraised_on": by_name((_name(stand), day(stand.reappraised_on)) for stand in reappraised),
        "uninsured_damage": typed(claim.uninsured_damage),
    }


def narrative_facts(claim: Claim, lines: list[AppraisedLine]) -> Facts:
    late = is_late_notice(claim)
    answered = (check for check in cause_checks(claim, lines) if check.asked and check.passed is not None)
    return appraisal_facts(claim, lines) | {
        "discovered_on": day(claim.discovered_on) if late else "",
        "late_notice_reason": typed(claim.late_notice_reason) if late else "",
        "delay_reason": typed(claim.delay_reason),
        "delay_advised_on": day(claim.delay_advised_on),
        "claim_extended_to": day(claim.claim_extended_to),
        "extension_authority": claim.extension_authority if claim.claim_extended_to else "",
        "checks": sorted(answer(check.passed) for check in answered),
        "share_at_loss": "" if claim.share_at_loss is None else format_percent(claim.share_at_loss),
        "denials": [
            {
                "whole": denial.whole,
                "approved_on": day(denial.approved_on),
                "ground": denial.ground,
                "paragraph": denial.paragraph,
                "explanation": denial.explanation,
            }
            for denial in denials_of(claim)
            if not denial.is_proposed
        ],
    }


def _name(stand: Stand) -> str:
    return f"{stand.stage_block.field_id}, {stand.name}"
