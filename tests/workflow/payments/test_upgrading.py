import pytest
from django.core.management import call_command
from django.core.management.sql import emit_post_migrate_signal
from django.db.migrations.loader import MigrationLoader

from pecanclaims.workflow.models import Outdated
from pecanclaims.workflow.payments.models import Payment
from tests.workflow.season import ICE
from tests.workflow.steps import finalize

from .builders import finalized, pay, void
from .seasons import books, loss, offers

pytestmark = [pytest.mark.slow, pytest.mark.postgres]


@pytest.mark.django_db(transaction=True)
def test_a_payment_recorded_before_voiding_existed_keeps_its_record(claim, supervisor):
    pay(finalized(claim, supervisor, due=100, ctv_due=50), supervisor)
    call_command("migrate", "payments", "0001", verbosity=0)
    call_command("migrate", verbosity=0)
    assert list(claim.payments.values_list("remittance__reference", flat=True)) == ["000123", None]
    assert void(claim, supervisor).state == "due"


def test_a_storm_that_the_first_release_offered_on_top_of_the_ice_is_stopped(orchard, adjuster, supervisor):
    unit = orchard(olo=True)
    pay(finalize(loss(unit, adjuster, 400, on=ICE), supervisor), supervisor)
    storm = finalize(loss(unit, adjuster, 400, "FDDH"), supervisor)
    Outdated.objects.all().delete()
    assert offers(unit) == [(storm, 54_000)]
    migration = MigrationLoader(None).get_migration("payments", "0003_account")
    emit_post_migrate_signal(0, False, "default", plan=[(migration, False)])
    assert (books(unit), offers(unit)) == ((90_000, 90_000), [])
    assert list(Payment.objects.values_list("payable", flat=True)) == [90_000, 54_000]
