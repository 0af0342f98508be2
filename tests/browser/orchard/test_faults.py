import random
import shutil

import pytest
from django.contrib.sessions.models import Session

from appraisals.models import Claim, Status
from certifications.selectors import certification_state
from tests import cast
from tests.appraisals.orchard.device import tally
from tests.browser.helpers import check_page
from tests.certifications.steps import certify

pytestmark = pytest.mark.offline


def log_in_here(phone, user):
    phone.page.fill("[name=username]", user.username)
    phone.page.fill("[name=password]", cast.PASSWORD)
    with phone.page.expect_navigation():
        phone.page.press("[name=password]", "Enter")


def test_two_devices_merge_and_a_conflict_waits_for_a_decision(phone, new_phone, supervisor, claim):
    phone.tally("Undamaged")
    phone.sync()
    phone.lose_signal()
    tablet = new_phone(supervisor)
    tablet.page.goto(f"/orchard/#/claim/{claim.number}/stand/{claim.stands.get().pk}")
    tablet.tally("Reset")
    tablet.correct(1, "Dehorn")
    tablet.all_sent()
    phone.tally("Dead or missing")
    phone.correct(1, "Otherwise destroyed")
    phone.sync()
    assert tally(claim) == ["FDDH", "FDR", "DDM"]

    tablet.send_now()
    tablet.see_trees("1FDDH", "2FDR", "3DDM")
    tablet.tap("Undo")
    tablet.see_trees("1FDDH", "2DDM")
    tablet.all_sent()
    phone.see("1 entry is kept on the server for a decision")
    phone.tap("Decide")
    phone.see("Someone else changed this tree to “Dehorn (FDDH)”")
    check_page(phone.page, "orchard-entries")
    phone.tap("Apply the selected entries")
    phone.see("Nothing awaits a decision")
    assert tally(claim) == ["DO", "DDM"]


@pytest.mark.slow
def test_entries_for_a_claim_meanwhile_frozen_or_reassigned_are_kept(phone, claim, other_adjuster):
    phone.tally("Dehorn")
    Claim.objects.update(status=Status.FINALIZED)
    phone.sync()
    phone.see("finalized and frozen")
    phone.see("1 entry is kept")
    assert phone.page.locator(".pad button:enabled").count() == 0

    Claim.objects.update(status=Status.OPEN)
    phone.tap("Back")
    phone.see("Photos and notes")
    phone.tap("Remove from device")
    phone.see("Before you lose the signal")
    phone.take_along(claim)
    phone.tap("Stand 1")
    phone.lose_signal()
    phone.tally("Reset")
    Claim.objects.update(adjuster=other_adjuster)
    phone.sync()
    phone.see("This claim has been reassigned. 2 entries are kept")
    assert (tally(claim), claim.orchard_entries.filter(state="held").count()) == ([], 2)
    assert "I. M. Insured" not in phone.page.content()


@pytest.mark.slow
def test_entries_for_a_claim_meanwhile_certified_wait_for_a_decision(phone, claim, adjuster, quick_pdfs):
    phone.tally("Dehorn")
    phone.sync()
    phone.lose_signal()
    phone.tally("Reset")
    certify(claim, adjuster)
    phone.sync()
    phone.see("1 entry is kept on the server for a decision")
    phone.see_trees("1FDDH", "2FDR")
    assert (tally(claim), certification_state(claim).received) == (["FDDH"], True)
    phone.tap("Decide")
    phone.tap("Apply the selected entries")
    phone.see("Nothing awaits a decision")
    assert (tally(claim), certification_state(claim).received) == (["FDDH", "FDR"], False)


@pytest.mark.slow
def test_an_expired_login_is_named_and_loses_nothing(phone, adjuster, claim):
    phone.tally("Dehorn")
    Session.objects.all().delete()
    phone.find_signal()
    phone.see("Log in to send", ".status")
    phone.tally("Reset")
    phone.see("2 entries not sent", ".status")
    phone.page.locator(".status").tap()
    phone.choose("Log in")
    log_in_here(phone, adjuster)
    phone.all_sent()
    assert tally(claim) == ["FDDH", "FDR"]


@pytest.mark.slow
def test_a_captive_portal_or_a_failing_server_is_not_taken_for_a_receipt(phone, claim):
    phone.tally("Dehorn")
    phone.network.portal = "/sync/"
    phone.find_signal()
    phone.see("Wi-Fi wants a sign-in", ".status")
    phone.network.portal = ""
    phone.page.reload()
    phone.see("1 entry not sentWi-Fi wants a sign-in", ".status")
    phone.network.answers[f"/claims/{claim.number}/orchard/sync/"] = (502, [], b"Bad gateway")
    phone.network.portal = None
    phone.send_now()
    phone.see("1 entry not sentServer trouble", ".status")
    assert tally(claim) == []
    phone.network.answers.clear()
    phone.send_now()
    phone.all_sent()
    assert tally(claim) == ["FDDH"]


@pytest.mark.slow
def test_an_upgrade_is_all_or_nothing_and_keeps_unsent_work(phone, claim, settings, tmp_path):
    page, network = phone.page, phone.network
    phone.tally("Dehorn")
    shutil.copytree(settings.ASSET_DIR / "static" / "orchard", tmp_path / "static" / "orchard")
    settings.ASSET_DIR = tmp_path
    changed = tmp_path / "static" / "orchard" / "pad.js"
    changed.write_bytes(changed.read_bytes().replace(b'"Dehorn"', b'"Dehorn, upgraded"'))
    # The new worker is announced, but the server still hands out the old file.
    network.portal = "/sync/"
    phone.find_signal()
    assert not page.evaluate(TRY_TO_UPGRADE)

    network.answers["/static/orchard/pad.js"] = (
        200,
        [("Content-Type", "text/javascript")],
        changed.read_bytes(),
    )
    # The first tries may only join one that the app began while the old file was served.
    assert any(page.evaluate(TRY_TO_UPGRADE) for _ in range(4))
    phone.see("A new version is ready")
    phone.tally("Reset")
    phone.lose_signal()
    phone.tap("A new version is ready")
    phone.see("Dehorn, upgraded", ".pad")
    phone.see("2 entries not sent", ".status")
    network.portal = None
    phone.sync()
    assert tally(claim) == ["FDDH", "FDR"]


TRY_TO_UPGRADE = """async () => {
  const registration = await navigator.serviceWorker.ready;
  const settled = (worker) => new Promise((resolve) => {
    const check = () => ["activated", "redundant"].includes(worker.state) && resolve(worker.state);
    worker.addEventListener("statechange", check);
    check();
  });
  await registration.update();
  await settled(registration.installing ?? registration.waiting ?? registration.active);
  return (await (await fetch("/static/orchard/pad.js")).text()).includes("upgraded");
}"""


@pytest.mark.slow
def test_full_storage_says_what_was_not_saved_and_keeps_the_rest(new_phone, adjuster, claim):
    phone = new_phone(adjuster)
    quota = phone.context.new_cdp_session(phone.page)
    quota.send("Storage.overrideQuotaForOrigin", {"origin": phone.network.url, "quotaSize": 2**20})
    phone.take_along(claim)
    phone.lose_signal()
    phone.add_stand()
    phone.tally("Dehorn")
    phone.tap("Photo or note")
    large = {
        "name": "large.png",
        "mimeType": "image/png",
        "buffer": cast.png() + random.Random(1).randbytes(2**21),
    }
    phone.page.set_input_files("[multiple]", large)
    phone.see("storage is full, so that entry was not saved", ".alarm")
    phone.see("2 entries not sent", ".status")
    phone.sync()
    assert (tally(claim), claim.photos.count()) == (["FDDH"], 0)


@pytest.mark.slow
def test_the_next_user_sees_nothing_and_the_last_one_loses_nothing(phone, adjuster, other_adjuster, claim):
    page, warnings = phone.page, []
    phone.tally("Dehorn")
    tally_url = page.url
    phone.network.portal = "/sync/"
    phone.find_signal()
    page.goto(f"/claims/{claim.number}/photos/")
    phone.see("1 orchard entry is on this device only")
    page.once("dialog", lambda dialog: (warnings.append(dialog.message), dialog.accept()))
    with page.expect_navigation():
        page.click("[data-logout] button")
    assert "not yet sent" in warnings[0]

    phone.network.portal = None
    page.goto(tally_url)
    phone.see("Log in to take claims along")
    phone.tap("Log in")
    log_in_here(phone, other_adjuster)
    phone.see("No other open claim")
    phone.all_sent()
    assert (claim.number in page.content(), tally(claim)) == (False, [])
    assert "Insured" not in page.evaluate(EVERYTHING_STORED)

    phone.start_session(adjuster)
    page.goto(f"/claims/{claim.number}/photos/")
    phone.see("Your orchard entries have now been sent")
    assert tally(claim) == ["FDDH"]


EVERYTHING_STORED = """async () => {
  const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const db = await result(indexedDB.open("orchard"));
  const rows = (name) => result(db.transaction(name).objectStore(name).getAll());
  return JSON.stringify(await Promise.all([...db.objectStoreNames].map(rows)));
}"""


@pytest.mark.slow
def test_unsent_work_is_saved_to_a_file_and_loaded_on_the_claims_page(phone, new_phone, supervisor, claim):
    phone.tally("Dehorn", "Reset")
    phone.tap("Photo or note")
    phone.page.set_input_files("[capture]", {"name": "a.png", "mimeType": "image/png", "buffer": cast.png()})
    phone.see("Photo saved")
    phone.page.locator(".status").tap()
    with phone.page.expect_download() as download:
        phone.choose("Save to a file")
    office = new_phone(supervisor)
    office.page.goto(f"/claims/{claim.number}/orchard/")
    office.page.set_input_files("[name=file]", download.value.path())
    office.page.get_by_role("button", name="Load", exact=True).tap()
    office.see("3 applied, 0 kept for a decision, 0 already here")
    phone.sync()
    assert (tally(claim), claim.photos.count()) == (["FDDH", "FDR"], 1)
