import datetime

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import send_mail
from django.core.management import CommandError, call_command

from pecanclaims import environment
from pecanclaims.core.operations.jobs import recorded
from pecanclaims.core.operations.models import JobRun, MailFailure
from tests.helpers import submit
from tests.operations.smtp import mail_server


@pytest.fixture
def server(monkeypatch, settings, db):
    with mail_server() as server:
        monkeypatch.setenv("PECANCLAIMS_SMTP_URL", server.url)
        monkeypatch.setenv("PECANCLAIMS_FROM_EMAIL", "Peña Mutual, Inc. <claims@example.com>")
        for name, value in environment.email().items():
            setattr(settings, name, value)
        yield server


def send_test(client, to):
    submit(client, "/settings/email/", email=to)
    return client.get("/settings/email/").text


def test_a_test_message_goes_from_a_sender_with_a_comma_in_its_name(server, client, administrator):
    client.force_login(administrator)
    assert "took the message" in send_test(client, "ada@example.com")
    [sender] = server.messages[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == ("Peña Mutual, Inc.", "claims@example.com")


def test_an_administrator_sees_what_was_not_sent_and_why(server, client, administrator):
    client.force_login(administrator)
    page = send_test(client, "nobody@example.com")
    assert "was not sent" in page and "no such user" in page
    assert "1 not sent this week" in client.get("/").text


def test_any_failure_is_one_that_callers_catch(server, client, adjuster, settings):
    settings.DEFAULT_FROM_EMAIL = "Two, Names <claims@example.com>"
    with pytest.raises(OSError, match="Invalid address"):
        send_mail("Subject", "A link", None, ["ada@example.com"])
    assert submit(client, "/login/forgot/", email=adjuster.email).status_code == 302
    assert MailFailure.objects.count() == 2


@pytest.mark.parametrize(
    "sender", ["claims", "a@example.com, b@example.com", "Claims claims@example.com", "é@x.com"]
)
def test_a_sender_that_cannot_be_used_stops_the_start(monkeypatch, sender):
    monkeypatch.setenv("PECANCLAIMS_SMTP_URL", "smtp://127.0.0.1")
    monkeypatch.setenv("PECANCLAIMS_FROM_EMAIL", sender)
    with pytest.raises(ImproperlyConfigured, match="FROM_EMAIL"):
        environment.email()


def test_the_home_page_says_which_daily_job_failed_is_late_or_never_ran(client, administrator):
    client.force_login(administrator)
    assert client.get("/").text.count("Never ran") == 3
    call_command("prune")
    with pytest.raises(CommandError), recorded("backup"):
        raise CommandError("The disk is full.")
    page = client.get("/").text
    assert (page.count("Never ran"), ">Late<" in page, "The disk is full." in page) == (1, False, True)
    JobRun.objects.filter(name="prune").update(at=JobRun.objects.get(name="prune").at - datetime.timedelta(2))
    assert ">Late<" in client.get("/").text
