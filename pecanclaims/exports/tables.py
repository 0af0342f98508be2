"""The columns of each exported table. A column of dollars adds up to its total with no filter."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.tables.writing import Rows, Value
from pecanclaims.queues.amounts import Totals
from pecanclaims.queues.models import SpotCheck, Standing
from pecanclaims.workflow.payments.models import Part, Payment, State
from pecanclaims.workflow.payments.parties import address_of

from .accounting import WorksheetLine, estimate_basis, estimated_change, has_estimate

T = TypeVar("T")
Columns = Mapping[str, Callable[[T], Value]]
FIGURE_NAMES = {
    "paid": "Paid",
    "to_pay": "To pay",
    "waiting": "Waiting",
    "to_recover": "To recover",
    "recovery_waiting": "Recovery waiting",
    "held": "Held",
    "lost": "Forfeited",
    "interest": "Interest paid",
}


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


def _figures(*names: str, read: Callable[[Any, str], Value] = getattr) -> Columns[Any]:
    def column(name: str) -> Callable[[Any], Value]:
        return lambda record: read(record, name)

    return {FIGURE_NAMES[name]: column(name) for name in names}


def _superseded(name: str) -> Callable[[Standing], Value]:
    return lambda standing: None if standing.finalized else _of("finalization", name)(standing.claim)


def _while_it_stands(name: str) -> Callable[[Payment], Value]:
    return lambda payment: None if payment.is_superseded or payment.is_other else getattr(payment, name)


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
        }
    ),
    "Indemnity": lambda standing: standing.indemnity if standing.finalized else None,
    "CTV indemnity": lambda standing: standing.ctv_indemnity if standing.finalized else None,
    "To pay": lambda standing: standing.to_pay if standing.claim.is_frozen else None,
    "Held": lambda standing: standing.held if standing.claim.is_frozen else None,
    "Step": lambda standing: standing.get_step_display(),
    "Next deadline": lambda standing: standing.deadline,
    "Due": lambda standing: standing.due_on if standing.deadline else None,
    "Storm": _of("storm", "name"),
    "Losses": lambda standing: standing.losses,
    **_figures("paid", "waiting", "to_recover", "recovery_waiting", "lost", "interest"),
    "Superseded indemnity": _superseded("indemnity"),
    "Superseded CTV indemnity": _superseded("ctv_indemnity"),
}
PAYMENTS: Columns[Payment] = {
    "Payment": lambda payment: payment.pk,
    **HEADING,
    "Payee": lambda payment: payment.payee,
    "Assignee": lambda payment: payment.assignee,
    "Part": lambda payment: payment.get_part_display(),
    "State": lambda payment: payment.shown_state.label,
    "Amount determined": _while_it_stands("amount"),
    **_figures("lost"),
    "Paid before correction": _while_it_stands("already_paid"),
    "Payable": lambda payment: (
        None if payment.state == State.VOID or payment.part == Part.INTEREST else payment.payable
    ),
    "Pay by": lambda payment: payment.due_on,
    "Date paid": _of("remittance", "paid_on"),
    "Reference": _of("remittance", "reference"),
    "Voided records": lambda payment: "; ".join(map(str, payment.voided)),
    "Transferee": lambda payment: payment.transferee,
    "Waits for": lambda payment: payment.waits_for,
    **_figures("paid", "to_pay", "waiting", "to_recover", "recovery_waiting", "held", "interest"),
    "Superseded amount": lambda payment: payment.amount if payment.is_superseded else None,
}
REGISTER: Columns[Payment] = {
    "Date": _of("remittance", "paid_on"),
    "Reference": _of("remittance", "reference"),
    "Payee": lambda payment: payment.payee,
    "Payee’s address": lambda payment: ", ".join(address_of(payment).splitlines()),
    "Assignee": lambda payment: payment.assignee,
    "Transferee": lambda payment: payment.transferee,
    **HEADING,
    "Part": lambda payment: payment.get_part_display(),
    **_figures("paid", "interest"),
    "Payment": lambda payment: payment.pk,
    "Recorded by": lambda payment: str(payment.remittance and payment.remittance.recorded_by),
}
ESTIMATES: Columns[Standing] = {
    "As of": lambda _: timezone.localdate(),
    **HEADING,
    **WHO_AND_WHERE,
    "Date of damage": lambda standing: standing.claim.damaged_on,
    "Storm": _of("storm", "name"),
    "Step": lambda standing: standing.get_step_display(),
    "Basis": estimate_basis,
    "Estimated indemnity": lambda standing: (
        standing.estimated if has_estimate(standing) and standing.losses else None
    ),
    "Estimated change by correction": estimated_change,
    **_figures("paid"),
}
LINES: Columns[WorksheetLine] = {
    **HEADING,
    **WHO_AND_WHERE,
    "Date of damage": lambda line: line.claim.damaged_on,
    "Worksheet": lambda line: "CTV" if line.ctv else "Base policy",
    "Field ID": lambda line: line.printed["field_id"],
    "Stage": lambda line: line.stage,
    "Rate class": lambda line: line.printed["rate_class"],
    "Type": lambda line: line.printed["type"],
    "Practice": lambda line: line.printed["practice"],
    "Coverage level": lambda line: line.figure("coverage"),
    "Share": lambda line: line.figure("share"),
    "Reported trees": lambda line: line.figure("reported"),
    "Actual trees": lambda line: line.figure("actual"),
    "Trees in the stand": lambda line: line.stand,
    "Price": lambda line: line.figure("price"),
    "Liability": lambda line: None if line.is_repeated else line.liability,
    "Liability, repeated": lambda line: line.liability if line.is_repeated else None,
    "Damage": lambda line: line.figure("damage"),
    "Note": lambda line: "The prices and factors are made up." if line.made_up else "",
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
    "Claims": lambda cell: cell[1]["losses"],
    "Finalized": lambda cell: cell[1]["finalized"],
    "Indemnity": lambda cell: cell[1]["indemnity"],
    "CTV indemnity": lambda cell: cell[1]["ctv_indemnity"],
    **_figures(
        "paid",
        "held",
        "to_pay",
        "waiting",
        "to_recover",
        "recovery_waiting",
        "lost",
        "interest",
        read=lambda cell, name: cell[1][name],
    ),
}
