"""No PDF is laid out while a write transaction is open."""

import json

import pytest
from django.db import connection
from django.urls import reverse

from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Company, Signer
from pecanclaims.core.signing.status import signing_status
from pecanclaims.core.transactions import outside_transaction, write_transaction
from pecanclaims.workflow.paper import APPRAISAL
from policies.paper import PAW
from tests.certifications.steps import certify
from tests.core.signing.steps import sign_all
from tests.helpers import fresh, submit

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.postgres]


@pytest.fixture
def rendered(monkeypatch):
    templates = []

    def render(template, context):
        assert not connection.in_atomic_block
        templates.append(template)
        return json.dumps(context).encode()

    monkeypatch.setattr("pecanclaims.core.signing.documents.render_pdf", render)
    return templates


def test_slow_work_is_done_between_attempts_and_the_write_is_made_once():
    @write_transaction
    def write():
        Company.objects.create(name="Once")
        return outside_transaction("key", lambda: b"locked" if connection.in_atomic_block else b"free")

    assert write() == b"free"
    assert Company.objects.count() == 1


def test_a_write_whose_work_keeps_changing_gives_up():
    keys = map(str, range(1000))
    with pytest.raises(Refused, match="kept changing"):
        write_transaction(lambda: outside_transaction(next(keys), bytes))()


def test_both_signatures_on_a_worksheet_cost_one_printing(rendered, paying, adjuster, client):
    sign_all(PAW, paying.unit.paws.get(), adjuster)
    certify(paying, adjuster)
    rendered.clear()
    sign_all(APPRAISAL, paying, adjuster, signers=[Signer.INSURED])
    client.force_login(adjuster)
    assert submit(client, reverse("signing:adjuster", args=["appraisal", paying.pk])).status_code == 302
    assert rendered == ["print/appraisal.html"]
    assert not signing_status(APPRAISAL, fresh(paying)).missing
