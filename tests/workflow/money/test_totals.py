"""The cases over which the pages used to differ, and the tables for accounting."""

import datetime
from decimal import Decimal

import pytest
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.queues.storms.selectors import storm_figures
from pecanclaims.queues.storms.services import save_storm
from tests import cast
from tests.helpers import shown
from tests.workflow.payments.builders import pay, void
from tests.workflow.payments.seasons import correct, correction, move, settle_up
from tests.workflow.season import ICE, STORM
from tests.workflow.steps import finalize

from .orchard import ice_on, move_policy, storm_on
from .totals import added, check_totals, rows

DAY = datetime.timedelta(days=1)


@pytest.fixture
def storms(supervisor):
    usual = {"cause": "wind", "counties": "GA-095"}
    return [
        save_storm(actor=supervisor, values=usual | {"name": name, "began_on": day, "ended_on": day})
        for name, day in (("Eva", STORM), ("Flo", STORM + 20 * DAY))
    ]


def test_money_on_an_open_claim_is_paid_on_every_page(unit, storms, adjuster, supervisor):
    move(storm_on(unit, adjuster), supervisor, 5_000)
    assert check_totals(supervisor)["paid"] == storm_figures(storms[0]).total["paid"] == 5_000


def test_a_loss_that_its_correction_moves_to_another_storm_goes_whole(storm, storms, supervisor):
    settle_up(storm.unit, supervisor)
    copy = correction(storm, supervisor, trees=790)
    dates = dict.fromkeys(["damaged_on", "discovered_on", "notice_on", "inspected_on"], STORM + 20 * DAY)
    Claim.objects.filter(pk=copy.pk).update(**dates)

    def figures():
        check_totals(supervisor)
        return [[storm_figures(each).total[name] for name in ("losses", "paid", "to_pay")] for each in storms]

    assert figures() == [[1, 105_600, 0], [0, 0, 0]]
    finalize(copy, supervisor)
    assert figures() == [[0, 0, 0], [1, 105_600, 3_100]]


def test_a_superseded_amount_has_a_column_of_its_own(client, storm, supervisor):
    correct(storm, supervisor, trees=700)
    client.force_login(supervisor)
    claims, payments = (rows(client, f"{name}.csv?show=all") for name in ("claims", "payments"))
    assert [added(claims, name) for name in ("Indemnity", "Superseded indemnity")] == [80_800, 105_600]
    columns = ("Amount determined", "Payable", "Superseded amount")
    assert [added(payments, name) for name in columns] == [80_800, 80_800, 105_600]


def test_the_register_has_what_moved_between_two_dates_with_the_payees_address(
    client, unit, adjuster, supervisor
):
    today = timezone.localdate()
    move_policy(unit, "Ann Oak")
    storm = finalize(storm_on(unit, adjuster), supervisor)
    move(storm, supervisor, 5_600, "Advance", paid_on=today - 9 * DAY)
    pay(storm, supervisor, reference="Mistake")
    void(storm, supervisor)
    pay(storm, supervisor, reference="=7")
    move_policy(unit, "Bo Elm")
    client.force_login(supervisor)
    columns = ("Reference", "Payee", "Payee’s address", "Paid")
    found = [
        [row[name] for name in columns]
        for row in rows(client, f"register.csv?first={today - 8 * DAY}&last={today}")
    ]
    assert found == [["'=7", "Ann Oak", "1 Ann Oak Road", "100000"]]
    assert added(rows(client, f"register.csv?last={today - 9 * DAY}"), "Paid") == 5_600
    page = client.get("/exports/register.csv?first=2/1/26&last=1/1/26", follow=True)
    assert "This is before the first date" in page.text
    assert "Paid, less recovered $105,600" in shown(client.get("/reports/accounting/?first=1/1/25"))


def test_open_estimates_are_dated_and_labeled(client, storm, adjuster, supervisor):
    ice_on(storm.unit, adjuster)
    correction(storm, supervisor, trees=700)
    cast.claim(storm.unit, adjuster, "NOTICE", ICE + DAY)
    client.force_login(supervisor)
    found = rows(client, "estimates.csv")
    assert {row["As of"] for row in found} == {str(timezone.localdate())}
    assert [
        (row["Basis"][:11], row["Estimated indemnity"], row["Estimated change by correction"])
        for row in found
    ] == [
        ("Estimate, n", "48000", ""),
        ("Estimate, n", "", "-24800"),
        ("No estimate", "", ""),
    ]


def test_each_worksheet_line_has_a_row_and_a_units_liability_counts_once(client, enter, adjuster, supervisor):
    unit = enter(ctv=True)
    for file in (storm_on, ice_on):
        claim = file(unit, adjuster)
        Claim.objects.filter(pk=claim.pk).update(share_at_loss=Decimal("0.333"))
        claim = finalize(claim, supervisor)
    correct(claim, supervisor)
    client.force_login(supervisor)
    found = rows(client, "lines-2026.csv")
    base = [row for row in found if row["Worksheet"] == "Base policy"]
    columns = (
        "Field ID",
        "Stage",
        "Type",
        "Coverage level",
        "Share",
        "Actual trees",
        "Trees in the stand",
        "Price",
    )
    assert [base[1][name] for name in columns] == ["8", "II", "791", "0.75", "0.333", "720", "200", "240.00"]
    assert (len(found), added(base, "Damage")) == (8, 241_800 + 48_000)
    assert sum(Decimal(row["Liability"] or 0) for row in base) == (279_000 + 129_600) * Decimal("0.333")
    assert client.get("/exports/lines-2026.xlsx").status_code == 200
