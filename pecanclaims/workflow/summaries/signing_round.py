"""Whose turn it is to sign a claim's worksheets."""

from dataclasses import dataclass

from appraisals.models import Claim
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.status import SigningStatus

from ..blockers import steps
from ..paper import signed_forms
from ..selectors.settling import settle_claim


@dataclass(frozen=True)
class SigningRound:
    forms: list[SigningStatus]
    # What the earliest unfinished step still asks for.
    before: list[Blocker]

    @property
    def for_insured(self) -> list[SigningStatus]:
        return [form for form in self.forms if form.awaits_insured and Signer.INSURED in form.missing]

    @property
    def for_adjuster(self) -> list[SigningStatus]:
        return [form for form in self.forms if form.awaits_adjuster]

    @property
    def is_over(self) -> bool:
        return not (self.before or any(form.blockers() for form in self.forms))


def signing_round(claim: Claim) -> SigningRound:
    figures = settle_claim(claim)
    forms = signed_forms(figures)
    earlier = steps(figures, forms)[:-1] if claim.is_editable else []
    return SigningRound(forms, next((list(step.blockers) for step in earlier if step.blockers), []))
