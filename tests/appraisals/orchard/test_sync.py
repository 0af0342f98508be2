from functools import partial
from unittest import mock

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext

from appraisals import services
from appraisals.models import Claim, SampleTree, Status
from appraisals.orchard import holds
from appraisals.orchard.blockers import orchard_blockers
from tests.appraisals.orchard.device import Device, correction, entry, new_stand, removal, tally, trees
from tests.races import at_once, race


def test_a_stand_begun_on_a_device_gets_its_trees_in_order(phone, claim):
    stand = new_stand(claim)
    pruned = entry("tree", stand=stand["id"], condition="PDP", canopy_loss="0.400")
    assert phone.send(stand, *trees(stand, "DDM", "undamaged"), pruned) == ["applied"] * 4
    assert tally(claim) == ["DDM", "undamaged", "PDP"]
    assert phone.reply["pack"]["trees"][2]["canopy_loss"] == "0.400"


def test_a_late_repeat_does_not_bring_back_an_undone_tree(phone, claim, stand):
    sent = trees(stand, "DDM", "FDDH")
    phone.send(*sent, removal(sent[1]))
    assert phone.send(stand, *sent) == ["applied"] * 3
    assert (tally(claim), claim.stands.count()) == (["DDM"], 1)


@race
def test_one_batch_sent_on_two_connections_at_once_is_applied_once(adjuster, claim):
    stand = new_stand(claim)
    batch = [stand, *trees(stand, *["DDM"] * 30)]
    receipts = at_once(*(partial(Device(adjuster, claim).send, *batch) for _ in range(2)))
    assert (receipts, tally(claim)) == ([["applied"] * 31] * 2, ["DDM"] * 30)


def test_sixty_trees_take_no_more_queries_than_two(phone, stand):
    counts = []
    for size in (2, 60):
        with CaptureQueriesContext(connection) as queries:
            phone.send(*trees(stand, *["DDM"] * size))
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 35


def test_the_pack_comes_back_only_if_something_else_changed(phone, tablet, stand):
    phone.send(*trees(stand, "DDM"))
    assert phone.reply["pack"] is None
    tablet.send(*trees(stand, "DO"))
    phone.send(*trees(stand, "FDDH"))
    assert [tree["condition"] for tree in phone.reply["pack"]["trees"]] == ["DDM", "DO", "FDDH"]


def test_the_pack_offers_only_the_classes_allowed(phone):
    allowed = {row["stage"]: set(row["conditions"]) for row in phone.reply["pack"]["stages"]}
    assert allowed["II"] - allowed["III"] == {"FDR"}
    assert "DDY" not in allowed["II"]


def test_two_devices_that_begin_the_same_stand_share_it(phone, tablet, claim, stand):
    twin = new_stand(claim, name="north")
    assert tablet.send(twin, *trees(twin, "DO")) == ["applied"] * 2
    phone.send(*trees(stand, "DDM"))
    assert (claim.stands.count(), tally(claim)) == (1, ["DO", "DDM"])


def test_two_counts_of_one_stand_conflict_but_its_trees_merge(tablet, claim, stand):
    twin = new_stand(claim, trees=120)
    assert tablet.send(twin, *trees(twin, "DO")) == ["held", "applied"]
    assert claim.stands.get().trees == 100
    tablet.decide("apply")
    assert claim.stands.get().trees == 120


@pytest.mark.parametrize("late", [lambda tree: correction(tree, "FDR"), removal])
def test_a_change_to_a_tree_that_someone_else_changed_is_held(phone, tablet, claim, stand, late):
    [tree] = trees(stand, "DDM")
    phone.send(tree)
    tablet.send(correction(tree, "DO"))
    assert phone.send(late(tree)) == ["held"]
    assert tally(claim) == ["DO"]
    assert "Otherwise destroyed" in phone.held()[0].why_held


def test_the_same_correction_from_two_devices_is_no_conflict(phone, tablet, stand):
    [tree] = trees(stand, "DDM")
    phone.send(tree, correction(tree, "DO"))
    assert tablet.send(correction(tree, "DO")) == ["applied"]


def test_a_tree_that_is_not_allowed_is_held_with_what_builds_on_it(phone, claim, stand):
    sent = trees(stand, "DDM", "DDY", "DO")
    assert phone.send(*sent, removal(sent[1])) == ["applied", "held", "applied", "held"]
    assert tally(claim) == ["DDM", "DO"]
    assert orchard_blockers(claim)[0].reason == "2 entries from the orchard await a decision."


@pytest.mark.parametrize("status", [Status.SUBMITTED, Status.FINALIZED, Status.WITHDRAWN])
def test_entries_for_a_locked_claim_are_kept_and_change_nothing(phone, claim, stand, status):
    Claim.objects.update(status=status)
    assert phone.send(*trees(stand, "DDM"), entry("note", text="Late")) == ["held", "held"]
    assert (tally(claim), claim.notes.count()) == ([], 0)


def test_a_hold_on_the_appraisal_lets_notes_through(phone, stand, monkeypatch):
    monkeypatch.setattr(holds, "_APPRAISAL_HOLDS", [])
    holds.register_hold(lambda claim: "Certified.")
    assert phone.send(*trees(stand, "DDM"), entry("note", text="Late")) == ["held", "applied"]


def test_after_reassignment_entries_are_kept_and_the_claim_is_not_shown(phone, stand, other_adjuster):
    Claim.objects.update(adjuster=other_adjuster)
    assert phone.send(*trees(stand, "DDM")) == ["held"]
    assert (phone.reply["pack"]["reassigned"], phone.reply["pack"]["stands"]) == (True, [])
    assert "Insured" not in str(phone.reply)


def test_an_adjuster_who_never_had_the_claim_cannot_send_to_it(other_adjuster, claim):
    assert Device(other_adjuster, claim).post(new_stand(claim)).status_code == 404
    assert not claim.orchard_entries.exists()


def test_one_users_entries_are_not_taken_under_anothers_login(phone, claim, supervisor):
    phone.client.force_login(supervisor)
    assert phone.post(new_stand(claim)).status_code == 409
    assert not claim.orchard_entries.exists()


@pytest.mark.parametrize(
    "odd",
    [
        {"kind": "from_a_later_version"},
        {"kind": "tree", "stand": 10**30, "condition": "DDM"},
        {"kind": "note", "text": "half a character \ud83d"},
        {"kind": "note", "text": "\0"},
        {"kind": "note", "text": "x" * 5000},
        {"kind": "note", "text": "When?", "at": "0001-01-01T00:00:00Z"},
        {"kind": "photo"},
        {"kind": "sheet", "block": "1A", "name": "", "acres": "NaN"},
    ],
)
def test_an_odd_entry_is_kept_and_holds_up_no_other(phone, stand, odd):
    assert phone.send(entry("") | odd, *trees(stand, "DDM")) == ["held", "applied"]
    assert phone.decide("apply").status_code == 302
    assert "Awaiting a decision: 1" in phone.client.get(phone.url).text


@pytest.mark.parametrize("body", ["", "[]", '{"user": "x", "entries": [{"id": 1}]}', b"\xff\xfe\xfd"])
def test_a_broken_batch_is_refused(phone, body):
    assert phone.client.post(f"{phone.url}sync/", body, content_type="application/json").status_code == 400


def test_plots_from_two_devices_are_numbered_on_and_fill_item_8a(phone, tablet, claim):
    claim.unit.stage_blocks.update(type_code="794")
    for device in (phone, tablet):
        sheet = entry("sheet", block="1A", name="Creek", acres="6.0")
        plot = entry("plot", sheet=sheet["id"], latitude="31.500000", longitude="84.100000")
        tree = entry("plot_tree", plot=plot["id"], condition="DDM", diameter="12.5", mirage=device is tablet)
        assert device.send(sheet, plot, tree) == ["applied"] * 3
    assert [(p.number, p.mirage) for p in claim.plot_sheets.get().plots.all()] == [(1, False), (2, True)]
    assert claim.stands.get().trees == 12  # 3 trees ÷ 2 plots ÷ .75 × 6 acres


def test_a_stand_changed_on_two_devices_keeps_the_first_change(phone, tablet, claim, stand):
    change = {"stand": stand["id"], "was": {"name": "North", "trees": 100}, "name": "North"}
    assert phone.send(entry("stand_change", trees=120, **change)) == ["applied"]
    assert tablet.send(entry("stand_change", trees=90, **change)) == ["held"]
    assert claim.stands.get().trees == 120


def test_a_plot_is_not_moved_or_removed_over_anothers_work(phone, tablet, claim):
    claim.unit.stage_blocks.update(type_code="794")
    sheet = entry("sheet", block="1A", name="Creek", acres="6.0")
    used, empty = entry("plot", sheet=sheet["id"]), entry("plot", sheet=sheet["id"])
    centre = {"plot": used["id"], "was": {}, "longitude": "84.1"}
    tree = entry("plot_tree", plot=used["id"], condition="DO")
    phone.send(sheet, used, empty, tree, entry("plot_centre", latitude="31.5", **centre))
    removals = [entry("plot_removal", plot=plot["id"]) for plot in (used, empty)]
    assert tablet.send(entry("plot_centre", latitude="31.6", **centre), *removals) == [
        "held",
        "held",
        "applied",
    ]
    assert "Remove plot 1 (Block 1A, Creek)" in tablet.client.get(tablet.url).text
    assert claim.plot_sheets.get().plots.get().latitude == 31.5


def test_a_held_change_names_a_plot_s_tree_as_the_phone_did(phone, tablet, claim):
    claim.unit.stage_blocks.update(type_code="794")
    sheet = entry("sheet", block="1A", name="Creek", acres="6.0")
    plots = [entry("plot", sheet=sheet["id"]) for _ in range(2)]
    first, second = (entry("plot_tree", plot=plot["id"], condition="DO", mirage=True) for plot in plots)
    phone.send(sheet, *plots, first, second)
    assert tablet.send(entry("removal", tree=second["id"], was={"condition": "DDM"})) == ["held"]
    assert "Tree 3 of Block 1A, Creek: remove" in tablet.client.get(tablet.url).text


def test_a_small_grove_is_counted_whole(phone, claim):
    claim.unit.stage_blocks.update(type_code="794")
    sheet = entry("sheet", block="1A", name="Creek", acres="2.0")
    phone.send(sheet, entry("plot_tree", plot=sheet["id"], condition="DDM"))
    pack = phone.reply["pack"]
    assert pack["trees"][0]["plot"] == pack["plots"][0]["key"] == pack["aliases"][sheet["id"]]


def test_a_note_on_a_tree_that_was_removed_falls_to_its_stand(phone, claim, stand, adjuster):
    [tree] = trees(stand, "DDM")
    phone.send(tree)
    services.remove_tree(actor=adjuster, tree=SampleTree.objects.get(), version=1)
    phone.send(entry("note", stand=stand["id"], tree=tree["id"], text="Split trunk"))
    assert claim.notes.get().subject == "1A, North"


def test_an_entry_made_after_a_warning_passes_the_hold_but_not_a_lock(phone, stand, monkeypatch):
    monkeypatch.setattr(holds, "_APPRAISAL_HOLDS", [lambda claim: "Certified."])
    first, second = (tree | {"warned": True} for tree in trees(stand, "DDM", "DO"))
    assert phone.send(first) == ["applied"]
    Claim.objects.update(status=Status.SUBMITTED)
    assert phone.send(second) == ["held"]


def test_a_fault_in_one_entry_is_logged_and_holds_up_no_other(phone, stand, caplog):
    with mock.patch("appraisals.orchard.services.applying.add_note", side_effect=KeyError):
        assert phone.send(entry("note", text="x"), *trees(stand, "DDM")) == ["held", "applied"]
    assert [record.exc_info[0] for record in caplog.records if record.exc_info] == [KeyError]


def test_a_failing_database_gives_no_receipt(phone, claim):
    failing = mock.patch("appraisals.orchard.services.applying.add_note", side_effect=OperationalError)
    with failing, pytest.raises(OperationalError):
        phone.post(entry("note", text="x"))
    assert not claim.orchard_entries.exists()


def test_an_entry_with_no_id_holds_up_no_other(phone, claim, stand):
    assert len(phone.post({"id": 1}, None, *trees(stand, "DDM")).json()["receipts"]) == 1
    assert tally(claim) == ["DDM"]


def test_a_center_far_from_the_county_waits_for_a_decision_and_its_trees_do_not(phone, claim):
    claim.unit.stage_blocks.update(type_code="794")
    sheet = entry("sheet", block="1A", name="Creek", acres="6.0")
    far = {"latitude": "84.2105", "longitude": "31.5785"}
    plot = entry("plot", sheet=sheet["id"], **far)
    first, second = (entry("plot_tree", plot=plot["id"], condition="DO") for _ in range(2))
    assert phone.send(sheet, plot, first) + phone.send(second) == ["applied", "held", "applied", "applied"]
    plots = claim.plot_sheets.get().plots
    assert plots.get().latitude is None and "swapped" in phone.held()[0].why_held
    phone.decide("apply")
    assert (str(plots.get().latitude), phone.held()) == ("84.210500", [])
    moved = {"plot": plot["id"], "was": far, "latitude": "40", "longitude": "84"}
    sent = [entry("plot_centre", **moved), entry("plot_centre", far_confirmed=True, **moved)]
    assert phone.send(*sent) == ["held", "applied"]


@pytest.mark.parametrize("at", ["1970-01-01T00:00:09Z", "2099-01-01T00:00:00Z"])
def test_a_note_from_a_wrong_clock_is_dated_by_its_arrival(phone, claim, at):
    phone.send(entry("note", text="Split trunk", at=at), entry("note", text="True"))
    wrong, true = claim.notes.all()
    assert abs(wrong.written_at - claim.orchard_entries.first().received_at).total_seconds() < 60
    assert true.written_at.isoformat() == "2025-09-20T15:00:00+00:00"
