import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.utils import timezone

from appraisals.services import copy_for_correction
from pecanclaims.api.services import create_token
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.queues.standings import standings_for
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.models import Payment, Remittance, Voiding
from tests.helpers import submit

from .builders import corrected, finalized, parts, pay, void


@pytest.fixture
def paid(claim, supervisor):
    pay(finalized(claim, supervisor, due=1000), supervisor)
    return claim


def correct(claim, actor, **values):
    payment = claim.payments.get()
    values = {"paid_on": timezone.localdate(), "reference": "000321", "reason": "Typo"} | values
    return services.correct_remittance(actor=actor, payment=payment, version=payment.version, **values)


def test_a_voided_record_is_kept_and_the_amount_can_be_recorded_again(paid, supervisor, administrator):
    assert standings_for(supervisor).get().step == "closed"
    void(paid, supervisor)
    assert parts(paid) == [("due_at_claim", "due", 1000)]
    assert standings_for(supervisor).get().step == "payment"
    payment = pay(paid, administrator, reference="000999")
    assert [each.reference for each in (*payment.voided, payment.remittance)] == ["000123", "000999"]


@pytest.mark.parametrize("act", [void, correct])
def test_it_takes_a_supervisor_and_a_reason(act, paid, supervisor, administrator):
    with pytest.raises(PermissionDenied):
        act(paid, administrator)
    with pytest.raises(Refused, match="Say what was wrong"):
        act(paid, supervisor, reason=" ")


def test_a_stale_page_does_not_void_the_record_that_replaced_its_own(paid, supervisor):
    seen = paid.payments.get().version
    correct(paid, supervisor)
    with pytest.raises(Stale):
        void(paid, supervisor, version=seen)
    assert Voiding.objects.count() == 1


def test_nothing_is_voided_twice(paid, supervisor):
    void(paid, supervisor)
    with pytest.raises(Refused, match="marked “Due”"):
        void(paid, supervisor)


def test_the_database_allows_one_more_record_for_each_voiding_and_changes_none(paid, supervisor):
    payment, voiding, today = correct(paid, supervisor), Voiding.objects.get(), timezone.localdate()
    again = {"payment": payment, "paid_on": today, "reference": "2", "recorded_by": supervisor}
    for write in (
        lambda: Remittance.objects.create(**again),
        lambda: Remittance.objects.create(**again, follows=voiding),
        lambda: Voiding.objects.create(remittance=voiding.remittance, supervisor=supervisor, voided_on=today),
        lambda: Payment.objects.update(state="due"),
        lambda: Payment.objects.update(remittance=None),
        lambda: Voiding.objects.update(reason="Another"),
        lambda: Remittance.objects.update(reference="Another"),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            write()


def test_a_correction_must_change_something_and_keep_to_the_dates(paid, supervisor):
    with pytest.raises(Refused, match="already on record"):
        correct(paid, supervisor, reference=" 000123 ")
    with pytest.raises(Refused, match="when it was approved"):
        correct(paid, supervisor, paid_on=datetime.date(2020, 1, 1))
    assert not Voiding.objects.exists()


def test_a_reference_is_corrected_even_where_nothing_more_may_be_paid(paid, supervisor):
    copy_for_correction(actor=supervisor, claim=paid, reason="Counted again")
    assert correct(paid, supervisor).state == "paid"


def test_a_corrected_claim_does_not_count_a_voided_record(paid, supervisor):
    void(paid, supervisor)
    assert parts(corrected(paid, supervisor, due=1200)) == [("due_at_claim", "due", 1200)]


def test_what_a_corrected_claim_has_counted_is_corrected_but_not_voided(paid, supervisor):
    correction = corrected(paid, supervisor, due=1200)
    with pytest.raises(Refused, match="A corrected claim has counted"):
        void(paid, supervisor)
    assert correct(paid, supervisor).remittance.reference == "000321"
    assert parts(correction) == [("due_at_claim", "due", 200)]


def test_a_voided_recovery_is_to_be_recovered_again(paid, supervisor):
    correction = corrected(paid, supervisor, due=900)
    pay(correction, supervisor)
    void(correction, supervisor)
    assert parts(correction) == [("due_at_claim", "due", -100)]


def test_the_pages_the_export_and_the_api_all_show_what_was_voided(client, paid, supervisor):
    client.force_login(supervisor)
    url, today = f"/claims/{paid.number}/payments/", timezone.localdate()
    first, second = (f"{today:%m/%d/%Y}, reference {each}" for each in ("000123", "000321"))
    submit(client, f"{url}due_at_claim/correct/", paid_on=today, reference="000321", reason="Typo")
    submit(client, f"{url}due_at_claim/void/", reason="Never sent")
    assert f"<del>Paid on {first}" in client.get(url).text
    history = client.get(f"/claims/{paid.number}/history/").text
    assert f"<del>{second}</del>" in history and "Never sent" in history
    assert f',,,"{first}; {second}",,' in client.get("/exports/payments.csv").text
    bearer = {"authorization": f"Bearer {create_token(actor=supervisor, name='Test')}"}
    (payment,) = client.get("/api/v1/payments?show=due", headers=bearer).json()["items"]
    assert (payment["paid_on"], payment["reference"]) == (None, None)
    voided = [(each["reference"], each["reason"]) for each in payment["voided"]]
    assert voided == [("000123", "Typo"), ("000321", "Never sent")]
