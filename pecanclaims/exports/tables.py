"""The columns of each exported table."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from appraisals.models import Claim
from pecanclaims.core.tables.writing import Rows, Value
from pecanclaims.queues.models import SpotCheck, Standing
from pecanclaims.workflow.payments.models import Payment

from .season import Totals

T = TypeVar("T")
Columns = Mapping[str, Callable[[T], Value]]


def table(columns: Columns[T], records: Iterable[T]) -> tuple[list[str], Rows]:
    """Headers and rows, as the table writer takes them."""
    return list(columns), ([read(record) for read in columns.values()] for record in records)


def _of(relation: str, name: str) -> Callable[[Any], Value]:
    """A value of a related record, blank where there is no such record."""
    return lambda record: getattr(getattr(record, relation, None), name, None)


def _through_claim(columns: Columns[Claim]) -> Columns[Any]:
    def through(read: Callable[[Claim], Value]) -> Callable[[Any], Value]:
        return lambda record: read(record.claim)

    return {header: through(read) for header, read in columns.items()}


HEADING = _through_claim(
    {
        "Claim": lambda claim: claim.number,
        "Crop year": lambda claim: claim.unit.policy.crop_year,
        "Policy": lambda claim: claim.unit.policy.number,
        "Unit": lambda claim: claim.unit.number,
    }
)
WHO_AND_WHERE = _through_claim(
    {
        "Insured": lambda claim: claim.unit.policy.insured.name,
        "State": lambda claim: claim.unit.policy.state,
        "County": lambda claim: claim.unit.policy.county,
        "County code": lambda claim: claim.unit.policy.county_code,
        "Adjuster": lambda claim: str(claim.adjuster or ""),
    }
)
CLAIMS: Columns[Standing] = {
    **HEADING,
    **WHO_AND_WHERE,
    **_through_claim(
        {
            "Causes": lambda claim: ", ".join(cause.cause for cause in claim.causes.all()),
            "Date of damage": lambda claim: claim.damaged_on,
            "Date of notice": lambda claim: claim.notice_on,
            "Date of inspection": lambda claim: claim.inspected_on,
            "Corrects": _of("corrects", "number"),
            "Status": lambda claim: claim.get_status_display(),
            "Finalized": _of("finalization", "at"),
            "Indemnity": _of("finalization", "indemnity"),
            "CTV indemnity": _of("finalization", "ctv_indemnity"),
        }
    ),
    "To pay": lambda standing: standing.to_pay if standing.claim.is_frozen else None,
    "Held": lambda standing: standing.held if standing.claim.is_frozen else None,
    "Step": lambda standing: standing.get_step_display(),
    "Next deadline": lambda standing: standing.deadline,
    "Due": lambda standing: standing.due_on if standing.deadline else None,
    "Storm": _of("storm", "name"),
}
PAYMENTS: Columns[Payment] = {
    "Payment": lambda payment: payment.pk,
    **HEADING,
    "Payee": lambda payment: payment.payee,
    "Assignee": lambda payment: payment.assignee,
    "Part": lambda payment: payment.get_part_display(),
    "State": lambda payment: payment.shown_state.label,
    "Amount determined": lambda payment: payment.amount,
    "Forfeited": lambda payment: payment.forfeited,
    "Paid before correction": lambda payment: payment.already_paid,
    "Payable": lambda payment: payment.payable,
    "Pay by": lambda payment: payment.due_on,
    "Date paid": _of("remittance", "paid_on"),
    "Reference": _of("remittance", "reference"),
    "Voided records": lambda payment: "; ".join(map(str, payment.voided)),
    "Transferee": lambda payment: payment.transferee,
    "Waits for": lambda payment: payment.waits_for,
}
SPOT_CHECKS: Columns[SpotCheck] = {
    **HEADING,
    **WHO_AND_WHERE,
    "Selected": lambda check: check.selected_on,
    "How selected": lambda check: f"Added: {check.chosen_because}" if check.chosen_because else "At random",
    "Reviewed": lambda check: check.reviewed_on,
    "Reviewer": lambda check: str(check.reviewer or ""),
    "Result": lambda check: check.result,
    "Findings": lambda check: check.findings,
}
SEASON: Columns[tuple[tuple[str, str], Totals]] = {
    "County": lambda cell: cell[0][0],
    "Cause": lambda cell: cell[0][1],
    "Claims": lambda cell: cell[1].claims,
    "Finalized": lambda cell: cell[1].finalized,
    "Indemnity": lambda cell: cell[1].base,
    "CTV indemnity": lambda cell: cell[1].ctv,
    "Paid": lambda cell: cell[1].paid,
    "Held": lambda cell: cell[1].held,
}
