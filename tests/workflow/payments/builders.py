"""Finalized claims with chosen amounts, written straight to the tables, and a clock to set."""

import datetime

from django.utils import timezone

from appraisals.models import Claim, Status
from appraisals.selectors import corrected_claims
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.payments import services
from tests import cast


def set_today(monkeypatch, day):
    noon = timezone.make_aware(datetime.datetime.combine(day, datetime.time(12)))
    monkeypatch.setattr(timezone, "now", lambda: noon)


def finalized(claim, supervisor, due=0, set_out=0, ctv_due=0, replanting=0, limit=1_000_000, **values):
    Finalization.objects.create(
        **{
            "claim": claim,
            "supervisor": supervisor,
            "at": timezone.now(),
            "case": {},
            "result": {"limit": limit, "ctv": {"limit": limit}, "losses": [{}]},
            "certified": True,
            "damage": due + set_out,
            "indemnity": due + set_out,
            "due_at_claim": due,
            "held_for_set_out": set_out,
            "ctv_indemnity": ctv_due + replanting,
            "ctv_due_at_claim": ctv_due,
            "held_for_replanting": replanting,
        }
        | values
    )
    claim.status = Status.FINALIZED
    claim.save(update_fields=["status"])
    services.open_payments(actor=supervisor, claim=claim)
    return claim


def corrected(claim, supervisor, **amounts):
    correction = cast.claim(claim.unit, claim.adjuster, number=f"{claim.number}-C")
    Claim.objects.filter(pk=correction.pk).update(corrects=claim)
    claim.status = Status.SUPERSEDED
    claim.save(update_fields=["status"])
    return finalized(Claim.objects.get(pk=correction.pk), supervisor, **amounts)


def pay(claim, actor, part="due_at_claim", **values):
    payment = claim.payments.get(part=part)
    reference = f"000{123 + len(corrected_claims(claim))}"
    values = {"version": payment.version, "paid_on": timezone.localdate(), "reference": reference} | values
    return services.record_payment(actor=actor, payment=payment, **values)


def parts(claim):
    return list(claim.payments.values_list("part", "state", "payable"))


def void(claim, actor, part="due_at_claim", **values):
    payment = claim.payments.get(part=part)
    values = {"version": payment.version, "reason": "Meant for another claim"} | values
    return services.void_remittance(actor=actor, payment=payment, **values)
