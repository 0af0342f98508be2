"""Where a claim's native set out and CTV replanting stand."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.forms import model_to_dict

from appraisals.models import Claim
from appraisals.selectors import corrected_claims
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.paper import FORMS
from pecanclaims.core.signing.status import SigningStatus, signing_status
from pecanclaims.rules.certification import certify
from pecanclaims.rules.deadlines import Deadline, replanting_deadline, set_out_deadline
from pecanclaims.rules.editions import NATIVE_TYPE, STATES
from pecanclaims.rules.vocabulary import Stage
from policies.models import StageBlock

from ..answers import Answer
from ..content import set_out_content
from ..models import Replanting, SetOutCertification, SetOutLine
from .certification import CertificationState, certification_state
from .settled import is_set_out_released, settled, trees_to_replant


@dataclass(frozen=True)
class SetOutState:
    """`blocks` holds each native stage-block's destroyed trees: an estimate until removal is certified."""

    claim: Claim
    certification: CertificationState
    blocks: dict[StageBlock, int]
    standing: SetOutCertification | None
    lines: Sequence[SetOutLine]

    @property
    def destroyed(self) -> dict[int, int]:
        return {block.pk: trees for block, trees in self.blocks.items()}

    @property
    def required(self) -> bool:
        return bool(self.blocks)

    @property
    def deadline(self) -> Deadline:
        return set_out_deadline(self.claim.unit.policy.crop_year, self.claim.set_out_extended_to)

    @property
    def current(self) -> SetOutCertification | None:
        form = self.standing
        if not form or {line.key: line.destroyed for line in self.lines} != self.destroyed:
            return None
        # A payment may rest on a signed form of a finalized claim.
        is_settled = self.claim.is_frozen and form.received_on
        return form if is_settled or not form.is_renamed(self.claim) else None

    @cached_property
    def status(self) -> SigningStatus | None:
        if not self.current:
            return None
        return signing_status(FORMS["set-out"], self.current, set_out_content(self.current, self.lines))

    @property
    def received(self) -> bool:
        """Both have signed, which froze the form."""
        return bool(self.status and not self.status.missing)

    @property
    def late_lines(self) -> list[SetOutLine]:
        return [line for line in self.lines if any(map(self.deadline.missed, line.dates))]

    @property
    def signed_late(self) -> bool:
        signature = self.status.valid.get(Signer.INSURED) if self.status else None
        return bool(signature and self.deadline.missed(signature.signed_on))

    @property
    def set_out(self) -> dict[int, int]:
        """Trees set out in time, by stage-block; empty until the form is received."""
        missed = self.deadline.missed
        return {
            line.key: sum(
                each.trees or 0 for each in line.work if each.completed_on and not missed(each.completed_on)
            )
            for line in self.lines
            if self.received
        }


@dataclass(frozen=True)
class ReplantingState:
    claim: Claim
    certification: CertificationState
    required_trees: int
    record: Replanting | None

    @property
    def required(self) -> bool:
        """An amount can be held with no trees to count, where they were lost in a loss settled on paper."""
        return bool(self.required_trees or settled(self.claim).held_for_replanting)

    @property
    def verified(self) -> bool:
        return bool(self.record and self.record.verified_on)

    @property
    def removed_on(self) -> datetime.date:
        """As recorded; until then the last certified removal, or else the date of damage."""
        if self.record:
            return self.record.removed_on
        state = self.certification
        lines = state.lines if state.received and state.current and not state.current.bulletin_id else []
        removals = [date for line in lines if line.is_destroyed for date in line.dates]
        return max(removals, default=self.claim.damaged_on)

    @property
    def deadline(self) -> Deadline:
        """Until a corrected claim has its own record, it keeps the extension recorded for its loss."""
        record = self.record
        if not record and self.claim.corrects_id:
            record = Replanting.objects.filter(claim__in=corrected_claims(self.claim)).order_by("pk").last()
        return replanting_deadline(self.removed_on, record.extended_to if record else None)

    @property
    def unmet(self) -> list[str]:
        """The conditions of CTVE 10 that the recorded planting does not meet."""
        record, state = self.record, self.claim.unit.policy.state
        if not record:
            return ["No planting has been recorded."]
        conditions = [
            (
                record.trees >= self.required_trees,
                f"{record.trees:,} trees are planted, and {self.required_trees:,} are needed.",
            ),
            (
                not self.deadline.missed(record.planted_on),
                f"The trees were planted after the deadline, {day(self.deadline.due)}.",
            ),
            (record.state == state, f"The trees must be planted in {STATES.get(state, state)}."),
            (record.for_food, "The trees must be grown for fruit or nuts to be sold as food."),
            (
                record.good_practice,
                "The trees must be planted by good farming practices, in a suitable area.",
            ),
        ]
        return [reason for met, reason in conditions if not met]


def set_out_state(claim: Claim, certification: CertificationState | None = None) -> SetOutState:
    certification = certification or certification_state(claim)
    frozen = settled(claim).blocks
    native = {
        block: trees
        for block, trees in _destroyed(certification).items()
        if (frozen[block.field_id].get("native") if frozen else block.type_code == NATIVE_TYPE)
    }
    standing = next((form for form in claim.set_outs.all() if form.is_standing), None)
    return SetOutState(
        claim,
        certification,
        native,
        standing,
        standing.lines_with_work() if standing else [],
    )


def why_set_out_stands(user: User, state: SetOutState) -> str:
    """Why this user cannot withdraw the form. A supervisor must be able to turn down what came back."""
    if not (state.claim.is_frozen and state.received):
        return ""
    if is_set_out_released(state.claim):
        return "A payment rests on this form. Only a corrected claim can change it."
    return "" if user.is_supervisor else "Both have signed this form, so only a supervisor can withdraw it."


def replanting_of(claim: Claim) -> Replanting | None:
    return Replanting.objects.filter(claim=claim).first()


def replanting_state(claim: Claim, certification: CertificationState | None = None) -> ReplantingState:
    """The endorsement leaves out stage I."""
    certification = certification or certification_state(claim)
    frozen = settled(claim)
    ctv = frozen.ctv if frozen.blocks else claim.unit.policy.ctv
    required = sum(
        trees
        for block, trees in _destroyed(certification).items()
        if ctv and (frozen.blocks[block.field_id]["stage"] if frozen.blocks else block.stage) != Stage.I
    )
    if not required and frozen.held_for_replanting:
        # The amount is held for trees that an earlier loss destroyed (R7).
        required = trees_to_replant(claim)
    return ReplantingState(claim, certification, required, replanting_of(claim))


def earlier_set_out(certification: SetOutCertification) -> dict[int, Answer]:
    """What was last certified for this loss: on a form that this replaces, or on a claim it corrects."""
    claim = certification.claim
    forms = SetOutCertification.objects.filter(
        claim__in=[claim, *corrected_claims(claim)], received_on__isnull=False
    )
    earlier = forms.exclude(pk=certification.pk).last()
    return {line.key: Answer.on(line) for line in earlier.lines.all()} if earlier else {}


def replanting_to_offer(state: ReplantingState) -> dict[str, Any]:
    """What is saved; before that, what a claim that this corrects recorded, or what the records suggest."""
    claim = state.claim
    if known := state.record or Replanting.objects.filter(claim__in=corrected_claims(claim)).last():
        return model_to_dict(known)
    return {"removed_on": state.removed_on, "state": claim.unit.policy.state}


def _destroyed(state: CertificationState) -> dict[StageBlock, int]:
    adjusted = certify(
        ((line.appraisal, state.certified_on(line)) for line in state.appraised),
        none_left={line.appraisal.block: state.none_left_on(line) for line in state.appraised},
    )
    counts = {line.stage_block: adjusted[line.appraisal.block].destroyed_trees for line in state.appraised}
    return {block: trees for block, trees in counts.items() if trees}
