import sys
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import requests
from django.core.management import call_command
from django.urls import reverse

from pecanclaims.core.models import Event, Freeze
from pecanclaims.workflow.models import Finalization
from tests.helpers import fresh, guards
from tests.operations.processes import CHECKOUT, wait_until
from tests.operations.visitor import Visitor
from tests.workflow import steps

pytestmark = [pytest.mark.slow, pytest.mark.postgres]


def test_killing_the_server_during_saves_loses_no_confirmed_tree_and_doubles_none(node, appraised):
    stand = appraised.stands.get(stage_block__field_id="2A")
    url = reverse("appraisals:stand_trees", args=[appraised.number, stand.pk])
    before = set(stand.sample.values_list("uid", flat=True))
    sent, confirmed = [], []

    def add(visitor, uid):
        entry = {"key": str(uid), "uid": str(uid), "action": "add", "condition": "DDM"}
        assert visitor.send("POST", url, json=[entry]).json()["errors"] == [""]

    def tally(visitor):
        with suppress(requests.RequestException):
            for uid in (uuid.uuid4() for _ in range(100)):
                sent.append(uid)
                add(visitor, uid)
                confirmed.append(uid)

    with ThreadPoolExecutor(3) as pool, node.serving() as server:
        tallies = [pool.submit(tally, Visitor(appraised.adjuster, server)) for _ in range(3)]
        wait_until(lambda: len(confirmed) >= 12 or any(each.done() for each in tallies))
    assert [each.exception() for each in tallies] == [None] * 3
    assert 12 <= len(confirmed) < len(sent)
    assert set(confirmed) <= set(stand.sample.values_list("uid", flat=True))

    with node.serving() as server:
        for uid in set(sent) - set(confirmed):
            add(Visitor(appraised.adjuster, server), uid)
    assert sorted(stand.sample.values_list("uid", flat=True)) == sorted([*before, *sent])


@pytest.mark.usefixtures("quick_pdfs")
def test_killing_the_server_while_finalizing_leaves_all_or_nothing(node, appraised, supervisor, client):
    claim = steps.submit(appraised)
    url = reverse("workflow:review", args=[claim.number])
    client.force_login(supervisor)
    approval = guards(client.get(url))

    def state():
        tables = (Finalization.objects, Freeze.objects, Event.objects, claim.payments)
        return fresh(claim).status, *(table.count() for table in tables)

    def approve_and_die(moment):
        node.program = [sys.executable, "-m", "tests.operations.dying", moment]
        node.env["PYTHONPATH"] = str(CHECKOUT)
        with node.serving() as server, pytest.raises(requests.ConnectionError):
            response = Visitor(supervisor, server).post(url, approval | {"csrfmiddlewaretoken": ""})
            pytest.fail(f"The server lived to answer: {response.status_code} {server.log.read_text()}")
        call_command("verify_records")
        return state()

    submitted = state()
    assert approve_and_die("before") == submitted
    finalized = approve_and_die("after")
    assert finalized[:2] == ("finalized", 1)
    assert client.post(url, approval).status_code == 302
    assert state() == finalized
