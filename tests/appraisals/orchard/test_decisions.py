import base64
import json

import pytest

from appraisals import services
from appraisals.models import Claim, Status
from appraisals.orchard.blockers import orchard_blockers
from appraisals.orchard.listing import kept_entries
from pecanclaims.core.errors import Refused
from pecanclaims.core.files import read
from pecanclaims.core.models import Event
from tests import cast
from tests.appraisals.orchard.device import Device, correction, entry, named, new_stand, removal, tally, trees
from tests.helpers import submit
from tests.workflow import steps


def send_while_submitted(phone, *entries, photo=None):
    Claim.objects.update(status=Status.SUBMITTED)
    phone.send(*entries, photo=photo)
    Claim.objects.update(status=Status.RETURNED)


def saved_work(claim, entries, **values):
    work = {"format": "pecan-orchard-work", "version": 1, "claim": claim.number, "entries": entries}
    return json.dumps(work | values).encode()


def load(device, data):
    return submit(device.client, f"{device.url}load/", file=named(data, "work.json"))


def test_held_entries_are_applied_in_the_order_made(phone, claim):
    stand = new_stand(claim)
    sent = trees(stand, "DDM", "DO", "FDR")
    send_while_submitted(phone, stand, *sent, removal(sent[1]), correction(sent[0], "FDDH"))
    assert "Tree in 1A, North: Reset" in phone.client.get(phone.url).text
    phone.decide("apply")
    assert (tally(claim), orchard_blockers(claim)) == (["FDDH", "FDR"], [])
    assert phone.send(*trees(stand, "DDM")) == ["applied"]


def test_a_held_photo_is_applied_in_its_takers_name(phone, tablet, claim, adjuster):
    send_while_submitted(phone, entry("photo", caption="Row 4"), photo=cast.png())
    tablet.decide("apply")
    photo = claim.photos.get()
    assert (photo.caption, photo.added_by, read(photo.original)) == ("Row 4", adjuster, cast.png())


def test_setting_aside_needs_a_reason_and_keeps_the_entry(phone, claim, stand):
    send_while_submitted(phone, *trees(stand, "DDM"))
    assert "Say why" in phone.decide("set_aside").text
    phone.decide("set_aside", reason="Counted twice")
    assert (tally(claim), orchard_blockers(claim)) == ([], [])
    assert Event.objects.last().reason == "Counted twice"
    assert "Dead or missing" in phone.client.get(phone.url).text


@pytest.mark.slow
def test_an_undecided_entry_blocks_finalizing(phone, appraised, supervisor, quick_pdfs):
    claim = steps.submit(appraised)
    phone.send(entry("tree", stand=claim.stands.first().pk, condition="DDM"))
    with pytest.raises(Refused, match="1 entry from the orchard awaits"):
        steps.approve(claim, supervisor)
    phone.decide("set_aside", reason="A stray tap")
    assert steps.approve(claim, supervisor).is_frozen


def test_an_entry_is_decided_once(phone, tablet, claim, stand):
    send_while_submitted(phone, *trees(stand, "DDM"))
    held = phone.held()
    tablet.decide("set_aside", reason="No")
    assert "already decided" in phone.decide("apply", held).text
    assert tally(claim) == []


def test_overruling_a_removal_puts_the_tree_back(phone, tablet, claim, stand):
    [tree] = trees(stand, "DDM")
    phone.send(tree)
    tablet.send(removal(tree))
    assert phone.send(correction(tree, "DO")) == ["held"]
    phone.decide("apply")
    assert tally(claim) == ["DO"]


def test_trees_of_a_removed_stand_can_go_into_another(phone, claim, stand, adjuster):
    services.remove_stand(actor=adjuster, stand=claim.stands.get(), version=1)
    phone.send(*trees(stand, "DDM", "DO"), new_stand(claim, name="South"))
    assert "own stand is gone" in phone.client.get(phone.url).text
    assert kept_entries(claim).lacks_stand
    phone.decide("apply", spare_stand=claim.stands.get().pk)
    assert tally(claim) == ["DDM", "DO"]


def test_late_entries_never_change_a_frozen_claim_but_can_go_into_its_correction(
    phone, claim, stand, supervisor
):
    [tree] = trees(stand, "DDM")
    phone.send(tree)
    Claim.objects.update(status=Status.FINALIZED)
    phone.send(correction(tree, "DO"), *trees(stand, "FDDH"))
    assert "finalized and frozen" in phone.decide("apply").text
    corrected = services.copy_for_correction(actor=supervisor, claim=claim, reason="Late trees")
    assert orchard_blockers(corrected)
    phone.decide("apply")
    assert (tally(claim), tally(corrected), orchard_blockers(corrected)) == (["DDM"], ["DO", "FDDH"], [])


def test_only_those_who_work_on_the_claim_decide(phone, claim, stand, administrator, other_adjuster):
    send_while_submitted(phone, *trees(stand, "DDM"))
    values = {"once": "x", "decision": "set_aside", "reason": "No", "entries": phone.held()[0].pk}
    answers = [Device(user, claim).client.post(phone.url, values) for user in (administrator, other_adjuster)]
    assert ([answer.status_code for answer in answers], len(phone.held())) == ([403, 404], 1)


def test_saved_work_counts_once_however_it_arrives(phone, tablet, claim):
    stand, photo = new_stand(claim), entry("photo")
    sent = [stand, *trees(stand, "DDM", "DO")]
    data = saved_work(claim, [*sent, photo], photos={photo["id"]: base64.b64encode(cast.png()).decode()})
    phone.send(*sent[:2])
    load(tablet, data)
    load(tablet, data)
    phone.send(*sent)
    phone.send(photo, photo=cast.png())
    assert (tally(claim), claim.photos.count()) == (["DDM", "DO"], 1)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[:-20], "not a whole file"),
        (lambda data: cast.png(), "not a whole file"),
        (lambda data: data.replace(b"2026-00001", b"2026-00002"), "2026-00002"),
    ],
)
def test_a_wrong_or_cut_off_file_loads_nothing(phone, claim, spoil, message):
    assert message in load(phone, spoil(saved_work(claim, [new_stand(claim)]))).text
    assert not claim.orchard_entries.exists()
