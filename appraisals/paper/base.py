"""What every printed form of a claim has in common."""

from abc import abstractmethod
from typing import TypeVar

from django.shortcuts import get_object_or_404
from django.urls import reverse

from pecanclaims.core.models import Record, User
from pecanclaims.core.signing.paper import PaperForm

from ..access import claims_for, lock_for_edit
from ..models import Claim

R = TypeVar("R", bound=Record)


class ClaimPaper(PaperForm[R]):
    # The page where staff work on the form. It takes the claim's number.
    route: str

    @abstractmethod
    def claim_of(self, record: R) -> Claim: ...

    def get(self, user: User, pk: int) -> R:
        records = self.model._default_manager.filter(claim__in=claims_for(user))
        return get_object_or_404(records.select_related("claim__unit__policy__insured"), pk=pk)

    def page_url(self, record: R) -> str:
        return reverse(self.route, args=[self.reference(record)])

    def reference(self, record: R) -> str:
        return self.claim_of(record).number

    def lock(self, record: R, actor: User | None) -> None:
        lock_for_edit(self.claim_of(record), actor)

    def insured(self, record: R) -> tuple[str, str]:
        insured = self.claim_of(record).unit.policy.insured
        return insured.name, insured.email


class WholeClaimPaper(ClaimPaper[Claim]):
    """A form whose record is the claim itself."""

    model = Claim

    def claim_of(self, record: Claim) -> Claim:
        return record

    def get(self, user: User, pk: int) -> Claim:
        return get_object_or_404(claims_for(user), pk=pk)
