import pytest
from django.core.management import call_command

from .builders import finalized, pay, void

pytestmark = [pytest.mark.slow, pytest.mark.postgres]


@pytest.mark.django_db(transaction=True)
def test_a_payment_recorded_before_voiding_existed_keeps_its_record(claim, supervisor):
    pay(finalized(claim, supervisor, due=100, ctv_due=50), supervisor)
    call_command("migrate", "payments", "0001", verbosity=0)
    call_command("migrate", verbosity=0)
    assert list(claim.payments.values_list("remittance__reference", flat=True)) == ["000123", None]
    assert void(claim, supervisor).state == "due"
