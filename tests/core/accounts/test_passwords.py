import io

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from pecanclaims.core.accounts import links, services
from pecanclaims.core.models import Event, Receipt
from tests.cast import PASSWORD
from tests.helpers import submit

from .steps import NEW_PASSWORD, TWICE, give_app, is_logged_in, link_in, log_in


def test_a_change_of_password_ends_every_other_session(client, adjuster):
    other = Client()
    other.force_login(adjuster)
    client.force_login(adjuster)
    submit(client, "/profile/password/", current_password=PASSWORD, **TWICE)
    assert is_logged_in(client) and not is_logged_in(other)
    assert log_in(other, adjuster, NEW_PASSWORD).status_code == 302


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"current_password": "wrong"}, "current_password"),
        ({"password_again": "something else again"}, "password_again"),
        ({"password": "short", "password_again": "short"}, "password"),
    ],
)
def test_a_bad_change_is_refused_beside_its_field(client, adjuster, values, field):
    client.force_login(adjuster)
    page = submit(client, "/profile/password/", **{"current_password": PASSWORD} | TWICE | values)
    assert list(page.context["form"].errors) == [field]


def test_an_emailed_link_sets_a_password_once_and_is_stored_nowhere(client, adjuster, mailoutbox):
    submit(client, "/login/forgot/", email="ADA@example.com")
    link = link_in(mailoutbox[0].body)
    submit(client, link, **TWICE)
    assert client.get(link).status_code == 404
    assert log_in(client, adjuster, NEW_PASSWORD).status_code == 302
    adjuster.refresh_from_db()
    stored = f"{list(Event.objects.values())}{list(Receipt.objects.values())}"
    assert not any(secret in stored for secret in (link, NEW_PASSWORD, adjuster.password))


def test_a_reset_answers_alike_for_any_address_and_mails_once(client, adjuster, mailoutbox):
    addresses = [adjuster.email, adjuster.email, "nobody@example.com"]
    assert {submit(client, "/login/forgot/", email=email).url for email in addresses} == {"/login/"}
    assert len(mailoutbox) == 1


def test_without_a_mail_server_no_link_reaches_the_console(client, adjuster, settings, capsys):
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    assert "Ask your administrator" in submit(client, "/login/forgot/", email=adjuster.email).text
    assert not links.email_link(adjuster)
    assert not capsys.readouterr().out


def test_a_link_ends_when_its_user_is_deactivated(client, adjuster, administrator):
    link = link_in(links.password_link(adjuster))
    services.set_active(actor=administrator, user=adjuster, version=1, active=False)
    assert client.get(link).status_code == 404


def test_a_command_lets_the_only_administrator_back_in(client, administrator):
    give_app(administrator)
    call_command("recover_login", "alma", "--reset-app", stdout=(out := io.StringIO()))
    submit(client, link_in(out.getvalue()), **TWICE)
    log_in(client, administrator, NEW_PASSWORD)
    assert is_logged_in(client)
    with pytest.raises(CommandError):
        call_command("recover_login", "nobody")
