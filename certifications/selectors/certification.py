"""Where a claim's PCT Certification stands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db.models import QuerySet
from django.db.models.functions import Least

from appraisals.models import Claim
from appraisals.selectors import AppraisedLine, appraised_lines, corrected_claims, intended_counts
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer
from pecanclaims.core.prepared import children, first
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.status import SigningStatus, signing_status
from pecanclaims.rules.deadlines import certification_deadline, claim_deadline
from pecanclaims.rules.vocabulary import Kind

from ..access import LIVE
from ..answers import Answer
from ..content import certification_content, dying_left
from ..models import Bulletin, Certification, CertificationLine, FollowUp, FollowUpLine, Practice
from ..models.issued import STANDING

Counts = dict[tuple[int, Kind], int]


@dataclass(frozen=True)
class CertificationState:
    """`standing` is the form last issued, unless it was withdrawn; `lines` are its lines."""

    claim: Claim
    appraised: Sequence[AppraisedLine]
    standing: Certification | None
    lines: Sequence[CertificationLine]

    @cached_property
    def intended(self) -> Counts:
        return intended_counts(self.claim, self.appraised)

    @property
    def preview(self) -> list[CertificationLine]:
        """The lines that a form issued now would have, unsaved."""
        blocks = {line.stage_block.pk: line.stage_block for line in self.appraised}
        return [
            CertificationLine(stage_block=blocks[pk], field_id=blocks[pk].field_id, kind=kind, intended=trees)
            for (pk, kind), trees in self.intended.items()
        ]

    @property
    def required(self) -> bool:
        return bool(self.intended)

    @cached_property
    def current(self) -> Certification | None:
        """The standing form, while it still asks for what the appraisal intends."""
        issued = {line.key: line.intended for line in self.lines}
        finalized_on_it = self.claim.is_frozen and self.required
        return self.standing if finalized_on_it or issued == self.intended else None

    @cached_property
    def status(self) -> SigningStatus | None:
        if not self.current:
            return None
        return signing_status(
            FORMS["certification"], self.current, certification_content(self.current, self.lines)
        )

    @property
    def received(self) -> bool:
        return bool(self.status and Signer.INSURED in self.status.valid)

    @property
    def certified(self) -> Counts | None:
        return {line.key: line.certified or 0 for line in self.lines} if self.received else None

    def certified_on(self, line: AppraisedLine) -> dict[Kind, int]:
        """Empty until the form is received, which the rules take as all intended work done."""
        certified = self.certified or {}
        return {kind: trees for (block, kind), trees in certified.items() if block == line.stage_block.pk}

    @property
    def emergency(self) -> Bulletin | None:
        return self.current.bulletin if self.current else None

    @cached_property
    def follow_up(self) -> FollowUp | None:
        return FollowUp.objects.filter(certification=self.current).first() if self.emergency else None

    @property
    def work_fell_short(self) -> bool:
        return bool(self.follow_up and self.follow_up.is_short)

    @property
    def early_lines(self) -> list[CertificationLine]:
        """Work that is dated before the inspection (CP 12(a))."""
        inspected = self.claim.inspected_on
        dated = self.lines if self.received and inspected else []
        return [line for line in dated if line.completed_on and inspected and line.completed_on < inspected]

    @property
    def emergency_note(self) -> str:
        return f"Under emergency bulletin {self.emergency}, the insured certifies before the work."

    @property
    def notes(self) -> list[str]:
        """For the Production Worksheet's narrative."""
        return [self.emergency_note, *self._answer_notes()] if self.emergency else self._answer_notes()

    def _answer_notes(self) -> list[str]:
        if not self.received:
            return []
        # The rules' own narrative gives each count that differs from the intended one.
        notes = [
            f"{line}: {line.trees:,} trees were {line.practice} instead, which earns nothing on this line."
            for line in self.lines
            if line.is_other_practice
        ]
        if dying_left(self.lines):
            notes.append("Not every dying tree was removed, so no dying tree of this loss counts (R2).")
        return notes + [
            f"{line}: the work is dated {day(line.completed_on)}, before the inspection (CP 12(a))."
            for line in self.early_lines
        ]

    @property
    def flags(self) -> list[str]:
        """For the supervisor: the notes on the answers, and what does not change the figures."""
        flags = self._answer_notes()
        if self.work_fell_short:
            flags.append("The follow-up found less work done than was certified.")
        finished = [line.completed_on for line in self.lines if line.completed_on]
        crop_year, extended_to = self.claim.unit.policy.crop_year, self.claim.claim_extended_to
        last = claim_deadline(crop_year, delayed=True, extended_to=extended_to)
        if any(map(last.missed, finished)):
            flags.append(f"Work is dated after {day(last.due)}, the last day for the claim ({last.source}).")
        if self.status and self.received and finished and not self.emergency:
            signed_on = self.status.valid[Signer.INSURED].signed_on
            if certification_deadline(max(finished)).missed(signed_on):
                flags.append(
                    "The certification was signed more than five days after the work (LASH Exhibit 5)."
                )
        return flags


def standing_certification(claim: Claim) -> Certification | None:
    return first([form for form in children(claim.certifications) if form.is_standing])


def certification_state(claim: Claim, lines: Sequence[AppraisedLine] | None = None) -> CertificationState:
    """Pass the appraised `lines` when they are at hand."""
    standing = standing_certification(claim)
    appraised = appraised_lines(claim) if lines is None else lines
    return CertificationState(claim, appraised, standing, children(standing.lines) if standing else [])


def bulletin_for(claim: Claim) -> Bulletin | None:
    """The bulletin in force that covers this claim's state and date of damage."""
    return next((each for each in Bulletin.objects.filter(in_force=True) if each.covers(claim)), None)


def open_follow_ups() -> QuerySet[Certification]:
    """Certifications signed before the work, on live claims, whose work nobody has verified yet."""
    signed = Certification.objects.filter(STANDING, bulletin__isnull=False, received_on__isnull=False)
    return signed.filter(follow_up__isnull=True, claim__status__in=LIVE)


def short_follow_ups(claim: Claim | None = None) -> QuerySet[Certification]:
    """Those whose work fell short, until a new form or a corrected claim replaces them."""
    promised = Least("line__trees", "line__intended")
    short = FollowUpLine.objects.filter(trees__lt=promised).select_related("line")
    if claim:
        short = short.filter(follow_up__certification__claim=claim)
    forms = {found.line.certification_id for found in short if found.is_short}
    return Certification.objects.filter(STANDING, pk__in=forms, claim__status__in=LIVE)


def open_follow_up(claim: Claim) -> Certification | None:
    return open_follow_ups().filter(claim=claim).select_related("bulletin").first()


def earlier_answers(certification: Certification) -> dict[tuple[int, Kind], Answer]:
    """What was last certified for this loss: on a form that this replaces, or on a claim it corrects."""
    claim = certification.claim
    received = Certification.objects.filter(
        claim__in=[claim, *corrected_claims(claim)], received_on__isnull=False
    )
    earlier = received.exclude(pk=certification.pk).last()
    if not earlier:
        return {}
    answers = {line.key: Answer(line.trees, line.completed_on, line.practice) for line in earlier.lines.all()}
    for found in FollowUpLine.objects.filter(follow_up__certification=earlier).select_related("line"):
        key = found.line.key
        answers[key] = (
            replace(answers[key], trees=found.trees) if found.trees else Answer(0, None, Practice.NONE)
        )
    return answers
