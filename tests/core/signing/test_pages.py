import pytest
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Stand
from certifications.models import Certification
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from pecanclaims.core.models import Event, Signature, Signer, Statement
from pecanclaims.core.signing.documents import current_document
from tests import cast
from tests.core.signing.steps import sign_all, uploaded_scan
from tests.helpers import guards, submit
from tests.scans import paper

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture(autouse=True)
def logged_in(client, adjuster):
    client.force_login(adjuster)


def url(route, record, *args):
    return reverse(f"signing:{route}", args=["certification", record.pk, *args])


def returned(form, **changes):
    """The page's values for a paper that came back with all the work done."""
    values = {
        "code": current_document(CERTIFICATION, form).code.lower(),
        "name": "I. M. Insured",
        "insured_signed_on": "10/3/25",
        "scan": uploaded_scan(CERTIFICATION, form),
    }
    for line in form.lines.all():
        entries = {"practice": line.intended_practices[0], "trees": line.intended, "completed_on": "10/1/25"}
        values |= {f"{item}_{line.pk}": entry for item, entry in entries.items()}
    return values | changes


def by_hand(form, **changes):
    return returned(form, code="", scan=paper.scan_of([paper.letter()]), **changes)


def test_a_returned_paper_is_recorded_on_one_page_and_leads_to_the_adjusters_signature(client, issued):
    response = submit(client, url("paper", issued), **returned(issued))
    assert response.url == url("adjuster", issued)
    assert submit(client, response.url).url == CERTIFICATION.page_url(issued)
    assert certification_state(issued.claim).status.missing == []


def test_a_blank_count_is_refused_beside_its_field_and_the_scan_is_kept(client, issued):
    blank = f"trees_{issued.lines.first().pk}"
    response = submit(client, url("paper", issued), **returned(issued, **{blank: ""}))
    assert response.context["rows"][0].errors == {blank: ["Enter the number of trees, or 0 for none."]}
    client.post(url("paper", issued), guards(response) | returned(issued, scan=""))
    assert Signature.objects.get().scan.name == "scan.png"


def test_a_refused_signature_saves_no_answers(client, issued):
    response = submit(client, url("paper", issued), **returned(issued, adjuster_signed_on="10/2/25"))
    assert "adjuster signs last" in response.context["form"].errors["adjuster_signed_on"][0]
    assert not CERTIFICATION.is_answered(issued)
    assert not Signature.objects.exists()


def test_sending_the_page_twice_records_it_once(client, issued):
    hidden = guards(client.get(url("paper", issued)))
    first, second = (client.post(url("paper", issued), hidden | returned(issued)) for _ in range(2))
    assert (first.url, Signature.objects.count()) == (second.url, 1)


def test_a_copy_without_a_code_must_be_vouched_for_in_the_history(client, issued):
    assert "code" in submit(client, url("paper", issued), **by_hand(issued)).context["form"].errors
    submit(client, url("paper", issued), **by_hand(issued, handwritten="on"))
    assert Event.objects.filter(reason__contains="filled in by hand").count() == 1


def test_a_copy_without_a_code_is_not_taken_for_a_form_that_changed_behind_the_page(client, issued):
    hidden = guards(client.get(url("paper", issued)))
    Certification.objects.update(location="Somewhere else")
    response = client.post(url("paper", issued), hidden | by_hand(issued, handwritten="on"))
    assert not Signature.objects.exists()
    client.post(url("paper", issued), guards(response) | by_hand(issued, handwritten="on"))
    assert Signature.objects.exists()


def test_a_paper_keeps_the_statements_that_were_printed_on_it(client, issued):
    mailed = returned(issued)
    Statement.objects.create(topic="certification", text="New words", effective_on=timezone.localdate())
    submit(client, url("paper", issued), **mailed)
    signed = current_document(CERTIFICATION, Certification.objects.get())
    assert signed.printed["signatures"][0]["name"] == "I. M. Insured"
    assert "New words" not in signed.printed["statements"]


def test_a_slip_is_corrected_by_withdrawing_the_signature_with_no_new_scan(client, filled, adjuster):
    insured, _ = sign_all(CERTIFICATION, filled, adjuster)
    submit(client, url("withdraw", filled, insured.pk), reason="Misread 32 as 40")
    assert "Misread 32 as 40" in client.get(url("form", filled)).text
    submit(client, url("paper", filled), **returned(filled, scan=""))
    assert Signature.objects.get(withdrawn=False).scan == insured.scan


def test_the_adjuster_cannot_sign_what_changed_behind_the_page(client, filled, adjuster):
    sign_all(CERTIFICATION, filled, adjuster, signers=[Signer.INSURED])
    response = submit(client, url("adjuster", filled), seen="an earlier version")
    assert "changed while this page was open" in response.text


def test_scans_and_old_copies_are_served_only_through_their_form(client, filled, adjuster, other_adjuster):
    signature, _ = sign_all(CERTIFICATION, filled, adjuster)
    assert client.get(url("scan", filled, signature.pk)).content.startswith(cast.png())
    theirs = cast.appraise(cast.claim(cast.unit("2002"), other_adjuster, "2026-00002"))
    own = Certification.objects.create(claim=theirs, issued_on=cast.DAMAGED_ON, crop_year=2026)
    client.force_login(other_adjuster)
    for record in (filled, own):
        assert {client.get(url(route, record, signature.pk)).status_code for route in ("scan", "copy")} == {
            404
        }


def test_a_current_code_opens_its_form_for_those_who_may_see_it(client, issued, other_adjuster):
    code = current_document(CERTIFICATION, issued).code
    assert client.get(f"/v/{code}/").url == f"{url('form', issued)}?code={code}"
    assert client.get("/v/", {"code": code.lower().replace("-", " ")}).status_code == 302
    client.force_login(other_adjuster)
    assert client.get(f"/v/{code}/").status_code == 404


def test_an_outdated_code_says_why(client, issued):
    code = current_document(CERTIFICATION, issued).code
    Certification.objects.update(location="FN 0456")
    assert "<del>FN 0123</del>" in client.get(f"/v/{code}/").text
    Stand.objects.update(trees=900)
    assert "tree counts changed" in client.get(f"/v/{code}/").text


@pytest.mark.parametrize("typed", ["", "\x00", "é" * 9, "x" * 500])
def test_nonsense_for_a_code_gets_a_message(client, typed):
    assert client.get("/v/", {"code": typed}).context["form"].errors
