"""One reading of a claim: its records, settled by the rules. Each part is read once, when first needed."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from appraisals.blockers import appraisal_blockers
from appraisals.models import Claim, Status
from appraisals.orchard.blockers import orchard_blockers
from appraisals.selectors import AppraisedLine, appraised_lines, corrected_claims, earlier_claims
from certifications.selectors import CertificationState, certification_state
from pecanclaims.core.errors import Blocker
from pecanclaims.rules.appraisal import appraise
from pecanclaims.rules.case import Case
from pecanclaims.rules.errors import CaseError
from pecanclaims.rules.results import loss_to_json
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import LossSettlement, Settlement, settle
from pecanclaims.rules.working import FigureRecord, figure_records
from policies.blockers import unit_blockers
from policies.selectors import UnitTerms, unit_terms

from ..models import ProductionWorksheet
from .agreement import Disagreement, Payees, disagreements
from .cases import Source, build_case, loss_sources, with_amounts_paid
from .last_year import last_year_blockers
from .policy_changes import unconfirmed_raises
from .production import production_of


@dataclass(frozen=True)
class ClaimFigures:
    """`result` and `working` are the stored ones once the claim is frozen; the rest is always today's."""

    claim: Claim
    # The disagreements of its unit and others, where they were read for many claims at once.
    read_ahead: list[Disagreement] | None = None

    @cached_property
    def terms(self) -> UnitTerms:
        return unit_terms(self.claim.unit)

    @cached_property
    def lines(self) -> list[AppraisedLine]:
        return appraised_lines(self.claim)

    @cached_property
    def certification(self) -> CertificationState:
        return certification_state(self.claim, self.lines)

    @cached_property
    def production(self) -> ProductionWorksheet | None:
        return production_of(self.claim)

    @cached_property
    def earlier(self) -> list[Claim]:
        return earlier_claims(self.claim)

    @cached_property
    def sources(self) -> list[Source]:
        return loss_sources(self.claim, self.earlier)

    @cached_property
    def disagreements(self) -> list[Disagreement]:
        """Of all the unit's finalized claims, where this claim is one of them or follows one."""
        if self.read_ahead is not None:
            return self.read_ahead
        matters = self.claim.status == Status.FINALIZED or any(each.is_frozen for each in self.earlier)
        return disagreements([self.claim.unit_id]) if matters else []

    @cached_property
    def payees(self) -> Payees:
        return Payees([self.claim, *corrected_claims(self.claim)])

    @cached_property
    def unit_blockers(self) -> list[Blocker]:
        unit, back = self.claim.unit, self.claim.get_absolute_url()
        return [*unit_blockers(unit, back), *last_year_blockers(unit, back), *unconfirmed_raises(self.claim)]

    @cached_property
    def appraisal_blockers(self) -> list[Blocker]:
        return [*appraisal_blockers(self.claim, self.lines), *orchard_blockers(self.claim)]

    @cached_property
    def _recorded(self) -> Case:
        return build_case(self.terms.case, self.sources, self.certification)

    @cached_property
    def _outcome(self) -> Settlement | CaseError:
        final = getattr(self.claim, "finalization", None) if self.claim.is_frozen else None
        rulings = Rulings(final.rulings) if final else Rulings.CURRENT
        try:
            settlement = settle(self._recorded, rulings)
            as_paid = with_amounts_paid(settlement, self.sources)
            return settle(as_paid, rulings) if as_paid else settlement
        except CaseError as error:
            return error

    @property
    def settlement(self) -> Settlement | None:
        return self._outcome if isinstance(self._outcome, Settlement) else None

    @property
    def error(self) -> CaseError | None:
        return self._outcome if isinstance(self._outcome, CaseError) else None

    @property
    def case(self) -> Case:
        return self.settlement.case if self.settlement else self._recorded

    @property
    def loss(self) -> LossSettlement | None:
        return self.settlement.last if self.settlement else None

    @property
    def is_shared(self) -> bool:
        return any(block.share < 1 for block in self.case.blocks)

    @property
    def awaits_certification(self) -> bool:
        return self.certification.required and not self.certification.received

    @property
    def estimate(self) -> bool:
        """Whether the dollars still rest on work that is not certified, or on a loss that is not settled."""
        if self.claim.is_frozen:
            return False
        return self.awaits_certification or not all(claim.is_settled for claim in self.earlier)

    @cached_property
    def result(self) -> dict[str, Any] | None:
        """This loss as `settle --json` gives it."""
        if self.claim.is_frozen:
            return dict(self.claim.finalization.result["losses"][-1])
        return loss_to_json(self.loss) if self.loss else None

    @cached_property
    def working(self) -> dict[str, FigureRecord]:
        """Every figure by its key. Without a price, those of the appraisal can still be followed."""
        if self.claim.is_frozen:
            return dict(self.claim.finalization.working)
        if self.loss:
            return figure_records(self.loss)
        limb = self.terms.case.limb_adjustment
        return figure_records(
            [appraise(line.stage_block.field_id, line.trees, line.sample, limb) for line in self.lines]
        )


def settle_claim(claim: Claim) -> ClaimFigures:
    return ClaimFigures(claim)
