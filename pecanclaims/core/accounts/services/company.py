"""The company's details, and the dated statements on its forms."""

import datetime
from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from ... import records
from ...errors import Refused
from ...models import Company, Statement, User
from ...records import Actor
from ..access import lock_as_administrator
from ..selectors import with_app


@transaction.atomic
def save_company(*, actor: Actor, values: Mapping[str, Any], version: int | None = None) -> Company:
    lock_as_administrator(actor)
    before = Company.current()
    if before.pk:
        company = records.update(before, values, actor=actor, version=version)
    else:
        company = records.create(Company(**values), actor=actor)
    if company.require_totp and not before.require_totp:
        # Their next log-in leads to setting one up.
        User.objects.exclude(pk__in=with_app()).update(session_stamp=F("session_stamp") + 1)
    return company


@transaction.atomic
def add_statements(*, actor: Actor, texts: Mapping[str, str], effective_on: datetime.date) -> None:
    """`texts` is keyed by topic; a blank one leaves that topic as it is."""
    lock_as_administrator(actor)
    if not any(texts.values()):
        raise Refused("Paste in at least one statement.")
    if effective_on < timezone.localdate():
        raise Refused({"effective_on": "Choose today or a later day: forms already printed do not change."})
    for topic, text in texts.items():
        if text:
            records.create(Statement(topic=topic, text=text, effective_on=effective_on), actor=actor)


@transaction.atomic
def remove_statement(*, actor: Actor, statement: Statement, version: int | None) -> None:
    lock_as_administrator(actor)
    if statement.effective_on <= timezone.localdate():
        raise Refused(
            "This wording has been in use, so it stays on record. Paste in a new one to replace it."
        )
    records.delete(statement, actor=actor, version=version)
