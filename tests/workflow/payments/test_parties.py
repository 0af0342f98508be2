"""The assignee and the transferee (items 20 and 21)."""

import pytest

from pecanclaims.core.errors import Refused, Stale
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import ProductionWorksheet
from pecanclaims.workflow.payments.services import name_transferee
from pecanclaims.workflow.services import save_production
from policies.services import save_policy
from tests.helpers import fresh
from tests.policies import build
from tests.workflow import steps

from .builders import pay
from .seasons import correct, loss, move


@pytest.fixture
def storm(orchard, adjuster):
    return loss(orchard(assignee="First Bank", ctv=True), adjuster, 600)


def answer(claim, **values):
    sheet = ProductionWorksheet.objects.filter(claim=claim).first()
    values = {"similar_damage": True} | values
    return save_production(actor=claim.adjuster, claim=claim, values=values, version=sheet and sheet.version)


def rename(claim, supervisor, party):
    if party == "assignee":
        build.change(claim.unit.policy, assignee="Somebody Else")
    else:
        name_transferee(actor=supervisor, unit=claim.unit, transferee="Somebody Else")


@pytest.mark.slow
def test_both_are_named_on_the_worksheet_the_review_page_and_the_payment(client, storm, supervisor):
    answer(storm, transfer=True, transferee="New Owner")
    storm = steps.submit(storm)
    client.force_login(supervisor)
    for page in ("production", "review"):
        shown = client.get(f"/claims/{storm.number}/{page}/").text
        assert "First Bank" in shown
        assert "New Owner" in shown
    payment = steps.approve(storm, supervisor).payments.first()
    assert str(payment.parties) == "Pecan Grower; First Bank (assignee); New Owner (transferee)"


@pytest.mark.slow
@pytest.mark.parametrize("party", ["assignee", "transferee"])
def test_changing_one_after_submission_sends_the_claim_back_to_be_signed_again(storm, supervisor, party):
    answer(storm, transfer=True, transferee="New Owner")
    storm = steps.submit(storm)
    rename(storm, supervisor, party)
    assert fresh(storm).status == "returned"
    assert any("Production Worksheet" in blocker.reason for blocker in blockers(fresh(storm)))


@pytest.mark.slow
@pytest.mark.parametrize("party", ["assignee", "transferee"])
def test_one_entered_after_finalizing_applies_to_what_is_unpaid(storm, supervisor, party):
    storm = steps.finalize(storm, supervisor)
    pay(storm, supervisor)
    read_before = storm.payments.get(part="ctv_due_at_claim")
    rename(storm, supervisor, party)
    named = {each.state: getattr(each, party) == "Somebody Else" for each in storm.payments.all()}
    assert named == {"paid": False, "due": True, "held": True}
    with pytest.raises(Stale):
        pay(storm, supervisor, "ctv_due_at_claim", version=read_before.version)


@pytest.mark.slow
def test_an_adjuster_cannot_transfer_what_is_already_approved(storm, adjuster, supervisor):
    steps.finalize(storm, supervisor)
    with pytest.raises(Refused, match="Ask a supervisor"):
        name_transferee(actor=adjuster, unit=storm.unit, transferee="A Friend")


@pytest.mark.slow
def test_an_adjuster_may_enter_an_assignee_after_finalizing_but_not_swap_one(orchard, adjuster, supervisor):
    storm = steps.finalize(loss(orchard(), adjuster, 600), supervisor)

    def assign(name):
        policy = fresh(storm.unit.policy)
        save_policy(actor=adjuster, policy=policy, values={"assignee": name}, version=policy.version)

    assign("First Bank")
    for name in ("A Friend", ""):
        with pytest.raises(Refused, match="Ask a supervisor"):
            assign(name)
    assert storm.payments.get().assignee == "First Bank"


def test_item_21_blocks_until_it_agrees_with_who_is_named(storm):
    def reasons():
        return [each.reason for each in blockers(fresh(storm)) if each.code == "production_transferee"]

    answer(storm, transfer=True)
    assert reasons() == ["Name the transferee, who has the right to payment."]
    answer(storm, transferee="New Owner")
    assert reasons() == []
    answer(storm, transfer=False)
    assert reasons() == ["You said there is no transfer, but the transferee is New Owner."]


@pytest.mark.slow
def test_a_recovery_names_who_was_paid(storm, supervisor):
    storm = steps.finalize(storm, supervisor)
    pay(storm, supervisor)
    rename(storm, supervisor, "assignee")
    corrected = correct(storm, supervisor, trees=450)
    recovery = corrected.payments.get(part="due_at_claim")
    assert (recovery.payable, recovery.assignee) == (-45_000, "First Bank")
    assert move(corrected, supervisor, -5_000).assignee == "First Bank"
