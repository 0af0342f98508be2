"""The printed forms that need a settled claim."""

from abc import abstractmethod
from collections.abc import Iterable
from functools import partial

from appraisals.access import LOCKS
from appraisals.models import Claim, Status
from appraisals.models.claim import CLOSED
from appraisals.paper import PLOTS, appraisal_content
from appraisals.paper.base import WholeClaimPaper
from appraisals.paper.part_three import samples_in_words
from appraisals.selectors.endings import is_company_correction
from certifications.blockers import certified_as_intended
from certifications.selectors import certification_state
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signer, Statement
from pecanclaims.core.signing.paper import Content, FindHolds, register
from pecanclaims.core.signing.status import SigningStatus, deferred_status, signing_status

from ..selectors.settling import ClaimFigures, settle_claim
from ..signing_blockers import production_holds, worksheet_holds
from .production import production_content
from .statement import statement_content


class AsIntended(ClaimFigures):
    """The claim as if its certification were back, with all the intended work done."""

    @property
    def awaits_certification(self) -> bool:
        return False


class ClaimForm(WholeClaimPaper):
    """A form that shows the claim as settled."""

    follows = "certification"

    @abstractmethod
    def content_of(self, figures: ClaimFigures, *, blank: bool = False) -> Content: ...

    def holds_of(self, figures: ClaimFigures) -> list[Blocker]:
        return worksheet_holds(figures)

    def status(self, figures: ClaimFigures) -> SigningStatus:
        return deferred_status(self, figures.claim, partial(self._read, figures))

    def read(self, record: Claim) -> tuple[Content, FindHolds]:
        return self._read(settle_claim(record))

    def _read(self, figures: ClaimFigures) -> tuple[Content, FindHolds]:
        return self.content_of(figures), partial(self.holds_of, figures)

    def holds(self, record: Claim) -> list[Blocker]:
        return self.holds_of(settle_claim(record))

    def content(self, record: Claim, *, blank: bool = False) -> Content:
        return self.content_of(settle_claim(record), blank=blank)

    def signers(self, record: Claim) -> tuple[Signer, ...]:
        return (Signer.ADJUSTER,) if is_company_correction(record) else super().signers(record)

    def is_prepared(self, record: Claim) -> bool:
        if Signer.INSURED not in self.signers(record) or not record.is_editable:
            return False
        holds = PRODUCTION.holds_of(settle_claim(record))
        return [each.code for each in holds] == ["certification_not_received"]

    def content_as_prepared(self, record: Claim) -> Content:
        return self.content_of(AsIntended(record))

    def is_as_prepared(self, record: Claim) -> bool:
        return certified_as_intended(certification_state(record))

    def retired(self, record: Claim) -> str:
        return LOCKS[record.status] if record.status in CLOSED else ""

    def of_claim(self, claim: Claim) -> Iterable[Claim]:
        return [claim]


class AppraisalWorksheet(ClaimForm):
    key = "appraisal"
    title = "Appraisal Worksheet"
    template = "print/appraisal.html"
    route = "appraisals:worksheet"
    signature_items = {Signer.ADJUSTER: "30", Signer.INSURED: "31"}

    def content_of(self, figures: ClaimFigures, *, blank: bool = False) -> Content:
        """Items 20 to 23 stay blank until the signed certification is received (LASH 51(8))."""
        loss = None if blank or figures.awaits_certification else figures.loss
        adjusted = loss.appraisals if loss else None
        return appraisal_content(figures.claim, adjusted, blank, figures.lines, figures.terms)

    def is_void(self, record: Claim) -> bool:
        """A claim that ended unpaid keeps its appraisal, since later losses depend on it (R17)."""
        return not record.is_unpaid

    def in_plain_words(self, content: Content) -> list[str]:
        about = "This worksheet records the trees that the adjuster sampled and the damage found on them."
        return [about, *samples_in_words(content["sheets"])]


class ProductionForm(ClaimForm):
    key = "production"
    title = "Production Worksheet"
    template = "print/production.html"
    route = "workflow:production"
    statement = Statement.Topic.PRODUCTION
    signature_items = {Signer.ADJUSTER: "23", Signer.INSURED: "24"}

    def content_of(self, figures: ClaimFigures, *, blank: bool = False) -> Content:
        return production_content(figures, blank=blank)

    def holds_of(self, figures: ClaimFigures) -> list[Blocker]:
        return [*worksheet_holds(figures), *production_holds(figures)]

    def is_void(self, record: Claim) -> bool:
        return self is not PRODUCTION or record.status != Status.NO_INSPECTION

    def in_plain_words(self, content: Content) -> list[str]:
        amounts = (f"{part['label']}: {part['amount']['text']}." for part in content.get("payment", []))
        return ["This worksheet turns the damage into the amount of your claim.", *amounts]


class CtvProductionForm(ProductionForm):
    key = "ctv-production"
    title = "CTV Production Worksheet"

    def content_of(self, figures: ClaimFigures, *, blank: bool = False) -> Content:
        return production_content(figures, ctv=True, blank=blank)

    def retired(self, record: Claim) -> str:
        if has_ctv_worksheet(settle_claim(record)):
            return super().retired(record)
        return (
            "There is a CTV worksheet only with the endorsement, and when the base policy pays (CTVE 11(a))."
        )

    def of_claim(self, claim: Claim) -> Iterable[Claim]:
        return [claim] if has_ctv_worksheet(settle_claim(claim)) else []


class ClaimStatement(ClaimForm):
    key = "statement"
    title = "Your Claim in Plain Words"
    template = "print/statement.html"
    route = "workflow:claim"
    has_blank = False

    def content_of(self, figures: ClaimFigures, *, blank: bool = False) -> Content:
        return statement_content(figures)

    def signers(self, record: Claim) -> tuple[Signer, ...]:
        return ()


APPRAISAL = register(AppraisalWorksheet())
PRODUCTION = register(ProductionForm())
CTV_PRODUCTION = register(CtvProductionForm())
STATEMENT = register(ClaimStatement())


def has_ctv_worksheet(figures: ClaimFigures) -> bool:
    if figures.claim.is_frozen:
        return bool(figures.result and figures.result["ctv"])
    return bool(figures.claim.unit.policy.ctv and figures.loss and figures.loss.ctv)


def production_forms(figures: ClaimFigures) -> list[ClaimForm]:
    return [PRODUCTION, CTV_PRODUCTION] if has_ctv_worksheet(figures) else [PRODUCTION]


def signed_forms(figures: ClaimFigures) -> list[SigningStatus]:
    """The worksheets that must be signed for the claim to be finalized."""
    plots = [signing_status(PLOTS, sheet) for sheet in figures.claim.plot_sheets.all()]
    return [*plots, *(form.status(figures) for form in (APPRAISAL, *production_forms(figures)))]
