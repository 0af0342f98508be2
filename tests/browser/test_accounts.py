import base64

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from pecanclaims.core.accounts.setup import setup_url
from policies.grove_map.selectors import map_for
from tests import cast
from tests.browser.helpers import check_page, follow, log_in
from tests.core.accounts.steps import NEW_PASSWORD, TWICE, code

pytestmark = pytest.mark.slow


def send(page, button, **values):
    for name, value in values.items():
        page.fill(f"main [name={name}]", value)
    with page.expect_navigation():
        page.get_by_role("main").get_by_role("button", name=button).click()


def test_a_new_installation_is_set_up_and_an_invited_user_logs_in(page, new_page):
    page.goto("/")
    check_page(page, "unclaimed")
    page.goto(setup_url())
    check_page(page, "first-administrator")
    send(page, "Create and log in", first_name="Alma", last_name="Abbott", username="alma", **TWICE)
    send(page, "Save", name="Any Company")
    expect(page.locator("[name=address]")).to_be_focused()
    check_page(page, "company")
    send(page, "Save", address="1 Any Street\nAny Town, GA")
    check_page(page, "statements")
    send(page, "Save", privacy="Our own wording.")
    check_page(page, "settings")
    follow(page, "Add an adjuster and a supervisor")
    check_page(page, "users")
    follow(page, "Add a user")
    check_page(page, "new-user")
    send(page, "Add the user", first_name="Nina", last_name="Núñez", username="nina")
    check_page(page, "user")
    hers = new_page()
    hers.goto(page.inner_text("#password-link"))
    check_page(hers, "choose-password")
    send(hers, "Save the password", **TWICE)
    send(hers, "Log in", username="nina", password=NEW_PASSWORD)
    expect(hers.get_by_role("link", name="Nina Núñez")).to_be_visible()


def test_an_app_is_set_up_and_a_recovery_code_logs_in(page, adjuster):
    log_in(page, adjuster)
    page.goto("/profile/")
    follow(page, "Set up an app")
    check_page(page, "authenticator")
    key = base64.b32decode(page.inner_text(".secret").replace(" ", "")).hex()
    send(page, "Turn it on", code=code(key))
    check_page(page, "recovery-codes")
    recovery = page.locator(".secret").first.inner_text()
    page.context.clear_cookies()
    log_in(page, adjuster)
    check_page(page, "code")
    send(page, "Log in", code=recovery)
    page.goto("/profile/")
    expect(page.get_by_text("9 left")).to_be_visible()
    check_page(page, "profile")


def test_the_log_in_page_offers_the_demo_and_says_when_it_locks(page, adjuster, settings):
    settings.DEMO, settings.AXES_FAILURE_LIMIT = True, 2
    page.goto("/")
    check_page(page, "login")
    for _ in range(2):
        send(page, "Log in", username="ada", password="wrong")
    expect(page.get_by_role("heading", name="Too many tries")).to_be_visible()
    check_page(page, "locked-out")
    follow(page, "Choose a new password")
    check_page(page, "forgot")


@pytest.mark.parametrize("scripts", [True, False])
def test_an_expired_log_in_loses_neither_text_nor_file(new_page, claim, adjuster, scripts):
    page = new_page(java_script_enabled=scripts, reduced_motion="reduce")
    log_in(page, adjuster)
    page.goto(f"/claims/{claim.number}/map/")
    page.set_input_files("[name=picture]", {"name": "air.png", "mimeType": "image/png", "buffer": cast.png()})
    Session.objects.all().delete()
    send(page, "Save the map", notes="North is up")
    send(page, "Log in", username="ada", password=cast.PASSWORD)
    if scripts:
        page.get_by_text("What you typed").click()
        check_page(page, "unsent")
    send(page, "Send it now")
    saved = map_for(claim.unit, claim.pk)
    assert (saved.notes, saved.picture.name) == ("North is up", "air.jpg")


def test_a_page_carries_on_after_a_log_in_in_another_tab(page, administrator):
    log_in(page, administrator)
    page.goto("/settings/company/")
    old_token = page.input_value("main [name=csrfmiddlewaretoken]")
    log_in(page.context.new_page(), administrator)
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.locator("main [name=csrfmiddlewaretoken]")).not_to_have_value(old_token)
    send(page, "Save", name="New Name")
    expect(page.get_by_text("The company’s details are saved.")).to_be_visible()


def test_a_second_click_sends_nothing(page, administrator):
    log_in(page, administrator)
    page.goto("/settings/company/")
    stopped = page.evaluate("""() => {
        const stopped = [];
        addEventListener("submit", (event) => stopped.push(event.defaultPrevented));
        addEventListener("submit", (event) => event.preventDefault());
        for (const _ of [1, 2]) document.querySelector("main button").click();
        return stopped;
    }""")
    assert stopped == [False, True]
