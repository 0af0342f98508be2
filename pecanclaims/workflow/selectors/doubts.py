"""What only a person can judge. Each doubt blocks the money until a second person has answered it."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.text import get_text_list

from appraisals.coordinates import why_doubtful
from appraisals.models import Claim, Plot, Status
from appraisals.selectors import corrected_claims
from appraisals.selectors.endings import carries_damage, destroyed_trees, whole_denial
from appraisals.selectors.samples import intended_counts
from certifications.answers import Answer
from certifications.models import FollowUp
from certifications.paper import SET_OUT
from certifications.selectors import replanting_of, set_out_state
from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Event, Signature
from pecanclaims.core.signing.models import SigningLink
from pecanclaims.core.signing.paper import paper_form
from pecanclaims.core.signing.selectors import link_doubts
from pecanclaims.core.signing.signed_copies import Evidence, evidence_of
from pecanclaims.core.signing.status import SigningStatus
from pecanclaims.rules.certification import is_far_above
from pecanclaims.rules.deadlines import replanting_deadline
from pecanclaims.rules.undone_work import owed_for_earlier_losses
from pecanclaims.rules.vocabulary import DESTROYED
from policies.models import Policy
from policies.selectors import current_paw
from policies.selectors.duplicates import namesakes
from policies.selectors.paw import paw_cautions, staged_blocks

from ..models import Judgment, PaperLoss
from .authors import authors
from .last_year import damage_not_shown
from .policy_changes import describe_change, policy_changes
from .scans import claim_signatures
from .settling import ClaimFigures
from .timeliness import last_day

# One storm is often put down to the day before or after.
SAME_STORM = datetime.timedelta(days=3)
# The code of the history entry of a 5% review that found something different.
REVIEW_DIFFERS = "review_differs"


@dataclass(frozen=True)
class Doubt:
    """`about` holds the facts that are in doubt. When they change, an answer to it lapses."""

    code: str
    name: str
    detail: str
    about: object
    source: str = ""
    # Where to look: a page, a scan, or the key of a figure.
    url: str = ""
    scan: Evidence | None = None
    figure: str = ""
    # The user whose word it is, and who so cannot answer it.
    raised_by: int | None = None
    # It stops only the release of this part of the payment, once the claim is finalized.
    held_part: str = ""

    @property
    def key(self) -> str:
        return Judgment.key_of(self.code, self.about)

    def blocker(self, claim: Claim) -> Blocker:
        url = f"{reverse('workflow:review', args=[claim.number])}#doubts"
        return Blocker(self.code, f"{self.detail} A supervisor must answer this.", self.source, url)


@dataclass(frozen=True)
class ClaimDoubts:
    """One reading. `worksheets` are the claim's `signed_forms`."""

    figures: ClaimFigures
    worksheets: Sequence[SigningStatus] = ()

    @cached_property
    def signatures(self) -> list[Signature]:
        return claim_signatures(self.figures, self.worksheets)

    @cached_property
    def scans(self) -> list[Evidence]:
        return evidence_of(self.signatures)

    @cached_property
    def unanswered(self) -> list[Doubt]:
        """On a finalized claim, only what came up afterward, or concerns an amount still held."""
        figures, claim = self.figures, self.figures.claim
        if claim.is_closed or claim.status == Status.SUPERSEDED:
            return []
        found, answering = [], [claim]
        if not claim.is_frozen:
            if not whole_denial(claim):
                found += [*_of_signatures(self), *_of_policy(claim), *_of_appraisal(figures)]
                found += [*_of_certification(figures), *_of_other_losses(figures), *_of_held_work(figures)]
            differing = filter(None, [figures.payees.change(claim)] if claim.corrects_id else [])
        else:
            differing = filter(lambda each: each.claim == claim, figures.disagreements)
            if held := {payment.part for payment in claim.payments.all() if payment.state == "held"}:
                # Work that was recorded before a correction can earn the corrected amount.
                answering += corrected_claims(claim)
                for each in (self, *(ClaimDoubts(ClaimFigures(other)) for other in answering[1:])):
                    found += [
                        d
                        for d in (*_of_signatures(each), *_of_held_work(each.figures))
                        if d.held_part in held
                    ]
        found += (Doubt(each.code, each.name, each.detail, each.about) for each in differing)
        found += (doubt for _, doubt in _stopping_payment(Claim.objects.filter(pk=claim.pk)))
        answered = {each.key for each in claim.judgments.all()} if found else set()
        earlier = {judgment.key for each in answering[1:] for judgment in each.judgments.all()}
        unanswered = (d for d in found if d.key not in answered and not (d.held_part and d.key in earlier))
        return list({doubt.key: doubt for doubt in unanswered}.values())

    def faults(self, form: str = "") -> list[Blocker]:
        """Scans that no answer can make good, which earlier releases recorded as signed."""
        return [
            Blocker(
                "scan_not_signed",
                f"{scan.title}: {scan.copy.fault} Withdraw it, and record the whole signed form.",
                "LASH Exhibits 3 to 6",
                reverse("signing:form", args=[scan.signatures[0].form, scan.signatures[0].record_id]),
            )
            for scan in self.scans
            if form in ("", scan.signatures[0].form) and scan.copy.fault
        ]


def stopping_payment(claims: QuerySet[Claim]) -> list[tuple[Claim, Doubt]]:
    """The unanswered doubts that can arise after finalizing too, for many claims at once."""
    found = list(_stopping_payment(claims))
    judgments = Judgment.objects.filter(claim__in=[pk for pk, _ in found])
    answered = set(judgments.values_list("claim", "key"))
    unanswered = [(pk, doubt) for pk, doubt in found if (pk, doubt.key) not in answered]
    by_id = Claim.objects.in_bulk([pk for pk, _ in unanswered])
    return [(by_id[pk], doubt) for pk, doubt in unanswered]


def _stopping_payment(claims: QuerySet[Claim]) -> Iterator[tuple[int, Doubt]]:
    same_day = claims.filter(unit__paper_losses__damaged_on=F("damaged_on"))
    for claim, loss, date in same_day.values_list("pk", "unit__paper_losses", "damaged_on"):
        detail = (
            f"A loss of {day(date)} on this unit was settled on paper. It is this same loss, and must not be "
            "paid twice, unless it is found to be another."
        )
        yield claim, Doubt("same_loss", "Same date as a paper loss", detail, [loss, str(date)], "CP 13(a)(2)")
    codes = [FollowUp.LIFTED_CODE, REVIEW_DIFFERS]
    for event in Event.objects.filter(claim_id__in=claims.values("pk"), code__in=codes):
        assert event.claim_id
        if event.code == REVIEW_DIFFERS:
            detail = f"{event.actor_name}’s 5% review found that the work differs: {event.reason}"
            doubt = Doubt(event.code, "The 5% review differs", detail, event.pk, "LASH 51(9)")
        else:
            detail = f"The follow-up found work undone, and {event.actor_name} took that back: {event.reason}"
            doubt = Doubt(event.code, "Follow-up corrected", detail, event.pk, raised_by=event.actor_id)
        yield event.claim_id, doubt


def _of_signatures(reading: ClaimDoubts) -> Iterator[Doubt]:
    def part(signature: Signature) -> str:
        return "held_for_set_out" if signature.form == SET_OUT.key else ""

    for scan in reading.scans:
        first, copy = scan.signatures[0], scan.copy
        if not copy.fault and (copy.no_code or copy.no_ink):
            said = " ".join(filter(None, [copy.no_code, copy.no_ink]))
            yield Doubt(
                "scan_unconfirmed",
                "No code on the scan" if copy.no_code else "No ink found",
                f"{scan.title}: {said} Is it this form, whole and signed?",
                [first.scan_id, [each.pk for each in scan.signatures]],
                scan=scan,
                raised_by=first.recorded_by_id,
                held_part=part(first),
            )
    sittings: dict[tuple[object, ...], list[tuple[Signature, SigningLink, str]]] = {}
    for signature, link, how in link_doubts(reading.signatures):
        alike = link.sitting, signature.name, how, part(signature)
        sittings.setdefault(alike, []).append((signature, link, how))
    for signed in sittings.values():
        first, link, how = signed[0]
        titles = get_text_list([paper_form(signature.form).title for signature, _, _ in signed], "and")
        yield Doubt(
            "link_unconfirmed",
            "Signed by a link that staff had",
            f"“{first.name}” signed the {titles} {how}. Was it the insured?",
            [signature.pk for signature, _, _ in signed],
            raised_by=link.made_by_id,
            held_part=part(first),
        )


def _of_held_work(figures: ClaimFigures) -> Iterator[Doubt]:
    claim = figures.claim
    if claim.set_outs.all() and (state := set_out_state(claim, figures.certification)).current:
        url, part = reverse("certifications:set_out", args=[claim.number]), "held_for_set_out"
        if state.signed_late and any(state.set_out.values()):
            detail = f"The set out was certified after {day(state.deadline.due)}. Was notice given in time?"
            about = [state.current.pk]
            yield Doubt(
                "set_out_late", "Set out signed late", detail, about, "LASH 51(7)", url, held_part=part
            )
        for line in state.lines if state.received else ():
            if is_far_above(line.destroyed, trees := Answer.on(line).total):
                detail = f"Field {line.field_id}: {trees:,} trees set out, for {line.destroyed:,} destroyed."
                yield Doubt(
                    "set_out_count",
                    "Far above the estimate",
                    detail,
                    [line.pk, trees],
                    "",
                    url,
                    held_part=part,
                )
    planting = replanting_of(claim) if claim.is_frozen else None
    if (
        planting
        and planting.verified_on
        and replanting_deadline(planting.removed_on).missed(planting.planted_on)
    ):
        yield Doubt(
            "replanting_late",
            "Replanted after four years",
            f"The planting counts only if the Special Provisions allow until {day(planting.extended_to)}.",
            planting.pk,
            "CTVE 10(a)",
            reverse("certifications:replanting", args=[claim.number]),
            held_part="held_for_replanting",
        )


def _of_policy(claim: Claim) -> Iterator[Doubt]:
    unit, paw = claim.unit, reverse("policies:paw", args=[claim.unit_id])
    for term in policy_changes(claim):
        # Until a supervisor gives a reason for a raise, that is a blocker of its own.
        if term.is_one_persons_word and not term.unconfirmed:
            steps = [step.pk for step in term.steps]
            yield Doubt("policy_changed", "Policy changed", describe_change(term), steps, "CP 3(c), (d)")
    for other in Policy.objects.filter(pk__in=namesakes(unit.policy)).select_related("insured"):
        claims = Claim.objects.filter(unit__policy=other, corrects=None)
        claims = claims.exclude(status__in=[Status.WITHDRAWN, Status.IN_ERROR])
        numbers = list(claims.order_by("pk").values_list("number", flat=True))
        filed = f"claims on it: {', '.join(numbers)}" if numbers else "no claim on it"
        detail = (
            f"{other.insured} also has policy {other.number} in this county, with {filed}. "
            "Are the same trees insured twice? If so, void one of the policies."
        )
        about = [other.pk, numbers]
        yield Doubt(
            "duplicate_policy", "Duplicate policy", detail, about, "CP 8(a)", other.get_absolute_url()
        )
    for fault in damage_not_shown(unit):
        yield Doubt("last_year_not_shown", "Last year’s damage", fault, fault, "CP 8(b)(5), (7)", paw)
    for caution in paw_cautions(unit, staged_blocks(current_paw(unit))):
        yield Doubt("below_minimum", "Below the Special Provisions", caution, caution, url=paw)


def _of_appraisal(figures: ClaimFigures) -> Iterator[Doubt]:
    claim = figures.claim
    url = reverse("appraisals:worksheet", args=[claim.number])
    for line in figures.lines:
        if warning := line.uneven_warning:
            rates = [[part.stand.pk, part.stand.trees, part.sampled] for part in line.stands]
            yield Doubt("uneven_samples", "Uneven samples", warning, rates, url=url)
        for part in (part for part in line.stands if part.is_accepted):
            stand = part.stand
            if stand.accepted_by_id in authors(claim):
                accepted = f"{stand.accepted_by} worked on the claim, and accepted that"
                detail = f"{stand} has {part.progress}. {accepted}: {stand.accepted_reason}"
                about = [stand.pk, *map(str, part.counts)]
                yield Doubt("own_short_sample", "Short sample", detail, about, "LASH Exhibit 7", url)
    photos = reverse("orchard:photos", args=[claim.number])
    far = [(str(photo), photo.doubt, photos) for photo in claim.photos.exclude(latitude=None)]
    plots = Plot.objects.filter(sheet__claim=claim) if claim.plot_sheets.all() else []
    far += [(str(p), why_doubtful(claim.unit.policy, p.latitude, p.longitude), url) for p in plots]
    if far := [each for each in far if each[1]]:
        detail = " ".join(f"{name}: {why}" for name, why, _ in far[:3])
        yield Doubt("far_away", "Far from the county", detail, [name for name, _, _ in far], url=far[0][2])
    for denial in claim.denials.all():
        if denial.approved_on and denial.state == denial.State.DROPPED:
            detail = f"The denial of {day(denial.approved_on)} was reversed. It said: {denial.explanation}"
            endings = reverse("workflow:endings", args=[claim.number])
            yield Doubt("denial_reversed", "Denial reversed", detail, denial.pk, url=endings)


def _of_certification(figures: ClaimFigures) -> Iterator[Doubt]:
    state, last = figures.certification, last_day(figures.claim)
    url = reverse("certifications:certification", args=[figures.claim.number])
    for line in state.lines if state.received and not state.reused else ():
        about = [line.pk, trees := Answer.on(line).total]
        if is_far_above(line.intended, trees):
            detail = f"{line}: {trees:,} trees are certified, where {line.intended:,} were intended."
            yield Doubt("certified_count", "Far above the estimate", detail, about, url=url)
        if line.needs_finding and line.none_left_found:
            yield Doubt("none_left", "None is left", state.finding_on(line), about, "R12", url)
        if late := [str(date) for date in line.dates if last.missed(date)]:
            detail = f"{line}: work is dated after {day(last.due)}, the last day for the claim."
            yield Doubt("work_late", "Work after the deadline", detail, [line.pk, late], last.source, url)
    for found in state.follow_up.lines.filter(none_left=True) if state.follow_up else ():
        detail = f"{found}: the follow-up found {found.trees:,} trees removed, and none left."
        yield Doubt("none_left_later", "None is left", detail, [found.pk, found.trees], "R12", url)


def _of_other_losses(figures: ClaimFigures) -> Iterator[Doubt]:
    claim = figures.claim
    own = {each.pk for each in (claim, *corrected_claims(claim))}
    for other in claim.unit.claims.all():
        counts = other.is_unpaid or not (other.is_closed or other.status == Status.SUPERSEDED)
        if counts and not {other.pk, other.corrects_id} & own and _is_near(other, claim):
            detail = (
                f"Claim {other.number} is for {day(other.damaged_on)} on this unit, and its status is "
                f"“{other.get_status_display()}”. Is this a separate loss?"
            )
            about = [other.pk, str(other.damaged_on), str(claim.damaged_on)]
            yield Doubt("same_date", "Same date of damage", detail, about, "CP 13(a)(2)")
    yield from _of_paper_losses(figures)
    for earlier in (each for each in figures.earlier if each.is_frozen and carries_damage(each)):
        yield from _left_standing(figures, earlier)
    has_others = figures.sources[1:] or claim.unit.paper_losses.all()
    if figures.loss and has_others and (owed := owed_for_earlier_losses(figures.case)):
        detail = f"{dollars(owed)} of this claim would be paid even if this loss had damaged no tree."
        yield Doubt("earlier_unpaid", "Earlier damage unpaid", detail, owed, figure="indemnity")


def _of_paper_losses(figures: ClaimFigures) -> Iterator[Doubt]:
    claim = figures.claim
    url = reverse("workflow:paper_losses", args=[claim.unit_id])
    for loss in claim.unit.paper_losses.all():
        damage = sum(line.damage for line in loss.lines.all())
        detail = (
            f"That of {day(loss.damaged_on)} has damage of {dollars(damage)} and an indemnity of "
            f"{dollars(loss.indemnity)}. "
            + ("" if loss in figures.sources else "It is later, and this claim makes up any difference. ")
            + "Does its paper agree?"
            + (" Is it a separate loss?" if _is_near(loss, claim) else "")
        )
        about = [loss.pk, loss.version, str(claim.damaged_on)]
        yield Doubt("paper_loss", "Loss settled on paper", detail, about, url=url)


def _is_near(other: Claim | PaperLoss, claim: Claim) -> bool:
    return abs(other.damaged_on - claim.damaged_on) <= SAME_STORM


def _left_standing(figures: ClaimFigures, earlier: Claim) -> Iterator[Doubt]:
    """Trees that were appraised as destroyed and never removed are not counted as gone, but are dead."""
    removed, intended = destroyed_trees(earlier), intended_counts(earlier)
    for line in figures.lines:
        block = line.stage_block
        appraised = sum(intended.get((block.pk, kind), 0) for kind in DESTROYED)
        if appraised > removed[block.pk] and line.trees > block.actual - appraised:
            detail = (
                f"Claim {earlier.number} appraised {appraised:,} trees of {block.field_id} as destroyed, and "
                f"{removed[block.pk]:,} were removed. Are the others in this stand of {line.trees:,}?"
            )
            about = [earlier.pk, block.pk, line.trees]
            yield Doubt("left_standing", "Destroyed earlier", detail, about, "CP 13(f)")
