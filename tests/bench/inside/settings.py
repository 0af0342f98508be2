"""The product's settings, with one more page and a quick way to make users."""

import os

from pecanclaims.settings import *  # noqa: F403

ROOT_URLCONF = "tests.bench.inside.urls"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Playwright's synchronous API keeps an event loop running in the thread that renders.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
