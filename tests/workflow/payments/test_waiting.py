"""Payments that are stopped, checks that left all the same, and work that was promised twice."""

import pytest
from django.utils import timezone

from certifications.services import withdraw_certification
from pecanclaims.api.services import create_token
from pecanclaims.core.errors import Refused
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.services import withdraw
from tests.certifications.steps import certify, record_bulletin
from tests.helpers import fresh, submit
from tests.workflow import season
from tests.workflow.season import ICE, STORM
from tests.workflow.steps import finalize

from .builders import pay
from .seasons import books, correct, correction, follow_up, loss, move, offers, settle_up, waiting


@pytest.fixture
def promised(orchard, adjuster, supervisor):
    """The storm, certified in full before the work."""
    record_bulletin(supervisor, damaged_from=STORM, damaged_to=STORM)
    claim = loss(orchard(), adjuster, 600)
    certify(claim, adjuster, before_work=True)
    return claim


@pytest.fixture
def storm(promised, supervisor):
    return finalize(promised, supervisor)


def removed(claim, trees):
    return {(claim.stands.get().stage_block.field_id, "DO"): trees}


@pytest.mark.parametrize("storm_paid", [True, False])
@pytest.mark.parametrize("doubt", ["shortfall", "correction"])
def test_the_ice_waits_for_the_storm_that_it_rests_on(storm, adjuster, supervisor, doubt, storm_paid):
    unit = storm.unit
    if storm_paid:
        settle_up(unit, supervisor)
    ice = finalize(loss(unit, adjuster, 150, on=ICE, stage="II"), supervisor)
    assert (ice, 30_000) in offers(unit)
    follow_up(storm, 60) if doubt == "shortfall" else correction(storm, supervisor, trees=60)
    assert offers(unit) == []
    assert storm.number in waiting(unit)[ice]
    assert (standing_of(fresh(ice)).step, standing_of(fresh(ice)).to_pay) == ("waiting", 0)
    with pytest.raises(Refused, match="This waits"):
        pay(ice, supervisor)


@pytest.mark.slow
def test_withdrawing_the_correction_frees_the_payment(storm, adjuster, supervisor):
    copy = correction(storm, supervisor, trees=60)
    withdraw(actor=supervisor, claim=copy, version=copy.version, reason="It was right")
    assert offers(storm.unit) == [(storm, 80_000)]


@pytest.mark.slow
def test_the_storm_does_not_wait_for_a_later_loss_that_was_never_paid(storm, adjuster, supervisor):
    correction(finalize(loss(storm.unit, adjuster, 150, on=ICE, stage="II"), supervisor), supervisor)
    assert offers(storm.unit) == [(storm, 80_000)]


@pytest.mark.parametrize("doubt", ["shortfall", "correction"])
def test_a_stopped_payment_is_offered_nowhere(client, storm, supervisor, administrator, doubt):
    secret = create_token(actor=administrator, name="Payment system")
    client.force_login(administrator)

    def offering():
        pages = ["/", "/payments/", "/exports/payments.csv?show=due", "/api/v1/payments?show=due"]
        found = (client.get(page, headers={"Authorization": f"Bearer {secret}"}) for page in pages)
        return [storm.number.encode() in page.getvalue() for page in found]

    assert offering() == [True] * 4
    follow_up(storm, 450) if doubt == "shortfall" else correction(storm, supervisor)
    assert offering() == [False] * 4
    assert storm.number in client.get("/payments/?show=waiting").text
    assert b"Waiting" in client.get("/exports/payments.csv?show=all").getvalue()
    [shown] = client.get(
        f"/api/v1/claims/{storm.number}/payments", headers={"Authorization": f"Bearer {secret}"}
    ).json()
    assert shown["state"] == "waiting"
    assert "This waits" in shown["waits_for"]


@pytest.mark.parametrize("recorded", ["while stopped", "once corrected", "once the correction is paid"])
def test_a_check_that_had_left_is_recorded_and_the_excess_recovered(client, storm, supervisor, recorded):
    unit = storm.unit
    follow_up(storm, 450)
    if recorded != "while stopped":
        corrected = correct(storm, supervisor, certified=removed(storm, 450))
    if recorded == "once the correction is paid":
        settle_up(unit, supervisor)
    client.force_login(supervisor)
    url = f"/claims/{storm.number}/payments/due_at_claim/record/"
    assert url in client.get(f"/claims/{storm.number}/payments/").text
    submit(client, url, paid_on=timezone.localdate(), reference="Check 7")
    if recorded == "while stopped":
        corrected = correct(storm, supervisor, certified=removed(storm, 450))
    over = 80_000 if recorded == "once the correction is paid" else 45_000
    assert (books(unit), offers(unit)) == ((35_000, 35_000 + over), [(corrected, -over)])


@pytest.mark.slow
def test_the_same_check_is_not_recorded_twice(storm, supervisor):
    move(storm, supervisor, 80_000)
    with pytest.raises(Refused, match="already on record"):
        move(storm, supervisor, 80_000)


def test_money_paid_on_a_claim_that_is_then_withdrawn_is_to_be_recovered(
    client, promised, adjuster, supervisor
):
    client.force_login(supervisor)
    url = f"/claims/{promised.number}/payments/money/"
    submit(client, url, direction="paid", amount="$5,000", paid_on=timezone.localdate(), reference="7")
    claim = fresh(promised)
    withdraw(actor=adjuster, claim=claim, version=claim.version, reason="No claim", warned=True)
    assert offers(claim.unit) == [(claim, -5_000)]
    assert standing_of(fresh(claim)).step == "recovery"


def test_a_second_promise_earns_only_what_the_follow_up_found(storm, adjuster, supervisor):
    follow_up(storm, 450)
    again = correction(storm, supervisor)
    certify(again, adjuster, before_work=True)
    again = finalize(again, supervisor)
    assert offers(storm.unit) == [(again, 35_000)]
    follow_up(again, 450)
    assert not known_fault(fresh(again))
    third = correction(again, supervisor)
    certify(third, adjuster, before_work=True)
    assert season.indemnity(third) == 35_000


@pytest.mark.slow
def test_work_certified_after_it_is_done_earns_the_rest(storm, supervisor):
    follow_up(storm, 450)
    assert correct(storm, supervisor).finalization.indemnity == 80_000


@pytest.mark.parametrize("withdrawn", ["form", "claim"])
def test_withdrawing_does_not_wipe_out_a_shortfall(promised, adjuster, withdrawn):
    claim = promised
    follow_up(claim, 450)
    if withdrawn == "form":
        form = claim.certifications.get()
        withdraw_certification(actor=adjuster, certification=form, version=form.version, reason="Short")
    else:
        withdraw(actor=adjuster, claim=claim, version=fresh(claim).version, reason="No", warned=True)
        claim = loss(claim.unit, adjuster, 600)
    certify(claim, adjuster, before_work=True)
    assert season.indemnity(claim) == 35_000
    assert "follow_up_short" not in {blocker.code for blocker in blockers(fresh(claim))}
