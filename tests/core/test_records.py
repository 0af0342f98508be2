import pytest
from django.db import DatabaseError, transaction

from pecanclaims.core import records
from pecanclaims.core.models import Event
from policies.access import lock_policy
from policies.models import Unit
from tests.races import at_once, race

pytestmark = pytest.mark.postgres


def test_a_change_records_who_before_after_and_why(unit, adjuster):
    records.update(unit, {"location": "FN 9"}, actor=adjuster, version=1, reason="Typo")
    event = Event.objects.get()
    assert (event.actor, event.reason, event.policy_id) == (adjuster, "Typo", unit.policy_id)
    assert [(change["before"], change["after"]) for change in event.changes] == [("FN 0123", "FN 9")]


def test_a_save_that_changes_nothing_leaves_no_trace(unit, adjuster):
    assert records.update(unit, {"location": unit.location}, actor=adjuster, version=1).version == 1
    assert not Event.objects.exists()


def test_a_password_is_never_logged(adjuster):
    records.update(adjuster, {"password": "a hash"}, actor=adjuster, version=1)
    assert Event.objects.get().changes == []


@pytest.mark.parametrize("write", [lambda rows: rows.update(reason="x"), lambda rows: rows.delete()])
def test_the_database_refuses_to_change_history(write, unit, adjuster):
    records.log(unit, actor=adjuster, action="Looked")
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        write(Event.objects.all())


@race
def test_writers_that_read_first_wait_their_turn_and_never_find_the_database_locked(unit, adjuster):
    @transaction.atomic
    def add_a_mark():
        lock_policy(unit.policy_id)
        fresh = Unit.objects.get(pk=unit.pk)
        records.update(fresh, {"location": f"{fresh.location}+"}, actor=adjuster, version=fresh.version)

    at_once(*[add_a_mark] * 6)
    assert Unit.objects.get().location == "FN 0123++++++"
