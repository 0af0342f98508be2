"""What must be in place before a claim's worksheets can be signed."""

from collections.abc import Iterator

from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.selectors import open_correction
from appraisals.selectors.endings import carries_damage, is_company_correction, whole_denial
from certifications.blockers import certification_blockers
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signature
from pecanclaims.rules.cautions import impossible_figures
from pecanclaims.rules.errors import ImpossibleCase, MissingInputs
from policies.selectors import where_to_enter
from policies.selectors.tables import PLACE

from .payments.parties import transferee_of
from .selectors.agreement import AMOUNT
from .selectors.correcting import is_upward, known_fault
from .selectors.doubts import stopping_payment
from .selectors.grove_map import lacks_map
from .selectors.settling import ClaimFigures


def unit_holds(figures: ClaimFigures) -> list[Blocker]:
    # The insured signs nothing for a company's correction, not even the revised PAW that it rests on.
    waived = "paw_revision_unsigned" if is_company_correction(figures.claim) else None
    return [blocker for blocker in figures.unit_blockers if blocker.code != waived]


def appraisal_holds(figures: ClaimFigures) -> list[Blocker]:
    return list(figures.appraisal_blockers)


def certification_holds(figures: ClaimFigures) -> list[Blocker]:
    return certification_blockers(figures.claim, figures.certification)


def figure_holds(figures: ClaimFigures) -> list[Blocker]:
    """Why the rules give no figures. A missing coverage level is already among the unit's holds."""
    claim, error = figures.claim, figures.error
    if isinstance(error, MissingInputs):
        blocks = {block.field_id: block for block in figures.terms.stage_blocks}
        return [
            Blocker(
                "missing_input",
                f"The {missing.words} is missing for {blocks[missing.block]}.",
                "Actuarial documents",
                where_to_enter(blocks[missing.block], missing.name, back=claim.get_absolute_url()),
            )
            for missing in error.missing
            if missing.name != "coverage"
        ]
    if isinstance(error, ImpossibleCase):
        if "settled_elsewhere" in error.place:
            url = reverse("workflow:paper_losses", args=[claim.unit_id])
        elif error.place.startswith(f"losses[{len(figures.sources) - 1}]"):
            url = reverse("appraisals:worksheet", args=[claim.number])
        else:
            url = reverse("policies:paw", args=[claim.unit_id])
        return [Blocker("impossible", f"The figures cannot be worked out: {error.cause}.", "CP 13", url)]
    return []


def production_holds(figures: ClaimFigures) -> list[Blocker]:
    return [
        *_earlier_losses(figures),
        *_paid_twice(figures),
        *_impossible(figures),
        *_entries(figures),
        *_grove_map(figures),
    ]


def _paid_twice(figures: ClaimFigures) -> Iterator[Blocker]:
    """These come before signing, so that the insured is not shown an amount that counts a loss twice."""
    claim, policy = figures.claim, figures.claim.unit.policy
    if whole_denial(claim):
        return
    if any(loss.damaged_on == claim.damaged_on for loss in figures.sources[:-1]):
        doubts = stopping_payment(Claim.objects.filter(pk=claim.pk))
        yield from (doubt.blocker(claim) for _, doubt in doubts if doubt.code == "same_loss")
    same_trees = {f"unit__policy__{name}": getattr(policy, name) for name in ("insured_id", *PLACE)}
    paid = Claim.objects.filter(status=Status.FINALIZED, damaged_on=claim.damaged_on, **same_trees)
    paid = paid.filter(unit__location__iexact=claim.unit.location).exclude(unit__policy=policy)
    # A correction that pays less must be able to take a second payment back.
    if claim.corrects_id and not is_upward(figures):
        return
    for other in filter(carries_damage, paid.select_related("unit__policy")):
        reason = (
            f"Claim {other.number} has settled this loss for the same insured and location, on policy "
            f"{other.unit.policy.number}. One policy covers all their trees in a county, so void one."
        )
        yield Blocker("paid_on_duplicate", reason, "CP 8(a)", policy.get_absolute_url())


def _impossible(figures: ClaimFigures) -> Iterator[Blocker]:
    settled, unit = figures.settlement, figures.claim.unit
    for fault in impossible_figures(settled.case, settled.cover, len(figures.sources) - 1) if settled else ():
        yield Blocker("impossible_figure", fault, "CP 13(f)", unit.get_absolute_url())


def _grove_map(figures: ClaimFigures) -> Iterator[Blocker]:
    claim = figures.claim
    if not lacks_map(figures):
        return
    # Release 0.1.0 did not ask for the map, so a worksheet that was signed then goes on without it.
    signatures = Signature.objects.filter(form="production", record_id=claim.pk, withdrawn=False)
    if not signatures.exclude(document__printed__content__has_key="facts").exists():
        reason = "There is damage from uninsured causes, so draw or upload a grove map of the whole unit."
        url = reverse("grove_map:claim", args=[claim.number])
        yield Blocker("grove_map", reason, "LASH Exhibit 4, narrative (8)", url)


def _earlier_losses(figures: ClaimFigures) -> Iterator[Blocker]:
    source = "CP 13(a)(2); LASH 41(1)"
    for earlier in figures.earlier:
        if waiting := open_correction(earlier) if earlier.is_settled else earlier:
            reason = f"Claim {waiting.number}, for an earlier loss on this unit, must be finalized first."
            yield Blocker("earlier_loss_open", reason, source, _link(figures.claim, waiting))
        elif known_fault(earlier, (each for each in figures.disagreements if each.code == AMOUNT)):
            # This claim would pay the difference, and the correction would pay it again.
            reason = (
                f"Claim {earlier.number}, for an earlier loss on this unit, no longer agrees with the "
                "records. Put them back, or have a supervisor correct that claim or record why it stands."
            )
            yield Blocker("earlier_loss_outdated", reason, source, _link(figures.claim, earlier))


def _link(claim: Claim, other: Claim) -> str:
    """Another adjuster's claim would be a 404 for this one's."""
    return other.get_absolute_url() if other.adjuster_id == claim.adjuster_id else ""


def _entries(figures: ClaimFigures) -> Iterator[Blocker]:
    claim, entries = figures.claim, figures.production

    def entry(field: str, reason: str, item: str) -> Blocker:
        url = reverse("workflow:production_entries", args=[claim.number])
        return Blocker(f"production_{field}", reason, f"LASH Exhibit 4, {item}", f"{url}#div_id_{field}")

    if not entries or entries.similar_damage is None or entries.transfer is None:
        ask = "Say whether nearby orchards have similar damage, and whether there is a transfer of rights."
        yield entry("similar_damage", ask, "items 19 and 21")
        return
    transferee = transferee_of(claim.unit)
    if entries.transfer and not transferee:
        yield entry("transferee", "Name the transferee, who has the right to payment.", "item 21")
    elif transferee and not entries.transfer:
        yield entry(
            "transferee",
            f"You said there is no transfer, but the transferee is {transferee}.",
            "item 21",
        )
    if not entries.similar_damage and not entries.narrative:
        yield entry("narrative", "Explain why the damage differs from that of other orchards.", "item 19")
    if figures.is_shared and not entries.companion_policies:
        yield entry("companion_policies", "The share is below 1.000: name any companion policy.", "item 14")
    if claim.absentee and not (entries.mailed_on or is_company_correction(claim)):
        yield entry("mailed_on", "Give the date of mailing to the absentee insured.", "narrative (10)")


def worksheet_holds(figures: ClaimFigures) -> list[Blocker]:
    """No one signs the Appraisal Worksheet before the certification is received (LASH 51(8))."""
    uncertified = certification_holds(figures) if figures.awaits_certification else []
    return [*uncertified, *unit_holds(figures), *appraisal_holds(figures), *figure_holds(figures)]
