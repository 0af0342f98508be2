"""What every printed form of a claim has in common."""

import datetime
from abc import abstractmethod
from typing import TypeVar

from django.db.models import Max
from django.shortcuts import get_object_or_404
from django.urls import reverse

from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, Record, Signature, Signer, User
from pecanclaims.core.signing.paper import PaperForm
from pecanclaims.core.signing.stored import StoredSignatures

from ..access import claims_for, lock_for_edit, prefetched
from ..models import Claim

R = TypeVar("R", bound=Record)


def whom_to_call(claim: Claim) -> str:
    """A sentence for the insured. Staff have no phone number on file, so it gives the company's."""
    company, adjuster = Company.current(), claim.adjuster
    who = f"your adjuster, {adjuster}," if adjuster else company.name
    ways = [f"call {who} at {company.phone}" if company.phone else f"ask {who.rstrip(',')}"]
    if adjuster and adjuster.email:
        ways.append(f"write to {adjuster.email}")
    return f"If you have questions, {', or '.join(ways)}."


class ClaimPaper(PaperForm[R]):
    # The page where staff work on the form. It takes the claim's number.
    route: str

    @abstractmethod
    def claim_of(self, record: R) -> Claim: ...

    def get(self, user: User, pk: int) -> R:
        records = self.model._default_manager.filter(claim__in=claims_for(user))
        return get_object_or_404(records.select_related("claim__unit__policy__insured"), pk=pk)

    def prefetch(self, record: R) -> None:
        prefetched(self.claim_of(record))

    def stored_signatures(self, record: R) -> StoredSignatures:
        return self.claim_of(record).unit.policy.prefetched_signatures or super().stored_signatures(record)

    def page_url(self, record: R) -> str:
        return reverse(self.route, args=[self.reference(record)])

    def reference(self, record: R) -> str:
        return self.claim_of(record).number

    def lock(self, record: R, actor: User | None) -> None:
        lock_for_edit(self.claim_of(record), actor)

    def insured(self, record: R) -> tuple[str, str]:
        insured = self.claim_of(record).unit.policy.insured
        return insured.name, insured.email

    def not_before(self, record: R) -> dict[str, datetime.date | None]:
        """What a signature cannot come before, each with its date."""
        return {"the damage": self.claim_of(record).damaged_on}

    def why_too_early(self, record: R, signed_on: datetime.date) -> str:
        later = [(date, what) for what, date in self.not_before(record).items() if date and date > signed_on]
        return f"before {max(later)[1]}, on {day(max(later)[0])}" if later else ""

    def check_signing(self, record: R, signer: Signer, signed_on: datetime.date) -> None:
        if reason := self.why_too_early(record, signed_on):
            raise Refused({"signed_on": f"This is {reason}."})


class WholeClaimPaper(ClaimPaper[Claim]):
    """A form whose record is the claim itself."""

    model = Claim

    def claim_of(self, record: Claim) -> Claim:
        return record

    def get(self, user: User, pk: int) -> Claim:
        return get_object_or_404(claims_for(user), pk=pk)

    def not_before(self, record: Claim) -> dict[str, datetime.date | None]:
        notice = None if record.company_inspection else record.notice_on
        return super().not_before(record) | {"the notice": notice, "the inspection": record.inspected_on}

    def check_signing(self, record: Claim, signer: Signer, signed_on: datetime.date) -> None:
        """LASH 51(8): no one signs the worksheets until the signed certification is received."""
        super().check_signing(record, signer, signed_on)
        claims = [record.pk, *filter(None, [record.corrects_id])]
        certified = Signature.objects.filter(
            claim_id__in=claims, form="certification", signer=Signer.INSURED, withdrawn=False
        )
        for what, date in (
            ("the certification was signed", certified.values_list("signed_on", flat=True).last()),
            ("the reappraisal", record.stands.aggregate(last=Max("reappraised_on"))["last"]),
        ):
            if date and date > signed_on:
                raise Refused({"signed_on": f"This is before {what}, on {day(date)}."})
