"""A scan recorded on one form: by its page, or by a program that calls the service."""

import random
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone
from PIL import Image

from certifications.models import Certification
from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.core import pdfs
from pecanclaims.core.errors import Refused
from pecanclaims.core.files import read
from pecanclaims.core.models import Signature, Signer
from pecanclaims.core.signing.documents import current_document
from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.signed_copies import evidence_of
from pecanclaims.core.signing.status import signing_status
from pecanclaims.core.uploads import PDF, Upload
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.paper import APPRAISAL
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.certifications.steps import certify, fill_in
from tests.core.signing.steps import sign_all
from tests.core.signing.test_pages import returned, url
from tests.helpers import fresh, guards, submit
from tests.workflow import steps

from . import paper

VOUCHED = dict.fromkeys(["ink_seen", "sheets_seen", "handwritten"], "on")
TODAY = {"name": "I. M. Insured", "insured_signed_on": f"{timezone.localdate():%m/%d/%Y}"}


@pytest.fixture(autouse=True)
def logged_in(client, adjuster):
    client.force_login(adjuster)


def review(client, form):
    page = client.get(reverse("workflow:review", args=[form.claim.number]))
    return [doubt.name for doubt in steps.doubts(form.claim) if doubt.scan], page.text.count(
        "data:image/jpeg"
    )


def errors(response):
    return " ".join(each for found in response.context["form"].errors.values() for each in found)


def test_the_code_is_read_and_the_reviewer_sees_the_block(client, issued, sheets):
    submit(client, url("paper", issued), **returned(issued, code="", scan=paper.scan_of(sheets, "insured")))
    assert Signature.objects.get().signer == "insured"
    assert review(client, issued) == ([], 1)


def test_a_five_line_certification_is_one_sheet_even_if_every_line_asks_what_is_left(claim, adjuster):
    claim.causes.update(cause="irrigation")
    cast.appraise(claim, {"1A": (100, {"DDM": 5, "DO": 5}), "2A": (500, {"DDM": 10, "DDY": 10, "DO": 10})})
    form = issue_certification(actor=adjuster, claim=claim)
    assert (form.lines.count(), len(paper.sheets_of(CERTIFICATION, form))) == (5, 1)


def test_the_unsigned_form_is_refused(client, issued, sheets):
    response = submit(client, url("paper", issued), **returned(issued, scan=paper.scan_of(sheets)))
    assert "No ink was found in the insured’s signature box" in errors(response)
    assert not Signature.objects.exists()


def test_a_date_for_the_adjuster_needs_the_adjusters_ink_too(client, issued, sheets):
    values = returned(issued, scan=paper.scan_of(sheets, "insured"), adjuster_signed_on="10/4/25")
    assert "the adjuster’s signature box" in errors(submit(client, url("paper", issued), **values))
    assert not Signature.objects.exists()


@pytest.mark.slow
def test_what_cannot_be_signed_is_refused_whatever_the_recorder_says(client, issued):
    chance, white = random.Random(1), Image.new("RGB", (1700, 2200), "white")
    own = read(current_document(CERTIFICATION, issued).pdf)
    whole = client.get(reverse("growers:print", args=[issued.claim.number])).getvalue()
    for data, why in (
        (own, "as it was printed"),
        (whole, "as it was printed"),
        (cast.png(), "is blank"),
        (paper.as_pdf([paper.office(white, chance), paper.office(white, chance)]), "is blank"),
        (paper.as_fax([paper.fax(white, chance)]), "is blank"),
        (paper.as_photo(paper.phone(white, chance)), "is blank"),
    ):
        values = returned(issued, scan=SimpleUploadedFile("scan", data), **VOUCHED)
        assert why in errors(submit(client, url("paper", issued), **values))
    assert not Signature.objects.exists()


@pytest.mark.slow
def test_a_signed_draft_is_refused(client, appraised, staff):
    sign_all(PAW, current_paw(appraised.unit), staff.adjuster)
    certify(appraised, staff.adjuster)
    with mock.patch("pecanclaims.core.signing.documents._mark", return_value="Draft"):
        draft = paper.sheets_of(APPRAISAL, fresh(appraised))
    page = reverse("signing:paper", args=["appraisal", appraised.pk])
    assert "of a draft" in errors(
        submit(client, page, scan=paper.scan_of(draft, "insured"), **TODAY, **VOUCHED)
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scanned", "said", "name"),
    [
        (lambda sheets: sheets, {"ink_seen": "on"}, "No ink found"),
        (lambda sheets: [paper.letter()], {}, "No code on the scan"),
        (lambda sheets: [paper.letter()], {"code": "", "handwritten": "on"}, "No code on the scan"),
    ],
)
def test_on_the_recorders_word_work_goes_on_until_another_supervisor_has_seen_the_picture(
    client, issued, sheets, supervisor, other_supervisor, scanned, said, name
):
    client.force_login(supervisor)
    values = returned(issued, scan=paper.scan_of(scanned(sheets)), **TODAY, **said)
    submit(client, url("paper", issued), **values)
    assert review(client, issued) == ([name], 2)
    sign_all(CERTIFICATION, issued, issued.claim.adjuster)
    claim = steps.submit(issued.claim)
    assert "scan_unconfirmed" in [each.code for each in blockers(claim)]

    page, answer = reverse("workflow:review", args=[claim.number]), {steps.doubts(claim)[0].key: "Signed"}
    assert "another supervisor must answer" in submit(client, page, **answer).text
    client.force_login(other_supervisor)
    submit(client, page)
    assert not fresh(claim).is_frozen
    submit(client, page, **answer)
    assert fresh(claim).is_frozen


@pytest.mark.slow
def test_a_form_waits_for_its_missing_sheets_which_can_then_be_added(client, claim, worksheet):
    page, (first, second, third) = reverse("signing:paper", args=["appraisal", claim.pk]), worksheet
    blank = paper.Page(Image.new("RGB", (1700, 2200), "white"))
    for pages, said, why in (
        ([first, second, paper.letter()], {}, "Sheet 3 is not among the pages with a code"),
        ([first, second, blank], VOUCHED, "Sheet 3 is missing"),
        ([first, paper.letter()], VOUCHED, "Sheets 2 and 3 are missing"),
    ):
        response = submit(client, page, scan=paper.scan_of(pages, "insured"), **TODAY, **said)
        assert why in errors(response)
    assert not Signature.objects.filter(form="appraisal").exists()
    client.post(page, guards(response) | TODAY | {"scan": paper.scan_of([third, second], "insured")})
    [scan] = evidence_of(Signature.objects.filter(form="appraisal"))
    assert ([each.sheet for each in scan.copy.sheets], steps.doubts(claim)) == ([1, 2, 3], [])


@pytest.mark.slow
def test_a_page_that_is_said_to_be_the_missing_sheet_is_shown_to_the_reviewer(client, claim, worksheet):
    scan = paper.scan_of([*worksheet[:2], paper.letter()], "insured")
    submit(
        client, reverse("signing:paper", args=["appraisal", claim.pk]), scan=scan, sheets_seen="on", **TODAY
    )
    [doubt] = steps.doubts(claim)
    assert (doubt.name, doubt.scan.copy.pictures[-1].number) == ("No code on the scan", 3)


@pytest.mark.slow
def test_another_forms_scan_is_refused_on_every_path(client, issued, adjuster):
    other = paper.sheets_of(PAW, current_paw(issued.claim.unit))
    for typed in ({}, {"code": "", "handwritten": "on"}):
        response = submit(
            client, url("paper", issued), **returned(issued, scan=paper.scan_of(other), **typed)
        )
        assert "of another form" in response.context["form"].errors["scan"][0]
    form = fill_in(issued.claim, adjuster)
    with pytest.raises(Refused, match="of another form"):
        sign_on_paper(
            actor=adjuster,
            form=CERTIFICATION,
            record=form,
            code=signing_status(CERTIFICATION, form).code,
            scan=Upload(paper.scan_of([paper.letter(), *other]).read(), "scan.pdf", PDF),
            dates={Signer.INSURED: form.issued_on},
            name="I. M. Insured",
        )
    assert not Signature.objects.exists()


@pytest.mark.slow
def test_an_outdated_scan_is_refused_even_with_todays_code_typed(client, issued, sheets):
    Certification.objects.update(location="FN 0456")
    response = submit(
        client, url("paper", issued), **returned(fresh(issued), scan=paper.scan_of(sheets[-1:]))
    )
    assert "was FN 0123 and is now FN 0456" in response.context["form"].errors["scan"][0]


@pytest.mark.slow
def test_another_growers_pages_stay_out_of_the_claim(client, issued, sheets):
    theirs = paper.sheets_of(PAW, current_paw(cast.unit("2002")))
    scan = paper.scan_of([*theirs, paper.letter(), *sheets], "insured")
    submit(client, url("paper", issued), **returned(issued, scan=scan))
    kept = Signature.objects.get().scan
    assert (pdfs.page_count(read(kept)), kept.originals.count()) == (len(sheets), 0)
    assert review(client, issued) == ([], 1)
