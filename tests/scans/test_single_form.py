"""A scan recorded on one form: by its page, or by a program that calls the service."""

import pytest
from django.urls import reverse
from django.utils import timezone

from certifications.models import Certification
from certifications.paper import CERTIFICATION
from pecanclaims.core import pdfs
from pecanclaims.core.errors import Refused
from pecanclaims.core.files import read
from pecanclaims.core.models import Signature, Signer
from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.status import signing_status
from pecanclaims.core.uploads import PDF, Upload
from pecanclaims.workflow.selectors.flags import flags
from pecanclaims.workflow.selectors.settling import settle_claim
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.certifications.steps import fill_in
from tests.core.signing.test_pages import returned, url
from tests.helpers import fresh, submit

from . import paper


@pytest.fixture(autouse=True)
def logged_in(client, adjuster):
    client.force_login(adjuster)


def review(client, form):
    page = client.get(reverse("workflow:review", args=[form.claim.number]))
    return [flag.name for flag in page.context["review"]().flags if flag.scan], page.text.count(
        "data:image/jpeg"
    )


def test_the_code_is_read_and_the_reviewer_sees_the_block(client, issued, sheets):
    submit(client, url("paper", issued), **returned(issued, code="", scan=paper.scan_of(sheets, "insured")))
    assert Signature.objects.get().signer == "insured"
    assert review(client, issued) == ([], 1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scanned", "names"),
    [
        (lambda sheets: sheets, ["Empty signature box"]),
        (lambda sheets: [paper.letter()], ["No code on the scan"]),
    ],
)
def test_a_doubtful_scan_is_accepted_and_flagged_with_its_picture(client, issued, sheets, scanned, names):
    submit(client, url("paper", issued), **returned(issued, scan=paper.scan_of(scanned(sheets))))
    assert review(client, issued) == (names, 2)


@pytest.mark.slow
def test_a_scan_that_lacks_a_sheet_is_flagged(client, claim, worksheet):
    values = {"name": "I. M. Insured", "insured_signed_on": f"{timezone.localdate():%m/%d/%Y}"}
    scan = paper.scan_of(worksheet[:1], "insured")
    submit(client, reverse("signing:paper", args=["appraisal", claim.pk]), scan=scan, **values)
    assert "Appraisal Worksheet: Sheets 2 and 3 are not in its scan." in [
        flag.detail for flag in flags(settle_claim(fresh(claim)))
    ]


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
