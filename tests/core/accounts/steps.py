import re
import time

from django_otp.oath import TOTP
from django_otp.plugins.otp_totp.models import TOTPDevice

from pecanclaims.core.accounts import services
from tests.cast import PASSWORD
from tests.helpers import submit

KEY = "3f" * 20
NEW_PASSWORD = "walnuts are not pecans"
TWICE = {"password": NEW_PASSWORD, "password_again": NEW_PASSWORD}


def log_in(client, user, password=PASSWORD, url="/login/"):
    return submit(client, url, username=user.username, password=password)


def is_logged_in(client):
    return client.get("/profile/").status_code == 200


def code(key=KEY):
    totp = TOTP(bytes.fromhex(key))
    totp.time = time.time()
    return f"{totp.token():06}"


def give_app(user):
    """Forgets the code that set it up, so that the same half minute's code logs in."""
    services.enable_app(actor=user, key=KEY, code=code())
    TOTPDevice.objects.update(last_t=-1)
    user.refresh_from_db()


def link_in(text):
    return re.search(r"/login/password/[\w/-]+", text).group()
