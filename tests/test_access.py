"""Every route against every role."""

import copy

import pytest
from django.db import transaction
from django.test import Client
from django.urls import get_resolver

from pecanclaims.api.services import create_token
from pecanclaims.core.models import Role
from tests import world
from tests.routes import ANYONE, HALF_LOGGED_IN, NOT_STAFF, READ_ONLY, ROUTES, TOKEN

# django-ninja's root is a 404 for everyone.
NEVER_FOUND = {"api:api-root"}


def route_names(patterns, namespace=""):
    for pattern in patterns:
        if hasattr(pattern, "url_patterns"):
            inner = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from route_names(pattern.url_patterns, namespace + inner)
        else:
            yield f"{namespace}{pattern.name}"


@pytest.fixture
def addresses(adjuster, supervisor, quick_pdfs, monkeypatch):
    monkeypatch.setattr("pecanclaims.workflow.paper.packet.merge", lambda parts: b"")
    monkeypatch.setattr("pecanclaims.workflow.growers.views.insureds_pdf", lambda forms: b"")
    return world.addresses(adjuster, supervisor)


def outcome(client, method, url, **headers):
    """A POST is empty, as from a page that lost its fields; whatever it does is rolled back."""
    with transaction.atomic():
        response = client.generic(method, url, headers=headers)
        transaction.set_rollback(True)
    if response.status_code == 302 and response.url.startswith("/login/?next="):
        return "log in"
    return {401: "log in", 403: "forbidden", 404: "not found", 405: "no such method"}.get(
        response.status_code, "open"
    )


def expected(role, method, route, *, is_owner):
    who, values = ROUTES[route]
    if who == ANYONE:
        return {"open"}
    if who == NOT_STAFF:
        return {"forbidden" if role else "open"}
    if who in (TOKEN, HALF_LOGGED_IN) or role is None:
        return {"log in"}
    may_look = method == "GET" and role in READ_ONLY and READ_ONLY[role](route)
    if role not in who and not may_look:
        return {"forbidden", "not found"}
    hidden = route in NEVER_FOUND or (not is_owner and world.OWNED.intersection(values))
    return {"not found"} if hidden else {"open"}


def test_every_route_is_in_the_table():
    assert sorted(route_names(get_resolver().url_patterns)) == sorted(ROUTES)


@pytest.mark.parametrize(
    "name",
    [None, "other_adjuster", *(pytest.param(role, marks=pytest.mark.slow) for role in Role.values)],
)
def test_each_route_opens_only_to_its_roles(name, addresses, request):
    user, client, wrong = name and request.getfixturevalue(name), Client(), {}
    if user:
        client.force_login(user)
    cookies = copy.deepcopy(client.cookies)
    for route, url in addresses.items():
        for method in ("GET", "POST"):
            client.cookies = copy.deepcopy(cookies)
            wanted = expected(user and user.role, method, route, is_owner=name != "other_adjuster")
            found = outcome(client, method, url)
            # A role that may read a page may still be kept from changing it.
            also = {"no such method"} | ({"forbidden"} if method == "POST" and "open" in wanted else set())
            if found not in wanted | also:
                wrong[method, route] = found
    assert not wrong, "\n".join(map(str, wrong.items()))


@pytest.mark.slow
def test_a_token_reaches_what_its_user_does(client, addresses, adjuster, other_adjuster, supervisor):
    for user in (adjuster, other_adjuster, supervisor):
        bearer = f"Bearer {create_token(actor=user, name='Test')}"
        for route in (route for route, (who, _) in ROUTES.items() if who == TOKEN):
            wanted = "not found" if user == other_adjuster and ROUTES[route][1] else "open"
            assert outcome(client, "GET", addresses[route], authorization=bearer) in (
                wanted,
                "no such method",
            )
