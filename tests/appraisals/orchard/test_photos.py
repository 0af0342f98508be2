import base64
import datetime
import io
import json
from pathlib import Path
from unittest import mock

import pytest
from PIL import Image
from pypdf import PdfReader

from appraisals.models import Claim, Status
from appraisals.orchard.incoming import MOST_FILE_BYTES
from appraisals.orchard.models.evidence import tree_name
from appraisals.orchard.paper import PHOTO_SHEET
from appraisals.orchard.selectors import has_evidence, photo_files
from appraisals.orchard.services import add_note
from pecanclaims.core.files import read
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.uploads import MAX_BYTES
from tests import cast
from tests.appraisals import builders
from tests.appraisals.orchard.device import HEIC, Device, entry, named, sideways_jpeg, trees
from tests.helpers import pdf_text, submit

PAGE = "/claims/2026-00001/photos/"


def upload(phone, *pictures, **values):
    return submit(phone.client, f"{PAGE}new/", photos=[named(data, "IMG.jpg") for data in pictures], **values)


@pytest.mark.parametrize("data", [sideways_jpeg(), HEIC], ids=["JPEG", "HEIC"])
def test_a_phones_photo_is_upright_with_its_time_and_place_and_its_original(phone, claim, data):
    upload(phone, data)
    photo = claim.photos.get()
    thumbnail = Image.open(io.BytesIO(phone.client.get(f"{PAGE}{photo.pk}/thumbnail/").content))
    red, _, blue = thumbnail.getpixel((56, 8))
    assert (thumbnail.size, red > 200 > blue) == ((64, 128), True)
    assert photo.taken_at == datetime.datetime(2025, 9, 20, 18, 30, tzinfo=datetime.UTC)
    assert (photo.place, read(photo.original)) == ("31.57500° N, 84.15000° W", data)


def test_a_camera_with_no_clock_or_fix_leaves_time_and_place_blank(phone, claim):
    upload(phone, sideways_jpeg(taken="0000:00:00 00:00:00", latitude=(999.0, 0.0, 0.0)))
    assert claim.photos.values_list("taken_at", "latitude").get() == (None, None)


@pytest.mark.parametrize(("mode", "color", "seen"), [("RGBA", 0, 255), ("I;16", 32768, 128), ("1", 0, 0)])
def test_unusual_pngs_keep_their_look(phone, claim, mode, color, seen):
    out = io.BytesIO()
    Image.new(mode, (3000, 20), color).save(out, "PNG")
    upload(phone, out.getvalue())
    preview = Image.open(io.BytesIO(read(claim.photos.get().preview)))
    assert (preview.width, preview.getpixel((4, 4))) == (1200, (seen,) * 3)


def test_the_devices_time_and_place_serve_where_the_photo_has_none(phone, claim, stand):
    sent = trees(stand, "uninsurable", "DDM")
    phone.send(*sent)
    where = {"latitude": 31.5, "longitude": -84.25, "taken_at": "2025-09-21T12:00:00Z"}
    phone.send(entry("photo", tree=sent[1]["id"], **where), photo=cast.png())
    photo = claim.photos.get()
    assert (photo.subject, photo.place) == ("Tree 1 of 1A, North", "31.50000° N, 84.25000° W")
    assert photo.taken_at.day == 21


@pytest.mark.parametrize("taken", ["1980:01:01 00:00:00", "2099:09:20 14:30:00"])
def test_a_time_that_cannot_be_true_is_left_blank(phone, claim, taken):
    upload(phone, sideways_jpeg(taken=taken))
    assert claim.photos.get().taken_at is None


@pytest.mark.parametrize(
    "sent",
    [
        {"latitude": 0, "longitude": 0, "taken_at": "1970-01-01T00:00:00Z"},
        {"latitude": 431.5, "longitude": "NaN", "taken_at": "1601-01-01T00:00:00Z"},
    ],
)
def test_a_devices_nonsense_does_not_cost_the_photo(phone, claim, sent):
    assert phone.send(entry("photo", **sent), photo=cast.png()) == ["applied"]
    assert claim.photos.values_list("taken_at", "latitude").get() == (None, None)


def test_an_old_photo_does_not_get_the_place_where_it_was_picked(phone, claim):
    for taken in ("2025:08:01 10:00:00", "2025:09:20 11:00:00"):
        photo = sideways_jpeg(taken=taken, latitude=(999.0, 0.0, 0.0))
        phone.send(entry("photo", latitude=31.5, longitude=-84.25), photo=photo)
    assert [photo.place for photo in claim.photos.all()] == ["", "31.50000° N, 84.25000° W"]


def test_a_photo_taken_far_from_the_county_is_questioned(phone):
    upload(phone, sideways_jpeg(), sideways_jpeg(latitude=(35.0, 0.0, 0.0)))
    assert phone.client.get(PAGE).text.count("miles from Dougherty County") == 1


def test_whatever_a_photo_holds_its_entry_gets_a_receipt(phone):
    two_pictures = (Path(__file__).parents[2] / "real_files" / "photo-two-images.heic").read_bytes()
    assert phone.send(entry("photo"), photo=two_pictures) == ["applied"]
    with mock.patch("appraisals.orchard.pictures.drawn", side_effect=EOFError):
        assert phone.send(entry("photo"), photo=cast.png()) == ["held"]


def test_a_photo_damaged_in_a_saved_file_is_left_for_the_device_to_send(phone, claim):
    whole, damaged, missing = (entry("photo") for _ in range(3))
    photos = {whole["id"]: base64.b64encode(cast.png()).decode(), damaged["id"]: "iVBO?"}
    work = {"format": "pecan-orchard-work", "version": 1, "claim": claim.number, "photos": photos}
    text = json.dumps(work | {"entries": [damaged, {"kind": "tree"}, missing, whole]})
    submit(phone.client, f"{phone.url}load/", file=named(text.encode(), "work.json"))
    assert "Left out as damaged in the file: 3 entries" in phone.client.get(phone.url).text
    phone.send(damaged, photo=cast.png())
    assert claim.photos.count() == 2


def test_a_saved_file_can_hold_the_largest_photo(settings):
    assert MAX_BYTES * 4 / 3 + 2**24 < MOST_FILE_BYTES < settings.MAX_REQUEST_BYTES


def test_a_damaged_photo_from_a_device_is_kept_as_it_came(phone):
    cut = sideways_jpeg()[:300]
    assert phone.send(entry("photo"), photo=cut) == ["held"]
    assert phone.client.get(f"{phone.url}{phone.held()[0].pk}/file/").content == cut


def test_one_unreadable_upload_saves_none_and_keeps_the_caption(phone, claim):
    response = upload(phone, cast.png(), b"<svg/>", caption="Row 9")
    assert ("not a readable" in response.text, "Row 9" in response.text, has_evidence(claim)) == (
        True,
        True,
        False,
    )


def test_there_is_no_tree_number_zero(phone, appraised):
    note = {"text": "Leaning", "stand": appraised.stands.first().pk, "tree": "0"}
    assert "has 10 sample trees" in submit(phone.client, f"{PAGE}notes/new/", **note).text


def test_a_tree_number_must_be_in_the_sample(phone, appraised):
    stand = appraised.stands.first()
    assert "has 10 sample trees" in upload(phone, cast.png(), stand=stand.pk, tree="11").text
    submit(phone.client, f"{PAGE}notes/new/", text="Split", stand=stand.pk, tree="10")
    assert appraised.notes.get().subject == "Tree 10 of 1A, Stand 1"


def test_a_plots_tree_is_named_by_its_number_in_part_three(adjuster):
    sheet = builders.sheet(builders.native_claim(adjuster))
    first, second = builders.plot(sheet, "12.0"), builders.plot(sheet, "12.0")
    added_last = builders.plot_tree(first, "12.0")
    assert [tree_name(tree)[:6] for tree in (added_last, second.trees.get())] == ["Tree 2", "Tree 3"]


def test_captions_and_notes_can_be_changed_and_removed(phone, claim):
    upload(phone, cast.png())
    phone.send(entry("note", text="First"))
    submit(phone.client, f"{PAGE}{claim.photos.get().pk}/caption/", caption="Row 2")
    submit(phone.client, f"{PAGE}notes/{claim.notes.get().pk}/", text="Second")
    assert (claim.photos.get().caption, claim.notes.get().text) == ("Row 2", "Second")
    submit(phone.client, f"{PAGE}{claim.photos.get().pk}/remove/", reason="Wrong claim")
    submit(phone.client, f"{PAGE}notes/{claim.notes.get().pk}/remove/", reason="Wrong claim")
    assert (claim.photos.count(), claim.notes.count()) == (0, 0)


def test_photos_and_notes_of_a_frozen_claim_cannot_change(phone, claim):
    upload(phone, cast.png(), caption="Row 1")
    phone.send(entry("note", text="First"))
    Claim.objects.update(status=Status.FINALIZED)
    photo, note = claim.photos.get().pk, claim.notes.get().pk
    paths = [
        "new/",
        f"{photo}/caption/",
        f"{photo}/remove/",
        "notes/new/",
        f"notes/{note}/",
        f"notes/{note}/remove/",
    ]
    for path in paths:
        values = {"photos": named(cast.png(), "a.png"), "caption": "x", "text": "x", "reason": "x"}
        assert "finalized and frozen" in submit(phone.client, PAGE + path, **values).text
    assert (claim.photos.get().caption, claim.notes.get().text) == ("Row 1", "First")


def test_another_adjusters_photo_is_not_found(phone, claim, other_adjuster):
    upload(phone, cast.png())
    url = f"{PAGE}{claim.photos.get().pk}/original/"
    assert [d.client.get(url).status_code for d in (phone, Device(other_adjuster, claim))] == [200, 404]


def test_the_photo_sheet_prints_each_photo_with_its_caption_time_and_place(phone, claim):
    upload(phone, sideways_jpeg(), cast.png(), caption="<b>Row 4</b>")
    pdf = read(current_document(PHOTO_SHEET, claim).pdf)
    assert "1. Whole claim <b>Row 4</b> 09/20/2025 01:30 PM CDT · 31.57500° N" in pdf_text(pdf)
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) >= 2
    assert [name for name, _ in photo_files(claim)] == ["001-IMG.jpg", "002-IMG.png"]


def test_field_notes_print_even_with_no_photo(claim, adjuster):
    add_note(actor=adjuster, claim=claim, text="Row 4 is under water.")
    assert has_evidence(claim)
    assert "Row 4 is under water." in pdf_text(read(current_document(PHOTO_SHEET, claim).pdf))
