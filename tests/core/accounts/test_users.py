from contextlib import suppress
from functools import partial

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client

from pecanclaims.core.accounts import selectors, services
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from tests import cast
from tests.helpers import submit
from tests.races import at_once, race

from .steps import NEW_PASSWORD, TWICE, is_logged_in, link_in, log_in

NINA = {"first_name": "Nina", "last_name": "Núñez", "username": "nina", "role": "adjuster", "start": "invite"}


@pytest.fixture
def client(client, administrator):
    client.force_login(administrator)
    return client


def test_an_invited_user_chooses_a_password_by_a_link_shown_once(client, mailoutbox):
    page = submit(client, "/settings/users/new/", email="nina@example.com", **NINA).url
    submit(Client(), link_in(client.get(page).text), **TWICE)
    assert "/login/password/" not in client.get(page).text
    assert mailoutbox[0].to == ["nina@example.com"]
    assert log_in(Client(), User.objects.get(username="nina"), NEW_PASSWORD).status_code == 302


def test_a_failing_mail_server_leaves_the_link_to_copy(client, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    monkeypatch.setattr("pecanclaims.core.accounts.links.send_mail", refuse)
    page = client.get(submit(client, "/settings/users/new/", email="nina@example.com", **NINA).url)
    assert "No email was sent" in page.text and link_in(page.text)


def test_a_user_can_be_given_a_password(client):
    submit(client, "/settings/users/new/", **NINA | TWICE | {"start": "password"})
    assert User.objects.get(username="nina").check_password(NEW_PASSWORD)


@pytest.mark.parametrize(
    ("values", "field"),
    [({"username": "ALMA"}, "username"), ({"role": "owner"}, "role"), ({"start": "password"}, "password")],
)
def test_a_bad_user_is_refused_beside_the_field(client, values, field):
    page = submit(client, "/settings/users/new/", **NINA | values)
    assert field in page.context["form"].errors and "Núñez" in page.text


def test_an_edit_is_in_the_users_history(client, adjuster):
    submit(client, f"/settings/users/{adjuster.pk}/edit/", **NINA | {"role": "supervisor", "code": "007"})
    changes = {change["field"]: change["after"] for change in selectors.history_of(adjuster)[0].changes}
    assert (changes["role"], changes["code"]) == ("Supervisor", "007")


def test_deactivating_ends_sessions_for_good(client, adjuster):
    hers = Client()
    hers.force_login(adjuster)
    submit(client, f"/settings/users/{adjuster.pk}/deactivate/")
    assert log_in(Client(), adjuster).status_code == 200
    submit(client, f"/settings/users/{adjuster.pk}/reactivate/")
    assert not is_logged_in(hers)
    assert log_in(hers, adjuster).status_code == 302


def test_the_last_administrator_stays_even_with_another_invited(client, administrator):
    submit(client, "/settings/users/new/", **NINA | {"role": "administrator"})
    page = f"/settings/users/{administrator.pk}"
    assert "last administrator" in submit(client, f"{page}/deactivate/").text
    assert "last administrator" in submit(client, f"{page}/edit/", **NINA | {"username": "alma"}).text


@race
def test_two_administrators_cannot_deactivate_each_other(administrator):
    def deactivate(actor, user):
        with suppress(Refused, PermissionDenied):
            services.set_active(actor=actor, user=user, version=1, active=False)

    pair = [administrator, cast.user("abe", Role.ADMINISTRATOR)]
    at_once(partial(deactivate, *pair), partial(deactivate, *pair[::-1]))
    assert User.objects.filter(is_active=True).count() == 1


def test_an_adjuster_with_open_claims_cannot_become_an_administrator(administrator, adjuster, claim):
    with pytest.raises(Refused, match="Reassign"):
        services.change_user(actor=administrator, user=adjuster, version=1, values={"role": "administrator"})


def test_only_an_administrator_changes_users(supervisor, adjuster):
    with pytest.raises(PermissionDenied):
        services.set_password(actor=supervisor, user=adjuster, password=NEW_PASSWORD)
