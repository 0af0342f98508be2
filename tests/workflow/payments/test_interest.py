"""Interest on late payments (R19). At 5%, $73,000 earns $10 a day."""

import datetime
from decimal import Decimal

import pytest
from django.utils import timezone

from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.rules.interest import Claimed, Interest, PartClaimed, half_year, interest
from pecanclaims.workflow.payments.interest import interest_on
from pecanclaims.workflow.payments.selectors import totals
from pecanclaims.workflow.payments.services import record_interest, save_interest_rate
from tests.helpers import fresh, shown, submit
from tests.workflow.season import ICE
from tests.workflow.steps import finalize

from .builders import pay, set_today
from .seasons import books, correct, loss, move, offers, settle_up

SIGNED, FIRST, JULY = datetime.date(2026, 1, 1), datetime.date(2026, 3, 3), datetime.date(2026, 7, 1)
ASKED = [(SIGNED, 73_000)]


def days(count):
    return datetime.timedelta(days=count)


@pytest.mark.parametrize(
    ("until", "rates", "expected"),
    [
        (FIRST - days(1), {SIGNED: ".05"}, None),
        (FIRST, {SIGNED: ".05"}, Interest(FIRST, 1, 10)),
        (FIRST + days(9), {SIGNED: ".05", FIRST + days(4): ".10"}, Interest(FIRST, 10, 4 * 10 + 6 * 20)),
        (FIRST + days(9), {FIRST + days(1): ".05"}, Interest(FIRST, 10, None, (FIRST,))),
        (JULY, {datetime.date(2019, 1, 1): ".05"}, Interest(FIRST, 121, None, (FIRST, JULY))),
        (JULY, {SIGNED: ".05"}, Interest(FIRST, 121, None, (JULY,))),
        (JULY, {SIGNED: ".05", JULY: ".10"}, Interest(FIRST, 121, 1_220)),
    ],
)
def test_it_runs_from_the_61st_day_at_each_half_years_rate_and_no_rate_is_carried_on(until, rates, expected):
    rates = {on: Decimal(rate) for on, rate in rates.items()}
    assert interest([Claimed([PartClaimed(73_000, ASKED)])], until, rates) == expected


@pytest.mark.parametrize(
    ("claimed", "expected"),
    [
        # Half is paid on the tenth day.
        (Claimed([PartClaimed(73_000, ASKED)], [(FIRST + days(9), 36_500)]), 10 * 10 + 10 * 5),
        # Only what is finally found due bears any.
        (Claimed([PartClaimed(36_500, [*ASKED, (FIRST, 36_500)])]), 20 * 5),
        # A further amount has 60 days of its own.
        (Claimed([PartClaimed(146_000, [*ASKED, (SIGNED + days(15), 146_000)])]), 20 * 10 + 5 * 10),
        # Paying another part in time leaves this one late.
        (Claimed([PartClaimed(73_000, ASKED), PartClaimed(500, [(FIRST, 500)], [(FIRST, 500)])]), 20 * 10),
        # The check came back.
        (Claimed([PartClaimed(73_000, ASKED, [(SIGNED, 73_000)])], [(FIRST + days(14), -73_000)]), 5 * 10),
    ],
)
def test_each_dollar_bears_it_until_that_dollar_is_paid(claimed, expected):
    assert interest([claimed], FIRST + days(19), {SIGNED: Decimal(".05")}).amount == expected


@pytest.fixture
def storm(orchard, adjuster, supervisor):
    return finalize(loss(orchard(), adjuster, 600), supervisor)


@pytest.fixture
def late(storm, supervisor, monkeypatch):
    """$80,000 is 73 days late, which makes $800."""
    signed = Signature.objects.filter(form="production", signer="insured").get().signed_on
    for count in (61, 133, 300):
        save_interest_rate(
            actor=supervisor, effective_on=half_year(signed + days(count)), rate=Decimal(".05")
        )
    set_today(monkeypatch, signed + days(133))
    return storm


def test_a_missing_rate_is_named_and_no_interest_is_recorded_without_it(
    client, storm, supervisor, monkeypatch
):
    save_interest_rate(actor=supervisor, effective_on=datetime.date(2019, 1, 1), rate=Decimal(".05"))
    year = timezone.localdate().year + 1
    set_today(monkeypatch, datetime.date(year, 8, 1))
    client.force_login(supervisor)
    page = shown(client.get(f"/claims/{storm.number}/payments/"))
    assert f"No rate is entered for the second half of {year}" in page
    with pytest.raises(Refused, match="Enter the rate"):
        record_interest(actor=supervisor, claim=storm, amount=1, paid_on=timezone.localdate(), reference="1")


def test_it_stops_on_the_day_of_payment_and_paying_it_is_no_overpayment(
    client, late, supervisor, monkeypatch
):
    pay(late, supervisor)
    set_today(monkeypatch, timezone.localdate() + days(60))
    client.force_login(supervisor)
    url = f"/claims/{late.number}/payments/"
    assert "Record $800 of interest" in shown(client.get(url))
    values = {"paid_on": timezone.localdate(), "reference": "000123"}
    assert "$800 of interest is unpaid" in submit(client, f"{url}interest/", amount="801", **values).text
    submit(client, f"{url}interest/", amount="$800", **values)
    assert (books(late.unit), offers(late.unit), interest_on(late).unpaid) == ((80_000, 80_000), [], 0)
    assert totals(late.payments.all())["interest"] == 800


@pytest.mark.slow
@pytest.mark.parametrize(("trees", "expected"), [(450, 350), (601, 800)])
def test_a_correction_wipes_out_none_that_has_run(late, supervisor, trees, expected):
    assert interest_on(correct(late, supervisor, trees)).run.amount == expected


def test_nor_does_a_part_payment(late, supervisor):
    move(late, supervisor, 79_000)
    assert interest_on(late).run.amount == 800


@pytest.mark.slow
def test_none_runs_on_what_was_settled_by_set_off(storm, adjuster, supervisor, monkeypatch):
    settle_up(storm.unit, supervisor)
    ice = finalize(loss(storm.unit, adjuster, 150, on=ICE, stage="II"), supervisor)
    correct(storm, supervisor, trees=550)
    settle_up(storm.unit, supervisor)
    set_today(monkeypatch, timezone.localdate() + days(200))
    assert interest_on(fresh(ice)).run is None
