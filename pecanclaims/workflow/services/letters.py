"""Writing a letter to the insured, for a service that holds the claim's lock."""

import datetime
from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, Statement, User
from pecanclaims.core.signing.documents import freeze
from pecanclaims.core.statements import statements_in_force
from pecanclaims.rules.account import Parties

from ..models import Letter
from ..paper.letters import LETTERS
from ..selectors.letters import Facts


def write_letter(
    actor: User,
    claim: Claim,
    kind: Letter.Kind,
    facts: Facts,
    dated: datetime.date | None = None,
    sent_by: str = "",
) -> Letter:
    policy, company = claim.unit.policy, Company.current()
    heading = {
        "insured": policy.insured.name,
        "address": policy.insured.address,
        "claim": claim.number,
        "policy": policy.number,
        "unit": claim.unit.number,
        "crop_year": str(policy.crop_year),
        "damaged_on": day(claim.damaged_on),
        "corrects": claim.corrects.number if claim.corrects else "",
        "author": str(actor),
        "reply_to": company.address,
        "phone": company.phone,
        "appeal": statements_in_force()[Statement.Topic.APPEAL],
    }
    letter = Letter(
        claim=claim, kind=kind, author=actor, heading=heading, facts=facts, sent_by=sent_by.strip()
    )
    letter.dated = dated or timezone.localdate()
    records.create(letter, actor=actor, action=f"Wrote to the insured: {kind.label}")
    # Printed for good once the lock is released. If that fails, it prints when it is first opened.
    transaction.on_commit(lambda: freeze(LETTERS[kind], letter), robust=True)
    return letter


def debt_facts(debts: Mapping[Parties, int]) -> list[Facts]:
    return [{"parties": str(parties), "amount": amount} for parties, amount in debts.items()]


def check_date(name: str, date: datetime.date, earliest: datetime.date, event: str) -> None:
    if date > timezone.localdate():
        raise Refused({name: f"{day(date)} is in the future."})
    if date < earliest:
        raise Refused({name: f"This is before {event}, on {day(earliest)}."})
