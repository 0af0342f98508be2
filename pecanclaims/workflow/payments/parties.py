"""Who a claim's money goes to: the insured, and anyone named in items 20 and 21 of the worksheet."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q
from django.utils import timezone

from appraisals.models import Claim
from appraisals.selectors.claims import Losses
from pecanclaims.core.models import Event
from pecanclaims.core.names import same_name
from pecanclaims.rules.account import Parties
from policies.models import Insured, Policy, Unit

from ..selectors.agreement import Payees
from .models import Payment, Transfer


def transferee_of(unit: Unit) -> str:
    return Transfer.objects.filter(unit=unit).values_list("transferee", flat=True).first() or ""


def others_named(unit: Unit) -> dict[str, str]:
    """These apply to whatever is unpaid. The payee stays the insured who was named at finalizing."""
    return {"assignee": unit.policy.assignee, "transferee": transferee_of(unit)}


def parties_now(claim: Claim) -> Parties:
    return Parties(Payees(Losses(claim).of_loss(claim)).of(claim), **others_named(claim.unit))


def parties_on(claim: Claim, day: date) -> Parties:
    """As the records stood at the end of that day, and so whom a check of that date was made out to."""
    return [parties for until, parties in _back_in_time(claim) if until > day][-1]


def parties_ever(claim: Claim) -> list[Parties]:
    """Everyone that a check for this loss can have been made out to, today's first."""
    named = [parties for _, parties in _back_in_time(claim)]
    recorded = [each.parties for each in Payment.objects.filter(claim__in=Losses(claim).of_loss(claim))]
    payees = [named[0].payee, claim.unit.policy.insured.name, *(each.payee for each in recorded)]
    return list(dict.fromkeys(each._replace(payee=payee) for payee in payees for each in (*named, *recorded)))


def _back_in_time(claim: Claim) -> Iterator[tuple[date, Parties]]:
    """Each set of parties with the day on which it was replaced."""
    unit, parties = claim.unit, parties_now(claim)
    yield date.max, parties
    changes = Q(model=Policy._meta.label_lower, record_id=unit.policy_id, code="changed")
    changes |= Q(
        model=Transfer._meta.label_lower, record_id__in=Transfer.objects.filter(unit=unit).values("pk")
    )
    for event in Event.objects.filter(changes).reverse():
        if before := {
            c["field"]: c["before"] for c in event.changes if c["field"] in ("assignee", "transferee")
        }:
            parties = parties._replace(**before)
            yield timezone.localdate(event.at), parties


def address_of(payment: Payment) -> str:
    """The payee's. Empty if the policy has another insured now, and no one insured has the payee's name."""
    insured = payment.claim.unit.policy.insured
    if same_name(insured.name, payment.payee):
        return insured.address
    addresses = set(Insured.objects.filter(name=payment.payee).values_list("address", flat=True))
    return addresses.pop() if len(addresses) == 1 else ""
