"""Whether a finalized claim still agrees is worked out from today's records."""

import datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from pecanclaims.core.errors import Refused
from pecanclaims.queues.standings import standings_for
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import offered
from policies import services as policies
from policies.models import Insured, Price
from tests.helpers import fresh, shown
from tests.policies import build
from tests.workflow.endings.steps import by_the_company, codes, ready_to_sign, refuse
from tests.workflow.payments.builders import pay
from tests.workflow.payments.seasons import books, correct, correction, loss, offers, settle_up, waiting
from tests.workflow.season import MAY
from tests.workflow.steps import answer_doubts, finalize

from .orchard import ice_on, move_policy, on_paper, prices, revise_share, set_price, storm_on
from .totals import check_totals


def listed(supervisor):
    return [row.claim for row in standings_for(supervisor).filter(step="correction")]


def named(unit):
    return [(each.payee, each.payable) for each in offered(Payment.objects.filter(claim__unit=unit))]


def test_a_price_that_is_put_right_stops_the_claims_that_used_it(client, unit, adjuster, supervisor):
    set_price(3100)
    storm = finalize(storm_on(unit, adjuster), supervisor)
    assert (offers(unit), listed(supervisor)) == ([(storm, 1_444_800)], [])
    set_price(310)
    assert (offers(unit), listed(supervisor)) == ([], [storm])
    assert check_totals(supervisor)["waiting"] == 1_444_800
    with pytest.raises(Refused, match=r"tree price of field 7 was 3,100.00 and is now 310.00.*\$105,600"):
        pay(storm, supervisor)
    client.force_login(supervisor)
    assert "Open a corrected claim Record why it stands" in shown(client.get(storm.get_absolute_url()))
    corrected = correct(storm, supervisor)
    assert offers(unit) == [(corrected, 105_600)]


def test_no_write_has_to_tell_it(storm):
    Price.objects.filter(stage="III").update(tree_price=311)
    assert offers(storm.unit) == []
    Price.objects.filter(stage="III").update(tree_price=310)
    assert offers(storm.unit) == [(storm, 105_600)]


def test_a_change_that_alters_no_amount_stops_nothing(storm, supervisor):
    price = Price.objects.get(stage="III")
    policies.save_price(actor="test", price=price, values={"ctv_max": 200}, version=price.version)
    insured = Insured.objects.get()
    policies.save_insured(
        actor="test", insured=insured, values={"name": "PECAN  GROWER."}, version=insured.version
    )
    assert (offers(storm.unit), listed(supervisor)) == ([(storm, 105_600)], [])


def test_a_paw_revised_to_a_half_share_pays_half(storm, adjuster, supervisor):
    revise_share(storm.unit, adjuster, "0.5")
    assert "The share of field 7 was 1 and is now 0.500" in waiting(storm.unit)[storm]
    corrected = correct(storm, supervisor)
    assert offers(storm.unit) == [(corrected, 52_800)]


def test_a_supervisor_can_record_why_it_stands_until_the_records_change_again(storm, adjuster, supervisor):
    revise_share(storm.unit, adjuster, "0.5")
    assert "earlier_loss_outdated" in codes(ice := ice_on(storm.unit, adjuster))
    answer_doubts(storm, supervisor)
    assert (offers(storm.unit), listed(supervisor)) == ([(storm, 105_600)], [])
    assert finalize(ice, supervisor).finalization.indemnity == 0
    assert listed(supervisor) == []
    set_price(300)
    assert offers(storm.unit) == []


def test_its_own_adjuster_cannot_say_that_it_stands(unit, supervisor, other_supervisor):
    storm = finalize(storm_on(unit, supervisor), other_supervisor)
    set_price(300)
    with pytest.raises(Refused, match="another supervisor"):
        answer_doubts(storm, supervisor)


@pytest.mark.parametrize("was_paid", [False, True])
def test_a_policy_moved_to_the_right_insured_pays_that_one(storm, supervisor, was_paid):
    unit = storm.unit
    if was_paid:
        settle_up(unit, supervisor)
    move_policy(unit, "Right Owner")
    assert (offers(unit), listed(supervisor)) == ([], [storm])
    correct(storm, supervisor)
    assert sorted(named(unit)) == [("Pecan Grower", -105_600), ("Right Owner", 105_600)][not was_paid :]
    check_totals(supervisor)
    settle_up(unit, supervisor)
    assert books(unit) == (105_600, 105_600)


def test_the_company_cannot_pay_another_insured_who_signs_nothing(storm, supervisor):
    move_policy(storm.unit, "Right Owner")
    copy = by_the_company(correction(storm, supervisor), supervisor, reuse=True)
    assert "correction_upward" in codes(copy)


def test_a_claim_that_stands_under_a_new_name_keeps_its_payee_when_corrected(storm, supervisor):
    settle_up(storm.unit, supervisor)
    move_policy(storm.unit, "The Buyer")
    answer_doubts(storm, supervisor)
    correct(storm, supervisor, trees=790)
    assert (named(storm.unit), listed(supervisor)) == ([("Pecan Grower", 3_100)], [])


def test_a_price_that_slips_while_a_paper_loss_is_entered_recovers_nothing(storm, supervisor):
    settle_up(storm.unit, supervisor)
    set_price(31)
    on_paper(storm.unit, supervisor, 1_000, 1_000, on=datetime.date(2025, 8, 1))
    assert (offers(storm.unit), listed(supervisor)) == ([], [storm])
    set_price(310)
    assert (offers(storm.unit), listed(supervisor)) == ([], [])


def test_a_county_without_prices_waits_only_until_it_has_the_same_ones(storm, adjuster, supervisor):
    policy, values = fresh(storm.unit.policy), {"county": "Lee", "county_code": "177"}
    policies.save_policy(
        actor=supervisor, policy=policy, values=values, version=policy.version, reason="Typo"
    )
    assert "the tree price is missing for field 7" in waiting(storm.unit)[storm]
    assert listed(supervisor) == [storm]
    prices(county_code="177")
    assert (offers(storm.unit), listed(supervisor)) == ([(storm, 105_600)], [])
    assert "earlier_loss_outdated" not in codes(ice_on(storm.unit, adjuster))


def test_a_recovery_that_rests_on_a_slipped_price_waits_when_it_is_put_back(storm, supervisor):
    settle_up(storm.unit, supervisor)
    set_price(300)
    corrected = correct(storm, supervisor)
    assert offers(storm.unit) == [(corrected, -4_800)]
    set_price(310)
    assert (offers(storm.unit), list(waiting(storm.unit))) == ([], [corrected])


@pytest.mark.slow
def test_a_claim_agrees_when_it_is_finalized_though_two_earlier_stands_were_never_compared(
    unit, adjuster, supervisor
):
    refuse(ready_to_sign(loss(unit, adjuster, 780)))
    finalize(loss(unit, adjuster, 400, "FDDH", on=datetime.date(2025, 9, 1)), supervisor)
    ice = finalize(ice_on(unit, adjuster), supervisor)
    assert (offers(unit), listed(supervisor)) == ([(ice, 48_000)], [])


@pytest.mark.slow
def test_asking_what_is_due_takes_as_many_queries_with_more_claims(enter, adjuster, supervisor):
    def queries_with_one_more(number):
        unit = enter(number=number, name=f"Grower {number}")
        on_paper(unit, adjuster, 1_000, on=MAY)
        for claim in (storm_on, ice_on):
            finalize(claim(unit, adjuster), supervisor)
        build.change(unit.policy, agency="Another Agency")
        with CaptureQueriesContext(connection) as captured:
            assert len(offered(Payment.objects.all())) == 2 * int(number)
        return len(captured)

    assert queries_with_one_more("1") == queries_with_one_more("2")
