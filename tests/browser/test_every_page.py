"""axe and the phone's width on every page that has an address."""

import pytest

from tests import world
from tests.browser.chromium import PHONE
from tests.browser.helpers import check_page, log_in
from tests.routes import ADMINISTRATOR, ROUTES, TOKEN

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("half", [0, 1])
def test_every_page_is_accessible(
    half, new_page, client, adjuster, supervisor, administrator, quick_pdfs, monkeypatch
):
    monkeypatch.setattr("pecanclaims.workflow.paper.packet.merge", lambda parts: b"")
    monkeypatch.setattr("pecanclaims.workflow.growers.views.insureds_pdf", lambda forms: b"")
    pages = {user: new_page(PHONE) for user in (supervisor, administrator)}
    for user, page in pages.items():
        log_in(page, user)
    checked = 0
    for route, url in list(world.addresses(adjuster, supervisor).items())[half::2]:
        who = ROUTES[route][0]
        user = administrator if who == ADMINISTRATOR or route == "api_tokens:revoke" else supervisor
        client.force_login(user)
        if (
            who != TOKEN
            and (response := client.get(url))["Content-Type"].startswith("text/html")
            and response.status_code == 200
        ):
            pages[user].goto(url)
            check_page(pages[user], f"route-{route.replace(':', '-')}")
            checked += 1
    assert checked > 50


@pytest.mark.parametrize(("html", "complaint"), [("<input>", "label"), ("wide" * 50, "sideways")])
def test_the_check_notices_a_field_without_a_label_and_a_page_too_wide(page, html, complaint):
    page.set_content(f'<html lang="en"><title>A page</title><main><h1>A page</h1>{html}</main></html>')
    with pytest.raises(AssertionError, match=complaint):
        check_page(page, "faulty")
