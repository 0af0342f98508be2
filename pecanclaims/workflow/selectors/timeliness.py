"""Whether a claim was made in time (CP 12(b)). It is made when the insured signs the Production Worksheet."""

from datetime import date

from django.db.models import Q, QuerySet
from django.utils import timezone

from appraisals.models import Claim
from appraisals.models.claim import UNDER_WAY
from appraisals.selectors.claims import Losses
from certifications.models import Certification, FollowUp
from certifications.models.issued import STANDING
from certifications.selectors import standing_certification
from pecanclaims.core.formats import day
from pecanclaims.core.models import Event, Record, Signer
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.rules import deadlines as rules
from pecanclaims.rules.deadlines import Deadline
from pecanclaims.rules.editions import NATIVE_TYPE
from policies.selectors.actuarial import rows_behind

from ..models import Finalization
from .agreement import disagreements
from .settling import ClaimFigures


def last_day(claim: Claim) -> Deadline:
    """The end of the twelve months, or of FCIC's extension."""
    crop_year = claim.unit.policy.crop_year
    return rules.claim_deadline(crop_year, delayed=True, extended_to=claim.claim_extended_to)


def first_signed_on(key: str, record: Record) -> date | None:
    """The insured met a deadline on the day they signed, even if the form changed and was signed again."""
    signatures = FORMS[key].stored_signatures(record).on(key, record.pk)
    dates = (each.signed_on for each in signatures if each.signer == Signer.INSURED and not each.withdrawn)
    return min(dates, default=None)


def work_finished(certification: Certification | None) -> date | None:
    """Unknown until the insured gives the dates; under a bulletin they sign before the work."""
    if not certification or certification.bulletin_id:
        return None
    lines = certification.lines_with_work()
    if any(line.trees is None for line in lines):
        return None
    return max((done for line in lines for done in line.dates), default=None)


def time_to_claim(figures: ClaimFigures, certification: Certification | None) -> tuple[Deadline, str]:
    """The deadline, with a note if it is twelve months and not 60 days."""
    claim, sixty_days, finished, note = figures.claim, _sixty_days(figures), work_finished(certification), ""
    if claim.delay_reason:
        note = "Twelve months, because the appraisal was delayed."
    elif finished and sixty_days.missed(finished):
        note = "Twelve months, because the work ran past the 60 days."
    elif certification and _certified_after(certification, sixty_days):
        note = "Twelve months, because the work was certified after the 60 days."
    elif certification and not certification.received_on and not finished:
        note = (
            "Twelve months, because the certification is still out. "
            f"If the work is done by {day(sixty_days.due)}, that day is the deadline. "
            f"The certification is due back {rules.CERTIFICATION_PERIOD.days} days after the work."
        )
    return last_day(claim) if note else sixty_days.extended_to(claim.claim_extended_to), note


def missed_deadline(figures: ClaimFigures) -> Deadline | None:
    """The deadline that this claim missed, if nothing excuses that."""
    deadline = _passed(figures)
    return None if deadline and _excuse(figures.claim, deadline) else deadline


def waited_for(figures: ClaimFigures) -> Claim | None:
    """The earlier claim that excuses this one for coming after its deadline."""
    claim = figures.claim
    deadline = _passed(figures) if Losses(claim).all_before(claim) else None
    return _excuse(claim, deadline) if deadline else None


def _made_on(claim: Claim) -> date:
    return first_signed_on("production", claim) or timezone.localdate()


def _sixty_days(figures: ClaimFigures) -> Deadline:
    ended = figures.production.period_ended_on if figures.production else None
    return rules.claim_deadline(figures.claim.unit.policy.crop_year, period_ended=ended)


def _passed(figures: ClaimFigures) -> Deadline | None:
    """A correction's claim was made on the claim that it corrects."""
    claim = figures.claim
    if claim.corrects_id or not _sixty_days(figures).missed(made_on := _made_on(claim)):
        return None
    certification = standing_certification(claim)
    deadline, _ = time_to_claim(figures, certification)
    if _may_take_longer(claim, certification):
        deadline = last_day(claim)
    return deadline if deadline.missed(made_on) else None


def _certified_after(certification: Certification, deadline: Deadline) -> bool:
    signed_on = certification.received_on and first_signed_on("certification", certification)
    return bool(signed_on and deadline.missed(signed_on))


def _may_take_longer(claim: Claim, certification: Certification | None) -> bool:
    """CP 12(b)(2): the work is not known to be done, or native trees await set out."""
    if not (certification and certification.received_on) or certification.bulletin_id:
        return True
    return claim.stands.filter(stage_block__type_code=NATIVE_TYPE).exists()


def _excuse(claim: Claim, deadline: Deadline) -> Claim | None:
    """Only the wait is excused: not a notice or work that came too late, nor 60 more days of delay."""
    finished = work_finished(standing_certification(claim))
    if deadline.missed(max(claim.notice_on, finished or claim.notice_on)):
        return None
    made_on = _made_on(claim)
    for earlier in Losses(claim).all_before(claim):
        for began, ended in filter(None, (_under_way(earlier), _in_need_of_correcting(earlier))):
            if not deadline.missed(began) and made_on <= ended + rules.CLAIM_PERIOD:
                return earlier
    return None


def _under_way(claim: Claim) -> tuple[date, date]:
    """From when to when it kept the unit's later losses waiting."""
    opened = Event.objects.filter(claim_id=claim.pk).order_by("pk").first() if claim.corrects_id else None
    began = timezone.localdate(opened.at) if opened else claim.notice_on
    if claim.status in UNDER_WAY:
        return began, timezone.localdate()
    return began, timezone.localdate(claim.finalization.at) if claim.is_frozen else claim.closed_on or began


def _in_need_of_correcting(claim: Claim) -> tuple[date, date] | None:
    """That too keeps later losses waiting, from before anyone opens the correction."""
    if not claim.is_frozen:
        return None
    follow_ups = FollowUp.objects.filter(certification__in=claim.certifications.filter(STANDING))
    found = [each.verified_on for each in follow_ups if each.is_short]
    if corrected := Finalization.objects.filter(claim__corrects=claim).first():
        ended = corrected.at
    elif found or any(each.claim == claim for each in disagreements([claim.unit_id])):
        ended = timezone.now()
    else:
        # A supervisor may have recorded why it stands.
        ended = max((each.at for each in claim.judgments.all()), default=claim.finalization.at)
    if changed := _changes_since(claim).filter(at__lte=ended).order_by("at").first():
        found.append(timezone.localdate(changed.at))
    return (min(found), timezone.localdate(ended)) if found else None


def _changes_since(claim: Claim) -> QuerySet[Event]:
    """To anything that a finalized claim was settled on: its policy, its prices and the earlier losses."""
    earlier = [each.pk for each in Losses(claim).all_before(claim)]
    changes = Q(policy_id=claim.unit.policy_id, claim_id=None)
    changes |= Q(model=Claim._meta.label_lower, record_id__in=earlier)
    for rows in rows_behind(claim.unit):
        changes |= Q(model=rows.model._meta.label_lower, record_id__in=rows.values("pk"))
    return Event.objects.filter(changes, at__gt=claim.finalization.at)
