"""One link and one consent, and the worksheets that follow a certification."""

import datetime
import re

import pytest
from django.test import Client
from django.urls import reverse

from certifications.answers import entry_name
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event, Signature
from pecanclaims.core.signing import links
from pecanclaims.demo.grower import prepare_worksheets
from pecanclaims.workflow.models import ProductionWorksheet
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION
from tests import cast
from tests.certifications.steps import fill_in
from tests.helpers import guards, submit
from tests.workflow.growers.steps import as_shown, send, url

NAME = {"name": "Cora Ellison"}
CONSENTING = NAME | {"consent": "on"}


@pytest.fixture
def claim(claim, staff, quick_pdfs):
    """880 destroyed trees. Its certification is out, and its worksheets are prepared."""
    prepare_worksheets(staff, [cast.appraise(claim, {"2A": (1100, {"undamaged": 10, "DO": 40})})])
    return claim


@pytest.fixture
def token(claim, adjuster):
    forms = [(CERTIFICATION, certification_state(claim).current), (APPRAISAL, claim), (PRODUCTION, claim)]
    return links.make_links(actor=adjuster, forms=forms)


def page(token, route="link"):
    return reverse(f"signing:{route}", args=[token])


def certify(browser, token, claim, remarks="", **changed):
    line = certification_state(claim).lines[0]
    answer = {"practice": "removed", "trees": line.intended, "completed_on": claim.inspected_on} | changed
    answers = {entry_name(line, item): value for item, value in answer.items()}
    assert submit(browser, page(token, "link_answers"), remarks=remarks, **answers).status_code == 302
    return submit(browser, page(token), **CONSENTING)


def signed():
    return list(Signature.objects.filter(signer="insured").order_by("pk").values_list("form", flat=True))


@pytest.mark.slow
def test_the_worksheets_follow_on_one_consent_which_each_signature_cites(client, claim, token):
    following = submit(client, certify(client, token, claim).url, **NAME).url
    assert "consent" not in client.get(following).context["form"].fields
    submit(client, following, **NAME)
    assert signed() == ["certification", "appraisal", "production"]
    cited = "Agreed when signing the PCT Certification Form (unit 00010000BU, claim 2026-00001)"
    assert Event.objects.filter(reason__contains=cited).count() == 2


@pytest.mark.slow
def test_another_browser_or_another_name_is_asked_for_consent_again(client, claim, token):
    following = certify(client, token, claim).url
    for browser, name in ((Client(), NAME), (client, {"name": "Someone Else"})):
        assert 'name="consent"' in submit(browser, following, **name).text
    assert signed() == ["certification"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "other",
    [
        {"trees": 879},
        {"trees": 881},
        {"practice": "pruned"},
        {"any_left": "yes"},
        {"remarks": "More have died since."},
        {"inspected": 1},
    ],
    ids=str,
)
def test_any_other_answer_goes_back_to_the_adjuster(client, claim, token, other):
    if "inspected" in other:
        type(claim).objects.update(inspected_on=claim.inspected_on + datetime.timedelta(days=1))
    assert certify(client, token, claim, **other).url == "./"
    assert "will go over your answers" in client.get(page(token)).text

    worksheet = links.next_token(token)
    assert client.get(page(worksheet, "link_pdf")).status_code == 302
    link, status = links.open_link(worksheet)
    with pytest.raises(Refused, match="adjuster must look"):
        links.sign_by_link(link=link, seen=status.digest, consent=True, **NAME)
    assert signed() == ["certification"]


def test_a_worksheet_sent_ahead_is_not_signed_once_it_has_changed(client, claim, token):
    ProductionWorksheet.objects.update(narrative="Added after the link was sent.")
    assert certify(client, token, claim).url.startswith(page(links.next_token(token)))
    assert [links.can_sign(*each) for each in links.sitting_of(links.open_link(token)[0])] == [
        False,
        True,
        False,
    ]


@pytest.mark.slow
def test_worksheets_that_went_back_are_signed_by_a_new_link(client, claim, token, adjuster):
    insured = Client()
    certify(insured, token, claim, trees=800)
    client.force_login(adjuster)
    assert "A link has been out" not in client.get(url("loss", claim)).text
    address = client.get(send(client, url("new_link", claim), email="").url).context["new_link"]
    submit(insured, submit(insured, address, **CONSENTING).url, **NAME)
    assert signed() == ["certification", "appraisal", "production"]


@pytest.mark.slow
def test_the_grower_saves_one_copy_of_what_they_have_signed(client, claim, token, monkeypatch):
    monkeypatch.setattr(
        "pecanclaims.core.signing.views.insured.merge", lambda parts: repr(list(dict(parts))).encode()
    )
    assert client.get(page(token, "link_copies")).status_code == 302
    submit(client, certify(client, token, claim).url, **NAME)
    copies = client.get(page(token, "link_copies")).getvalue().decode()
    assert [form.title in copies for form in (CERTIFICATION, APPRAISAL, PRODUCTION)] == [True, True, False]


@pytest.mark.slow
def test_no_worksheet_is_signed_or_shown_before_the_certification(client, claim, token):
    assert "That is all for now" in client.get(page(token), {"skip": ""}).text
    worksheet = page(links.next_token(token))
    assert "cannot be signed now" in client.post(worksheet, guards(client.get(worksheet)) | CONSENTING).text
    assert signed() == []


@pytest.mark.slow
def test_a_worksheet_is_sent_ahead_only_when_prepared_and_behind_its_certification(client, claim, adjuster):
    certification = certification_state(claim).current
    with pytest.raises(Refused, match="has not been received"):
        links.make_links(actor=adjuster, forms=[(APPRAISAL, claim), (CERTIFICATION, certification)])
    client.force_login(adjuster)
    invite = reverse("signing:new_link", args=[CERTIFICATION.key, certification.pk])
    assert as_shown(client, invite)["also"] == [f"appraisal/{claim.pk}", f"production/{claim.pk}"]

    ProductionWorksheet.objects.all().delete()
    assert "also" not in as_shown(client, invite)
    assert "first clear what else blocks" in client.get(url("loss", claim)).text
    with pytest.raises(Refused, match="has not been received"):
        links.make_links(actor=adjuster, forms=[(CERTIFICATION, certification), (APPRAISAL, claim)])


@pytest.mark.slow
def test_a_unit_left_for_later_does_not_stop_the_others(client, prepared, adjuster, mailoutbox):
    first, second, _ = prepared
    fill_in(second, adjuster)
    assert not client.get(send(client, url("new_link", first)).url).context["new_link"]
    address = re.search(r"/sign/\S+/", mailoutbox[0].body)[0]

    insured = Client()
    at_second = insured.get(address, {"skip": ""}).url
    at_third = submit(insured, at_second, **CONSENTING).url.removesuffix("?another")
    status = insured.get(at_third, {"skip": ""}, follow=True).context["status"]
    assert (status.form, status.record) == (APPRAISAL, second)
