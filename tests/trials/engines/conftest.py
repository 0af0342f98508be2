"""The browser tests' fixtures, made of WebKit or Firefox in place of Chromium."""

import sys
from contextlib import closing

import playwright.sync_api
import pytest

from tests.browser.chromium import DESKTOP, PHONE
from tests.browser.helpers import log_in
from tests.browser.orchard.conftest import phone  # noqa: F401
from tests.browser.orchard.phone import Phone
from tests.trials.engines.drivers import Firefox, WebKit
from tests.trials.engines.page import Page, expect
from tests.trials.engines.watching import WatchedNetwork, errors


@pytest.fixture
def network(live_server, transactional_db):
    with closing(WatchedNetwork(live_server.url)) as network:
        yield network


@pytest.fixture(params=[WebKit, Firefox], ids=["webkit", "firefox"])
def new_page(request, network, settings, tmp_path_factory, monkeypatch):
    """Each page is a browser of its own. Its last screen is left in its home folder, as last.png."""
    settings.BASE_URL = network.url
    for name, module in list(sys.modules.items()):
        if name.startswith("tests.") and getattr(module, "expect", None) is playwright.sync_api.expect:
            monkeypatch.setattr(module, "expect", expect)

    def open_page(viewport=DESKTOP, **_):
        driver = request.param(tmp_path_factory.mktemp(request.param.__name__))
        request.addfinalizer(driver.close)
        page = Page(driver, network.url, viewport)
        request.addfinalizer(lambda: look_at(page))
        return page

    def look_at(page):
        page.screenshot(page.driver.home / "last.png")
        assert not errors(page)

    return open_page


@pytest.fixture
def page(new_page):
    return new_page()


class PhoneInThisEngine(Phone):
    """It loses its signal as in an orchard: the browser still believes it is online, and nothing answers."""

    def __init__(self, page, network):
        self.page, self.network = page, network

    def lose_signal(self):
        self.network.down = True

    def find_signal(self):
        self.network.down = False


@pytest.fixture
def new_phone(network, new_page):
    def make(user, **_):
        page = new_page(PHONE)
        log_in(page, user)
        # WebKit fails a module that the page before was still loading. The app then offers "try again".
        page.evaluate("import('/static/orchard/store.js').then(() => true)")
        return PhoneInThisEngine(page, network)

    return make
