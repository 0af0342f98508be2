import datetime
import io

import pytest
from django.core.management import CommandError, call_command
from django.template.loader import render_to_string
from django.test import Client
from django.utils import timezone

from pecanclaims.core.accounts import services
from pecanclaims.core.accounts.setup import setup_token, setup_url
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Company, Statement, User
from pecanclaims.core.statements import STAND_INS, Topic, statements_in_force
from tests.helpers import submit

from .steps import NEW_PASSWORD, TWICE

FIRST = {"first_name": "Alma", "last_name": "Abbott", "username": "alma"}
LATER = datetime.date(2099, 1, 1)


def paste(actor, day=None, **texts):
    services.add_statements(actor=actor, texts=texts, effective_on=day or timezone.localdate())


def test_a_stranger_cannot_claim_a_new_installation(client, db):
    page = client.get("/", follow=True)
    assert "setup_link" in page.text and setup_token() not in page.text
    assert client.post("/setup/guess/", FIRST | TWICE | {"once": "x"}).status_code == 404


def test_the_printed_address_makes_one_administrator_and_no_more(client, db):
    call_command("setup_link", stdout=(out := io.StringIO()))
    url = out.getvalue().strip()
    assert submit(client, url, **FIRST, **TWICE).url == "/settings/company/"
    Client().post(url, FIRST | TWICE | {"username": "second", "once": "x"})
    assert User.objects.get().is_administrator and setup_url() is None
    with pytest.raises(Refused):
        services.create_first_administrator(values={"username": "third"}, password=NEW_PASSWORD)
    with pytest.raises(CommandError):
        call_command("setup_link")


def test_the_to_do_list_stays_until_every_statement_is_pasted_in(administrator, adjuster, supervisor, unit):
    paste(administrator, privacy="Ours")
    assert f"wording for {len(Topic) - 1} of them" in render_to_string("accounts/_todo.html")
    paste(administrator, **dict.fromkeys(Topic.values, "Ours"))
    assert not render_to_string("accounts/_todo.html").strip()


def test_the_threshold_is_read_as_people_type_it(client, administrator):
    client.force_login(administrator)
    submit(client, "/settings/company/", name="Any", address="Here", large_claim="$250,000")
    assert Company.current().large_claim == 250_000


def test_a_new_wording_replaces_the_old_and_keeps_it_on_the_page(client, administrator):
    paste(administrator, privacy="First wording")
    client.force_login(administrator)
    submit(client, "/settings/statements/", privacy="Second", effective_on=str(timezone.localdate()))
    assert statements_in_force()["privacy"] == "Second"
    assert "First wording" in client.get("/settings/statements/").text


def test_a_planned_wording_waits_for_its_day_and_can_be_removed(client, administrator):
    paste(administrator, LATER, privacy="Planned")
    assert statements_in_force()["privacy"] == STAND_INS["privacy"]
    client.force_login(administrator)
    submit(client, f"/settings/statements/{Statement.objects.get().pk}/remove/")
    assert not Statement.objects.exists()


def test_a_wording_cannot_be_backdated_or_removed_once_in_use(administrator):
    with pytest.raises(Refused, match="today or a later day"):
        paste(administrator, datetime.date(2020, 1, 1), privacy="Old")
    paste(administrator, privacy="In use")
    with pytest.raises(Refused, match="stays on record"):
        services.remove_statement(actor=administrator, statement=Statement.objects.get(), version=1)
