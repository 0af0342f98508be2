import json
import os
from pathlib import Path

from axe_playwright_python.base import AxeResults
from axe_playwright_python.sync_playwright import Axe

from tests.browser.chromium import DESKTOP, PHONE
from tests.cast import PASSWORD

# Preloading makes axe inject a style element, which the content security policy refuses.
# Only the violations come back, and as text: Playwright is slow to pass a large object.
RUN_AXE = 'axe.run({resultTypes: ["violations"], preload: false}).then(r => JSON.stringify(r.violations))'


def log_in(page, user, password=PASSWORD):
    page.goto("/login/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def press(page, name):
    """The button or link of exactly this name in the page's main part, which leads to another page."""
    main = page.locator("main")
    button, link = (main.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
    with page.expect_navigation():
        button.or_(link).first.click()


def follow(page, name, within="main"):
    """Like `press`, for a link that is known by part of its text."""
    with page.expect_navigation():
        page.locator(within).get_by_role("link", name=name).first.click()


def click(page, name):
    """A button that need not lead anywhere."""
    page.get_by_role("button", name=name).first.click()


def check_page(page, name):
    """No axe violation, and no sideways scrolling on a phone. With SCREENSHOTS=folder, saves both sizes."""
    size = page.viewport_size
    if folder := os.environ.get("SCREENSHOTS"):
        for viewport in (DESKTOP, PHONE):
            page.set_viewport_size(viewport)
            page.screenshot(path=Path(folder) / f"{name}-{viewport['width']}.png", full_page=True)
    _resize(page, PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], f"{name} scrolls sideways"
    # A button that is still fading between two colors has the contrast of neither.
    page.evaluate("document.getAnimations().forEach((a) => a instanceof CSSTransition && a.finish())")
    page.evaluate(f"{Axe().axe_script}; null")
    results = AxeResults({"violations": json.loads(page.evaluate(RUN_AXE))})
    assert not results.violations_count, f"{name}\n{results.generate_report()}"
    _resize(page, size)


def _resize(page, viewport):
    if page.viewport_size != viewport:
        page.set_viewport_size(viewport)
