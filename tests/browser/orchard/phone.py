"""An adjuster's phone, used as they would use it. Every wait is for something on the screen."""

from django.conf import settings
from django.test import Client
from playwright.sync_api import expect

from tests.browser.helpers import PHONE

PATIENCE = 60_000
OPTIONS = {"viewport": PHONE, "has_touch": True}


class Phone:
    def __init__(self, context, network, errors):
        self.context, self.network = context, network
        context.set_default_timeout(PATIENCE)
        self.page = context.pages[0] if context.pages else context.new_page()
        self.page.on("pageerror", lambda error: errors.append(str(error)))
        self.page.on(
            "console", lambda m: errors.append(m.text) if "Content Security Policy" in m.text else None
        )

    def start_session(self, user):
        client = Client()
        client.force_login(user)
        name = settings.SESSION_COOKIE_NAME
        self.context.add_cookies(
            [{"name": name, "value": client.cookies[name].value, "url": self.network.url}]
        )

    def see(self, text, within="body"):
        expect(self.page.locator(within)).to_contain_text(text, timeout=PATIENCE)

    def tap(self, name, within="body"):
        scope = self.page.locator(within)
        scope.get_by_role("button", name=name).or_(scope.get_by_role("link", name=name)).first.tap()

    def choose(self, name, sheet=""):
        """Taps in the open sheet, or in the one whose title starts so."""
        self.tap(name, f"dialog[aria-label^='{sheet}']" if sheet else "dialog")

    def take_along(self, claim):
        self.page.goto("/orchard/")
        self.tap(f"Take along {claim.number}")
        self.see("Ready to work offline")
        self.page.locator(".card").tap()
        self.see("Photos and notes")

    def add_stand(self, trees=100):
        self.tap("Add a stand")
        self.page.fill("[name=trees]", str(trees))
        self.choose("Start the tally")
        self.see("first tree", ".last")

    def tally(self, *classes):
        for name in classes:
            before = self.page.locator(".last").inner_text()
            self.page.locator(".pad").get_by_role("button", name=name).tap()
            expect(self.page.locator(".last")).not_to_have_text(before, timeout=PATIENCE)

    def correct(self, number, name, within=".recent"):
        self.tap(f"Tree {number}:", within)
        self.choose(name, f"Tree {number}:")
        expect(self.page.locator("dialog")).to_have_count(0, timeout=PATIENCE)

    def lose_signal(self):
        self.network.down = True
        self.context.set_offline(True)

    def find_signal(self):
        self.network.down = False
        self.context.set_offline(False)

    def send_now(self):
        self.page.locator(".status").tap()
        self.choose("Send now")

    def all_sent(self):
        self.see("All sent", ".status")

    def sync(self):
        self.find_signal()
        self.all_sent()

    def see_trees(self, *marks):
        """The last trees, as their number and mark."""
        expect(self.page.locator(".recent .chip")).to_have_text(list(marks), timeout=PATIENCE)
