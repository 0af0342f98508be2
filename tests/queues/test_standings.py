"""List rows follow each commit and each upgrade, and agree with the claim's page and the API."""

import threading
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.db import connection, connections, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from appraisals.services import add_trees
from certifications.services import issue_certification
from pecanclaims.core import records
from pecanclaims.demo.paperwork import verify_paw
from pecanclaims.demo.records import Staff
from pecanclaims.queues import changes, standings, tallies
from pecanclaims.queues.models import Change, Standing
from policies.models import Election
from policies.services.saving import Writer
from tests import cast
from tests.api.calls import Caller
from tests.certifications.steps import certify
from tests.helpers import fresh

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("quick_pdfs")]


def stored(claim):
    return Standing.objects.get(claim=claim).step


@pytest.fixture
def claim(unit, adjuster):
    claim = cast.claim(unit, adjuster)
    return records.update(claim, {"inspected_on": None}, actor=adjuster, version=claim.version)


@pytest.fixture
def crash(monkeypatch, adjuster):
    """Commits a change of step in a process that dies before it can follow the commit."""

    def inspect(claim):
        with monkeypatch.context() as patch:
            patch.setattr(changes, "follow_commit", lambda claim_ids: None)
            values = {"inspected_on": claim.notice_on}
            records.update(claim, values, actor=adjuster, version=claim.version)
        assert stored(claim) == "inspection"

    return inspect


def test_the_list_the_page_and_the_api_give_one_step(client, unit, adjuster):
    verified = cast.appraise(cast.claim(unit, adjuster))
    verify_paw(Staff(adjuster, adjuster), unit, verified.notice_on)
    client.force_login(adjuster)
    api = Caller(adjuster)

    def everywhere(step, label, button):
        page = " ".join(client.get(verified.get_absolute_url()).text.split())
        assert f"Step: {label}" in page
        assert f"Next: {button}" in page
        listed = client.get(reverse("queues:claims")).text
        assert f">{label}</span>" in listed
        assert ("Next: Check the tree report" in listed) is (button == "Check the tree report")
        assert stored(verified) == api.get(f"claims/{verified.number}").json()["step"] == step

    everywhere("certification", "Certification", "Get the work certified")
    issue_certification(actor=adjuster, claim=verified)
    everywhere("certification", "Certification", "Get the work certified")
    certify(verified, adjuster)
    everywhere("production", "Worksheets to sign", "Finish the claim form")
    add_trees(actor=adjuster, stand=verified.stands.latest("trees"), trees=[("DO", None)] * 5)
    everywhere("certification", "Certification", "Get the work certified")
    # A change to the policy, and none to the claim.
    Writer(adjuster).remove(Election.objects.get())
    everywhere("certification", "Certification", "Check the tree report")


@pytest.mark.parametrize("route", ["/", "/claims/", "/api/v1/claims"])
def test_reading_a_list_writes_nothing_even_with_notes_waiting(client, claim, supervisor, crash, route):
    crash(claim)
    client.force_login(supervisor)
    headers = {"authorization": f"Bearer {Caller(supervisor).secret}"}
    client.get(route, headers=headers)
    with CaptureQueriesContext(connection) as captured:
        assert client.get(route, headers=headers).status_code == 200
    assert {query["sql"].split()[0] for query in captured} == {"SELECT"}


def test_a_write_that_is_rolled_back_leaves_the_row(claim, adjuster):
    with transaction.atomic():
        records.update(claim, {"inspected_on": claim.notice_on}, actor=adjuster, version=claim.version)
        transaction.set_rollback(True)
    assert (stored(claim), Change.objects.count()) == ("inspection", 0)


def test_a_later_write_to_any_claim_makes_up_for_a_crash(claim, adjuster, crash):
    crash(claim)
    Change.objects.update(at=timezone.now() - timedelta(minutes=1))
    cast.claim(cast.unit("other"), adjuster, "OTHER")
    assert (stored(claim), Change.objects.count()) == ("appraisal", 0)


@pytest.mark.postgres
def test_starting_up_makes_up_for_a_crash_an_upgrade_and_a_missing_row(claim, adjuster, crash):
    old, missing = (cast.claim(cast.unit(name), adjuster, name) for name in ("OLD", "MISSING"))
    crash(claim)
    Standing.objects.filter(claim=old).update(release="", step="closed")
    Standing.objects.filter(claim=missing).delete()
    call_command("migrate", verbosity=0)
    assert [stored(each) for each in (claim, old, missing)] == ["appraisal"] * 3


def test_an_overtaken_reading_is_not_stored(claim, adjuster, monkeypatch):
    def overtaken(stale, storms):
        monkeypatch.undo()
        row = standings.standing_of(stale)
        now = fresh(claim)
        records.update(now, {"inspected_on": claim.notice_on}, actor=adjuster, version=now.version)
        return row

    monkeypatch.setattr(standings, "standing_of", overtaken)
    records.log(claim, actor=adjuster, action="Looked")
    assert stored(claim) == "appraisal"


def test_a_row_that_fails_is_logged_and_neither_fails_the_write_nor_is_forgotten(
    claim, adjuster, monkeypatch, caplog
):
    monkeypatch.setattr(standings, "standing_of", lambda claim, storms: 1 / 0)
    records.log(claim, actor=adjuster, action="Looked")
    assert "could not be worked out" in caplog.text
    assert Change.objects.get().claim_id == claim.pk


@pytest.fixture
def held_up(monkeypatch):
    """A server's thread for the rows of tallies, busy until the function returned lets it finish."""
    rows, go = tallies.TallyRows(), threading.Event()
    rows.apart = True
    monkeypatch.setattr(changes, "TALLY_ROWS", rows)
    rows.thread.submit(go.wait)

    def finish():
        go.set()
        rows.thread.submit(connections.close_all).result()

    yield finish
    finish()
    rows.thread.shutdown()


@pytest.mark.postgres
def test_on_a_server_a_tally_does_not_wait_for_its_row_and_other_writes_do(unit, adjuster, held_up):
    appraised = cast.appraise(cast.claim(unit, adjuster))
    issue_certification(actor=adjuster, claim=appraised)
    certify(appraised, adjuster)
    assert stored(appraised) == "production"
    for _ in range(2):
        add_trees(actor=adjuster, stand=appraised.stands.latest("trees"), trees=[("DO", None)] * 5)
    assert stored(appraised) == "production"
    held_up()
    assert stored(appraised) == "certification"
    assert not Change.objects.exists()


def test_a_fault_in_that_thread_is_logged_and_keeps_the_note(
    appraised, adjuster, held_up, monkeypatch, caplog
):
    held_up()
    monkeypatch.setattr(tallies, "follow_commit", lambda claim_ids: 1 / 0)
    add_trees(actor=adjuster, stand=appraised.stands.latest("trees"), trees=[("DO", None)])
    held_up()
    assert "could not be stored" in caplog.text
    assert Change.objects.get().claim_id == appraised.pk
