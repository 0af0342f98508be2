import datetime

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext

from pecanclaims.core.accounts.demo import DEMO_PASSWORD
from tests.cast import PASSWORD
from tests.helpers import submit

from .steps import is_logged_in, log_in


def lock_out(client, user):
    return [log_in(client, user, "wrong") for _ in range(5)][-1]


def test_a_closed_page_leads_to_the_log_in_and_back(client, adjuster):
    login_page = client.get("/profile/?a=1").url
    assert log_in(client, adjuster, url=login_page).url == "/profile/?a=1"


@pytest.mark.parametrize("elsewhere", ["https://example.com/", "//example.com", "/%0Aa"])
def test_logging_in_never_leads_off_the_site(client, adjuster, elsewhere):
    assert log_in(client, adjuster, url=f"/login/?next={elsewhere}").url == "/"


@pytest.mark.parametrize("method", ["get", "post"])
def test_an_expired_fetch_gets_401_json(db, method):
    send = getattr(Client(enforce_csrf_checks=True), method)
    response = send("/profile/", headers={"Accept": "application/json"})
    assert (response.status_code, response.json()["login"]) == (401, "/login/")


def test_the_gate_reads_only_the_session_and_its_user(client, adjuster):
    log_in(client, adjuster)
    with CaptureQueriesContext(connection) as queries:
        assert client.get("/session/token/").status_code == 200
    assert len(queries) == 2


def test_a_username_is_taken_in_any_case(client, adjuster):
    submit(client, "/login/", username=" Ada ", password=PASSWORD)
    assert get_user(client) == adjuster


@pytest.mark.parametrize("username", ["", "a" * 300, "a\0b", "nobody"])
def test_a_bad_username_gets_a_message(client, adjuster, username):
    assert submit(client, "/login/", username=username, password="x").context["form"].errors


def test_five_wrong_passwords_lock_out_the_right_one_too(client, adjuster):
    page = lock_out(client, adjuster)
    assert page.status_code == 429 and "15 minutes" in page.text
    assert submit(client, "/login/", username="ADA", password=PASSWORD).status_code == 429
    assert "wrong" not in AccessAttempt.objects.get().post_data


def test_a_lock_out_spares_colleagues_and_other_addresses(client, adjuster, supervisor):
    lock_out(client, adjuster)
    assert log_in(client, supervisor).status_code == 302
    assert log_in(Client(REMOTE_ADDR="192.0.2.7"), adjuster).status_code == 302


def test_a_lock_out_ends_by_itself(client, adjuster):
    lock_out(client, adjuster)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - datetime.timedelta(minutes=16))
    assert log_in(client, adjuster).status_code == 302


def test_an_administrator_sees_a_lock_out_and_ends_it(client, adjuster, administrator):
    lock_out(client, adjuster)
    client.force_login(administrator)
    assert "Locked out" in client.get("/settings/users/").text
    submit(client, f"/settings/users/{adjuster.pk}/unlock/")
    assert log_in(Client(), adjuster).status_code == 302


def test_only_a_post_logs_out(client, adjuster):
    client.force_login(adjuster)
    client.get("/logout/")
    assert is_logged_in(client)
    client.post("/logout/")
    assert not is_logged_in(client)


@pytest.mark.parametrize("demo", [True, False])
def test_only_a_demo_offers_its_logins(client, adjuster, settings, demo):
    settings.DEMO = demo
    adjuster.set_password(DEMO_PASSWORD)
    adjuster.save()
    assert (DEMO_PASSWORD in client.get("/login/").text) is demo
    client.post("/login/", {"demo": "ada"})
    assert is_logged_in(client) is demo
