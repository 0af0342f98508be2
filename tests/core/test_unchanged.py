import datetime
from functools import partial
from itertools import count

import pytest
from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records, unchanged
from pecanclaims.core.models import Event
from pecanclaims.core.unchanged import while_unchanged
from tests import cast

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def fetch(claim):
    return partial(Claim.objects.get, pk=claim.pk)


@pytest.fixture
def readings(fetch):
    """Asks for a reading, and tells how many have really been made."""
    made = count(1)
    return lambda: while_unchanged("count", fetch, lambda _: next(made))[1]


def change(record):
    return records.log(record, actor="A test", action="Changed")


def test_a_reading_is_kept_until_its_policy_or_the_company_changes(readings, claim, company):
    assert [readings(), readings()] == [1, 1]
    change(cast.unit("another"))
    assert readings() == 1
    change(claim.unit)
    assert [readings(), readings()] == [2, 2]
    change(company)
    assert readings() == 3


def test_a_change_that_commits_after_a_later_one_is_seen(readings, claim):
    earlier = change(claim).pk + 1
    Event.objects.create(pk=earlier + 1, policy_id=claim.unit.policy_id, record_id=claim.pk)
    assert readings() == 1
    Event.objects.create(pk=earlier, policy_id=claim.unit.policy_id, record_id=claim.pk)
    assert readings() == 2


def test_a_reading_lasts_only_for_the_day(readings, monkeypatch):
    readings()
    tomorrow = timezone.now() + datetime.timedelta(days=1, hours=1)
    monkeypatch.setattr(timezone, "now", lambda: tomorrow)
    assert readings() == 2


def test_a_transaction_neither_uses_nor_leaves_a_reading(readings):
    readings()
    with transaction.atomic():
        assert readings() == 2
    assert readings() == 1


def test_a_change_just_after_the_record_is_fetched_is_not_hidden(fetch):
    def overtaken():
        claim = fetch()
        records.update(claim, {"remarks": "New"}, actor="A test", version=claim.version)
        return claim

    while_unchanged("remarks", overtaken, lambda claim: claim.remarks)
    assert while_unchanged("remarks", fetch, lambda claim: claim.remarks)[1] == "New"


def test_the_oldest_reading_makes_room(readings, fetch, monkeypatch):
    monkeypatch.setattr(unchanged, "MOST_BYTES", 1000)
    readings()
    while_unchanged("large", fetch, lambda _: bytes(980))
    assert readings() == 2
