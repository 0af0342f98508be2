"""The guards that every form page shares, tried on the Production Worksheet's entries."""

import pytest

from pecanclaims.core.models import Event
from pecanclaims.workflow.models import ProductionWorksheet
from tests.helpers import guards, submit

ENTRIES = {"period_ended_on": "6/30/26", "similar_damage": "True", "transfer": "False"}


@pytest.fixture
def url(client, claim, adjuster):
    client.force_login(adjuster)
    url = f"/claims/{claim.number}/production/entries/"
    submit(client, url, **ENTRIES, narrative="First")
    return url


def narrative():
    return ProductionWorksheet.objects.get().narrative


def test_a_retry_saves_nothing_twice(client, url):
    sent = guards(client.get(url)) | ENTRIES | {"narrative": "Second"}
    first, again = client.post(url, sent), client.post(url, sent)
    assert first.url == again.url
    assert Event.objects.filter(action="Changed Production Worksheet").count() == 1


def test_a_second_tab_is_refused_with_its_input_kept_and_the_other_change_shown(client, url):
    other_tab = guards(client.get(url))
    submit(client, url, **ENTRIES, narrative="Theirs")
    refused = client.post(url, other_tab | ENTRIES | {"narrative": "Mine"})
    assert narrative() == "Theirs"
    assert "<del>First</del> → <ins>Theirs</ins>" in refused.text
    assert "Mine</textarea>" in refused.text

    client.post(url, guards(refused) | ENTRIES | {"narrative": "Mine"})
    assert narrative() == "Mine"


@pytest.mark.parametrize("guard", ["version", "once"])
@pytest.mark.parametrize("replacement", [None, ""])
def test_a_guard_does_not_vanish_with_its_hidden_field(guard, replacement, client, url):
    sent = guards(client.get(url)) | ENTRIES | {"narrative": "Mine", guard: replacement}
    refused = client.post(url, {name: value for name, value in sent.items() if value is not None})
    assert narrative() == "First"
    assert "Mine</textarea>" in refused.text


def test_going_back_and_sending_other_values_is_not_taken_for_a_retry(client, url):
    page = guards(client.get(url)) | ENTRIES
    client.post(url, page | {"narrative": "Second"})
    assert "Nothing was saved" in client.post(url, page | {"narrative": "Third"}).text
