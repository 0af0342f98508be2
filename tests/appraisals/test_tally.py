"""The keystrokes of release 0.1.0’s tally page, which become entries."""

import uuid

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from appraisals.models import SampleTree
from appraisals.orchard.models import Entry
from pecanclaims.core.models import Event, Receipt
from tests.appraisals.builders import finalized, stand, tree
from tests.appraisals.orchard import device


@pytest.fixture
def tally(claim):
    return stand(claim, trees=1000)


@pytest.fixture
def send(client, tally):
    client.force_login(tally.claim.adjuster)
    url = reverse("appraisals:stand_trees", args=[tally.claim.number, tally.pk])
    return lambda body, query="": client.post(url + query, body, content_type="application/json")


def entry(action="add", uid=None, condition="DDM", **values):
    return {
        "key": uuid.uuid4(),
        "action": action,
        "uid": uid or uuid.uuid4(),
        "condition": condition,
        **values,
    }


def tallied():
    return list(SampleTree.objects.values_list("condition", flat=True))


def test_entries_are_saved_in_order_and_part_ii_comes_back(send):
    reply = send([entry(), entry(condition="PDP", canopy_loss="40%"), entry(condition="undamaged")]).json()
    assert (tallied(), reply["errors"], reply["count"]) == (["DDM", "PDP", "undamaged"], [""] * 3, 3)
    assert ".333" in reply["figures"].split()
    assert "47 more trees needed" in " ".join(reply["progress"].split())


def test_a_late_repeat_does_not_bring_back_a_tree_that_was_undone(send):
    added = entry()
    send([added, entry("remove", added["uid"], version=1)])
    assert send([added]).json()["errors"] == [""]
    assert tallied() == []


def test_a_repeated_correction_is_not_taken_for_a_stale_one(send, tally):
    correction = entry("correct", tree(tally).uid, version=1)
    assert [send([correction]).json()["errors"] for _ in range(2)] == [[""], [""]]


def test_a_stale_correction_names_who_changed_the_tree(send, tally):
    uid = tree(tally).uid
    reply = send([entry("correct", uid, version=1), entry("correct", uid, "DO", version=1)]).json()
    assert reply["errors"] == ["", "Ada Example changed this tree in the meantime."]
    assert tallied() == ["DDM"]


def test_a_refused_entry_does_not_hold_up_the_next(send):
    errors = send([entry(condition="DDY"), entry(uid="x", canopy_loss=[1]), entry()]).json()["errors"]
    assert ([bool(error) for error in errors], tallied()) == ([True, True, False], ["DDM"])
    assert not Entry.objects.filter(state="held").exists()


def test_a_removed_tree_can_be_put_back(send):
    added = entry()
    send([added, entry("remove", added["uid"], version=1), entry(uid=added["uid"])])
    assert SampleTree.objects.get().uid == added["uid"]


def test_a_keystroke_and_an_entry_write_the_same_history(send, tally):
    def written(work):
        last = Event.objects.last().pk
        work()
        return list(Event.objects.filter(pk__gt=last).values_list("action", "code", "model", "changes"))

    key, tap = entry(), device.entry("tree", stand=tally.pk, condition="DDM")
    phone = device.Device(tally.claim.adjuster, tally.claim)
    keys = [key, entry("correct", key["uid"], "DO", version=1), entry("remove", key["uid"], version=2)]
    taps = [tap, device.correction(tap, "DO"), device.removal(tap | {"condition": "DO"})]
    at_desk = written(lambda: send(keys))
    assert at_desk == written(lambda: phone.send(*taps)) and len(at_desk) == 3


def test_a_keystroke_that_the_first_release_applied_is_not_applied_again(send):
    added = entry()
    Receipt.objects.create(key=f"tally-{added['key']}")
    assert (send([added]).json()["errors"], tallied()) == ([""], [])


def test_what_is_handed_over_is_applied_or_held_and_never_dropped(send, tally):
    good, dying, theirs = entry(), entry(condition="DDY"), tree(tally).uid
    send([entry("correct", theirs, "FDDH", version=1)])
    left = [good, entry("correct", good["uid"], "DO"), dying, entry("remove", dying["uid"])]
    left += [entry("remove", theirs, version=1), entry(error="It was awaiting review.")]
    for _ in range(2):
        assert send(left, "?hand_over").json()["errors"] == [""] * 6
    held = list(Entry.objects.filter(state="held").values_list("uid", flat=True))
    assert (tallied(), held) == (["FDDH", "DO"], [each["key"] for each in left[2:]])


def test_an_entry_for_a_frozen_claim_is_refused_with_the_reason(send, tally):
    finalized(tally.claim)
    assert "frozen" in send([entry()]).json()["errors"][0]


@pytest.mark.parametrize("body", ["", "{}", "[1]", "[" * 5000, b"\xff", [{}] * 101], ids=range(6))
def test_a_malformed_request_is_a_400(send, body):
    assert send(body).status_code == 400


def test_saving_a_tree_takes_few_queries_however_long_the_tally(send, tally):
    def queries():
        with CaptureQueriesContext(connection) as made:
            send([entry()])
        return len([query for query in made if "SAVEPOINT" not in query["sql"]])

    send([entry(condition="PDP", canopy_loss=".4")])
    at_first = queries()
    SampleTree.objects.bulk_create(SampleTree(stand=tally, position=n, condition="DO") for n in range(9, 900))
    assert queries() == at_first <= 32
