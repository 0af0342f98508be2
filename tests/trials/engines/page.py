"""As much of Playwright's page as our browser tests use, over WebDriver.

Playwright drives only its own builds of WebKit and Firefox. With this, the same tests run in Debian's.
"""

import base64
import re
import time
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urljoin

from tests.trials.engines.drivers import ELEMENT, DriverError
from tests.trials.engines.watching import watch_the_orchard

FIND = Path(__file__).with_name("find.js").read_text().split("\n", 1)[1]
PATIENCE = 60
KEYS = {"Enter": "\ue007", "\n": "\ue007", "Escape": "\ue00c", "Backspace": "\ue003", "Tab": "\ue004"}
FETCH = """async ([url, form]) => {
    const response = await fetch(url, form ? {method: "POST", body: new URLSearchParams(form)} : {});
    return (await response.bytes()).toBase64();
}"""
# Inserted as the keyboard would insert it. A date field has no text to insert into.
FILL = """(field, text) => {
    field.focus();
    if (field.type !== "date") {
        field.select();
        return document.execCommand(text ? "insertText" : "delete", false, text);
    }
    field.value = text;
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, {bubbles: true}));
}"""
SELECT = """(field, [wanted, index]) => {
    field.selectedIndex = index ?? [...field.options].findIndex((o) => [o.value, o.label].includes(wanted));
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, {bubbles: true}));
}"""


def eventually(attempt, what):
    """Tries until the answer is true. A page that is being replaced answers with errors."""
    deadline, error = time.monotonic() + PATIENCE, None
    while time.monotonic() < deadline:
        try:
            if result := attempt():
                return result
        except DriverError as failure:
            error = failure
        time.sleep(0.1)
    raise AssertionError(f"Waited too long for {what}") from error


class Scope:
    """A page, or a part of it, in which to look."""

    def __init__(self, page, steps=()):
        self.page, self.steps = page, list(steps)

    def then(self, *step):
        return Locator(self.page, [*self.steps, step])

    def locator(self, css, has_text=""):
        return self.then("css", css).then("having", has_text)

    def get_by_role(self, role, name="", exact=False):
        return self.then("role", role, name, exact)

    def get_by_label(self, text, exact=False):
        return self.then("label", text, exact)

    def get_by_text(self, text, exact=False):
        return self.then("text", text, exact)


class Locator(Scope):
    @property
    def first(self):
        return self.nth(0)

    @property
    def last(self):
        return self.nth(-1)

    def nth(self, index):
        return self.then("nth", index)

    def or_(self, other):
        return self.then("or", other.steps)

    def evaluate_all(self, function, value=None):
        script = f"return ({function})({FIND}(arguments[0]), arguments[1])"
        return self.page.run(script, self.steps, value)

    def evaluate(self, function, value=None):
        once_found = f"async ([found], value) => found && [await ({function})(found, value)]"
        return eventually(lambda: self.evaluate_all(once_found, value), self.steps)[0]

    def count(self):
        return self.evaluate_all("found => found.length")

    def all(self):
        return [self.nth(index) for index in range(self.count())]

    def get_attribute(self, name):
        return self.evaluate("(found, name) => found.getAttribute(name)", name)

    def inner_text(self):
        return self.evaluate("found => found.innerText")

    def input_value(self):
        return self.evaluate("found => found.value")

    def click(self):
        in_view = """([found]) => found?.checkVisibility() && !found.disabled &&
            (found.scrollIntoView({block: "center", inline: "center", behavior: "instant"}), found)"""

        def attempt():
            if element := self.evaluate_all(in_view):
                self.page.driver.send("ElementClick", id=element[ELEMENT])
            return element

        eventually(attempt, self.steps)

    tap = click

    def check(self):
        if not self.evaluate("found => found.checked"):
            self.click()

    def fill(self, text):
        expect(self).to_be_visible()
        self.evaluate(FILL, text)

    def select_option(self, value=None, index=None):
        self.evaluate(SELECT, [value, index])

    def press(self, key):
        self.evaluate("found => found.focus()")
        self.page.type([key])

    def set_input_files(self, file):
        path = self.page.driver.home / file["name"]
        path.write_bytes(file["buffer"])
        self.page.driver.send("ElementSendKeys", id=self.evaluate("found => found")[ELEMENT], text=str(path))


class Page(Scope):
    def __init__(self, driver, base_url, viewport):
        super().__init__(self)
        self.driver, self.base_url = driver, base_url
        self.keyboard = SimpleNamespace(type=self.type, press=lambda key: self.type([key]))
        self.request = SimpleNamespace(get=self.fetch, post=self.fetch)
        self.set_viewport_size(viewport)

    def run(self, script, *values):
        return self.driver.send("ExecuteScript", script=script, args=values, sandbox=None)

    def evaluate(self, code, value=None):
        if code.endswith("; null"):
            return self.run(code)
        return self.run(f"const it = ({code}); return it instanceof Function ? it(arguments[0]) : it", value)

    def eval_on_selector_all(self, css, function):
        return self.locator(css).evaluate_all(function)

    @property
    def url(self):
        return self.evaluate("location.href")

    def goto(self, url):
        self.driver.send("Navigate", url=urljoin(self.base_url, url))
        watch_the_orchard(self)

    def reload(self):
        with self.expect_navigation():
            # Firefox's own command is a forced reload, which goes around the service worker.
            self.run("setTimeout(() => location.reload())")
        watch_the_orchard(self)

    def go_back(self):
        self.driver.send("Back")

    @contextmanager
    def expect_navigation(self):
        place = "performance.timeOrigin + location.href"
        before = self.evaluate(place)
        yield
        arrived = f"before => document.readyState === 'complete' && {place} !== before"
        eventually(lambda: self.evaluate(arrived, before), f"the page after {before}")

    @contextmanager
    def expect_download(self):
        """WebDriver knows no downloads, so this fetches what the link that was clicked would have saved."""
        self.run("""addEventListener("click", (event) => {
            event.preventDefault();
            window.saved = event.target.closest("a[download]").href;
        }, {once: true})""")
        path = self.driver.home / "download"
        yield SimpleNamespace(value=SimpleNamespace(path=lambda: path))
        path.write_bytes(self.fetch(eventually(lambda: self.evaluate("window.saved"), "a download")).body())

    def fetch(self, url, form=None):
        body = base64.b64decode(self.evaluate(FETCH, [url, form]))
        return SimpleNamespace(body=lambda: body, text=body.decode)

    def type(self, keys):
        strokes = [{"type": t, "value": KEYS.get(key, key)} for key in keys for t in ("keyDown", "keyUp")]
        self.driver.send("PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])

    def set_viewport_size(self, viewport):
        self.viewport_size = viewport
        self.driver.send("SetWindowRect", **viewport)
        eventually(lambda: self.evaluate("innerWidth") == viewport["width"], f"a window of {viewport}")

    def screenshot(self, path, full_page=False):
        Path(path).write_bytes(base64.b64decode(self.driver.send("TakeScreenshot", full=full_page)))

    def fill(self, css, text):
        self.locator(css).fill(text)

    def check(self, css):
        self.locator(css).check()

    def press(self, css, key):
        self.locator(css).press(key)

    def select_option(self, css, value=None, index=None):
        self.locator(css).select_option(value, index)

    def set_input_files(self, css, file):
        self.locator(css).set_input_files(file)


class expect:
    def __init__(self, locator):
        self.locator = locator

    def holds(self, function, test, wanted):
        eventually(lambda: test(self.locator.evaluate_all(function)), f"{self.locator.steps}: {wanted}")

    def reads(self, test, wanted):
        texts = "all => all.map(found => found.textContent)"
        self.holds(texts, lambda found: test([re.sub(r"\s+", " ", text).strip() for text in found]), wanted)

    def to_be_visible(self, timeout=None):
        self.holds("all => all.some(found => found.checkVisibility())", bool, "visible")

    def to_be_focused(self, timeout=None):
        self.holds("all => all.includes(document.activeElement)", bool, "focused")

    def to_have_count(self, count, timeout=None):
        self.reads(lambda found: len(found) == count, count)

    def to_have_value(self, value, timeout=None):
        self.holds("all => all.map(found => found.value)", lambda found: found == [value], value)

    def to_have_text(self, text, timeout=None):
        self.reads(lambda found: found == (text if isinstance(text, list) else [text]), text)

    def not_to_have_text(self, text, timeout=None):
        self.reads(lambda found: found and found != [text], f"not {text}")

    def to_contain_text(self, text, timeout=None):
        self.reads(lambda found: any(text in each for each in found), text)
