import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import DESKTOP, launch_options


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def browser(playwright):
    browser = playwright.chromium.launch(**launch_options())
    yield browser
    browser.close()


@pytest.fixture
def new_page(browser, live_server, settings):
    """Opens pages that share no cookies. A script error or a policy violation on any fails the test."""
    settings.BASE_URL = live_server.url
    contexts, errors = [], []

    def open_page(viewport=DESKTOP, **options):
        contexts.append(browser.new_context(base_url=live_server.url, viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda m: errors.append(m.text) if "Content Security Policy" in m.text else None)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not errors


@pytest.fixture
def page(new_page):
    return new_page()
