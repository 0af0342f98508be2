"""Where each unit of a grower's loss stands, and what can be done for them together."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from appraisals.models import Claim, Status
from appraisals.selectors.claims import claims_of_loss
from appraisals.selectors.samples import StandSample
from certifications.paper import SET_OUT
from certifications.selectors import set_out_state
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.status import SigningStatus, signing_status
from pecanclaims.rules.amounts import Amounts
from policies.models import StageBlock
from policies.paper import PAW
from policies.selectors import current_paw

from .. import blockers
from ..paper import PRODUCTION, signed_forms
from ..paper.production import without_loss_units
from ..progress import Step, claim_progress
from ..selectors.settling import ClaimFigures, settle_claim
from ..signing_blockers import appraisal_holds
from ..summaries.overview import amounts_of


@dataclass(frozen=True)
class UnitClaim:
    """One unit's claim. Each part is read when it is first needed."""

    claim: Claim

    @cached_property
    def figures(self) -> ClaimFigures:
        return settle_claim(self.claim)

    @cached_property
    def worksheets(self) -> list[SigningStatus]:
        return signed_forms(self.figures)

    @cached_property
    def checklist(self) -> list[blockers.Step]:
        return blockers.steps(self.figures, self.worksheets) if self.claim.is_editable else []

    @cached_property
    def step(self) -> Step:
        return claim_progress(self.figures, self.checklist).step

    @property
    def blockers(self) -> list[Blocker]:
        """The worksheets' missing signatures go without saying until nothing else is left."""
        earlier = [each for step in self.checklist if not step.at_once for each in step.blockers]
        return earlier or [each for step in self.checklist for each in step.blockers]

    @cached_property
    def amounts(self) -> Amounts | None:
        return amounts_of(self.figures)

    @property
    def blocks(self) -> list[tuple[StageBlock, Sequence[StandSample]]]:
        """Each stage-block with its stands, while the appraisal is still being made."""
        if not self.claim.is_editable or self.figures.certification.current:
            return []
        stands = {line.stage_block.pk: line.stands for line in self.figures.lines}
        return [
            (block, stands.get(block.pk, [])) for block in self.figures.terms.stage_blocks if block.actual
        ]

    @cached_property
    def forms(self) -> list[SigningStatus]:
        """Those that can take signatures at this stage, in the order of the paper."""
        if self.claim.status in (Status.FINALIZED, Status.SUBMITTED):
            return self._set_out
        if not self.claim.is_editable:
            return []
        paw, certification = current_paw(self.claim.unit), self.figures.certification.status
        return [
            # The PAW is verified against the orchard, so not before the inspection.
            *([signing_status(PAW, paw)] if paw and self.claim.inspected_on else []),
            *([certification] if certification else []),
            *self.worksheets,
            *self._set_out,
        ]

    @property
    def _set_out(self) -> list[SigningStatus]:
        status = set_out_state(self.claim, self.figures.certification).status
        return [status] if status else []

    @cached_property
    def can_issue(self) -> bool:
        """The PCT Certification once the appraisal is finished; after finalizing, the Set Out one."""
        certification = self.figures.certification
        if self.claim.status == Status.FINALIZED:
            held = self.claim.finalization.held_for_set_out
            return bool(held) and not set_out_state(self.claim, certification).current
        needed = self.claim.is_editable and certification.required and not certification.current
        return needed and not appraisal_holds(self.figures)

    @cached_property
    def is_prepared(self) -> bool:
        return self.figures.awaits_certification and PRODUCTION.is_prepared(self.claim)

    @property
    def can_submit(self) -> bool:
        return self.claim.is_editable and not self.blockers

    @property
    def lacks_answers(self) -> bool:
        """Of the inspection, or of items 19 and 21."""
        entries = self.figures.production
        answered = entries and None not in (entries.similar_damage, entries.transfer)
        return self.claim.is_editable and not (self.claim.inspected_on and self.claim.early_work and answered)


@dataclass(frozen=True)
class GrowerLoss:
    units: list[UnitClaim]
    # Claims that the user cannot open.
    elsewhere: list[Claim]

    @property
    def in_hand(self) -> list[UnitClaim]:
        return [unit for unit in self.units if unit.claim.is_editable]

    @property
    def unassigned(self) -> list[UnitClaim]:
        return [unit for unit in self.in_hand if not unit.claim.adjuster_id]

    @property
    def to_inspect(self) -> list[UnitClaim]:
        return [unit for unit in self.units if unit.lacks_answers]

    @property
    def to_issue(self) -> list[UnitClaim]:
        return [unit for unit in self.units if unit.can_issue]

    @property
    def to_submit(self) -> list[UnitClaim]:
        """A returned claim is sent back from its own page, which shows what the supervisor asked for."""
        return [unit for unit in self.units if unit.can_submit and unit.claim.status == Status.OPEN]

    @property
    def to_review(self) -> list[UnitClaim]:
        return [unit for unit in self.units if unit.claim.status == Status.SUBMITTED]

    @cached_property
    def for_insured(self) -> list["UnitForm"]:
        return [
            each
            for each in self._forms
            if each.status.awaits_insured and Signer.INSURED in each.status.missing
        ]

    @cached_property
    def prepared(self) -> list["UnitForm"]:
        """The worksheets that wait for nothing but a certification."""
        ready = [unit for unit in self.in_hand if unit.is_prepared]
        forms = (UnitForm(unit, status) for unit in ready for status in unit.worksheets)
        return [each for each in forms if each.status.form.follows]

    @property
    def unprepared(self) -> list[UnitClaim]:
        """Units whose certification is out, and whose worksheets could not follow it in one sitting."""
        out = [unit for unit in self.in_hand if unit.figures.certification.current]
        return [unit for unit in out if unit.figures.awaits_certification and not unit.is_prepared]

    @property
    def for_one_sitting(self) -> list["UnitForm"]:
        """Set out comes months after the rest, so its form is last."""
        forms = [*self.for_insured, *self.prepared]
        return sorted(forms, key=lambda each: each.status.form is SET_OUT)

    def for_adjuster(self, user: User) -> list["UnitForm"]:
        owed = (each for each in self._forms if Signer.ADJUSTER in each.status.missing)
        return [
            each
            for each in owed
            if each.status.awaits_adjuster and each.status.signing_adjuster(user) == user
        ]

    @cached_property
    def _forms(self) -> list["UnitForm"]:
        """Two claims on one unit share its PAW."""
        forms = (UnitForm(unit, status) for unit in self.units for status in unit.forms)
        return list({each.key: each for each in forms}.values())

    @property
    def totals(self) -> "Totals":
        return Totals.of(self.units)

    @property
    def wrong_in_item_12(self) -> list[UnitClaim]:
        """Worksheets that call a unit undamaged which has since been given a claim on this loss."""
        return [
            unit
            for unit in self.in_hand
            if (entries := unit.figures.production)
            and without_loss_units(entries.additional_units, unit.claim) != entries.additional_units
        ]


@dataclass(frozen=True)
class UnitForm:
    unit: UnitClaim
    status: SigningStatus

    def __str__(self) -> str:
        return f"{self.status.form.title}, unit {self.unit.claim.unit.number}"

    @property
    def key(self) -> str:
        return f"{self.status.form.key}/{self.status.record.pk}"


@dataclass(frozen=True)
class Totals:
    now: int
    later: int
    is_final: bool
    is_estimate: bool
    appraised: int
    not_appraised: int

    @classmethod
    def of(cls, units: Iterable[UnitClaim]) -> "Totals":
        """A claim that is being corrected stands until its correction is finalized, so only it counts."""
        units = [unit for unit in units if not unit.claim.is_closed]
        listed = {unit.claim.pk for unit in units}
        units = [unit for unit in units if unit.claim.corrects_id not in listed]
        amounts = [unit.amounts for unit in units if unit.amounts]
        return cls(
            now=sum(each.now for each in amounts),
            later=sum(each.later for each in amounts),
            is_final=all(unit.claim.is_frozen for unit in units),
            is_estimate=any(unit.amounts and unit.figures.estimate for unit in units),
            appraised=len(amounts),
            not_appraised=len(units) - len(amounts),
        )


def grower_loss(user: User, claim: Claim) -> GrowerLoss:
    claims = claims_of_loss(claim)
    reached = [each for each in claims if not user.is_adjuster or each.adjuster_id == user.pk]
    return GrowerLoss([UnitClaim(each) for each in reached], [each for each in claims if each not in reached])
