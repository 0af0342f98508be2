import datetime

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction
from django.utils import timezone

from pecanclaims.core.errors import Refused, Stale
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow.models import PaperLoss
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.models import Payment, Remittance
from tests import cast
from tests.helpers import guards, submit

from .builders import corrected, finalized, parts, pay, set_today

DAY = datetime.timedelta(days=1)


def test_finalizing_opens_each_part_that_has_an_amount(claim, supervisor, monkeypatch):
    set_today(monkeypatch, datetime.date(2025, 11, 1))
    finalized(claim, supervisor, due=19_057, set_out=81_243, ctv_due=500)
    assert parts(claim) == [
        ("due_at_claim", "due", 19_057),
        ("held_for_set_out", "held", None),
        ("ctv_due_at_claim", "due", 500),
    ]
    assert claim.payments.first().due_on == datetime.date(2025, 12, 1)


def test_payments_open_only_once_and_only_after_finalizing(claim, supervisor):
    with pytest.raises(Refused, match="Only a finalized"):
        services.open_payments(actor=supervisor, claim=claim)
    finalized(claim, supervisor, due=100)
    with pytest.raises(Refused, match="already open"):
        services.open_payments(actor=supervisor, claim=claim)


def test_a_claim_closes_when_nothing_is_left(claim, supervisor, administrator):
    finalized(claim, supervisor, due=100)
    assert standing_of(claim).step == "payment"
    pay(claim, administrator)
    assert standing_of(claim).step == "closed"


def test_a_claim_with_no_indemnity_is_closed_at_once(claim, supervisor):
    assert standing_of(finalized(claim, supervisor)).step == "closed"


def test_nothing_is_recorded_twice(claim, supervisor):
    payment = pay(finalized(claim, supervisor, due=100), supervisor)
    with pytest.raises(Refused, match="marked “Paid”"):
        pay(claim, supervisor)
    with pytest.raises(IntegrityError), transaction.atomic():
        Remittance.objects.create(
            payment=payment, paid_on=cast.DAMAGED_ON, reference="2", recorded_by=supervisor
        )


def test_the_database_refuses_a_sum_that_does_not_add_up(claim, supervisor):
    finalized(claim, supervisor, due=100)
    with pytest.raises(IntegrityError), transaction.atomic():
        Payment.objects.update(payable=101)


def test_an_amount_held_cannot_be_recorded_as_paid(claim, supervisor):
    with pytest.raises(Refused, match="marked “Held”"):
        pay(finalized(claim, supervisor, set_out=100), supervisor, "held_for_set_out")


def test_an_adjuster_cannot_record_a_payment(claim, supervisor, adjuster):
    with pytest.raises(PermissionDenied):
        pay(finalized(claim, supervisor, due=100), adjuster)


@pytest.mark.parametrize("days", [-1, 1])
def test_a_payment_is_dated_between_its_approval_and_today(claim, supervisor, monkeypatch, days):
    set_today(monkeypatch, datetime.date(2025, 11, 1))
    with pytest.raises(Refused, match="from 11/01/2025"):
        pay(finalized(claim, supervisor, due=100), supervisor, paid_on=timezone.localdate() + days * DAY)


def test_a_blank_reference_or_a_missing_version_records_nothing(claim, supervisor):
    finalized(claim, supervisor, due=100)
    with pytest.raises(ValidationError, match="reference"):
        pay(claim, supervisor, reference=" ")
    with pytest.raises(Stale):
        pay(claim, supervisor, version=None)
    assert not Remittance.objects.exists()


def test_a_correction_voids_what_is_unpaid_and_pays_the_difference(claim, supervisor):
    pay(finalized(claim, supervisor, due=1000, set_out=400), supervisor)
    correction = corrected(claim, supervisor, due=1200, set_out=500)
    assert parts(claim) == [("due_at_claim", "paid", 1000), ("held_for_set_out", "void", None)]
    assert parts(correction) == [("due_at_claim", "due", 200), ("held_for_set_out", "held", None)]


def test_a_correction_of_an_unpaid_claim_pays_its_whole_amount(claim, supervisor):
    correction = corrected(finalized(claim, supervisor, due=1000), supervisor, due=900)
    assert parts(correction) == [("due_at_claim", "due", 900)]
    with pytest.raises(Refused, match="Void"):
        pay(claim, supervisor)


def test_corrections_of_corrections_net_all_that_moved(claim, supervisor):
    pay(finalized(claim, supervisor, due=1000), supervisor)
    second = corrected(claim, supervisor)
    assert parts(second) == [("due_at_claim", "due", -1000)]
    assert standing_of(second).step == "recovery"
    pay(second, supervisor)
    third = corrected(second, supervisor, due=300)
    pay(third, supervisor)
    assert parts(third) == [("due_at_claim", "paid", 300)]
    assert parts(corrected(third, supervisor, due=300)) == [("due_at_claim", "nothing_due", 0)]


def test_no_payment_takes_the_unit_past_its_limit(claim, supervisor):
    PaperLoss.objects.create(unit=claim.unit, damaged_on=datetime.date(2025, 8, 1), indemnity=100)
    pay(finalized(claim, supervisor, due=500, limit=1000), supervisor)
    later = cast.claim(claim.unit, claim.adjuster, "2026-00002")
    finalized(later, supervisor, due=401, ctv_due=1000, limit=1000)
    with pytest.raises(Refused, match=r"Only \$400 is left"):
        pay(later, supervisor)
    assert pay(later, supervisor, "ctv_due_at_claim").state == "paid"


def test_a_double_click_on_the_page_records_once(client, claim, supervisor):
    finalized(claim, supervisor, due=100)
    client.force_login(supervisor)
    url = f"/claims/{claim.number}/payments/due_at_claim/record/"
    values = guards(client.get(url)) | {"paid_on": timezone.localdate(), "reference": "000123"}
    assert [client.post(url, values).status_code for _ in range(2)] == [302, 302]
    assert Remittance.objects.get().reference == "000123"
    assert "marked “Paid”" in submit(client, url, paid_on=timezone.localdate(), reference="9").text


def test_an_adjuster_sees_only_their_own_payments(client, claim, supervisor, adjuster, other_adjuster):
    finalized(claim, supervisor, due=12_345)
    client.force_login(adjuster)
    assert "$12,345" in client.get("/payments/").text
    client.force_login(other_adjuster)
    assert "12,345" not in client.get("/payments/?show=all").text
    assert client.get(f"/claims/{claim.number}/payments/").status_code == 404
