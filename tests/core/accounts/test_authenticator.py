from django.test import Client

from pecanclaims.core.accounts import selectors, services
from pecanclaims.core.models import Company, Event
from tests.cast import PASSWORD
from tests.helpers import submit

from .steps import NEW_PASSWORD, code, give_app, is_logged_in, log_in


def log_in_with(user, typed):
    client = Client()
    submit(client, log_in(client, user).url, code=typed)
    return is_logged_in(client)


def enroll(client):
    client.get("/profile/authenticator/")
    return submit(client, "/profile/authenticator/", code=code(client.session["new_app_key"]))


def test_a_password_alone_opens_nothing_once_there_is_an_app(client, adjuster):
    give_app(adjuster)
    code_page = log_in(client, adjuster, url="/login/?next=/profile/").url
    assert not is_logged_in(client)
    assert submit(client, code_page, code=code()).url == "/profile/"
    assert is_logged_in(client)


def test_a_code_works_once(adjuster):
    give_app(adjuster)
    typed = code()
    assert log_in_with(adjuster, f"{typed[:3]} {typed[3:]}")
    assert not log_in_with(adjuster, typed)


def test_a_recovery_code_works_once(adjuster):
    give_app(adjuster)
    typed = selectors.recovery_codes(adjuster)[0].upper()
    assert log_in_with(adjuster, typed)
    assert not log_in_with(adjuster, typed)


def test_a_wrong_code_makes_the_next_try_wait(adjuster, settings):
    settings.OTP_TOTP_THROTTLE_FACTOR = 600
    give_app(adjuster)
    assert not log_in_with(adjuster, "0")
    assert "Wait" in services.check_code(user=adjuster, code=code())


def test_a_half_made_log_in_ends_with_the_password(client, adjuster):
    give_app(adjuster)
    code_page = log_in(client, adjuster).url
    services.change_password(actor=adjuster, password=NEW_PASSWORD)
    client.post(code_page, {"code": code()})
    assert not is_logged_in(client)


def test_setting_up_needs_a_right_code_and_shows_the_recovery_codes_once(client, adjuster):
    client.force_login(adjuster)
    assert "code" in submit(client, "/profile/authenticator/", code="x").context["form"].errors
    assert not selectors.has_app(adjuster)
    codes_page = enroll(client).url
    first = selectors.recovery_codes(adjuster)[0][:5]
    assert first in client.get(codes_page).text
    assert first not in client.get(codes_page).text + str(list(Event.objects.values()))


def test_new_recovery_codes_replace_the_old(client, adjuster):
    give_app(adjuster)
    old = selectors.recovery_codes(adjuster)
    client.force_login(adjuster)
    submit(client, "/profile/recovery-codes/", current_password=PASSWORD)
    assert len(set(selectors.recovery_codes(adjuster)) - set(old)) == 10


def test_requiring_an_app_reaches_those_already_logged_in(client, adjuster, administrator):
    client.force_login(adjuster)
    services.save_company(actor=administrator, values={"require_totp": True}, version=1)
    assert not is_logged_in(client)
    log_in(client, adjuster)
    assert client.get("/profile/").url == "/profile/authenticator/"
    assert client.get("/profile/", headers={"Accept": "application/json"}).status_code == 401
    enroll(client)
    assert is_logged_in(client)


def test_the_administrator_who_requires_an_app_sets_one_up_next(client, administrator):
    client.force_login(administrator)
    submit(client, "/settings/company/", name="Any", address="Here", require_totp="on")
    assert client.get("/settings/").url == "/profile/authenticator/"


def test_a_required_app_can_be_replaced_but_not_dropped(client, adjuster):
    Company.objects.update(require_totp=True)
    give_app(adjuster)
    client.force_login(adjuster)
    submit(client, "/profile/authenticator/remove/", current_password=PASSWORD)
    assert client.get("/profile/").url == "/profile/authenticator/"


def test_an_administrators_reset_logs_the_lost_phone_out(client, adjuster, administrator):
    give_app(adjuster)
    phone = Client()
    phone.force_login(adjuster)
    client.force_login(administrator)
    submit(client, f"/settings/users/{adjuster.pk}/authenticator/")
    assert not is_logged_in(phone)
    log_in(phone, adjuster)
    assert is_logged_in(phone)
