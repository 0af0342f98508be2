import io
import re

import pytest
from django.core.management import call_command

from pecanclaims.api.models import Token
from pecanclaims.api.root import api
from pecanclaims.core.accounts import services as accounts
from pecanclaims.core.accounts.links import password_link
from pecanclaims.core.models import Event, User
from tests.helpers import guards, submit

from .calls import Caller

NEW_PASSWORD = "a wholly new pass phrase"


def test_a_secret_is_shown_once_and_stored_nowhere(client, adjuster):
    client.force_login(adjuster)
    values = guards(client.get("/api/v1/tokens/")) | {"name": "Mine"}
    secret = client.post("/api/v1/tokens/", values).context["secret"]
    again = client.post("/api/v1/tokens/", values, follow=True)
    stored = [*Token.objects.values(), *Event.objects.values(), dict(client.session)]
    assert secret not in again.text + str(stored)
    assert Token.objects.count() == 1
    assert client.get("/api/v1/claims", headers={"Authorization": f"Bearer {secret}"}).status_code == 200


def test_every_operation_needs_a_token_and_a_login_is_not_one(client, supervisor):
    client.force_login(supervisor)
    paths = api.get_openapi_schema()["paths"]
    calls = [(method, re.sub(r"{\w+}", "1", path)) for path, methods in paths.items() for method in methods]
    assert len(calls) > 10
    assert {client.generic(method, path).status_code for method, path in calls} == {401}


def test_a_token_is_revoked_by_an_administrator_but_not_by_a_colleague(
    client, adjuster, supervisor, administrator
):
    caller = Caller(adjuster)
    url = f"/api/v1/tokens/{Token.objects.get().pk}/revoke/"
    client.force_login(supervisor)
    assert client.get(url).status_code == 404
    assert caller.get("claims").status_code == 200
    client.force_login(administrator)
    submit(client, url)
    assert caller.get("claims").status_code == 401


def test_a_token_ends_with_its_user(adjuster):
    caller = Caller(adjuster)
    User.objects.update(is_active=False)
    assert caller.get("claims").status_code == 401


def test_reactivating_a_user_brings_no_token_back(adjuster, administrator):
    caller = Caller(adjuster)
    for active in (False, True):
        adjuster = accounts.set_active(
            actor=administrator, user=adjuster, version=adjuster.version, active=active
        )
        assert caller.get("claims").status_code == 401
        assert Token.objects.get().revoked


@pytest.mark.parametrize("way", ["link", "administrator", "command"])
def test_a_password_reset_revokes_that_users_tokens(way, adjuster, supervisor, administrator):
    callers = [Caller(user) for user in (adjuster, adjuster, supervisor)]
    if way == "administrator":
        accounts.set_password(actor=administrator, user=adjuster, password=NEW_PASSWORD)
    else:
        link = password_link(adjuster)
        if way == "command":
            call_command("recover_login", adjuster.username, stdout=(printed := io.StringIO()))
            link = printed.getvalue()
        accounts.choose_password(user=adjuster, token=link.split("/")[-2], password=NEW_PASSWORD)
    assert [caller.get("claims").status_code for caller in callers] == [401, 401, 200]
    assert Event.objects.filter(action="Revoked API token", reason__endswith="was reset.").count() == 2


def test_a_token_survives_its_users_own_change_of_password_and_a_strangers_request(adjuster):
    caller = Caller(adjuster)
    accounts.change_password(actor=adjuster, password=NEW_PASSWORD)
    accounts.ask_for_reset(email=adjuster.email)
    assert caller.get("claims").status_code == 200


def test_the_reference_needs_a_login_and_no_other_host(client, adjuster):
    assert [client.get(f"/api/v1/{page}").status_code for page in ("docs", "openapi.json")] == [302, 302]
    client.force_login(adjuster)
    text = client.get("/api/v1/docs").text
    assert "Idempotency-Key" in text
    assert "items[].units[].stage_blocks[].stage" in text
    assert "//" not in text
