"""What unsettles a finalized claim apart from another one: its policy, and claims that end unpaid."""

from decimal import Decimal

import pytest

from pecanclaims.workflow.services import withdraw
from policies.services import save_election
from tests.helpers import fresh
from tests.workflow.endings.steps import deny, ready_to_sign, refuse, reopen
from tests.workflow.season import ICE
from tests.workflow.steps import finalize

from .seasons import books, correct, loss, offers, settle_up, waiting

pytestmark = pytest.mark.slow


def cover(unit, supervisor, level):
    election = unit.policy.elections.get(type_code="791")
    values = {"values": {"coverage": Decimal(level)}, "version": election.version, "reason": "Mistyped"}
    save_election(actor=supervisor, policy=unit.policy, election=election, **values)


def test_a_policy_corrected_downward_stops_the_payment_until_it_is_put_back(orchard, adjuster, supervisor):
    storm = finalize(loss(orchard(), adjuster, 600), supervisor)
    cover(storm.unit, supervisor, ".65")
    assert "The coverage level of field 7 was 0.75 and is now 0.65" in waiting(storm.unit)[storm]
    assert books(storm.unit) == (40_000, 0)
    cover(storm.unit, supervisor, ".75")
    assert offers(storm.unit) == [(storm, 80_000)]


@pytest.mark.parametrize(("level", "difference"), [(".65", -40_000), (".80", 20_000)])
def test_only_a_corrected_claim_moves_money_for_a_corrected_policy(
    orchard, adjuster, supervisor, level, difference, other_supervisor
):
    storm = finalize(loss(orchard(), adjuster, 600), supervisor)
    settle_up(storm.unit, supervisor)
    cover(storm.unit, supervisor, level)
    assert (books(storm.unit), offers(storm.unit)) == ((80_000 + difference, 80_000), [])
    corrected = correct(storm, other_supervisor)
    assert offers(storm.unit) == [(corrected, difference)]


def test_the_ice_waits_while_the_unsigned_storm_that_it_rests_on_is_open_again(orchard, adjuster, supervisor):
    unit = orchard()
    storm = refuse(ready_to_sign(loss(unit, adjuster, 600)))
    ice = finalize(loss(unit, adjuster, 150, on=ICE, stage="II"), supervisor)
    reopen(storm, adjuster)
    assert storm.number in waiting(unit)[ice]
    finalize(storm, supervisor)
    assert set(offers(unit)) == {(storm, 80_000), (ice, 30_000)}


@pytest.mark.parametrize(("trees", "shared"), [(600, None), (400, 400)])
def test_the_ice_is_not_paid_for_trees_that_a_denied_storm_had_destroyed(
    orchard, adjuster, supervisor, trees, shared
):
    unit = orchard()
    ice = finalize(loss(unit, adjuster, 600, on=ICE), supervisor)
    storm = loss(unit, adjuster, trees, shared=shared)
    deny(storm, supervisor)
    assert "destroyed" in waiting(unit)[ice]
    storm = reopen(storm, supervisor)
    withdraw(actor=adjuster, claim=storm, version=fresh(storm).version, reason="Another unit", warned=True)
    assert offers(unit) == [(ice, 80_000)]
