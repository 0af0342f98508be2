"""Losses settled on paper after a claim's date, shares that differ, and what was entered in error."""

from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.services import CauseEntry, file_notice
from pecanclaims.core.chain.checking import chain_faults
from pecanclaims.core.errors import Refused
from pecanclaims.queues.standings import standing_of
from pecanclaims.workflow import services
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.selectors.rolling import tree_losses
from pecanclaims.workflow.selectors.verification import differences
from policies.selectors.duplicates import why_duplicate
from tests.helpers import fresh, submit
from tests.routes import ROUTES
from tests.workflow.endings.steps import codes, deny, letter_text, reopen
from tests.workflow.payments.seasons import books, correct, correction, loss, move, offers, settle_up, waiting
from tests.workflow.season import MAY, STORM
from tests.workflow.steps import finalize

from .orchard import ice_on, on_paper, storm_on


def in_error(claim, actor):
    return services.enter_in_error(
        actor=actor, claim=claim, version=fresh(claim).version, reason="Wrong unit"
    )


def test_a_later_loss_on_paper_is_made_up_once(unit, adjuster, supervisor):
    on_paper(unit, adjuster, 48_000)
    storm = finalize(storm_on(unit, adjuster), supervisor)
    assert (offers(unit), books(unit)) == ([(storm, 153_600)], (153_600, 0))
    may = finalize(loss(unit, adjuster, 10, on=MAY, stage="II"), supervisor)
    assert offers(unit) == [(storm, 153_600), (may, 2_400)]
    assert not list(differences())


def test_one_entered_after_finalizing_calls_for_a_correction(storm, adjuster, supervisor):
    settle_up(storm.unit, supervisor)
    on_paper(storm.unit, adjuster, 48_000)
    assert (offers(storm.unit), books(storm.unit)) == ([], (153_600, 105_600))
    corrected = correct(storm, supervisor)
    assert offers(storm.unit) == [(corrected, 48_000)]


def test_a_block_that_a_later_loss_on_paper_paid_in_full_earns_no_more(enter, adjuster, supervisor):
    unit = enter(olo=True)
    storm = finalize(loss(unit, adjuster, 350, "FDDH"), supervisor)
    assert offers(unit) == [(storm, 48_825)]
    on_paper(unit, adjuster, 279_000, 279_000, stage="III")
    assert offers(unit) == []
    assert correct(storm, supervisor).finalization.indemnity == 0
    assert (offers(unit), books(unit)) == ([], (279_000, 279_000))


@pytest.mark.parametrize(("shares", "paid"), [(("0.5", "1"), [52_800, 48_000]), (("1", "0.5"), [105_600, 0])])
def test_a_share_that_differs_between_losses(unit, adjuster, supervisor, shares, paid):
    claims = []
    for file, share in zip((storm_on, ice_on), shares, strict=True):
        claim = file(unit, adjuster)
        Claim.objects.filter(pk=claim.pk).update(share_at_loss=Decimal(share))
        claims.append(finalize(claim, supervisor))
    assert [claim.finalization.indemnity for claim in claims] == paid
    assert "The share has" in " ".join(claims[-1].finalization.result["losses"][-1]["narrative"])
    assert (waiting(unit), list(differences())) == ({}, [])


@pytest.mark.parametrize("ended", ["open", "denied", "finalized"])
def test_a_claim_entered_in_error_leaves_its_trees_standing(unit, adjuster, supervisor, ended):
    wrong = storm_on(unit, adjuster)
    if ended != "open":
        (deny if ended == "denied" else finalize)(wrong, supervisor)
        with pytest.raises(Refused, match="only a supervisor"):
            in_error(wrong, adjuster)
    assert tree_losses(fresh(unit.policy))
    wrong = in_error(wrong, adjuster if ended == "open" else supervisor)
    assert (standing_of(fresh(wrong)).step, tree_losses(fresh(unit.policy)), offers(unit)) == (
        "in_error",
        {},
        [],
    )
    whole = finalize(loss(unit, adjuster, 1200), supervisor)
    assert offers(unit) == [(whole, 235_800)]
    assert not [*differences(), *chain_faults()]


def test_money_that_moved_on_it_is_recovered_and_later_losses_are_listed(client, storm, adjuster, supervisor):
    unit = storm.unit
    ice = finalize(ice_on(unit, adjuster), supervisor)
    move(storm, supervisor, 100_000)
    corrected = correct(storm, supervisor)
    with pytest.raises(Refused, match="Mark that one"):
        in_error(storm, supervisor)
    client.force_login(supervisor)
    submit(client, reverse("workflow:in_error", args=[corrected.number]), reason="Wrong <unit>")
    corrected = fresh(corrected)
    assert "<b>$100,000</b> that we paid" in letter_text(corrected.letters.get())
    assert "it would now be $48,000 and $0" in known_fault(fresh(ice))
    correct(ice, supervisor)
    assert (offers(unit), standing_of(corrected).step) == ([(corrected, -100_000)], "recovery")
    settle_up(unit, supervisor)
    assert (books(unit), standing_of(fresh(corrected)).step) == ((0, 0), "in_error")
    with pytest.raises(Refused, match="without being finalized"):
        reopen(corrected, supervisor)


@pytest.mark.slow
@pytest.mark.parametrize("is_finalized", [False, True])
def test_every_page_of_it_opens(client, unit, adjuster, supervisor, is_finalized, monkeypatch):
    monkeypatch.setattr("pecanclaims.workflow.paper.packet.merge", lambda parts: b"")
    monkeypatch.setattr("pecanclaims.workflow.growers.views.insureds_pdf", lambda forms: b"")
    claim = storm_on(unit, adjuster)
    in_error(finalize(claim, supervisor) if is_finalized else claim, supervisor)
    client.force_login(supervisor)
    routes = [
        route
        for route, (who, names) in ROUTES.items()
        if names in (["claim"], ["final"]) and "supervisor" in who
    ]
    codes = {route: client.get(reverse(route, args=[claim.number])).status_code for route in routes}
    assert codes["workflow:claim"] == codes["payments:claim"] == codes["growers:loss"] == 200
    assert max(codes.values()) < 500


def test_a_denied_claim_that_was_marked_by_mistake_can_be_reopened(unit, adjuster, supervisor):
    deny(claim := storm_on(unit, adjuster), supervisor)
    in_error(claim, supervisor)
    with pytest.raises(PermissionDenied):
        reopen(claim, adjuster)
    assert reopen(claim, supervisor).denials.get().state == "dropped"


def test_an_open_correction_is_withdrawn_first(storm, supervisor):
    correction(storm, supervisor)
    with pytest.raises(Refused, match="Withdraw corrected claim"):
        in_error(storm, supervisor)


def test_a_duplicate_policy_is_voided_with_its_claims(client, storm, enter, adjuster, supervisor):
    settle_up(storm.unit, supervisor)
    right = enter(number="3003")
    claim = storm_on(right, adjuster)
    assert "duplicate_policy" in codes(claim)
    client.force_login(supervisor)
    url = reverse("workflow:void_policy", args=[storm.unit.policy_id])
    assert storm.number in client.get(url).text
    submit(client, url, reason="Entered twice")
    assert (fresh(storm).status, offers(storm.unit)) == (Status.IN_ERROR, [(storm, -105_600)])
    assert "duplicate_policy" not in codes(claim)
    assert not why_duplicate(fresh(right.policy))
    notice = {"unit": storm.unit, "damaged_on": STORM, "notice_on": STORM, "causes": [CauseEntry("wind")]}
    with pytest.raises(Refused, match="is void"):
        file_notice(actor=supervisor, **notice)
    assert "is void" in submit(client, reverse("workflow:roll_over", args=[storm.unit.policy_id])).text
    submit(client, url, reason="It was the other one")
    assert file_notice(actor=supervisor, **notice).status == Status.OPEN
