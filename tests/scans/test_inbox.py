"""The inbox page, from the upload to the press of Record."""

import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from django.utils import timezone

from certifications.models import Certification
from certifications.paper import CERTIFICATION
from pecanclaims.core import pdfs
from pecanclaims.core.files import read
from pecanclaims.core.models import Signature
from pecanclaims.core.signing.documents import current_document
from pecanclaims.queues.inbox import views
from pecanclaims.queues.inbox.models import Page, Stack
from pecanclaims.workflow.blockers import doubts_of
from pecanclaims.workflow.paper import APPRAISAL
from pecanclaims.workflow.selectors.settling import settle_claim
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.helpers import fresh
from tests.workflow import steps

from . import paper


@pytest.fixture(autouse=True)
def logged_in(client, adjuster, monkeypatch):
    monkeypatch.setattr(views, "READING_SECONDS", 1000)
    client.force_login(adjuster)


def send(client, *files):
    return client.post(reverse("inbox:start"), {"files": files}, follow=True)


def notes(response):
    return [[note.name for note in form.item.notes] for form in response.context["forms"]]


def press(client, response, *typed, received_on="10/6/25"):
    """Sends the page as it was drawn, with what is typed for each item in turn."""
    values, forms = {"received_on": received_on}, response.context["forms"]
    for form, own in zip(forms, [*typed, *[{}] * len(forms)], strict=False):
        shown = {field.name: field.value() or "" for field in form}
        if form.questions:
            shown["version"] = form.item.status.record.version
        values |= {form.add_prefix(name): value for name, value in (shown | own).items()}
    return client.post(response.request["PATH_INFO"], values)


def as_intended(form):
    values = {"insured_signed_on": "10/3/25"}
    for line in form.lines.all():
        entries = {"practice": line.intended_practices[0], "trees": line.intended, "completed_on": "10/1/25"}
        values |= {f"{item}_{line.pk}": entry for item, entry in entries.items()}
    return values


def test_one_press_records_a_mixed_stack_and_a_claim_keeps_only_its_own_pages(client, issued, sheets):
    claim = issued.claim
    paw = paper.sheets_of(PAW, current_paw(claim.unit))
    mail = paper.scan_of([*sheets[::-1], paper.letter(), *paw], "insured")
    page = send(client, mail)
    assert notes(page) == [[], [], ["Not one of our forms"]]
    assert not Signature.objects.exists()
    typed = {"certification": as_intended(issued), "paw": {}}
    first, second = (typed[form.item.status.form.key] for form in page.context["forms"][:2])
    for _ in range(2):
        press(
            client,
            page,
            first | {"insured_signed_on": "10/3/25"},
            second,
            {"action": "attach", "claim": claim.number},
        )
    on_paper = Signature.objects.filter(method="paper")
    assert {(each.form, str(each.signed_on)) for each in on_paper} == {(key, "2025-10-03") for key in typed}
    assert Signature.objects.filter(form="certification", signer="adjuster", method="screen").count() == 1
    assert str(fresh(issued).received_on) == "2025-10-06"
    doubts = doubts_of(settle_claim(fresh(claim)))
    assert (len(doubts.scans), doubts.faults(), doubts.unanswered) == (2, [], [])
    assert claim.attachments.count() == 1

    whole = read(Page.objects.first().file)
    assert whole == mail.file.getvalue()
    assert pdfs.page_count(read(on_paper.get(form="certification").scan)) == len(sheets)
    exported = zipfile.ZipFile(
        io.BytesIO(b"".join(client.get(reverse("exports:claim_file", args=[claim.number]))))
    )
    assert whole not in map(exported.read, exported.namelist())
    assert notes(send(client, paper.scan_of(sheets, "insured"))) == [["Already signed", "Seen before"]]


@pytest.mark.slow
def test_what_is_wrong_is_said_first_and_nothing_doubtful_is_recorded_unasked(client, issued, sheets):
    draft = paper.sheets_of(APPRAISAL, issued.claim)[0]
    page = send(client, paper.scan_of([*sheets, draft, *sheets]))
    assert sorted(notes(page)) == [["Draft"], ["Not signed", "Seen before"]]
    press(client, page)
    assert not Signature.objects.exists()
    Certification.objects.update(location="FN 0456")
    assert "<del>FN 0123</del>" in client.get(page.request["PATH_INFO"]).text


@pytest.mark.slow
def test_a_missing_sheet_is_named_and_can_be_added(client, worksheet):
    first, second, *rest = worksheet
    assert "Sheet 2 is missing" in send(client, paper.scan_of([*rest, first], "insured")).text
    add = reverse("inbox:add", args=[Stack.objects.get().pk])
    page = client.post(add, {"files": paper.scan_of([second], "insured")}, follow=True)
    assert notes(page) == [[]]
    assert [each.read.sheet for each in page.context["forms"][0].item.pages] == [1, 2, 3]


def actions(form):
    return [value for value, _ in form.fields["action"].choices]


def test_an_unsigned_form_is_recorded_only_on_the_recorders_word_and_is_then_a_doubt(client, issued, sheets):
    page, typed = send(client, paper.scan_of(sheets)), as_intended(issued) | {"action": "record"}
    assert "An unsigned form cannot be recorded" in press(client, page, typed).text
    assert not Signature.objects.exists()
    press(client, page, typed | {"ink_seen": "on"})
    assert [doubt.name for doubt in steps.doubts(issued.claim)] == ["No ink found"]


def test_our_own_pdf_and_a_blank_page_cannot_be_recorded(client, issued):
    own = SimpleUploadedFile("own.pdf", read(current_document(CERTIFICATION, issued).pdf))
    page = send(client, own, SimpleUploadedFile("blank.png", cast.png()))
    assert notes(page) == [["Not signed"], ["Blank page"]]
    press(client, page, as_intended(issued) | {"action": "record", "ink_seen": "on"}, {"action": "record"})
    assert not Signature.objects.exists()


@pytest.mark.slow
def test_a_form_waits_for_a_sheet_that_comes_in_later_mail(client, claim, worksheet):
    today = f"{timezone.localdate():%m/%d/%Y}"
    typed = {"action": "record", "insured_signed_on": today, "ink_seen": "on"}
    blank = SimpleUploadedFile("back.png", cast.png())
    page = send(client, paper.scan_of(worksheet[:2], "insured"), blank)
    form, back = page.context["forms"]
    assert ("record" in actions(form), form.item.key in actions(back)) == (False, False)
    press(client, page, typed, received_on=today)
    assert not Signature.objects.filter(form="appraisal").exists()

    page = send(client, paper.scan_of(worksheet[2:], "insured"))
    assert notes(page) == [[]]
    press(client, page, typed, received_on=today)
    assert (Signature.objects.filter(form="appraisal").count(), steps.doubts(claim)) == (2, [])


@pytest.mark.slow
def test_a_page_without_a_code_is_a_missing_sheet_only_on_the_recorders_word(client, claim, worksheet):
    today = f"{timezone.localdate():%m/%d/%Y}"
    typed = {"action": "record", "insured_signed_on": today}
    page = send(client, paper.scan_of([*worksheet[:2], paper.letter()], "insured"))
    assert "Sheet 3 is missing from the scan" in press(client, page, typed, received_on=today).text
    press(client, page, typed, {"action": page.context["forms"][0].item.key}, received_on=today)
    assert [doubt.name for doubt in steps.doubts(claim)] == ["No code on the scan"]


def test_a_refused_form_keeps_what_was_typed_and_stays_in_the_inbox(client, issued, sheets):
    page = send(client, paper.scan_of(sheets, "insured"))
    refused = press(client, page, as_intended(issued), received_on="10/2/25")
    assert "after the date received" in refused.text
    assert 'value="10/1/25"' in refused.text
    assert not Signature.objects.exists()
    assert set(Page.objects.values_list("outcome", flat=True)) == {"waiting"}


def test_an_adjusters_stack_reaches_only_their_own_claims(client, issued, sheets, other_adjuster, supervisor):
    client.force_login(other_adjuster)
    theirs = send(client, paper.scan_of(sheets, "insured"))
    assert not theirs.context["forms"]
    assert issued.claim.number not in theirs.text
    assert client.get(Page.objects.first().get_absolute_url()).status_code == 404
    client.force_login(supervisor)
    press(client, client.get(theirs.request["PATH_INFO"]), as_intended(issued))
    assert Signature.objects.get().recorded_by == supervisor


def test_the_command_leaves_each_form_for_its_adjuster_to_confirm(client, sheets, other_adjuster, tmp_path):
    (path := tmp_path / "mail.pdf").write_bytes(paper.scan_of([*sheets, paper.letter()], "insured").read())
    for _ in range(2):
        call_command("receive_scans", path, stdout=io.StringIO())
    url = Stack.objects.get().get_absolute_url()
    assert notes(client.get(url)) == [[]]
    assert not Signature.objects.exists()
    client.force_login(other_adjuster)
    assert client.get(url).status_code == 404


def test_a_long_stack_is_read_a_little_at_a_time(client, monkeypatch):
    monkeypatch.setattr(views, "READING_SECONDS", 0)
    files = {"files": paper.scan_of([paper.letter("One"), paper.letter("Two")])}
    answer = client.post(reverse("inbox:start"), files, headers={"Accept": "application/json"}).json()
    assert "Read 1 of 2 pages" in client.get(answer["url"]).text
    assert len(client.post(answer["more"], follow=True).context["forms"]) == 2


def test_a_bad_file_is_named_and_begins_no_stack(client):
    files = SimpleUploadedFile("good.png", cast.png()), SimpleUploadedFile("notes.txt", b"Not a scan")
    assert "notes.txt: This is not a readable" in send(client, *files).text
    assert not Stack.objects.exists()
