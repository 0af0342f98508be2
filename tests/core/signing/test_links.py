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
from pecanclaims.core.signing.selectors import link_doubts
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow.paper import PRODUCTION
from policies.models import Price
from policies.services import save_insured
from tests.helpers import fresh, guards, shown, submit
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


def test_an_emailed_link_is_never_shown_and_its_token_is_stored_nowhere(
    client, insured, filled, adjuster, mailoutbox
):
    client.force_login(adjuster)
    page = submit(client, staff_url("new_link", filled), email="ida@example.com").url
    token = re.search(r"/sign/(\S+)/", mailoutbox[0].body)[1]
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
    assert "Your signature was not added" in insured.post(f"{address}answers/", hidden | zeros).text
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


@pytest.mark.parametrize("role", ["adjuster", "other_adjuster", "supervisor", "administrator"])
def test_staff_who_are_logged_in_can_neither_answer_nor_sign(client, insured, address, role, request):
    hidden = guards(insured.get(address))
    client.force_login(request.getfixturevalue(role))
    zeros = {f"trees_{line.pk}": "0" for line in CertificationLine.objects.all()}
    for response in (client.post(address, hidden | SIGNED), client.post(f"{address}answers/", zeros)):
        assert (response.status_code, "Sign on this device" in response.text) == (403, True)
    assert not (Signature.objects.exists() or CertificationLine.objects.filter(trees=0).exists())


def how_signed():
    return [how for _, _, how in link_doubts(Signature.objects.all())]


@pytest.mark.parametrize(
    ("email", "doubt"),
    [
        ("Insured@example.com", ""),
        ("", "that Ada Example copied"),
        ("ida@example.com", "an address that Ada Example chose"),
    ],
)
def test_a_signature_is_in_doubt_unless_its_link_went_to_the_address_on_file(
    client, insured, filled, adjuster, mailoutbox, email, doubt
):
    client.force_login(adjuster)
    page = client.get(submit(client, staff_url("new_link", filled), email=email).url)
    submit(insured, page.context["new_link"] or re.search(r"/sign/\S+/", mailoutbox[0].body)[0], **SIGNED)
    assert Signature.objects.exists()
    assert [doubt in how for how in how_signed()] == ([True] if doubt else [])


@pytest.mark.parametrize("by_sender", [True, False])
def test_an_address_on_file_proves_nothing_if_the_sender_put_it_there_or_it_is_staffs(
    client, insured, filled, adjuster, mailoutbox, by_sender
):
    email, grower = "mine@example.com" if by_sender else adjuster.email, filled.claim.unit.policy.insured
    save_insured(
        actor=adjuster if by_sender else "import", insured=grower, values={"email": email}, version=1
    )
    client.force_login(adjuster)
    submit(client, staff_url("new_link", filled), email=email)
    submit(insured, re.search(r"/sign/\S+/", mailoutbox[0].body)[0], **SIGNED)
    assert "an address that Ada Example chose" in how_signed()[0]


def test_no_link_signs_again_after_a_signature_is_withdrawn(client, insured, address, filled, adjuster):
    unused = f"/sign/{links.make_links(actor=adjuster, forms=[(CERTIFICATION, filled)])}/"
    hidden = guards(insured.get(unused))
    submit(insured, address, **SIGNED)
    client.force_login(adjuster)
    submit(client, staff_url("withdraw", filled, Signature.objects.get().pk), reason="Forged")
    assert insured.post(address, hidden | SIGNED).status_code == 404
    assert "Ask your adjuster for a new link" in insured.post(unused, hidden | SIGNED).text
    assert not Signature.objects.filter(withdrawn=False).exists()

    submit(insured, f"/sign/{links.make_links(actor=adjuster, forms=[(CERTIFICATION, filled)])}/", **SIGNED)
    assert certification_state(filled.claim).received


@pytest.mark.parametrize("signed_first", [False, True])
def test_a_link_neither_signs_nor_shows_a_form_that_changed_after_it_was_sent(
    insured, appraised, adjuster, signed_first
):
    make_ready(appraised)
    Signature.objects.filter(form="production").delete()
    address = f"/sign/{links.make_links(actor=adjuster, forms=[(PRODUCTION, appraised)])}/"
    if signed_first:
        submit(insured, address, **SIGNED)
    Price.objects.update(tree_price=300)
    seen = signing_status(PRODUCTION, fresh(appraised)).digest
    assert "Ask your adjuster for a new link" in insured.post(address, SIGNED | {"seen": seen}).text
    assert insured.get(f"{address}pdf/").status_code == 302
    with pytest.raises(Refused, match="new link"):
        links.sign_by_link(link=SigningLink.objects.get(), name="Ida", consent=True, seen=seen)
    assert not signing_status(PRODUCTION, fresh(appraised)).valid


def test_a_second_owner_is_told_who_signed_and_that_their_own_name_was_not_added(insured, address):
    second = Client()
    first_page, second_page = guards(insured.get(address)), guards(second.get(address))
    for _ in range(2):
        assert "Thank you. It is signed." in insured.post(address, first_page | SIGNED, follow=True).text
    for browser in (second, insured):
        said = shown(browser.post(address, second_page | SIGNED | {"name": "Otis Insured"}, follow=True))
        assert ("Your signature was not added" in said, "Thank you" in said) == (True, False)
        assert "Ida Insured signed" in said
    assert "This form is already signed" in second.get(address).text
    assert Signature.objects.get().name == "Ida Insured"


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
