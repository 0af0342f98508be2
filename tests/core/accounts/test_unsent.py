import json

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from pecanclaims.core.accounts import unsent
from pecanclaims.core.models import UnsentFile, UnsentForm
from policies.grove_map.models import GroveMap
from tests import cast
from tests.helpers import guards
from tests.policies.grove_map.drawings import box, draw

from .steps import NEW_PASSWORD, TWICE, log_in

PAGE = "/claims/2026-00001/map/"


@pytest.fixture
def client(adjuster):
    client = Client(enforce_csrf_checks=True)
    log_in(client, adjuster)
    return client


@pytest.fixture
def filled(client, claim):
    """A form with text and a file, filled in before the log-in ended."""
    values = {"blocks": json.dumps([box("1A")]), "stands": "[]", "notes": "Río & <north>"}
    form = guards(client.get(PAGE)) | values | {"picture": SimpleUploadedFile("air.png", cast.png())}
    Session.objects.all().delete()
    return form


def send_waiting(client):
    return client.post(PAGE, guards(client.get("/unsent/")))


def saved():
    return list(GroveMap.objects.exclude(claim=None).values_list("notes", "picture__name"))


def test_a_form_and_its_file_outlive_the_log_in(client, adjuster, filled):
    login_page = client.post(PAGE, filled).url
    assert "What you typed is kept" in client.get(login_page).text and not saved()
    assert log_in(client, adjuster, url=login_page).url == "/unsent/"
    assert send_waiting(client).url == PAGE
    assert saved() == [("Río & <north>", "air.jpg")]
    assert not UnsentFile.objects.exists()


def test_a_form_outlives_a_log_in_from_another_tab(client, adjuster, filled):
    log_in(client, adjuster)
    assert client.post(PAGE, filled).url == "/unsent/" and not saved()
    send_waiting(client)
    assert saved()


def test_a_form_outlives_the_loss_of_every_cookie(client, adjuster, filled):
    client.cookies.clear()
    client.post(PAGE, filled)
    assert log_in(client, adjuster).url == "/unsent/"


def test_another_user_can_neither_send_nor_see_nor_discard_it(client, adjuster, supervisor, filled):
    log_in(client, supervisor)
    assert client.post(PAGE, filled).status_code == 403
    assert client.get("/unsent/").url == "/"
    kept, theirs = UnsentForm.objects.get(owner=adjuster), guards(client.get(PAGE))
    client.post(PAGE, theirs | {"unsent_form": kept.pk})
    client.post(f"/unsent/{kept.pk}/discard/", theirs)
    assert not saved() and UnsentForm.objects.exists()


def test_only_a_pages_own_user_gets_it_a_fresh_token(client, adjuster, supervisor, filled):
    for user in (adjuster, supervisor):
        log_in(client, user)
        token = client.get("/session/token/", headers={"X-Drawn-For": filled["drawn_for"]}).json()["token"]
        assert bool(token) is (user == adjuster)


def test_a_kept_form_still_meets_the_version_check(client, adjuster, supervisor, claim, filled):
    client.post(PAGE, filled)
    draw(supervisor, claim.unit)
    log_in(client, adjuster)
    page = send_waiting(client)
    assert page.context["stale"] and "Río" in page.text and not saved()


def test_a_form_sent_twice_is_kept_once_and_saved_once(client, adjuster, filled):
    del filled["picture"]
    client.post(PAGE, filled)
    client.post(PAGE, filled)
    assert UnsentForm.objects.count() == 1
    log_in(client, adjuster)
    button = guards(client.get("/unsent/"))
    assert [client.post(PAGE, button).url for _ in range(2)] == [PAGE, "/unsent/"]


def test_nothing_is_kept_from_a_forged_form_or_another_site(client, filled):
    client.post(PAGE, filled | {"drawn_for": filled["drawn_for"] + "x"})
    client.post(PAGE, filled, headers={"Origin": "https://example.com"})
    assert not UnsentForm.objects.exists()


def test_a_password_is_never_kept(client, filled):
    client.post("/profile/password/", filled | TWICE)
    assert NEW_PASSWORD.replace(" ", "+") not in UnsentForm.objects.get().body


def test_files_too_large_to_keep_are_owned_up_to(client, adjuster, filled, monkeypatch):
    monkeypatch.setattr(unsent, "MAX_FILE_BYTES", 10)
    client.post(PAGE, filled)
    log_in(client, adjuster)
    assert "too large to keep" in client.get("/unsent/").text


def test_kept_forms_are_limited_in_number_and_age(client, adjuster, filled):
    for n in range(unsent.MAX_FORMS + 1):
        client.post(PAGE, filled | {"notes": n})
    assert UnsentForm.objects.count() == unsent.MAX_FORMS
    UnsentForm.objects.update(at=timezone.now() - unsent.KEPT_FOR)
    log_in(client, adjuster)
    assert not UnsentForm.objects.exists()


def test_an_old_log_out_button_asks_again(client, adjuster, filled):
    log_in(client, adjuster)
    page = client.post("/logout/", {"csrfmiddlewaretoken": filled["csrfmiddlewaretoken"]}, follow=True)
    assert "Log out?" in page.text


def test_a_file_to_import_outlives_the_log_in(client):
    hidden = guards(client.get("/import/tally/"))
    Session.objects.all().delete()
    client.post("/import/tally/", hidden | {"file": SimpleUploadedFile("tally.csv", b"field_id")})
    assert UnsentFile.objects.get().name == "tally.csv"
