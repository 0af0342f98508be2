"""Finalizing against a rival on a connection of its own. These run on SQLite and on PostgreSQL."""

import datetime
from collections import Counter
from uuid import uuid4

import pytest
from django.test import Client

from appraisals import services as appraisals
from appraisals.models import Status
from certifications.selectors import certification_state
from certifications.services import withdraw_certification
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event, Receipt
from pecanclaims.workflow import services
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.payments.models import Remittance, Voiding
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.services import finalizing
from tests.helpers import fresh, guards
from tests.races import at_once, interruption, race
from tests.workflow import steps
from tests.workflow.payments.builders import pay, void


@pytest.fixture
def approve_against(monkeypatch, submitted, supervisor):
    """Lets the rival in at the worst moment: after every check has passed, before anything is frozen."""

    def against(rival, approve=services.approve):
        last_check, started = finalizing.require_intact, []

        def check_and_let_in(documents):
            last_check(documents)
            started.append(interrupt())

        monkeypatch.setattr(finalizing, "require_intact", check_and_let_in)
        with interruption(rival) as interrupt:
            approve(actor=supervisor, claim=submitted, version=submitted.version)
            return started[0].result()

    return against


def recall(claim):
    return services.recall(actor=claim.adjuster, claim=claim, version=claim.version)


def edit(claim):
    appraisals.add_trees(actor=claim.adjuster, stand=recall(claim).stands.get(), trees=[("DO", None)])


def withdraw(claim):
    form = recall(claim).certifications.get()
    withdraw_certification(
        actor=claim.adjuster, certification=form, version=form.version, reason="Wrong unit"
    )


def enter_earlier_loss(claim, supervisor):
    values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": 0}
    lines = {claim.unit.stage_blocks.first(): services.PaperLine(1000)}
    return services.save_paper_loss(actor=supervisor, unit=claim.unit, values=values, lines=lines)


@pytest.mark.slow
@race
@pytest.mark.parametrize("rival", [edit, withdraw])
def test_an_edit_or_a_withdrawal_waits_for_finalizing_and_is_then_refused(rival, approve_against, submitted):
    assert isinstance(approve_against(lambda: rival(submitted)), Refused)
    claim = fresh(submitted)
    assert claim.status == Status.FINALIZED
    assert certification_state(claim).received
    assert claim.stands.get().sample.count() == 50


@pytest.mark.slow
@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_an_earlier_loss_waits_for_finalizing_and_then_flags_the_claim(
    approve_against, submitted, supervisor
):
    approve_against(lambda: enter_earlier_loss(submitted, supervisor))
    assert known_fault(fresh(submitted))


@pytest.mark.slow
@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_an_earlier_loss_that_slipped_past_the_lock_is_noticed_all_the_same(
    approve_against, submitted, supervisor, monkeypatch
):
    monkeypatch.setattr("appraisals.access.lock_policy", lambda policy_id: None)
    monkeypatch.setattr(finalizing, "settled_documents", lambda figures: [])
    approve_against(lambda: enter_earlier_loss(submitted, supervisor), services.approve.__wrapped__)
    assert len(fresh(submitted).finalization.case["losses"]) == 1
    assert submitted.unit.paper_losses.exists()
    assert known_fault(fresh(submitted))


@race
def test_two_supervisors_at_once_finalize_once(submitted, supervisor, other_supervisor):
    outcomes = at_once(
        *(lambda user=user: steps.approve(submitted, user) for user in (supervisor, other_supervisor))
    )
    assert sum(isinstance(outcome, Refused) for outcome in outcomes) == 1
    assert (Finalization.objects.count(), submitted.payments.count()) == (1, 1)


@pytest.mark.slow
@race(key=Receipt)
def test_both_halves_of_a_double_click_land_on_the_claim(submitted, supervisor):
    url, clients = f"/claims/{submitted.number}/review/", [Client(), Client()]
    for client in clients:
        client.force_login(supervisor)
    sent = guards(clients[0].get(url))
    responses = at_once(*(lambda client=client: client.post(url, sent) for client in clients))
    assert [response.get("Location") for response in responses] == [submitted.get_absolute_url()] * 2
    assert Event.objects.filter(action="Approved and finalized").count() == 1


@race
def test_a_payment_recorded_by_two_people_at_once_is_recorded_once(final, supervisor, administrator):
    at_once(*(lambda user=user: pay(final, user) for user in (supervisor, administrator)))
    assert Remittance.objects.count() == 1


@pytest.mark.slow
@race
def test_a_record_is_voided_once_and_made_again_once(final, supervisor, other_supervisor):
    pay(final, supervisor)
    for act in (void, pay):
        at_once(*(lambda user=user, act=act: act(final, user) for user in (supervisor, other_supervisor)))
    assert (Voiding.objects.count(), Remittance.objects.count()) == (1, 2)


@pytest.mark.slow
@race
def test_history_names_each_writer_under_load(paying, adjuster, supervisor, other_supervisor):
    stand = paying.stands.get()
    users = {"DO": adjuster, "DDM": supervisor, "FDDH": other_supervisor}

    def tally(condition):
        return [
            appraisals.add_tree(actor=users[condition], stand=stand, uid=uuid4(), condition=condition)
            for _ in range(10)
        ]

    added = [tree for trees in at_once(*(lambda c=c: tally(c) for c in users)) for tree in trees]
    tallied = Event.objects.filter(model="appraisals.stand", record_id=stand.pk)
    authors = Counter((event.changes[1]["field"], event.actor) for event in tallied)
    assert authors == dict.fromkeys(users.items(), 10)
    assert len({tree.position for tree in added}) == 30
