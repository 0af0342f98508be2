import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction

from appraisals.models import Claim
from pecanclaims.core.errors import Refused
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.models import Release
from tests import cast
from tests.certifications import steps

from .builders import corrected, finalized, pay, set_today

pytestmark = pytest.mark.usefixtures("quick_pdfs")
LAST_DAY = datetime.date(2027, 6, 30)
NEXT_DAY = datetime.date(2027, 7, 1)


@pytest.fixture
def unit(company):
    return cast.unit(type_code="794", ctv=True)


@pytest.fixture
def held(claim, supervisor):
    return finalized(claim, supervisor, set_out=10_000).payments.get()


def decide(service, payment, actor):
    payment.refresh_from_db()
    return service(actor=actor, payment=payment, version=payment.version)


def test_set_out_earns_its_part_once_and_forfeits_the_rest(appraised, adjuster, supervisor):
    steps.certify(appraised, adjuster)
    held = finalized(appraised, supervisor, set_out=10_000).payments.get()
    steps.set_out(appraised, adjuster, {"2A": 75})
    assert standing_of(appraised).step == "release"
    with pytest.raises(Refused, match="release what it earned"):
        decide(services.forfeit, held, supervisor)
    payment = decide(services.release, held, supervisor)
    assert (payment.state, payment.payable, payment.forfeited) == ("due", 7_500, 2_500)
    assert "75 of 100" in payment.release.basis
    with pytest.raises(Refused, match="not held"):
        decide(services.release, held, supervisor)
    with pytest.raises(IntegrityError), transaction.atomic():
        Release.objects.create(payment=held, earned=1, supervisor=supervisor, decided_on=LAST_DAY)


def test_replanting_earns_the_whole_amount_less_what_a_superseded_claim_paid(appraised, adjuster, supervisor):
    steps.certify(appraised, adjuster)
    held = finalized(appraised, supervisor, replanting=900).payments.get()
    with pytest.raises(Refused, match="100 fruit or nut trees has not been verified"):
        decide(services.release, held, supervisor)
    steps.verify_replanting(appraised, adjuster)
    assert decide(services.release, held, supervisor).payable == 900
    pay(appraised, supervisor, "held_for_replanting")
    assert corrected(appraised, supervisor, replanting=1000).payments.get().payable == 100


def test_nothing_is_released_before_the_set_out_is_certified(held, supervisor):
    with pytest.raises(Refused, match="has not been received"):
        decide(services.release, held, supervisor)


def test_an_amount_is_forfeited_only_after_its_last_day(held, supervisor, monkeypatch):
    set_today(monkeypatch, LAST_DAY)
    with pytest.raises(Refused, match="until 06/30/2027"):
        decide(services.forfeit, held, supervisor)
    set_today(monkeypatch, NEXT_DAY)
    payment = decide(services.forfeit, held, supervisor)
    assert (payment.state, payment.forfeited, payment.payable) == ("forfeited", 10_000, 0)
    assert standing_of(held.claim).step == "closed"


def test_an_extension_by_fcic_puts_off_forfeiting(held, supervisor, monkeypatch):
    Claim.objects.update(set_out_extended_to=datetime.date(2027, 12, 31))
    set_today(monkeypatch, NEXT_DAY)
    with pytest.raises(Refused, match="until 12/31/2027"):
        decide(services.forfeit, held, supervisor)


@pytest.mark.parametrize("service", [services.release, services.forfeit])
def test_only_a_supervisor_who_did_not_adjust_the_claim_decides(
    service, held, adjuster, administrator, supervisor
):
    for user in (adjuster, administrator):
        with pytest.raises(PermissionDenied):
            decide(service, held, user)
    Claim.objects.update(adjuster=supervisor)
    with pytest.raises(Refused, match="another supervisor"):
        decide(service, held, supervisor)
