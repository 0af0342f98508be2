import datetime
import re

import pytest
from django.apps import apps
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Stand
from certifications.models import CertificationLine
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event, Signature, User
from pecanclaims.core.signing import links
from pecanclaims.core.signing.models import SigningLink
from tests.helpers import guards, submit
from tests.workflow.steps import make_ready

pytestmark = pytest.mark.usefixtures("quick_pdfs")
SIGNED = {"name": "Ida Insured", "consent": "on"}


@pytest.fixture
def insured():
    return Client()


@pytest.fixture
def address(filled, adjuster):
    return f"/sign/{links.make_links(actor=adjuster, forms=[(CERTIFICATION, filled)])}/"


def staff_url(route, record, *args):
    return reverse(f"signing:{route}", args=["certification", record.pk, *args])


def test_an_emailed_link_is_shown_once_and_its_token_is_stored_nowhere(
    client, insured, filled, adjuster, mailoutbox
):
    client.force_login(adjuster)
    page = submit(client, staff_url("new_link", filled), email="ida@example.com").url
    token = re.search(r"/sign/(\S+)/", mailoutbox[0].body)[1]
    assert token in client.get(page).text
    assert token not in client.get(page).text
    submit(insured, f"/sign/{token}/", **SIGNED)
    assert certification_state(filled.claim).received
    assert not [model for model in apps.get_models() if token in str(list(model._base_manager.values()))]


def test_a_mail_failure_still_gives_the_link_to_copy(client, filled, adjuster, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    monkeypatch.setattr(links, "send_mail", refuse)
    client.force_login(adjuster)
    page = client.get(submit(client, staff_url("new_link", filled), email="ida@example.com").url)
    assert "could not be sent" in page.text
    assert page.context["new_link"]


def test_nothing_says_that_a_link_was_emailed_when_there_is_no_mail_server(
    client, insured, filled, adjuster, settings
):
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    client.force_login(adjuster)
    page = client.get(submit(client, staff_url("new_link", filled), email="ida@example.com").url)
    submit(insured, page.context["new_link"], **SIGNED)
    assert "emailed to" not in f"{page.text} {list(Event.objects.values())}".lower()
    assert "ida@example.com" in Event.objects.get(action__startswith="Insured signed").reason


def test_signing_needs_consent_and_the_history_keeps_its_words(insured, address):
    assert "consent" in submit(insured, address, name="Ida Insured").context["form"].errors
    submit(insured, address, **SIGNED)
    event = Event.objects.get(action__startswith="Insured signed")
    assert (event.actor_name, links.CONSENT in event.reason) == ("Ida Insured (insured)", True)
    assert insured.get(f"{address}pdf/")["Content-Type"] == "application/pdf"


def test_answers_that_changed_behind_the_page_are_not_signed(insured, address):
    hidden = guards(insured.get(address))
    CertificationLine.objects.update(trees=1)
    assert "changed while this page was open" in insured.post(address, hidden | SIGNED).text
    assert not Signature.objects.exists()


def test_answers_cannot_be_changed_through_the_link_after_signing(insured, address):
    hidden = guards(insured.get(f"{address}answers/"))
    submit(insured, address, **SIGNED)
    zeros = {f"trees_{line.pk}": "0" for line in CertificationLine.objects.all()}
    assert insured.post(f"{address}answers/", hidden | zeros).url == address
    assert not CertificationLine.objects.filter(trees=0).exists()


@pytest.mark.parametrize("end", ["revoked", "expired", "sender left"])
def test_a_link_that_has_ended_shows_nothing(client, insured, address, filled, adjuster, end):
    if end == "revoked":
        client.force_login(adjuster)
        submit(client, staff_url("revoke", filled, SigningLink.objects.get().pk))
    elif end == "expired":
        SigningLink.objects.update(expires_at=timezone.now() - datetime.timedelta(seconds=1))
    else:
        User.objects.update(is_active=False)
    for response in (insured.get(address), insured.get(f"{address}pdf/"), insured.post(address, SIGNED)):
        assert (response.status_code, "I. M. Insured" in response.text) == (404, False)


def test_a_link_revoked_after_the_page_was_read_signs_nothing(address, adjuster):
    link = SigningLink.objects.get()
    links.revoke_link(actor=adjuster, link=link)
    with pytest.raises(Refused, match="no longer works"):
        links.sign_by_link(link=link, name="Ida", consent=True, seen="")


def test_a_link_to_a_superseded_form_takes_no_signature(insured, address):
    Stand.objects.update(trees=900)
    assert "cannot be signed now" in insured.post(address, SIGNED).text
    assert insured.get(f"{address}pdf/").status_code == 302


def test_the_address_is_kept_out_of_referrers_and_caches(insured, address):
    response = insured.get(address)
    assert response["Referrer-Policy"] == "strict-origin"
    assert "no-store" in response["Cache-Control"]


def test_handing_over_the_device_logs_the_adjuster_out(client, filled, adjuster):
    client.force_login(adjuster)
    address = submit(client, staff_url("hand_over", filled)).url
    assert client.get(staff_url("form", filled)).url.startswith("/login/")
    submit(client, address, **SIGNED)
    assert Signature.objects.get().method == "screen"
    assert "hand the device back to Ada Example" in client.get(address).text


def test_a_signature_given_in_a_staff_browser_says_so(client, address, adjuster):
    client.force_login(adjuster)
    submit(client, address, **SIGNED)
    assert Event.objects.filter(reason__contains="logged in as Ada Example").exists()


def test_ready_forms_are_signed_in_one_sitting_by_links_that_end_together(
    client, insured, appraised, adjuster
):
    make_ready(appraised)
    Signature.objects.filter(form__in=["appraisal", "production"]).delete()
    client.force_login(adjuster)
    invite = reverse("signing:new_link", args=["appraisal", appraised.pk])
    address = client.get(submit(client, invite, also=f"production/{appraised.pk}").url).context["new_link"]
    submit(insured, address, **SIGNED)
    following = f"/sign/{insured.get(address).context['next_token']}/"
    assert insured.get(following).context["form"]["name"].value() == SIGNED["name"]
    submit(insured, following, **SIGNED)

    second = submit(client, reverse("signing:adjuster", args=["appraisal", appraised.pk])).url
    assert second == reverse("signing:adjuster", args=["production", appraised.pk])
    assert submit(client, second).url == appraised.get_absolute_url()
    links.revoke_link(actor=adjuster, link=SigningLink.objects.first())
    assert insured.get(following).status_code == 404
