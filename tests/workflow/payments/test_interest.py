import datetime
from decimal import Decimal

import pytest

from pecanclaims.core.models import Signature
from pecanclaims.rules.interest import Interest, interest
from pecanclaims.workflow.payments.interest import interest_on
from pecanclaims.workflow.payments.services import save_interest_rate
from tests.workflow.steps import finalize

from .builders import pay, set_today
from .seasons import correct, loss

SIGNED, FIRST = datetime.date(2026, 1, 1), datetime.date(2026, 3, 3)


def days(count):
    return datetime.timedelta(days=count)


@pytest.mark.parametrize(
    ("until", "rates", "expected"),
    [
        (FIRST - days(1), {SIGNED: ".05"}, None),
        (FIRST, {SIGNED: ".05"}, Interest(FIRST, 1, 10)),
        (FIRST + days(9), {SIGNED: ".05", FIRST + days(4): ".10"}, Interest(FIRST, 10, 4 * 10 + 6 * 20)),
        (FIRST + days(9), {}, Interest(FIRST, 10, None)),
        (FIRST + days(9), {FIRST + days(1): ".05"}, Interest(FIRST, 10, None)),
    ],
)
def test_it_runs_from_the_61st_day_at_each_days_rate_and_no_rate_is_guessed(until, rates, expected):
    assert interest(73_000, SIGNED, until, {on: Decimal(rate) for on, rate in rates.items()}) == expected


@pytest.mark.slow
def test_a_late_payment_shows_it_until_the_day_it_is_paid(client, orchard, adjuster, supervisor, monkeypatch):
    storm = finalize(loss(orchard(), adjuster, 600), supervisor)
    signed = Signature.objects.filter(form="production", signer="insured").get().signed_on
    set_today(monkeypatch, signed + days(133))
    client.force_login(supervisor)
    url = f"/claims/{storm.number}/payments/"
    assert "No rate is entered" in client.get(url).text
    save_interest_rate(actor=supervisor, effective_on=signed, rate=Decimal(".05"))
    assert "$800" in client.get(url).text
    paid = pay(storm, supervisor)
    set_today(monkeypatch, signed + days(200))
    assert interest_on(paid) == Interest(signed + days(61), 73, 800)


@pytest.mark.slow
@pytest.mark.parametrize(("trees", "expected"), [(450, 350), (700, None)])
def test_a_correction_starts_the_days_again_only_if_it_claims_more(
    orchard, adjuster, supervisor, monkeypatch, trees, expected
):
    storm = finalize(loss(orchard(), adjuster, 600), supervisor)
    signed = Signature.objects.filter(form="production", signer="insured").get().signed_on
    save_interest_rate(actor=supervisor, effective_on=signed, rate=Decimal(".05"))
    set_today(monkeypatch, signed + days(133))
    late = interest_on(correct(storm, supervisor, trees).payments.get())
    assert (late and late.amount) == expected
