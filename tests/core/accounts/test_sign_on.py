import io
import time
from urllib.parse import urlsplit

import jwt
import pytest
import requests
from cryptography.hazmat.primitives.asymmetric import rsa
from django.core.management import call_command
from django.test import Client
from oidc_provider_mock import run_server_in_thread

from pecanclaims.core.models import User
from pecanclaims.core.sso import backend
from tests.helpers import submit

from .steps import NEW_PASSWORD, TWICE, code, give_app, is_logged_in, log_in

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:authlib")


@pytest.fixture(scope="module")
def issuer():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("no_proxy", "localhost")
        with run_server_in_thread() as server:
            yield f"http://localhost:{server.server_port}"


@pytest.fixture
def sign_on(issuer, settings, client):
    """Goes to the provider and back as this account. Returns the last page."""
    settings.OIDC_ISSUER, settings.OIDC_RP_CLIENT_ID, settings.OIDC_RP_CLIENT_SECRET = (
        issuer,
        "claims",
        "made up",
    )
    settings.AUTHENTICATION_BACKENDS = [
        "pecanclaims.core.sso.backend.Backend",
        *settings.AUTHENTICATION_BACKENDS,
    ]

    def go(email, subject="one", verified=True, browser=client):
        requests.put(
            f"{issuer}/users/{subject}", json={"email": email, "email_verified": verified}
        ).raise_for_status()
        there = browser.get("/login/sso/?next=/profile/").url
        go.back = requests.post(there, {"sub": subject}, allow_redirects=False).headers["Location"]
        return browser.get(go.back, follow=True)

    return go


def test_it_is_off_by_default(client, adjuster):
    assert "company account" not in client.get("/login/").text
    assert client.get("/login/sso/").url == "/login/"


def test_a_user_signs_on_and_reaches_the_page_that_they_asked_for(sign_on, client, adjuster):
    assert "company account" in client.get("/login/").text
    page = sign_on(adjuster.email.upper())
    assert (page.request["PATH_INFO"], page.context["user"]) == ("/profile/", adjuster)
    assert "did not work" in Client().get(sign_on.back, follow=True).text
    log_in(other := Client(), adjuster)
    assert is_logged_in(other)


@pytest.mark.parametrize(
    ("email", "verified", "why"),
    [
        ("stranger@example.com", True, "No active user"),
        ("ada@example.com", False, "not verified"),
        ("ada@example.com", None, "not verified"),
        ("", True, "not verified"),
    ],
)
def test_nobody_else_is_admitted_or_made(sign_on, client, adjuster, email, verified, why):
    assert why in sign_on(email, verified=verified).text
    assert (is_logged_in(client), User.objects.count()) == (False, 1)


def test_a_deactivated_user_or_a_shared_address_is_not_admitted(sign_on, adjuster, supervisor):
    User.objects.update(email=adjuster.email)
    assert "More than one" in sign_on(adjuster.email).text
    User.objects.update(is_active=False)
    assert "No active user" in sign_on(adjuster.email).text


def test_a_reused_address_admits_a_new_account_only_after_a_reset(sign_on, client, adjuster, administrator):
    sign_on(adjuster.email, browser=Client())
    assert "Another account" in sign_on(adjuster.email, "two").text
    (desk := Client()).force_login(administrator, "django.contrib.auth.backends.ModelBackend")
    submit(desk, f"/settings/users/{adjuster.pk}/sso/")
    sign_on(adjuster.email, "two")
    assert is_logged_in(client)


@pytest.mark.parametrize("wrong", [{"aud": "other"}, {"iss": "other"}, {"azp": "other"}, {"exp": 1}])
def test_a_token_for_another_client_or_issuer_or_time_is_refused(sign_on, issuer, wrong):
    key, client = rsa.generate_private_key(65537, 2048), backend._Client()
    right = {"aud": "claims", "iss": issuer, "iat": int(time.time()) + 20}
    assert client.get_payload_data(jwt.encode(right, key, "RS256"), key.public_key()) == right
    with pytest.raises((jwt.PyJWTError, ValueError)):
        client.get_payload_data(jwt.encode(right | wrong, key, "RS256"), key.public_key())


def test_an_authenticator_app_is_still_asked_for(sign_on, client, adjuster):
    give_app(adjuster)
    assert sign_on(adjuster.email).request["PATH_INFO"] == "/login/code/"
    assert not is_logged_in(client)
    submit(client, "/login/code/", code=code())
    assert is_logged_in(client)


def test_a_provider_that_is_down_gives_a_message(sign_on, client, adjuster, settings, issuer):
    settings.OIDC_ISSUER = f"{issuer}/gone"
    assert "did not work" in client.get("/login/sso/", follow=True).text


def test_with_passwords_off_only_the_recovery_command_opens_them(
    sign_on, client, adjuster, administrator, settings
):
    settings.PASSWORD_LOGIN = False
    log_in(client, administrator)
    assert not is_logged_in(client) and 'type="password"' not in client.get("/login/").text
    call_command("recover_login", administrator.username, stdout=(out := io.StringIO()))
    link = urlsplit(out.getvalue().strip())
    submit(client, f"{link.path}?{link.query}", **TWICE)
    log_in(client, adjuster)
    log_in(elsewhere := Client(), administrator, NEW_PASSWORD)
    assert not is_logged_in(client) and not is_logged_in(elsewhere)
    log_in(client, administrator, NEW_PASSWORD)
    submit(client, "/settings/users/new/", first_name="A", last_name="B", username="ab", role="adjuster")
    assert not User.objects.get(username="ab").has_usable_password()
