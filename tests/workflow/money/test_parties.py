"""Each party's money is its own, and no record of money makes more payable than was approved."""

import datetime
from collections import Counter

import pytest
from django.utils import timezone

from pecanclaims.core.errors import Refused
from pecanclaims.rules.account import Parties
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import offered
from pecanclaims.workflow.payments.services import correct_remittance, name_transferee
from pecanclaims.workflow.services import save_production, withdraw
from tests.helpers import fresh, submit
from tests.policies import build
from tests.workflow.endings.steps import by_the_company, deny, notify, reopen, stamped_now, today_is
from tests.workflow.payments.builders import pay, void
from tests.workflow.payments.seasons import books, correct, correction, move, offers, settle_up, waiting
from tests.workflow.steps import answer_doubts, finalize

from .orchard import ice_on, on_paper, storm_on

GROWER = Parties("Pecan Grower")
FIRST, SECOND = (GROWER._replace(assignee=name) for name in ("First Bank", "Second Bank"))


def by_party(unit):
    due = Counter()
    for each in offered(Payment.objects.filter(claim__unit=unit)):
        due[each.parties] += each.payable
    return sorted(due.items())


@pytest.fixture
def two_banks(storm, supervisor):
    for bank, amount in ((FIRST, 26_400), (SECOND, 79_200)):
        build.change(storm.unit.policy, assignee=bank.assignee)
        move(storm, supervisor, amount, bank.assignee)
    return storm


@pytest.mark.parametrize(
    ("trees", "owed_back"),
    [
        (100, [(FIRST, -26_400), (SECOND, -79_200)]),
        (500, [(FIRST, -7_600), (SECOND, -79_200)]),
        (700, [(SECOND, -24_800)]),
    ],
)
def test_no_assignee_is_asked_for_more_than_it_received(two_banks, supervisor, trees, owed_back):
    corrected = correct(two_banks, supervisor, trees)
    assert by_party(corrected.unit) == owed_back
    settle_up(corrected.unit, supervisor)
    assert books(corrected.unit) == (corrected.finalization.indemnity,) * 2


def test_money_that_either_could_have_sent_back_is_asked_about(client, two_banks, supervisor):
    client.force_login(supervisor)
    url = f"/claims/{two_banks.number}/payments/money/"
    values = {"direction": "recovered", "paid_on": timezone.localdate(), "reference": "Back"}
    assert "Say who this came from" in submit(client, url, amount="1000", **values).text
    assert "received $26,400" in submit(client, url, amount="30000", parties=str(FIRST), **values).text
    submit(client, url, amount="1000", parties=str(FIRST), **values)
    assert two_banks.payments.get(remittance__reference="Back").parties == FIRST


def test_a_buyer_is_paid_in_full_whatever_the_seller_owes(storm, adjuster, supervisor):
    unit = storm.unit
    settle_up(unit, supervisor)
    correct(storm, supervisor, trees=600)
    name_transferee(actor=supervisor, unit=unit, transferee="The Buyer")
    ice = ice_on(unit, adjuster)
    save_production(actor=adjuster, claim=ice, values={"similar_damage": True, "transfer": True})
    finalize(ice, supervisor)
    assert by_party(unit) == [(GROWER, -55_800), (GROWER._replace(transferee="The Buyer"), 48_000)]


@pytest.mark.parametrize("trees", [700, 600])
def test_a_set_off_that_was_made_outlasts_an_assignment_and_a_correction(storm, adjuster, supervisor, trees):
    unit = storm.unit
    settle_up(unit, supervisor)
    correct(storm, supervisor, trees=trees)
    ice = finalize(ice_on(unit, adjuster), supervisor)
    assert by_party(unit) == [(GROWER, 48_000 - (780 - trees) * 310)]
    settle_up(unit, supervisor)
    build.change(unit.policy, assignee="First Bank")
    assert by_party(unit) == []
    correct(ice, supervisor, trees=210)
    assert by_party(unit) == [(FIRST, 2_400)]
    settle_up(unit, supervisor)
    assert by_party(unit) == []


@pytest.fixture
def assigned_later(storm):
    """Returns the day before the assignment."""
    today = timezone.localdate()
    with today_is(*(today + datetime.timedelta(days=1)).timetuple()[:3]), stamped_now():
        build.change(storm.unit.policy, assignee="First Bank")
        yield today


@pytest.mark.parametrize("whole", [True, False])
def test_a_check_cut_before_an_assignment_is_not_booked_to_the_bank(storm, supervisor, assigned_later, whole):
    dated = {"paid_on": assigned_later}
    paid = pay(storm, supervisor, **dated) if whole else move(storm, supervisor, 5_600, **dated)
    assert paid.parties == GROWER
    assert by_party(storm.unit) == ([] if whole else [(FIRST, 100_000)])


def test_the_names_follow_a_corrected_date(storm, supervisor, assigned_later):
    paid = pay(storm, supervisor)
    right = {"paid_on": assigned_later, "reference": "000123", "reason": "It was cut yesterday"}
    assert paid.parties == FIRST
    assert correct_remittance(actor=supervisor, payment=paid, version=paid.version, **right).parties == GROWER


def test_on_the_day_of_an_assignment_the_page_takes_the_names_on_the_check(client, storm, supervisor):
    build.change(storm.unit.policy, assignee="First Bank")
    client.force_login(supervisor)
    url = f"/claims/{storm.number}/payments/due_at_claim/record/"
    submit(client, url, paid_on=timezone.localdate(), reference="7", parties="Pecan Grower")
    assert storm.payments.get().parties == GROWER


@pytest.mark.parametrize("trees", [780, 700])
def test_one_check_is_not_recorded_on_a_claim_and_on_its_correction(storm, supervisor, trees):
    pay(correct(storm, supervisor, trees), supervisor, reference="Check 7")
    with pytest.raises(Refused, match="already on record"):
        move(storm, supervisor, 105_600, "check #7")


@pytest.mark.parametrize("ended", ["open", "denied", "finalized"])
def test_nothing_comes_back_that_never_went_out(unit, adjuster, supervisor, ended):
    claim = storm_on(unit, adjuster)
    if ended != "open":
        (deny if ended == "denied" else finalize)(claim, supervisor)
    with pytest.raises(Refused, match="No more can come back than went out"):
        move(claim, supervisor, -50_000)


def test_voiding_a_check_cannot_leave_more_come_back_than_went_out(storm, supervisor):
    pay(storm, supervisor)
    move(storm, supervisor, -50_000)
    assert offers(storm.unit) == [(storm, 50_000)]
    with pytest.raises(Refused, match="No more can come back"):
        void(storm, supervisor)


def test_an_advance_is_owed_back_only_while_its_claim_has_ended_unpaid(unit, adjuster, supervisor):
    claim = storm_on(unit, adjuster)
    move(claim, supervisor, 5_000)
    assert offers(unit) == []
    withdraw(actor=adjuster, claim=claim, version=fresh(claim).version, reason="No", warned=True)
    assert offers(unit) == [(claim, -5_000)]
    reopen(claim, adjuster)
    assert offers(unit) == []
    finalize(claim, supervisor)
    assert offers(unit) == [(claim, 100_600)]


def test_money_on_a_correction_that_is_open_counts_for_its_loss(storm, supervisor):
    move(copy := correction(storm, supervisor), supervisor, 5_600)
    finalize(copy, supervisor)
    assert offers(storm.unit) == [(copy, 100_000)]


def test_a_doubt_that_holds_the_recovery_of_a_denied_correction_can_be_answered(storm, supervisor):
    settle_up(unit := storm.unit, supervisor)
    deny(denied := correction(storm, supervisor), supervisor)
    by_the_company(denied, supervisor, reuse=True)
    notify(denied)
    finalize(denied, supervisor)
    on_paper(unit, supervisor, 1_000, on=storm.damaged_on)
    assert "answers a doubt" in waiting(unit)[denied]
    answer_doubts(denied, supervisor)
    assert offers(unit) == [(denied, -105_600)]
