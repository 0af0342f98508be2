"""Who a claim's money goes to: the insured, and anyone named in items 20 and 21 of the worksheet."""

from policies.models import Unit

from .models import Payment, Transfer

PARTIES = ("payee", "assignee", "transferee")


def transferee_of(unit: Unit) -> str:
    return Transfer.objects.filter(unit=unit).values_list("transferee", flat=True).first() or ""


def others_named(unit: Unit) -> dict[str, str]:
    """These apply to whatever is unpaid. The payee stays the insured who was named at finalizing."""
    return {"assignee": unit.policy.assignee, "transferee": transferee_of(unit)}


def parties_now(unit: Unit) -> dict[str, str]:
    return {"payee": unit.policy.insured.name} | others_named(unit)


def parties_of(payment: Payment) -> dict[str, str]:
    return {name: getattr(payment, name) for name in PARTIES}
