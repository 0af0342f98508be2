import io
from decimal import Decimal

import pytest
from PIL import Image
from playwright.sync_api import expect

from appraisals.models import Plot, SampleTree
from pecanclaims.core.files import read
from pecanclaims.core.pictures import FORMATS
from pecanclaims.rules.sampling import minimum_sample
from tests import cast
from tests.appraisals import builders
from tests.appraisals.orchard.device import HEIC, tally
from tests.appraisals.places import ALBANY, NOT_PAIRS, PAIRS
from tests.browser.helpers import check_page
from tests.browser.orchard.phone import PATIENCE

pytestmark = [pytest.mark.slow, pytest.mark.offline]
CLASSES = ["undamaged", "DDM", "undamaged", "FDDH", "DO", "FDR", "uninsured"]
TWO_HUNDRED = ["PDP" if n % 25 == 0 else CLASSES[n * n // 3 % 7] for n in range(1, 201)]
GPS = {
    "geolocation": {"latitude": 31.578512, "longitude": -84.155741, "accuracy": 4},
    "permissions": ["geolocation"],
}
# Marks the open sheet once the app has been given a position.
MARK_FIXES = """
const watch = navigator.geolocation.watchPosition.bind(navigator.geolocation);
navigator.geolocation.watchPosition = (given, ...rest) =>
  watch((fix) => {
    given(fix);
    document.querySelector("dialog").dataset.hasFix = "";
  }, ...rest);
"""


def tap_quickly(phone, conditions, first):
    """By position on the glass, without waiting for the screen between trees."""
    boxes = {c: phone.page.locator(f"[data-condition={c}]").bounding_box() for c in set(conditions)}
    for number, condition in enumerate(conditions, first):
        phone.page.touchscreen.tap(boxes[condition]["x"] + 20, boxes[condition]["y"] + 20)
        if condition == "PDP":
            phone.page.get_by_role("button", name="40%", exact=True).tap()
            phone.see(f"Tree {number}: Prune (PDP) 40%", ".last")


def check_screen(phone, name):
    check_page(phone.page, f"orchard-{name}")
    small = """all => all.filter(e => e.checkVisibility() && Math.min(e.offsetWidth, e.offsetHeight) < 48)
        .map(e => e.outerHTML)"""
    assert phone.page.eval_on_selector_all("button, .button, .card, select, input:not(.unseen)", small) == []


def test_two_hundred_trees_survive_a_restart_and_a_bad_network(new_phone, adjuster, claim, tmp_path):
    phone = new_phone(adjuster, profile=tmp_path)
    phone.take_along(claim)
    installing = phone.context.new_cdp_session(phone.page).send("Page.getInstallabilityErrors")
    assert installing == {"installabilityErrors": []}
    phone.lose_signal()
    phone.add_stand(1000)
    tap_quickly(phone, TWO_HUNDRED[:100], 1)
    phone.page.reload()
    tap_quickly(phone, TWO_HUNDRED[100:], 101)
    phone.see("201 entries not sent", ".status")
    phone.context.close()

    phone = new_phone(adjuster, profile=tmp_path, network=phone.network, offline=True)
    phone.page.goto("/orchard/")
    phone.tap("I. M. Insured")
    phone.see("200 trees: minimum of 50 met")
    assert tally(claim) == []
    phone.network.faults += ["drop request", "duplicate", "drop reply", "duplicate", "drop reply"]
    phone.sync()

    assert not phone.network.faults
    assert (tally(claim), claim.stands.count()) == (TWO_HUNDRED, 1)
    assert set(SampleTree.objects.filter(condition="PDP").values_list("canopy_loss", flat=True)) == {
        Decimal(".4")
    }
    phone.see("200 trees: minimum of 50 met")


def test_a_stand_is_tallied_undone_corrected_and_photographed_with_no_signal(new_phone, adjuster, claim):
    phone = new_phone(adjuster, **GPS)
    page = phone.page
    phone.take_along(claim)
    phone.lose_signal()
    phone.tap("Add a stand")
    page.select_option("[name=block]", index=1)
    page.fill("[name=trees]", "2,000")
    phone.choose("Start the tally")
    phone.see("from 1 to 1,100", ".mistake")
    check_screen(phone, "add-stand")
    page.fill("[name=trees]", "501")
    phone.choose("Start the tally")
    phone.see(f"0 of {minimum_sample(501)} trees")
    phone.see("Every 10th tree in every other row")
    expect(page.locator(".pad .not-offered")).to_have_text(["Dying not offered", "Reset not offered"])
    phone.tap("Reset", ".pad")
    phone.see("A toppled or leaning one is Otherwise destroyed (DO)", "dialog")
    phone.choose("Close")

    phone.tally("Undamaged", "Uninsurable", "Dehorn", "Dead or missing")
    phone.tap("Undo")
    phone.see("Tree 2: Dehorn", ".last")
    phone.tap("Prune", ".pad")
    phone.see("Canopy loss", "dialog")
    check_screen(phone, "canopy")
    phone.choose("35%")
    phone.see_trees("1✓", "–Skip", "2FDDH", "335%")
    phone.tap("All trees")
    phone.correct(1, "Otherwise destroyed", within="dialog")
    check_screen(phone, "tally")

    phone.tap("Photo or note")
    page.fill("[name=text]", "Split <i>trunk</i>")
    check_screen(phone, "evidence")
    page.set_input_files("[multiple]", {"name": "a.txt", "mimeType": "image/png", "buffer": b"not a picture"})
    phone.see("a.txt is not a JPEG")
    phone.choose("Close")
    page.set_input_files("[multiple]", {"name": "IMG_1.HEIC", "mimeType": "image/heic", "buffer": HEIC})
    phone.see("Photo saved")
    phone.tap("Back")
    phone.see("Photo of tree 3 of 2A · Stand 1")
    phone.tap("Photo or note")
    page.fill("[name=text]", "Gate is locked")
    phone.choose("Save as a note")
    phone.see("Note on the claim")
    page.reload()
    phone.see("Split <i>trunk</i>")
    check_screen(phone, "claim")

    phone.sync()
    photo = claim.photos.get()
    assert tally(claim) == ["DO", "uninsurable", "FDDH", "PDP"]
    assert (photo.subject, read(photo.original)) == ("Tree 3 of 2A, Stand 1", HEIC)
    assert claim.notes.get().text == "Gate is locked"
    page.goto(f"/claims/{claim.number}/photos/")
    check_page(page, "orchard-photos")


def test_a_native_grove_is_sampled_by_plots_with_gps(new_phone, adjuster):
    unit = cast.unit(type_code="794")
    unit.stage_blocks.update(block_number="001")
    claim = cast.claim(unit, adjuster)
    phone = new_phone(adjuster, **GPS)
    page = phone.page
    phone.take_along(claim)
    phone.lose_signal()
    phone.tap("Sample by plots")
    page.fill("[name=acres]", "12.5")
    phone.choose("Start")
    phone.see("0 of 4 plots")
    phone.tap("Add a plot here")
    expect(page.locator("[name=longitude]")).to_have_value("84.155741", timeout=PATIENCE)
    phone.choose("Save")
    phone.see("Plot 1", "h1")
    phone.tap("Next")
    phone.tap("Undamaged")
    phone.see("Enter the diameter first")
    check_screen(phone, "keypad")
    for keys, name in [("9 Point 5", "Reset"), ("2 7 Delete 1 Next", "Dehorn"), ("2 Next", "Undamaged")]:
        for key in keys.split():
            phone.tap(key, ".keypad")
        phone.tally(name)
    phone.correct(2, "Dead or missing")
    check_screen(phone, "plot")

    phone.sync()
    plot = Plot.objects.get()
    found = plot.trees.order_by("pk").values_list("condition", "diameter", "stand__stage_block__stage")
    assert (plot.latitude, plot.longitude) == (Decimal("31.578512"), Decimal("84.155741"))
    assert list(found)[:2] == [("FDR", Decimal("9.5"), "II"), ("DDM", 21, "III")]
    assert not plot.trees.exclude(reduced_stage="").exists()
    phone.see_trees("1FDR", "2DDM", "–Skip")

    page.go_back()
    phone.tap("Add a plot here")
    page.fill("[name=latitude]", "84.2105, 31.5785")
    phone.choose("Save")
    phone.see("may be swapped", ".mistake")
    phone.choose("Save")
    for key in ("9", "Next"):
        phone.tap(key, ".keypad")
    phone.tally("Reset")
    phone.see_trees("3FDR")


def test_a_small_grove_is_counted_whole_with_no_signal(new_phone, adjuster):
    claim = builders.native_claim(adjuster, stages=["III"])
    phone = new_phone(adjuster)
    phone.take_along(claim)
    phone.lose_signal()
    phone.tap("Sample by plots, or count")
    phone.page.fill("[name=acres]", "3.2")
    phone.choose("Start")
    phone.tally("Dehorn", "Undamaged")
    phone.sync()
    phone.tally("Dehorn")
    phone.tap("All trees")
    phone.see("Dehorn (FDDH): 2 · Undamaged: 1", "dialog")
    phone.choose("Close")
    phone.tap("Back")
    phone.see("3 trees counted", ".card")
    phone.all_sent()
    assert tally(claim) == ["FDDH", "undamaged", "FDDH"]


def test_only_a_photo_from_the_cameras_button_gets_the_devices_place(new_phone, adjuster, claim):
    phone = new_phone(adjuster, **GPS)
    phone.page.add_init_script(MARK_FIXES)
    phone.take_along(claim)
    for picker in ("[multiple]", "[capture]"):
        phone.tap("Photo or note")
        expect(phone.page.locator("dialog")).to_have_attribute("data-has-fix", "", timeout=PATIENCE)
        phone.page.set_input_files(picker, {"name": "a.png", "mimeType": "image/png", "buffer": cast.png()})
        expect(phone.page.locator("dialog")).to_have_count(0, timeout=PATIENCE)
    phone.all_sent()
    found = [(photo.place, bool(photo.taken_at)) for photo in claim.photos.all()]
    assert found == [("", False), ("31.57851° N, 84.15574° W", True)]


def test_the_app_reads_the_pictures_and_coordinates_that_the_server_reads(page):
    def call(module, function, argument, values):
        script = f"async (all) => {{ const m = await import('/static/orchard/{module}.js');"
        return page.evaluate(f"{script} return all.map((x) => m.{function}({argument})); }}", values)

    files = [HEIC]
    for kind in FORMATS.keys() - {"HEIF"}:
        Image.new("RGB", (8, 8)).save(out := io.BytesIO(), kind)
        files.append(out.getvalue())
    page.goto("/orchard/manifest.webmanifest")
    starts = [list(data[:16]) for data in [*files, b"%PDF-1.7", b"RIFF....WAVE", b"\0\0\0\x18ftypmp42"]]
    assert (
        call("pictures", "isPicture", "new Uint8Array(x).buffer", starts) == [True] * len(files) + [False] * 3
    )
    center = dict(zip(("latitude", "longitude"), ALBANY, strict=True))
    assert call("coordinates", "readPair", "x", PAIRS + NOT_PAIRS) == [center] * len(PAIRS) + [None] * len(
        NOT_PAIRS
    )
