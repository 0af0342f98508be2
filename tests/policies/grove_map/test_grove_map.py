import io
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader

from appraisals.models import Claim
from appraisals.services import copy_for_correction
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Event
from pecanclaims.core.uploads import check_upload
from policies.grove_map.paper import GROVE_MAP
from policies.grove_map.pictures import background
from policies.grove_map.selectors import map_for
from policies.grove_map.services import save_map
from policies.services import roll_over
from tests import cast
from tests.helpers import pdf_text, submit

from .drawings import aerial, box, draw


def picture(data):
    return background(check_upload(data, name="air.jpg", allow_pdf=False))


def set_status(claim, status):
    Claim.objects.filter(pk=claim.pk).update(status=status)


def test_an_undrawn_unit_has_no_map_for_the_packet(claim, adjuster):
    assert map_for(claim.unit, claim.pk) is None
    draw(adjuster, claim.unit, [])
    assert map_for(claim.unit, claim.pk) is None


def test_each_claim_has_its_own_stands_over_the_units_blocks(unit, claim, adjuster):
    second = cast.claim(unit, adjuster, number="2026-00002")
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    assert map_for(unit, claim.pk).stands == [box("East")]
    assert (map_for(unit, second.pk).blocks, map_for(unit, second.pk).stands) == ([box("1A")], [])


def test_an_open_claim_follows_the_units_blocks_and_its_history_says_so(unit, claim, adjuster):
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    draw(adjuster, unit, [box("1A", right=450)])
    assert map_for(unit, claim.pk).blocks == [box("1A", right=450)]
    [change] = Event.objects.filter(claim_id=claim.pk).last().changes
    assert (change["label"], change["after"]) == ("Corners of block 1A", "100,100 450,100 450,300 100,300")


@pytest.mark.parametrize("status", ["submitted", "finalized"])
def test_a_locked_claims_map_does_not_change(unit, claim, adjuster, status):
    before = GROVE_MAP.content(draw(adjuster, unit, claim=claim, stands=[box("East")]))
    set_status(claim, status)
    draw(adjuster, unit, [box("Other")], picture=picture(aerial()))
    with pytest.raises(Refused, match="cannot change"):
        draw(adjuster, unit, claim=claim, stands=[])
    assert GROVE_MAP.content(map_for(unit, claim.pk)) == before


def test_a_returned_claim_says_when_the_units_map_has_moved_on(client, unit, claim, adjuster):
    page = draw(adjuster, unit, claim=claim, stands=[box("East")]).get_absolute_url()
    set_status(claim, "submitted")
    draw(adjuster, unit, [box("Other")])
    client.force_login(adjuster)
    assert "Other" not in client.get(page).text
    set_status(claim, "returned")
    assert "have changed since" in client.get(page).text


def test_a_correction_starts_from_the_map_it_corrects(client, unit, claim, adjuster, supervisor):
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    set_status(claim, "finalized")
    copy_for_correction(actor=supervisor, claim=claim, reason="Miscounted")
    client.force_login(adjuster)
    assert client.get("/claims/2026-00001-C1/map/").context["form"].initial["stands"] == [box("East")]


def test_two_tabs_cannot_overwrite_each_others_stands(unit, claim, adjuster):
    opened = draw(adjuster, unit).version
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    for version in (opened, None):
        with pytest.raises(Stale):
            save_map(actor=adjuster, unit=unit, claim=claim, version=version, blocks=[], stands=[])


def test_a_save_that_changes_nothing_leaves_no_trace(unit, claim, adjuster):
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    events = Event.objects.count()
    draw(adjuster, unit, claim=claim, stands=[box("East")])
    assert Event.objects.count() == events


def test_an_administrator_draws_blocks_but_no_stands(unit, claim, administrator):
    draw(administrator, unit)
    with pytest.raises(PermissionDenied):
        draw(administrator, unit, claim=claim, stands=[box("East")])


def test_another_adjusters_map_is_not_found_even_on_a_shared_unit(client, claim, adjuster, other_adjuster):
    own = draw(adjuster, claim.unit, claim=claim, stands=[box("East")], picture=picture(aerial()))
    unit_page = f"/units/{claim.unit_id}/map/"
    client.force_login(other_adjuster)
    assert client.get(unit_page).status_code == 404
    cast.claim(claim.unit, other_adjuster, number="2026-00002")
    assert claim.number not in client.get(unit_page).text
    assert client.get(own.get_absolute_url()).status_code == 404
    assert client.get(f"/maps/{own.pk}/picture/").status_code == 404


@pytest.mark.parametrize(
    "blocks",
    ["", "{", "[" * 5000, "9" * 5000, "[1]", '[{"label": "A", "corners": [[1, 1], [2, 2]]}]']
    + [
        json.dumps([o])
        for o in (box("A", right=1001), box("A", left=1.5), box(" "), box("\0"), box("\ud800"))
    ],
    ids=range(11),
)
def test_a_bad_drawing_is_refused_in_words_and_saves_nothing(client, claim, adjuster, blocks):
    client.force_login(adjuster)
    page = submit(client, f"/claims/{claim.number}/map/", blocks=blocks, stands="[]", notes="North is up")
    assert "alert-danger" in page.text and "North is up" in page.text
    assert not claim.unit.grove_maps.exists()


def test_a_file_that_is_no_picture_is_refused_and_the_drawing_kept(client, claim, adjuster):
    client.force_login(adjuster)
    values = {"blocks": json.dumps([box("Creek")]), "stands": "[]"}
    page = submit(client, f"/claims/{claim.number}/map/", picture=SimpleUploadedFile("a.png", b"x"), **values)
    assert "not a readable" in page.text and "Creek" in page.text


def test_a_sideways_photo_is_turned_upright_and_fitted_whole():
    exif = Image.Exif()
    exif[0x0112] = 6
    sheet = Image.open(io.BytesIO(picture(aerial(exif=exif)).data))
    assert sheet.size == (2000, 1500)
    assert sheet.getpixel((400, 750)) == (255, 255, 255) != sheet.getpixel((1000, 10))


def test_a_blank_sheet_replaces_the_picture(unit, claim, adjuster):
    draw(adjuster, unit, picture=picture(aerial()))
    assert draw(adjuster, unit).picture
    assert not draw(adjuster, unit, blank_sheet=True).picture


def test_the_print_has_the_picture_the_labels_and_the_notes(client, unit, claim, adjuster):
    stands = [box("<i>Río</i> & co", 150, 150, 350, 280)]
    own = draw(adjuster, unit, claim=claim, stands=stands, notes="North is up", picture=picture(aerial()))
    client.force_login(adjuster)
    pdf = client.get(reverse("signing:pdf", args=[GROVE_MAP.key, own.pk])).content
    [page] = PdfReader(io.BytesIO(pdf)).pages
    assert [image.image.size for image in page.images] == [(2000, 1500)]
    assert pdf_text(pdf).count("<i>Río</i> & co") == 2
    assert all(words in pdf_text(pdf) for words in ("2026-00001", "09/19/2025", "North is up"))


def test_a_corrected_claim_has_a_map_of_its_own(claim, adjuster, other_adjuster, supervisor):
    draw(adjuster, claim.unit, claim=claim, stands=[box("East")])
    set_status(claim, "finalized")
    correction = copy_for_correction(actor=supervisor, claim=claim, reason="Miscounted")
    Claim.objects.filter(pk=correction.pk).update(adjuster=other_adjuster)
    copy = map_for(claim.unit, correction.pk)
    assert (GROVE_MAP.content(copy)["claim"], copy.stands) == (correction.number, [box("East")])
    assert GROVE_MAP.get(other_adjuster, copy.pk) == copy


def test_next_years_unit_starts_with_the_blocks_and_no_stands(claim, adjuster):
    draw(adjuster, claim.unit, claim=claim, stands=[box("East")])
    rolled = map_for(roll_over(actor=adjuster, policy=claim.unit.policy, losses={}).units.get(), None)
    assert (rolled.blocks, rolled.stands) == ([box("1A")], [])
