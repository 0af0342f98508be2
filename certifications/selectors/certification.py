"""Where a claim's PCT Certification stands."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.db.models import QuerySet
from django.db.models.functions import Least

from appraisals.models import Claim
from appraisals.selectors import AppraisedLine, appraised_lines, corrected_claims, intended_counts
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.status import SigningStatus, signing_status
from pecanclaims.rules.certification import leaves_dying_trees
from pecanclaims.rules.deadlines import certification_deadline
from pecanclaims.rules.vocabulary import DESTROYED, Kind

from ..access import LIVE
from ..answers import Answer
from ..content import certification_content
from ..models import Bulletin, Certification, CertificationLine, FollowUp, FollowUpLine, Practice
from ..models.issued import STANDING
from .reuse import Reused, reused_lines

Counts = dict[tuple[int, Kind], int]


@dataclass(frozen=True)
class CertificationState:
    """`standing` is the form last issued, unless it was withdrawn; `lines` are its lines.

    On a correction with `reused` lines, it is the form that was signed for the claim that is corrected.
    """

    claim: Claim
    appraised: Sequence[AppraisedLine]
    standing: Certification | None
    lines: Sequence[CertificationLine]
    reused: Mapping[tuple[int, Kind], Reused] = field(default_factory=dict)

    @cached_property
    def intended(self) -> Counts:
        return intended_counts(self.claim, self.appraised)

    @property
    def preview(self) -> list[CertificationLine]:
        """The lines that a form issued now would have, unsaved."""
        blocks = {line.stage_block.pk: line.stage_block for line in self.appraised}
        edition = self.claim.unit.policy.edition
        return [
            CertificationLine(
                stage_block=blocks[pk],
                field_id=blocks[pk].field_id,
                kind=kind,
                intended=trees,
                may_replace=edition.may_replace(blocks[pk].type_code),
            )
            for (pk, kind), trees in self.intended.items()
        ]

    @property
    def required(self) -> bool:
        return bool(self.intended)

    @cached_property
    def current(self) -> Certification | None:
        """The standing form, while it names this insured and asks for what the appraisal intends."""
        if not self.standing or self.reused or (self.claim.is_frozen and self.required):
            return self.standing
        issued = {line.key: line.intended for line in self.lines}
        return self.standing if issued == self.intended and not self.standing.is_renamed(self.claim) else None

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
        if self.reused:
            return {
                key: min(self.reused[key].trees, intended) if key in self.reused else 0
                for key, intended in self.intended.items()
            }
        return {line.key: line.certified or 0 for line in self.lines} if self.received else None

    @property
    def reuse_rows(self) -> list[tuple[CertificationLine, Reused | None, int]]:
        """Each line that the appraisal intends, with the reused form's own and the trees that count."""
        counts = self.certified or {}
        return [(line, self.reused.get(line.key), counts.get(line.key, 0)) for line in self.preview]

    def certified_on(self, line: AppraisedLine) -> dict[Kind, int]:
        """Empty until the form is received, which the rules take as all intended work done."""
        certified = self.certified or {}
        return {kind: trees for (block, kind), trees in certified.items() if block == line.stage_block.pk}

    @property
    def lines_to_check(self) -> list[CertificationLine]:
        """Where the insured has signed that none is left, and that would change a figure (R12)."""
        is_open = self.received and not self.reused
        return [line for line in self.lines if line.needs_finding] if is_open else []

    @property
    def none_left(self) -> set[tuple[int, Kind]]:
        """The lines on which the insured certifies, and the adjuster finds, that no tree is left."""
        if self.reused:
            cleared = ((key, each.trees) for key, each in self.reused.items() if each.none_left)
            return {key for key, trees in cleared if trees < self.intended.get(key, 0)}
        return {line.key for line in self.lines_to_check if line.none_left_found}

    def none_left_on(self, line: AppraisedLine) -> tuple[Kind, ...]:
        cleared = self.none_left
        return tuple(kind for kind in DESTROYED if (line.stage_block.pk, kind) in cleared)

    @property
    def dying_left(self) -> bool:
        """Whether R2 takes away the dying trees of this loss."""
        certified = self.certified or {}
        return any(
            leaves_dying_trees(intended, certified[key], none_left=key in self.none_left)
            for key, intended in self.intended.items()
            if key[1] == Kind.DDY and key in certified
        )

    def dehorned_instead_on(self, line: AppraisedLine) -> int:
        """How many of the trees that count as pruned were dehorned (R13)."""
        key = line.stage_block.pk, Kind.PDP
        dehorned = sum(each.dehorned_instead for each in self.lines if each.key == key)
        return min(dehorned, self.certified_on(line).get(Kind.PDP, 0)) if dehorned else 0

    @property
    def emergency(self) -> Bulletin | None:
        return self.current.bulletin if self.current and not self.reused else None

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
        return [line for line in dated if inspected and any(date < inspected for date in line.dates)]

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
            f"{line}: {work.trees:,} trees were {work.practice} instead, which earns nothing on this line."
            for line in self.lines
            for work in line.other_work
        ]
        notes += [
            f"{line}: a follow-up found {line.certified:,} done, so no more count until they are certified "
            "after the work."
            for line in self.lines
            if line.certified != line.stated
        ]
        if self.reused and self.current:
            notes.append(
                f"The certification signed for claim {self.current.claim.number} is reused, each line at "
                "the lesser of what was certified and what was found. A line that it lacks earns nothing."
            )
        notes += [
            f"{line}: {line.dehorned_instead:,} dehorned trees count as pruned (CP 13(i)(2))."
            for line in self.lines
            if line.dehorned_instead
        ]
        if self.dying_left:
            notes.append(
                "Not every dying tree was removed, so no dying tree of this loss counts (CP 13(i)(1))."
            )
        return notes + [
            f"{line}: the work is dated {day(min(line.dates))}, before the inspection (CP 12(a))."
            for line in self.early_lines
        ]

    @property
    def remarks(self) -> list[str]:
        """What is worth knowing about the answers, with what does not change the figures."""
        remarks, finished = self._answer_notes(), [date for line in self.lines for date in line.dates]
        if not (self.status and self.received) or self.emergency or self.reused:
            return remarks
        for line in self.lines:
            if line.is_destroyed and line.none_left is None and 0 < (line.certified or 0) < line.intended:
                remarks.append(
                    f"{line}: fewer were removed than estimated. The form does not say if any is left."
                )
            elif line.needs_finding and line.none_left_found is False:
                remarks.append(self.finding_on(line))
        signed_on = self.status.valid[Signer.INSURED].signed_on
        if finished and certification_deadline(max(finished)).missed(signed_on):
            remarks.append(
                "The certification was signed more than five days after the work (LASH Exhibit 5)."
            )
        return remarks

    def finding_on(self, line: CertificationLine) -> str:
        """Of a line that the adjuster has checked (R12)."""
        form, found = line.certification, "none" if line.none_left_found else "some"
        return (
            f"{line}: the insured removed {line.certified:,} of an estimated {line.intended:,} trees, and "
            f"certifies that none is left. {form.none_left_checked_by} found {found} left: "
            f"{form.none_left_note}"
        )


def standing_certification(claim: Claim) -> Certification | None:
    return next((form for form in claim.certifications.all() if form.is_standing), None)


def certification_state(claim: Claim, lines: Sequence[AppraisedLine] | None = None) -> CertificationState:
    """Pass the appraised `lines` when they are at hand."""
    appraised = appraised_lines(claim) if lines is None else lines
    if reused := reused_lines(claim):
        signed = [each.line for each in reused.values()]
        return CertificationState(claim, appraised, signed[0].certification, signed, reused)
    standing = standing_certification(claim)
    return CertificationState(claim, appraised, standing, standing.lines_with_work() if standing else [])


def why_not_reusable(claim: Claim) -> str:
    """Why this correction cannot stand on the certification of the claim that it corrects."""
    original, own = claim.corrects, standing_certification(claim)
    if not (original and certification_state(original).received):
        return "The claim that this corrects has no signed certification."
    if own and own.received_on:
        return "The insured has signed a new certification for this correction, so that one counts."
    if open_follow_up(original):
        return f"It was signed before the work. First verify the work, on claim {original.number}."
    return ""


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
    answers = {line.key: Answer.on(line) for line in earlier.lines_with_work()}
    for found in FollowUpLine.objects.filter(follow_up__certification=earlier).select_related("line"):
        line, answer = found.line, answers[found.line.key]
        if not found.trees:
            answer = Answer(0, None, Practice.NONE)
        elif found.trees != line.certified:
            as_intended = answer.practice in line.intended_practices
            practice = answer.practice if as_intended else line.intended_practices[0]
            answer = Answer(found.trees, max(line.dates, default=None), practice)
        answers[line.key] = replace(answer, none_left=found.none_left or None)
    return answers
