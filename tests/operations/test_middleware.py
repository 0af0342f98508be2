import json
import logging
import re
from unittest import mock

import pytest
from django.core.handlers.wsgi import get_script_name
from django.db import IntegrityError, OperationalError, connection, transaction

from pecanclaims.core.models import User
from pecanclaims.core.operations.logs import JsonFormatter

pytestmark = [pytest.mark.django_db, pytest.mark.urls("tests.operations.urls")]


def test_health_answers_a_load_balancer_by_any_name_and_without_tls(client, settings):
    settings.SECURE_SSL_REDIRECT = True
    assert client.get("/health", HTTP_HOST="node-2").json() == {"status": "ok"}


def test_health_fails_without_the_database(client):
    with mock.patch.object(connection, "cursor", side_effect=OperationalError):
        assert client.get("/health").status_code == 503


def test_a_page_is_never_cached_framed_or_sniffed(client, adjuster):
    client.force_login(adjuster)
    headers = client.get("/note/").headers
    assert headers["Cache-Control"] == "no-store"
    assert (headers["X-Frame-Options"], headers["X-Content-Type-Options"]) == ("DENY", "nosniff")
    assert headers["Referrer-Policy"] == "same-origin"
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]


def test_a_static_file_is_revalidated_on_each_use(client):
    first = client.head("/static/core/app.css")
    assert "max-age=0" in first["Cache-Control"]
    assert client.head("/static/core/app.css", HTTP_IF_NONE_MATCH=first["ETag"]).status_code == 304


@pytest.mark.parametrize(("proxied", "address"), [(True, "127.0.0.3"), (False, "127.0.0.1")])
def test_a_forwarded_address_is_believed_only_from_the_proxy(client, settings, proxied, address):
    settings.BEHIND_PROXY = proxied
    response = client.get("/note/", HTTP_X_FORWARDED_FOR="127.0.0.2, 127.0.0.3")
    assert response.wsgi_request.META["REMOTE_ADDR"] == address


def test_a_request_over_the_limit_is_refused(client, settings):
    settings.MAX_REQUEST_BYTES = 2**20
    response = client.post("/note/", {"text": "x" * 2**20})
    assert response.status_code == 413
    assert "at most 1 MB" in response.text


def test_a_failure_is_logged_with_its_reference_and_nothing_personal(client, adjuster, caplog):
    client.force_login(adjuster)
    client.raise_request_exception = False
    page = client.get("/fail/a-token/?q=Insured").text
    failure, request = (json.loads(JsonFormatter().format(record)) for record in caplog.records)
    assert (failure["error"], failure["reference"]) == ("ValueError", request["reference"])
    assert (request["route"], request["status"], request["user"]) == ("/fail/<how>/", 500, adjuster.pk)
    assert request["reference"] in page
    assert not any(word in json.dumps([failure, request]) for word in ("a-token", "Insured"))
    assert failure["detail"].startswith("Only for *")


def logged(error, request=None):
    record = logging.makeLogRecord({"exc_info": (type(error), error, None), "request": request})
    return json.loads(JsonFormatter().format(record))


def refuse(who):
    raise ValueError(f"No price for {who} in stage 3")


@pytest.mark.parametrize(
    ("fail", "data", "detail"),
    [
        (lambda data: data.stage, None, "'NoneType' object has no attribute 'stage'"),
        (lambda data: data["stage"], {}, "'stage'"),
        (lambda data: {}[data], "ada", "*"),
        (int, "18 gin road", "invalid literal for int() with base 10: *"),
        (open, "/no/Ada.pdf", "No such file or directory"),
        (lambda data: User.objects.get(username=data), "ada", "User matching query does not exist."),
        (refuse, "Lucía O'Peña 陳美玲", "No price for * * * in stage 3"),
        (refuse, "ada@example.com, 229-555-0100", "No price for * * in stage 3"),
        (refuse, "van der berg", "No price for * in stage 3"),
    ],
)
def test_an_exceptions_message_is_logged_without_its_data(fail, data, detail, rf):
    with pytest.raises(Exception) as raised:
        fail(data)
    assert logged(raised.value, rf.post("/", {"name": "van der berg"}))["detail"] == detail


@pytest.mark.postgres
def test_a_broken_constraint_is_logged_by_name_with_its_cause_and_not_its_row(adjuster):
    with pytest.raises(IntegrityError) as raised, transaction.atomic():
        User.objects.create(username=adjuster.username)
    line = logged(raised.value)
    [cause] = line["causes"]
    assert (
        re.search("username|one_user_a_name", line["detail"])
        and cause["detail"] == line["detail"]
        and cause["stack"]
    )
    assert adjuster.username not in line["detail"]


def test_a_message_put_together_by_a_library_loses_its_addresses():
    record = logging.makeLogRecord({"msg": "Bad line GET /sign/abc/ from 127.0.0.9 for ada@example.com"})
    assert json.loads(JsonFormatter().format(record))["message"] == "Bad line GET * from * for *"


def test_no_request_can_put_a_prefix_into_the_links_of_a_page():
    assert get_script_name({"SCRIPT_NAME": "/elsewhere"}) == ""
