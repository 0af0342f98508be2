import datetime

import pytest
from django.core.exceptions import PermissionDenied

from appraisals.models import Claim, Status
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event
from pecanclaims.queues import services
from tests import cast
from tests.helpers import guards, submit
from tests.workflow.payments.builders import finalized, pay, set_today

pytestmark = pytest.mark.postgres


def listed(client, query=""):
    return [row["number"] for row in client.get(f"/claims/?{query}").context["rows"]]


@pytest.fixture
def season(client, claim, supervisor, other_adjuster, monkeypatch):
    set_today(monkeypatch, datetime.date(2025, 10, 15))
    late = cast.claim(cast.unit("0077"), None, "LATE", cause="flood")
    late.inspected_on = None
    late.save()
    finalized(cast.claim(claim.unit, other_adjuster, "DONE"), supervisor)
    client.force_login(supervisor)


@pytest.mark.parametrize(
    ("query", "numbers"),
    [
        ("", ["LATE", "2026-00001"]),
        ("show=all", ["LATE", "2026-00001", "DONE"]),
        ("show=overdue", ["LATE"]),
        ("show=unassigned", ["LATE"]),
        ("show=ended", ["DONE"]),
        ("step=appraisal", ["2026-00001"]),
        ("cause=flood", ["LATE"]),
        ("q=done", ["DONE"]),
        ("q=0077+dougherty", ["LATE"]),
        ("q=%25", []),
        ("crop_year=2025", []),
        ("page=nonsense", ["LATE", "2026-00001"]),
    ],
)
def test_the_list_follows_its_filters_with_overdue_first(client, season, query, numbers):
    assert listed(client, query) == numbers


@pytest.mark.parametrize(
    "query", ["step=lost", "adjuster=99999999999999999999", "crop_year=x", "q=%00", "show=x"]
)
def test_a_filter_that_cannot_be_read_is_named_and_lists_nothing(client, claim, supervisor, query):
    client.force_login(supervisor)
    page = client.get(f"/claims/?{query}")
    assert not page.context["rows"]
    assert "alert-danger" in page.text


def test_an_adjuster_cannot_filter_their_way_to_another_s_claim(client, claim, adjuster, other_adjuster):
    client.force_login(other_adjuster)
    assert listed(client, f"show=all&adjuster={adjuster.pk}") == []


@pytest.mark.slow
def test_pages_hold_every_claim_once_and_equal_deadlines_go_oldest_first(client, unit, supervisor):
    numbers = [cast.claim(unit, None, f"N{n}").number for n in range(27)]
    client.force_login(supervisor)
    assert listed(client) + listed(client, "page=2") == numbers


def test_the_list_follows_a_change_at_once(client, claim, supervisor):
    client.force_login(supervisor)
    finalized(claim, supervisor, due=5)
    assert listed(client, "step=payment") == [claim.number]
    pay(claim, supervisor)
    assert listed(client, "step=closed") == [claim.number]


def test_several_claims_are_assigned_at_once_and_it_is_on_record(client, claim, supervisor, other_adjuster):
    cast.claim(claim.unit, None, "NEW")
    client.force_login(supervisor)
    submit(
        client, f"/assign/?claim={claim.number}&claim=NEW", adjuster=other_adjuster.pk, reason="Ada is away"
    )
    assert listed(client, f"adjuster={other_adjuster.pk}") == [claim.number, "NEW"]
    event = Event.objects.get(action="Reassigned claim")
    assert (event.changes[0]["before"], event.reason) == ("Ada Example", "Ada is away")


def test_a_claim_that_changed_meanwhile_stops_the_whole_assignment(client, claim, supervisor, other_adjuster):
    second = cast.claim(claim.unit, None, "NEW")
    client.force_login(supervisor)
    url, choice = f"/assign/?claim={claim.number}&claim=NEW", {"adjuster": other_adjuster.pk}
    shown = guards(client.get(url))
    services.assign(actor=supervisor, claims={second: second.version}, adjuster=claim.adjuster)
    refused = client.post(url, shown | choice)
    assert refused.text.count("Just changed") == 1
    assert not other_adjuster.claims.exists()
    client.post(url, guards(refused) | choice)
    assert other_adjuster.claims.count() == 2


def test_only_a_supervisor_assigns_and_only_open_claims_to_claim_workers(claim, supervisor, administrator):
    claims = {claim: claim.version}
    with pytest.raises(PermissionDenied):
        services.assign(actor=claim.adjuster, claims=claims, adjuster=claim.adjuster)
    with pytest.raises(Refused, match="cannot be given claims"):
        services.assign(actor=supervisor, claims=claims, adjuster=administrator)
    Claim.objects.update(status=Status.SUBMITTED)
    with pytest.raises(Refused, match="awaiting review"):
        services.assign(actor=supervisor, claims=claims, adjuster=supervisor)
