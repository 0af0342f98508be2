"""Emails that remind an insured and their adjuster of a certification that has not come back."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.models.claim import EDITABLE
from pecanclaims.core import records
from pecanclaims.core.accounts.links import can_email
from pecanclaims.core.models import Company
from pecanclaims.core.operations.locks import process_lock
from pecanclaims.rules.deadlines import Deadline, claim_deadline

from .models import IssuedForm, Reminder
from .selectors import certification_state, set_out_state

# The work can take months, so an outstanding certification is mentioned no more often than this.
DAYS_BETWEEN = 30
DAYS_BEFORE_SET_OUT_ENDS = (7, 30, 90)


@dataclass(frozen=True)
class DueReminder:
    """`name` is the same on every run until the next reminder falls due."""

    claim: Claim
    name: str
    route: str
    title: str
    deadline: Deadline
    form: IssuedForm | None

    @property
    def recipients(self) -> dict[str, str]:
        """Each address, with who it is."""
        adjuster = self.claim.adjuster
        people = {self.claim.unit.policy.insured.email: "insured"}
        if adjuster and adjuster.is_active:
            people[adjuster.email] = "adjuster"
        return {email: who for email, who in people.items() if email}


def due_reminders(today: datetime.date) -> Iterator[DueReminder]:
    claims = Claim.objects.select_related("unit__policy__insured", "adjuster").order_by("pk")
    yield from _certifications(claims, today)
    yield from _set_outs(claims, today)


def remind(occasion: DueReminder, email: str) -> bool:
    """Sends unless it was sent before. It is recorded afterward, so a run that is killed loses none."""
    claim, who = occasion.claim, occasion.recipients[email]
    key = {"claim": claim, "occasion": occasion.name, "recipient": email}
    url = settings.BASE_URL + reverse(f"certifications:{occasion.route}", args=[claim.number])
    context = vars(occasion) | {"company": Company.current(), "to_insured": who == "insured", "url": url}
    with process_lock("reminders"):
        if not can_email() or Reminder.objects.filter(**key).exists():
            return False
        body = render_to_string("certifications/reminder.txt", context)
        send_mail(f"Reminder: {occasion.title} for claim {claim.number}", body, None, [email])
        with transaction.atomic():
            Reminder.objects.create(**key)
            action = f"Reminded the {who} of the {occasion.title}"
            records.log(claim, actor="Reminders", action=action, reason=f"Emailed to {email}.")
    return True


def _certifications(claims: QuerySet[Claim], today: datetime.date) -> Iterator[DueReminder]:
    for claim in claims.filter(
        status__in=EDITABLE, certifications__received_on=None, certifications__isnull=False
    ).distinct():
        state = certification_state(claim)
        deadline = claim_deadline(
            claim.unit.policy.crop_year, delayed=True, extended_to=claim.claim_extended_to
        )
        if not state.current or state.received or deadline.missed(today):
            continue
        if (periods := (today - state.current.issued_on).days // DAYS_BETWEEN) > 0:
            name = f"certification {state.current.pk}, reminder {periods}"
            yield DueReminder(claim, name, "certification", "PCT Certification Form", deadline, state.current)


def _set_outs(claims: QuerySet[Claim], today: datetime.date) -> Iterator[DueReminder]:
    for claim in claims.filter(status=Status.FINALIZED, finalization__held_for_set_out__gt=0):
        state = set_out_state(claim)
        days_left = state.deadline.days_left(today)
        notice = next((days for days in DAYS_BEFORE_SET_OUT_ENDS if 0 <= days_left <= days), None)
        if notice and not (state.current and state.current.received_on):
            name = f"set out, {notice} days before {state.deadline.due}"
            yield DueReminder(
                claim, name, "set_out", "Set Out Certification Form", state.deadline, state.current
            )
