import re

from pecanclaims.core.models import Event, User
from pecanclaims.workflow.api.models import Token
from pecanclaims.workflow.api.root import api
from tests.helpers import guards, submit

from .calls import Caller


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


def test_the_reference_needs_a_login_and_no_other_host(client, adjuster):
    assert [client.get(f"/api/v1/{page}").status_code for page in ("docs", "openapi.json")] == [302, 302]
    client.force_login(adjuster)
    text = client.get("/api/v1/docs").text
    assert "Idempotency-Key" in text
    assert "items[].units[].stage_blocks[].stage" in text
    assert "//" not in text
