"""The insured's one-page statement: what is paid when, what to do, and what undone work costs."""

from collections import Counter
from collections.abc import Iterator

from appraisals.paper.base import whom_to_call
from certifications.selectors import replanting_state
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.deadlines import claim_deadline, set_out_deadline
from pecanclaims.rules.settlement import LossSettlement
from pecanclaims.rules.undone_work import cost_of_undone_work, cost_of_work_left, practice_of, total_payable

from ..payments.models import Part
from ..payments.parties import transferee_of
from ..payments.planning import is_decided
from ..selectors.settling import ClaimFigures


def statement_content(figures: ClaimFigures) -> Content:
    claim, loss = figures.claim, figures.loss
    content: Content = {
        "insured": claim.unit.policy.insured.name,
        "claim": claim.number,
        "policy": claim.unit.policy.number,
        "unit": claim.unit.number,
        "damaged_on": day(claim.damaged_on),
    }
    if not (loss and figures.result and figures.lines):
        return content
    amounts = Amounts.of(figures.result)
    return content | {
        "estimate": figures.estimate,
        "made_up": figures.terms.made_up,
        "damage": dollars(amounts.damage),
        "corrected": bool(claim.corrects),
        "now": dollars(amounts.now),
        "later": dollars(amounts.later),
        "why": list(_why(figures, loss, amounts)),
        "work": _work(figures, loss),
        "contact": whom_to_call(claim),
        "to_do": list(_to_do(figures, loss, amounts)),
    }


def _work_is_open(figures: ClaimFigures) -> bool:
    return figures.awaits_certification or bool(figures.certification.emergency)


def _why(figures: ClaimFigures, loss: LossSettlement, amounts: Amounts) -> Iterator[str]:
    claim, sheet = figures.claim, loss.worksheet
    what = "damage to your trees" if sheet.cover.deductible else "insured damage"
    yield f"The {what} from this loss comes to {dollars(amounts.damage)}."
    if sheet.crop_year_damage.exact != sheet.damage.exact:
        yield f"With your earlier losses, this crop year’s damage is {dollars(int(sheet.crop_year_damage))}."
    if any(each.damaged_on > claim.damaged_on for each in claim.unit.paper_losses.all()):
        yield "A later loss that was settled on paper is counted too, less what it has already paid you."
    if deductible := sheet.cover.deductible:
        yield (
            f"Your deductible for the crop year is {dollars(int(deductible))}. Damage above it is paid, less "
            "what was paid before. Damage below it still counts toward a later loss in the same crop year."
        )
    elif sheet.olo_minimum:
        yield f"You have no deductible. A loss is paid when it reaches {dollars(int(sheet.olo_minimum))}."
    if amounts.indemnity and sheet.cover.urf.exact < 1:
        yield f"Your trees were under-reported, so the payment is multiplied by {sheet.cover.urf}."
    if amounts.indemnity and figures.is_shared:
        yield "You are paid for your own share of the trees."
    if "R18" in loss.indemnity.rulings:
        yield "Your share has changed since an earlier loss, which lowers this payment."
    if amounts.ctv_indemnity:
        yield (
            f"Your policy pays {dollars(amounts.indemnity)}. Your Comprehensive Tree Value (CTV) endorsement "
            f"adds {dollars(amounts.ctv_indemnity)}, which makes {dollars(amounts.total)} in all."
        )
    if loss.ctv or loss.ctv_carried_forward:
        yield " ".join(_about_ctv(loss))
    if not amounts.parts_add_up:
        yield "Each payment is rounded to whole dollars, so their sum differs slightly from that."
    if figures.certification.received and (lost := cost_of_work_left(figures.case)):
        less = "Less was certified and found done" if figures.certification.reused else "You certified less"
        yield f"{less} than the intended work, which lowers the claim by {dollars(lost)}."
    if assignee := claim.unit.policy.assignee:
        yield f"You have assigned your indemnity to {assignee}."
    if transferee := transferee_of(claim.unit):
        yield f"You have transferred your right to the indemnity to {transferee}."
    if claim.corrects:
        yield (
            f"This replaces claim {claim.corrects.number}, which came to "
            f"{dollars(claim.corrects.finalization.amounts.total)}. What was paid on it counts toward these "
            "sums, and anything paid above them is owed back."
        )


def _about_ctv(loss: LossSettlement) -> Iterator[str]:
    own = " and its own deductible" if loss.worksheet.cover.deductible else ""
    yield (
        f"CTV is extra coverage that you bought, with its own price per tree{own}. It counts trees of stage "
        "II and up that are destroyed or must be dehorned or reset, and pays only when your policy does."
    )
    if not (loss.ctv and loss.ctv.indemnity.exact):
        yield "It pays nothing on this loss."
    elif loss.ctv.held_for_replanting.exact:
        yield "Half of what it pays for destroyed trees waits until you replant."


def _work(figures: ClaimFigures, loss: LossSettlement) -> list[dict[str, str]]:
    if not (_work_is_open(figures) and figures.certification.required):
        return []
    trees: Counter[str] = Counter()
    for (_, kind), intended in figures.certification.intended.items():
        trees[practice_of(kind)] += intended
    costs = cost_of_undone_work(figures.case)
    in_full = total_payable(loss) + cost_of_work_left(figures.case)
    rows = [(practice.title(), count, costs[practice]) for practice, count in trees.items()]
    return [
        {"practice": name, "trees": f"{count:,}", "cost": dollars(cost), "left": dollars(in_full - cost)}
        for name, count, cost in [*rows, ("No work at all", trees.total(), costs["all"])]
    ]


def _to_do(figures: ClaimFigures, loss: LossSettlement, amounts: Amounts) -> Iterator[str]:
    claim, crop_year = figures.claim, figures.claim.unit.policy.crop_year
    if _work_is_open(figures):
        last_day = claim_deadline(crop_year, delayed=True, extended_to=claim.claim_extended_to).due
        yield f"Finish the work on your trees by {day(last_day)} at the latest."
    if figures.awaits_certification:
        yield (
            "Sign and return the PCT Certification Form as soon as you finish, within the time it gives. "
            "Nothing can be paid until we have it."
        )
    kept = "What you earned or forfeited for {} stays so. We work it out again on the corrected amount."
    if is_decided(claim, Part.SET_OUT, amounts.held_for_set_out):
        yield kept.format("setting out trees")
    elif amounts.held_for_set_out:
        trees = sum(int(line.destroyed) for line in loss.set_out.lines.values())
        due = set_out_deadline(crop_year, claim.set_out_extended_to).due
        yield (
            f"To be paid the {dollars(amounts.held_for_set_out)} held for set out, set out {trees:,} "
            f"replacement trees and return the Set Out Certification Form by {day(due)}. "
            "Fewer trees earn that part of it."
        )
    if is_decided(claim, Part.REPLANTING, amounts.held_for_replanting):
        yield kept.format("replanting")
    elif amounts.held_for_replanting and loss.ctv:
        due = replanting_state(claim, figures.certification).deadline.due
        yield (
            f"To be paid the {dollars(amounts.held_for_replanting)} held for replanting, plant "
            f"{loss.ctv.trees_to_replant} fruit or nut trees in your state by {day(due)}, and tell us so "
            "that we can verify it. Fewer trees earn none of it."
        )
