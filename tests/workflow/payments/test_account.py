"""Losses that reach the office out of order. The storm is in October, and the ice in February."""

import datetime

import pytest

from appraisals import services as appraisals
from pecanclaims.workflow import services
from pecanclaims.workflow.payments.services import void_remittance
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.services import withdraw
from tests.helpers import fresh
from tests.workflow import season
from tests.workflow.season import ICE, MAY
from tests.workflow.steps import finalize

from .builders import void
from .seasons import books, correct, correction, loss, move, offers, settle_up, share, waiting


@pytest.fixture
def olo(orchard):
    return orchard(olo=True)


def paid_ice(unit, adjuster, supervisor):
    ice = finalize(loss(unit, adjuster, 400, on=ICE), supervisor)
    settle_up(unit, supervisor)
    return ice


@pytest.mark.parametrize("arrival", ["filed", "reopened", "refiled"])
@pytest.mark.parametrize("shared", [400, None])
def test_trees_paid_in_full_for_the_ice_earn_no_more_when_the_storm_follows(
    olo, adjuster, supervisor, arrival, shared
):
    if arrival != "filed":
        storm = loss(olo, adjuster, 400, "FDDH")
        storm = withdraw(actor=adjuster, claim=storm, version=storm.version, reason="No", warned=True)
    ice = paid_ice(olo, adjuster, supervisor)
    if arrival == "reopened":
        storm = appraisals.reopen(actor=supervisor, claim=storm, version=storm.version, reason="Yes")
    else:
        storm = loss(olo, adjuster, 400, "FDDH")
    storm = finalize(share(storm, shared) if shared else storm, supervisor)
    assert storm.finalization.indemnity == 54_000
    assert (books(olo), offers(olo)) == ((90_000, 90_000), [])
    corrected = finalize(share(correction(ice, supervisor), 400), supervisor)
    assert corrected.finalization.indemnity == 36_000
    assert (books(olo), offers(olo), waiting(olo)) == ((90_000, 90_000), [], {})


@pytest.mark.slow
def test_a_late_storm_on_other_trees_is_paid_in_full_at_once(olo, adjuster, supervisor):
    ice = paid_ice(olo, adjuster, supervisor)
    storm = finalize(loss(olo, adjuster, 400, "FDDH", shared=0), supervisor)
    assert offers(olo) == [(storm, 54_000)]
    assert not known_fault(fresh(ice))


@pytest.mark.slow
def test_stands_that_nobody_compared_stop_the_payment_but_recover_nothing(olo, adjuster, supervisor):
    ice = paid_ice(olo, adjuster, supervisor)
    storm = loss(olo, adjuster, 400, "FDDH")
    assert "takes 400 as shared" in season.flagged(storm, "Shared trees not counted")[0]
    storm = finalize(storm, supervisor)
    assert ice.number in waiting(olo)[storm]
    finalize(share(correction(ice, supervisor), 0), supervisor)
    assert offers(olo) == [(storm, 54_000)]


@pytest.mark.slow
def test_half_the_trees_shared_leaves_the_difference_to_pay_once_the_ice_is_corrected(
    olo, adjuster, supervisor
):
    ice = paid_ice(olo, adjuster, supervisor)
    storm = finalize(loss(olo, adjuster, 400, "FDDH", shared=200), supervisor)
    # The ice keeps 70% of its $90,000.
    assert (books(olo), offers(olo)) == ((117_000, 90_000), [])
    finalize(share(correction(ice, supervisor), 200), supervisor)
    assert (books(olo), offers(olo)) == ((117_000, 90_000), [(storm, 27_000)])


@pytest.mark.slow
def test_an_unpaid_ice_claim_waits_for_its_correction_and_the_storm_does_not(olo, adjuster, supervisor):
    ice = finalize(loss(olo, adjuster, 400, on=ICE), supervisor)
    storm = finalize(loss(olo, adjuster, 400, "FDDH", shared=400), supervisor)
    assert offers(olo) == [(storm, 54_000)]
    assert "it would now be $36,000" in waiting(olo)[ice]


@pytest.mark.slow
def test_voiding_the_check_that_was_set_off_makes_the_storm_payable_again(olo, adjuster, supervisor):
    ice = paid_ice(olo, adjuster, supervisor)
    storm = finalize(loss(olo, adjuster, 400, "FDDH", shared=400), supervisor)
    void(ice, supervisor)
    assert (books(olo), offers(olo)) == ((90_000, 0), [(storm, 54_000)])


@pytest.mark.slow
def test_ctv_is_settled_in_order_too(orchard, adjuster, supervisor):
    unit = orchard(olo=True, ctv=True)
    paid_ice(unit, adjuster, supervisor)
    # 400 × $150 × .75, of which half is held for replanting.
    assert books(unit, ctv=True) == (45_000, 22_500)
    finalize(loss(unit, adjuster, 400, "FDDH", shared=400), supervisor)
    assert books(unit, ctv=True)[0] == 45_000


@pytest.mark.slow
def test_three_losses_filed_backward_come_to_what_they_would_in_order(orchard, adjuster, supervisor):
    unit = orchard()
    claims = []
    for trees, on in ((400, MAY), (200, ICE), (300, season.STORM)):
        claims.append(finalize(loss(unit, adjuster, trees, on=on, shared=0), supervisor))
        settle_up(unit, supervisor)
    # 900 × $300, less the deductible of $100,000. What May and the ice now lack needs corrected claims.
    assert books(unit) == (170_000, 20_000)
    for claim in claims[1::-1]:
        correct(claim, supervisor)
        settle_up(unit, supervisor)
    assert books(unit) == (170_000, 170_000)


@pytest.mark.slow
def test_correcting_the_storm_below_the_deductible_recovers_from_the_paid_ice_too(
    orchard, adjuster, supervisor
):
    unit = orchard()
    storm = finalize(loss(unit, adjuster, 600), supervisor)
    ice = finalize(loss(unit, adjuster, 150, on=ICE, stage="II"), supervisor)
    settle_up(unit, supervisor)
    storm = correct(storm, supervisor, trees=300)
    assert offers(unit) == [(storm, -80_000)]
    settle_up(unit, supervisor)
    ice = correct(ice, supervisor)
    assert offers(unit) == [(ice, -10_000)]
    settle_up(unit, supervisor)
    assert (books(unit), offers(unit)) == ((20_000, 20_000), [])


@pytest.mark.slow
def test_what_the_storm_was_overpaid_is_set_off_against_the_ice(orchard, adjuster, supervisor):
    unit = orchard()
    storm = finalize(loss(unit, adjuster, 600), supervisor)
    settle_up(unit, supervisor)
    ice = finalize(loss(unit, adjuster, 150, on=ICE, stage="II"), supervisor)
    correct(storm, supervisor, trees=550)
    assert offers(unit) == [(ice, 15_000)]


@pytest.mark.slow
def test_an_open_claim_for_an_earlier_loss_is_no_part_of_the_account(olo, adjuster, supervisor):
    paid_ice(olo, adjuster, supervisor)
    loss(olo, adjuster, 400, "FDDH", shared=400)
    values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": 0}
    lines = {olo.stage_blocks.get(stage="II"): services.PaperLine(1_000)}
    services.save_paper_loss(actor=supervisor, unit=olo, values=values, lines=lines)
    assert (books(olo), offers(olo)) == ((90_000, 90_000), [])


@pytest.mark.slow
def test_money_in_any_amount_leaves_the_difference(orchard, adjuster, supervisor):
    unit = orchard()
    storm = finalize(loss(unit, adjuster, 600), supervisor)
    move(storm, supervisor, 30_000)
    assert offers(unit) == [(storm, 50_000)]
    twice = move(storm, supervisor, 80_000)
    assert offers(unit) == [(storm, -30_000)]
    move(storm, supervisor, -10_000)
    assert offers(unit) == [(storm, -20_000)]
    void_remittance(actor=supervisor, payment=twice, version=twice.version, reason="Stopped at the bank")
    assert (books(unit), offers(unit)) == ((80_000, 20_000), [(storm, 60_000)])


@pytest.mark.slow
def test_the_units_page_shows_the_account(client, olo, adjuster, other_adjuster, supervisor):
    paid_ice(olo, adjuster, supervisor)
    finalize(loss(olo, adjuster, 400, "FDDH", shared=200), supervisor)
    client.force_login(supervisor)
    shown = " ".join(client.get(olo.get_absolute_url()).text.replace("<dd>", "").split())
    for label, amount in (
        ("for the year", "$117,000"),
        ("less recovered", "$90,000"),
        ("Waiting", "$54,000"),
        ("corrected claim", "−$27,000"),
    ):
        assert f"{label}</dt> {amount}" in shown
    olo.claims.update(adjuster=other_adjuster)
    client.force_login(adjuster)
    assert "$117,000" not in client.get(olo.get_absolute_url()).text
