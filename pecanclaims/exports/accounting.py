"""What accounting takes from here: the money that moved, the open estimates, and the worksheets' lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet

from appraisals.access import whole_claims
from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY
from pecanclaims.core.fields import DateField
from pecanclaims.core.models import Freeze
from pecanclaims.queues.amounts import NOT_APPRAISED
from pecanclaims.queues.models import Standing
from pecanclaims.queues.selectors.lists import with_claims
from pecanclaims.queues.standings import list_rows
from pecanclaims.rules.payments import liability
from pecanclaims.workflow.paper.worksheets import CTV_PRODUCTION, PRODUCTION
from pecanclaims.workflow.payments.models import Payment, State
from pecanclaims.workflow.payments.selectors import with_figures

CLAIMS_AT_ONCE = 100


class PeriodForm(forms.Form):
    first = DateField(label="From", required=False)
    last = DateField(label="To", required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", "This is before the first date.")


def register(first: date | None, last: date | None) -> QuerySet[Payment]:
    """The money that moved on those days or between them, by the records that stand."""
    period = (first or date.min, last or date.max)
    moved = Payment.objects.filter(state=State.PAID, remittance__paid_on__range=period)
    moved = moved.select_related("claim__unit__policy__insured", "remittance__recorded_by")
    return with_figures(moved).order_by("remittance__paid_on", "pk")


def open_estimates() -> QuerySet[Standing]:
    return with_claims(list_rows().filter(claim__status__in=UNDER_WAY)).order_by("claim")


def has_estimate(standing: Standing) -> bool:
    return standing.step not in NOT_APPRAISED and not standing.unpriced


def estimate_basis(standing: Standing) -> str:
    if has_estimate(standing):
        return "Estimate, not approved. Work not yet certified is taken as done."
    if standing.step in NOT_APPRAISED:
        return "No estimate: not appraised yet."
    return "No estimate: a price or another input is missing."


def estimated_change(standing: Standing) -> int | None:
    """An open correction's, from the claim that still counts for its loss."""
    original = standing.claim.corrects
    return (
        standing.amount - original.finalization.amounts.total if original and has_estimate(standing) else None
    )


@dataclass(frozen=True)
class WorksheetLine:
    """One line of a finalized Production Worksheet. `printed` is its row as the form was frozen."""

    claim: Claim
    ctv: bool
    printed: dict[str, Any]
    made_up: bool
    # A later loss on the unit shows the same liability.
    is_repeated: bool

    def figure(self, name: str) -> Decimal | None:
        key = f"{'ctv.' if self.ctv else ''}{name}:{self.printed['field_id']}"
        found = self.claim.finalization.working.get(key)
        return Decimal(found["value"]) if found else None

    @property
    def stage(self) -> str:
        blocks = self.claim.finalization.case["blocks"]
        return str(next(block["stage"] for block in blocks if block["id"] == self.printed["field_id"]))

    @property
    def stand(self) -> int | None:
        lines = self.claim.finalization.case["losses"][-1]["lines"]
        return next((line["trees"] for line in lines if line["block"] == self.printed["field_id"]), None)

    @property
    def liability(self) -> Decimal:
        return liability(self.figure("protection") or Decimal(), self.figure("share") or Decimal())


def worksheet_lines(crop_year: int) -> Iterator[WorksheetLine]:
    """Of the claims in force, by unit, with each unit's latest loss first."""
    finalized = whole_claims().filter(status=Status.FINALIZED, unit__policy__crop_year=crop_year)
    frozen = Freeze.objects.filter(
        form__in=[PRODUCTION.key, CTV_PRODUCTION.key], record_id__in=finalized.values("pk")
    )
    content = "document__printed__content__"
    sheets = {
        (claim, form == CTV_PRODUCTION.key): (rows, bool(made_up))
        for claim, form, rows, made_up in frozen.values_list(
            "record_id", "form", f"{content}section_one", f"{content}made_up"
        )
    }
    seen = set()
    ordered = finalized.select_related("finalization").order_by("unit", "-damaged_on", "-pk")
    for claim in ordered.iterator(CLAIMS_AT_ONCE):
        for ctv in (False, True):
            rows, made_up = sheets.get((claim.pk, ctv), (None, False))
            if rows:
                yield from (
                    WorksheetLine(claim, ctv, row, made_up, (claim.unit_id, ctv) in seen) for row in rows
                )
                seen.add((claim.unit_id, ctv))
