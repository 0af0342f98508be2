"""WebDriver cannot read a page's console, so a proxy gives each page a script that keeps its errors."""

import base64
import hashlib

from tests.browser.orchard.network import Network, Relay

WATCH = b"""{
    const keep = (text) => (localStorage.errors = (localStorage.errors ?? "") + `${location}: ${text}\\n`);
    addEventListener("error", (event) => keep(event.message));
    addEventListener("unhandledrejection", (event) => keep(event.reason));
    addEventListener("securitypolicyviolation", (event) => keep(event.violatedDirective));
}"""
ALLOWED = f"default-src 'sha256-{base64.b64encode(hashlib.sha256(WATCH).digest()).decode()}'"

# Its service worker refuses a page that was altered on the way, so it is watched only once it has loaded.
ORCHARD = "/orchard/"


class WatchingRelay(Relay):
    def forward(self, body):
        status, headers, body = super().forward(body)
        if dict(headers).get("Content-Type", "").startswith("text/html") and self.path != ORCHARD:
            body = body.replace(b"<head>", b"<head><script>%s</script>" % WATCH, 1)
            headers = [(n, v.replace("default-src", ALLOWED)) for n, v in headers if n != "Content-Length"]
            headers.append(("Content-Length", len(body)))
        return status, headers, body


class WatchedNetwork(Network):
    def finish_request(self, request, client_address):
        WatchingRelay(request, client_address, self)


def watch_the_orchard(page):
    if page.evaluate("location.pathname") == ORCHARD:
        page.run(WATCH.decode())


def errors(page):
    return page.evaluate("localStorage.errors")
