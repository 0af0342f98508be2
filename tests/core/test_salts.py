"""The expected values were made by release 0.1.0, with this key."""

import pytest
from django.core import signing

from pecanclaims.core.accounts.setup import setup_token
from pecanclaims.core.accounts.unsent import mark_for
from pecanclaims.core.models import User


@pytest.fixture(autouse=True)
def key(settings):
    settings.SECRET_KEY = "a made-up key"


def test_the_set_up_link_is_as_released():
    assert setup_token() == "06d5cd6750eac6e08f2e6535a114cdac"


def test_a_session_is_as_released():
    assert User(password="x").get_session_auth_hash()[:32] == "e325acd1caa4d88dbbd709e4a479b1fa"


def test_the_mark_on_an_open_page_is_signed_as_released():
    assert signing.loads(mark_for(User(pk=1), "A"), salt="pecanclaims.core.accounts.unsent") == [1, "A"]
