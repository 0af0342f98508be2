"""Reading a page never waits for a writer, since it neither writes nor opens a transaction."""

import re

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from pecanclaims.api.services import create_token
from pecanclaims.core.models import Document
from pecanclaims.queues.standings import catch_up
from tests import world
from tests.routes import ROUTES

pytestmark = [pytest.mark.slow, pytest.mark.postgres]
# PostgreSQL reads a drop-down's choices through a cursor.
CURSOR = re.compile(r"^DECLARE .*? FOR (?=SELECT)")


def writes(client, url):
    with CaptureQueriesContext(connection) as captured:
        client.get(url)
    # A transaction that the page opens shows as BEGIN.
    statements = [CURSOR.sub("", query["sql"]) for query in captured]
    return [sql[:60] for sql in statements if not sql.startswith("SELECT") or " FOR " in sql]


# As on a server: inside a test's transaction, a page that runs a service's checks would take its lock.
@pytest.mark.django_db(transaction=True)
def test_no_get_writes_but_to_keep_a_new_pdf(adjuster, supervisor, administrator, quick_pdfs, monkeypatch):
    monkeypatch.setattr("pecanclaims.workflow.paper.packet.merge", lambda parts: b"")
    monkeypatch.setattr("pecanclaims.workflow.growers.views.insureds_pdf", lambda forms: b"")
    addresses, clients, found = world.addresses(adjuster, supervisor), {}, {}
    catch_up()
    for user in (supervisor, adjuster, administrator):
        client = Client(headers={"authorization": f"Bearer {create_token(actor=user, name='Test')}"})
        client.force_login(user)
        # A token's first use of the day is noted.
        client.get("/api/v1/claims")
        # So is the secret that an authenticator app is about to be given.
        client.get(addresses["accounts:authenticator"])
        clients[user.role] = client
    for route, url in addresses.items():
        client = next((clients[role] for role in clients if role in ROUTES[route][0]), clients["supervisor"])
        printed = Document.objects.count()
        written = writes(client, url)
        if written := writes(client, url) if Document.objects.count() > printed else written:
            found[route] = written
    assert found == {}
