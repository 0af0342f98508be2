import datetime
import uuid

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from appraisals.models import Claim, Status
from appraisals.orchard.models import Entry
from pecanclaims.queues.standings import rebuild
from policies.models import Price
from policies.services import save_price
from tests import cast
from tests.helpers import shown
from tests.workflow.payments.builders import finalized, pay, set_today


def with_status(claim, status):
    claim.status = status
    claim.save()
    return claim


def test_a_supervisor_sees_what_is_waiting_late_held_and_unassigned(client, claim, supervisor, monkeypatch):
    set_today(monkeypatch, datetime.date(2025, 10, 15))
    with_status(cast.claim(claim.unit, claim.adjuster, "REVIEW"), Status.SUBMITTED)
    finalized(cast.claim(claim.unit, claim.adjuster, "HELD"), supervisor, due=70, set_out=900)
    late = cast.claim(claim.unit, None, "LATE")
    late.inspected_on = None
    late.save()
    client.force_login(supervisor)
    page = client.get("/").context
    total = page["total"]
    assert [row["number"] for row in page["growers"][0]] == ["REVIEW"]
    assert [row["number"] for row in page["rows"]] == ["LATE", "HELD", claim.number]
    assert (total.overdue, total.to_pay, total.held, page["work"].unassigned) == (1, 70, 900, 1)
    assert [(load["name"], load["in_hand"]) for load in page["loads"]] == [("Ada Example", 1)]


def test_an_adjuster_sees_their_own_work_with_returned_claims_first(client, claim, adjuster, other_adjuster):
    with_status(cast.claim(claim.unit, adjuster, "SENT-BACK"), Status.RETURNED)
    cast.claim(claim.unit, other_adjuster, "NOT-MINE")
    client.force_login(adjuster)
    text = client.get("/").text
    assert text.index("SENT-BACK") < text.index(claim.number)
    assert "NOT-MINE" not in text


def test_an_administrator_sees_the_payments_to_record(client, claim, supervisor, administrator):
    finalized(claim, supervisor, due=4321)
    client.force_login(administrator)
    assert "<strong>$4,321</strong>" in client.get("/").text


@pytest.mark.slow
@pytest.mark.parametrize("url", ["/", "/claims/", "/payments/"])
@pytest.mark.parametrize("role", ["adjuster", "supervisor"])
def test_more_claims_take_no_more_queries(client, claim, supervisor, role, url, request):
    def queries_after_adding(rounds):
        for status in [Status.OPEN, Status.RETURNED, Status.SUBMITTED] * rounds:
            with_status(cast.claim(claim.unit, claim.adjuster, f"A{Claim.objects.count()}"), status)
            finalized(cast.claim(claim.unit, claim.adjuster, f"B{Claim.objects.count()}"), supervisor, due=10)
        client.get(url)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url).status_code == 200
        return len(captured)

    client.force_login(request.getfixturevalue(role))
    assert queries_after_adding(1) == queries_after_adding(3)


def test_claims_written_in_bulk_are_listed_after_a_rebuild(client, claim, supervisor):
    client.force_login(supervisor)
    client.get("/")
    Claim.objects.update(status=Status.SUBMITTED)
    rebuild(Claim.objects.all())
    assert [row["number"] for row in client.get("/").context["growers"][0]] == [claim.number]


def test_a_closed_claim_that_needs_correcting_comes_back_to_the_supervisor(client, final, supervisor):
    pay(final, supervisor)
    client.force_login(supervisor)
    assert final.number not in client.get("/").text
    price = Price.objects.get(stage="III")
    save_price(actor=supervisor, price=price, values={"tree_price": 280}, version=price.version)
    assert [row["number"] for row in client.get("/").context["to_correct"]] == [final.number]
    assert "1 finalized claim no longer agrees" in shown(client.get("/tables/"))


def test_orchard_entries_for_a_finalized_claim_are_brought_to_its_adjuster(
    client, claim, adjuster, supervisor
):
    Entry.objects.create(uid=uuid.uuid4(), claim=claim, sent_by=adjuster, body="{}", state=Entry.State.HELD)
    finalized(claim, supervisor)
    client.force_login(adjuster)
    assert f"/claims/{claim.number}/orchard/" in client.get("/").text


@pytest.mark.parametrize(
    ("url", "start"),
    [
        ("/", "starts with a notice of loss"),
        ("/claims/", "starts with a notice of loss"),
        ("/payments/", "when a supervisor finalizes"),
        ("/reports/?crop_year=soon", "as notices of loss arrive"),
        ("/reports/review/", "once they are finalized"),
    ],
)
def test_an_empty_page_says_how_it_fills(client, supervisor, url, start):
    client.force_login(supervisor)
    assert start in " ".join(client.get(url).text.split())
