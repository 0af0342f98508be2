"""Settle a unit's crop year, loss by loss: `settle(case)`."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from pecanclaims.rules.actuarial import check_inputs
from pecanclaims.rules.appraisal import appraise
from pecanclaims.rules.case import Case, Loss, SettledElsewhere
from pecanclaims.rules.cautions import cautions, unit_cautions
from pecanclaims.rules.certification import certify
from pecanclaims.rules.cover import Cover, base_cover, ctv_cover
from pecanclaims.rules.ctv import (
    DESTROYED_ENTRY,
    FULLY_ENTRY,
    CtvPayment,
    ctv_line,
    ctv_payment,
    damage_sum,
    destroyed_trees,
)
from pecanclaims.rules.damage_value import base_line
from pecanclaims.rules.figures import BASE, CTV, DOLLARS, Cell, Figure
from pecanclaims.rules.history import EarlierLoss, EarlierStand, History
from pecanclaims.rules.indemnity import (
    DUE_AT_CLAIM,
    indemnity_over_deductible,
    occurrence_indemnity,
    olo_minimum,
)
from pecanclaims.rules.later_losses import in_order
from pecanclaims.rules.narrative import base_narrative, ctv_narrative
from pecanclaims.rules.native import held_for_set_out, set_out_lines
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.rules.paid_once import SharedTrees, shared_trees
from pecanclaims.rules.percent_of_damage import AppraisalLine, percent_of_damage
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.set_out import SetOut, settle_set_out
from pecanclaims.rules.validation import check_case
from pecanclaims.rules.vocabulary import PRUNED_OR_FULLY_DAMAGED, Cause
from pecanclaims.rules.worksheet import Worksheet, WorksheetLine, fill_worksheet

CARRIED_FORWARD = Cell("carried_forward", "Damage carried forward", DOLLARS, "CTVE 11(a) and (b)(2)(iii)")


@dataclass(frozen=True)
class LossSettlement:
    """One loss. With CTV, either `ctv` is its second worksheet or `ctv_carried_forward` is set (R7)."""

    number: int
    date: datetime.date
    causes: tuple[Cause, ...]
    appraisals: Mapping[str, AppraisalLine]
    worksheet: Worksheet
    indemnity: Figure
    due_at_claim: Figure
    held_for_set_out: Figure
    set_out: SetOut
    ctv: CtvPayment | None
    ctv_carried_forward: Figure | None
    warnings: tuple[str, ...]

    @cached_property
    def narrative(self) -> tuple[str, ...]:
        return base_narrative(
            self.worksheet,
            self.appraisals.values(),
            indemnity=self.indemnity,
            due_at_claim=self.due_at_claim,
            held=self.held_for_set_out,
            ctv_carried_forward=self.ctv_carried_forward,
        )

    @cached_property
    def ctv_narrative(self) -> tuple[str, ...]:
        return ctv_narrative(self.ctv) if self.ctv else ()


@dataclass(frozen=True)
class Settlement:
    """`losses` matches the case's; one settled elsewhere is handed back as it came."""

    case: Case
    cover: Cover
    ctv_cover: Cover | None
    losses: tuple[LossSettlement | SettledElsewhere, ...]

    @property
    def last(self) -> LossSettlement:
        """The latest loss that was settled here."""
        return [loss for loss in self.losses if isinstance(loss, LossSettlement)][-1]


def settle(case: Case, rulings: Rulings = Rulings.CURRENT) -> Settlement:
    """Raises `ImpossibleCase` or `MissingInputs`, both kinds of `CaseError`.

    Earlier `rulings` are only for re-checking a claim that was finalized under them.
    """
    check_case(case)
    check_inputs(case)
    year = _CropYear(case, rulings)
    losses = tuple(year.settle(loss) if isinstance(loss, Loss) else year.carry(loss) for loss in case.losses)
    return Settlement(case, year.cover, year.ctv_cover, losses)


class _CropYear:
    """Takes the losses in order of date, keeping what each hands on to the next."""

    def __init__(self, case: Case, rulings: Rulings) -> None:
        self.case = case
        self.rulings = rulings
        self.cover = base_cover(case)
        self.ctv_cover = ctv_cover(case) if case.ctv else None
        self.history = History(BASE)
        self.ctv_history = History(CTV)

    def carry(self, loss: SettledElsewhere) -> SettledElsewhere:
        base, ctv = _on_paper(loss), _ctv_on_paper(loss)
        if any(isinstance(each, Loss) and loss in each.later_elsewhere for each in self.case.losses):
            [base] = in_order(self.cover, self.history, [base])
            [ctv] = in_order(self.ctv_cover, self.ctv_history, [ctv]) if self.ctv_cover else [ctv]
        self.history, self.ctv_history = self.history.followed_by(base), self.ctv_history.followed_by(ctv)
        return loss

    def settle(self, loss: Loss) -> LossSettlement:
        case, history = self.case, self.history
        appraisals = self._appraise(loss)
        shared = {line.block: shared_trees(line, history) for line in loss.lines}
        worksheet, indemnity = self._settle_base(loss, appraisals, shared)
        ctv, ctv_carried_forward = self._settle_ctv(loss, appraisals, shared, base_pays=indemnity.exact > 0)
        held = held_for_set_out(worksheet, indemnity)
        native_lines = [line for line in loss.lines if case.block(line.block).native]
        warnings = list(unit_cautions(case, self.cover, len(history.losses)))
        for line in loss.lines:
            block = line.block
            warnings += cautions(case.block(block), line, appraisals[block], shared[block], history)
        return LossSettlement(
            number=len(history.losses) + 1,
            date=loss.date,
            causes=loss.causes,
            appraisals=appraisals,
            worksheet=worksheet,
            indemnity=indemnity,
            due_at_claim=DUE_AT_CLAIM.worked(BASE, indemnity - held if held.exact else indemnity),
            held_for_set_out=held,
            set_out=settle_set_out(held, set_out_lines(native_lines, appraisals)),
            ctv=ctv,
            ctv_carried_forward=ctv_carried_forward,
            warnings=tuple(warnings),
        )

    def _appraise(self, loss: Loss) -> dict[str, AppraisalLine]:
        case = self.case
        certified = certify(
            (
                (appraise(line.block, line.trees, line.sample, case.limb_adjustment), line.certified)
                for line in loss.lines
            ),
            none_left={line.block: line.none_left for line in loss.lines},
            dehorned_instead={line.block: line.dehorned_instead for line in loss.lines},
        )
        return {
            block: percent_of_damage(line, case.block(block), case.edition)
            for block, line in certified.items()
        }

    def _settle_base(
        self,
        loss: Loss,
        appraisals: Mapping[str, AppraisalLine],
        shared: Mapping[str, tuple[SharedTrees, ...]],
    ) -> tuple[Worksheet, Figure]:
        case = self.case
        cover = base_cover(case.with_shares(loss.shares)) if loss.shares else self.cover
        history = replace(self.history, later=tuple(map(_on_paper, loss.later_elsewhere)))
        lines = [
            base_line(case, line, appraisals[block], shared[block], history)
            if (block := line.block.id) in appraisals
            else WorksheetLine(line)
            for line in cover.lines
        ]
        if cover.deductible:
            worksheet = fill_worksheet(cover, lines, history)
            indemnity = indemnity_over_deductible(worksheet, cover.deductible, history)
        else:
            minimum = olo_minimum(case, cover, loss.causes)
            worksheet = fill_worksheet(cover, lines, history, minimum)
            indemnity = occurrence_indemnity(worksheet, minimum, history)
        self.history = history.followed_by(
            EarlierLoss(
                date=loss.date,
                damage=worksheet.damage_by_block(),
                indemnity=loss.paid.indemnity if loss.paid else int(indemnity),
                survivors_damage=worksheet.damage_by_block(PRUNED_OR_FULLY_DAMAGED),
                shares=_shares(worksheet),
                stands={
                    block: _stand(appraisals[block], line)
                    for line in lines
                    if (block := line.cover.block.id) in appraisals
                },
            )
        )
        return worksheet, indemnity

    def _settle_ctv(
        self,
        loss: Loss,
        appraisals: Mapping[str, AppraisalLine],
        shared: Mapping[str, tuple[SharedTrees, ...]],
        *,
        base_pays: bool,
    ) -> tuple[CtvPayment | None, Figure | None]:
        """Ruling R7: a payment only when the base policy pays, but the damage always carries forward."""
        if self.ctv_cover is None:
            return None, None
        cover = ctv_cover(self.case.with_shares(loss.shares)) if loss.shares else self.ctv_cover
        history = replace(self.ctv_history, later=tuple(map(_ctv_on_paper, loss.later_elsewhere)))
        lines = [
            ctv_line(line, appraisals[block], shared[block], history, olo=self.case.olo)
            if (block := line.block.id) in appraisals
            else WorksheetLine(line)
            for line in cover.lines
        ]
        worksheet = fill_worksheet(cover, lines, history)
        payment = ctv_payment(worksheet, history, self.rulings) if base_pays else None
        computed = int(payment.indemnity) if payment else 0
        awarded = loss.paid.ctv_indemnity if loss.paid else computed
        self.ctv_history = history.followed_by(
            EarlierLoss(
                date=loss.date,
                damage=worksheet.damage_by_block(),
                indemnity=awarded,
                parts=awarded + payment.rounding if payment and awarded == computed else None,
                destroyed_damage=int(damage_sum(worksheet, DESTROYED_ENTRY)),
                destroyed_trees=sum(map(int, destroyed_trees(worksheet))),
                survivors_damage=worksheet.damage_by_block([FULLY_ENTRY]),
                shares=_shares(worksheet),
            )
        )
        if payment:
            return payment, None
        note = (
            "The base policy pays nothing on this loss, so there is no CTV worksheet; "
            f"{format_dollars(worksheet.damage.exact)} of CTV damage carries forward."
        )
        return None, CARRIED_FORWARD.worked(CTV, worksheet.damage, ruling="R7", note=note)


def _on_paper(loss: SettledElsewhere) -> EarlierLoss:
    return EarlierLoss(date=loss.date, damage=loss.damage, indemnity=loss.indemnity)


def _ctv_on_paper(loss: SettledElsewhere) -> EarlierLoss:
    return EarlierLoss(
        date=loss.date,
        damage={block: damage.total for block, damage in loss.ctv_damage.items()},
        indemnity=loss.ctv_indemnity,
        destroyed_damage=sum(damage.destroyed for damage in loss.ctv_damage.values()),
    )


def _shares(worksheet: Worksheet) -> dict[str, Fraction]:
    return {line.cover.block.id: line.cover.share.exact for line in worksheet.lines if line.entries}


def _stand(appraisal: AppraisalLine, line: WorksheetLine) -> EarlierStand:
    percents = (
        entry.percent.exact for kind, entry in line.entries.items() if kind in PRUNED_OR_FULLY_DAMAGED
    )
    return EarlierStand(
        int(appraisal.trees), appraisal.destroyed_trees, sum(percents, Fraction()), appraisal.total_loss
    )
