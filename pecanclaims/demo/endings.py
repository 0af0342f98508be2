"""A claim that was denied, and one that the company corrected. Both are made up."""

import datetime

from django.utils import timezone

from appraisals import services as appraisals
from pecanclaims.rules.case import Case, Line, Sample
from pecanclaims.rules.editions import crop_year_bounds, crop_year_of
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow import services
from pecanclaims.workflow.payments import services as payments

from . import paperwork, records
from .progress import days_after, walk_case
from .published import block, wind
from .records import Orchard, Staff, fresh


def fill_endings(staff: Staff) -> None:
    today = timezone.localdate()
    crop_year = crop_year_of(today)
    date = max(today - datetime.timedelta(days=45), crop_year_bounds(crop_year)[0])
    stand = Line(block="2A", trees=600, sample=Sample(DO=30))
    case = Case(crop_year=crop_year, blocks=(block("2A", "III", 1000, 290),), losses=(wind(date, stand),))
    _denied(staff, case, date)
    _corrected(staff, case, today)


def _denied(staff: Staff, case: Case, date: datetime.date) -> None:
    claim = appraisals.file_notice(
        actor=staff.supervisor,
        unit=records.enter_unit(staff, case, Orchard("Pine Level Orchards", "100006")),
        number="DEMO-DENIED",
        adjuster=staff.adjuster,
        damaged_on=date,
        notice_on=date,
        causes=[appraisals.CauseEntry("uninsured", name="Herbicide drift")],
    )
    claim = records.enter_inspection(staff, claim, days_after(date, 4))
    found = (
        "The trees along the east fence were burned by herbicide from the next field. No storm damaged them."
    )
    denial = services.propose_denial(
        actor=staff.adjuster, claim=claim, whole=True, ground="uninsured_cause", explanation=found
    )
    services.approve_denial(actor=staff.supervisor, denial=denial, version=denial.version)


def _corrected(staff: Staff, case: Case, today: datetime.date) -> None:
    actor, orchard = staff.supervisor, Orchard("Muckalee Creek Pecans", "100007")
    [paid] = walk_case(staff, case, orchard, number="DEMO-CORRECTED", event="Hurricane")
    payment = paid.payments.get()
    payments.record_payment(
        actor=actor, payment=payment, version=payment.version, paid_on=today, reference="Demo check 2001"
    )
    reason = "A later visit found 450 trees removed, where 600 were certified."
    claim = appraisals.copy_for_correction(actor=actor, claim=paid, reason=reason)
    found = {(claim.stands.get().stage_block_id, Kind.DO): 450}
    services.make_company_correction(actor=actor, claim=claim, version=claim.version, reuse=True, found=found)
    paperwork.fill_production(staff, fresh(claim))
    services.send_correction_notice(
        actor=staff.adjuster, claim=claim, sent_on=today, sent_by="Certified mail"
    )
    paperwork.sign_worksheets(staff, claim, today)
    paperwork.submit(staff, claim)
    paperwork.approve(staff, claim)
