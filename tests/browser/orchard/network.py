"""A bad network: a proxy between the browser and the test server that fails in the ways it is told to."""

import http.client
import threading
from collections import deque
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

PORTAL = (200, [("Content-Type", "text/html")], b"<!doctype html><title>Motel Wi-Fi</title>Sign in")


class Network(ThreadingHTTPServer):
    # Closing waits for requests under way, so that none outlives its test's database.
    daemon_threads = False
    request_queue_size = 64

    def __init__(self, server_url):
        super().__init__(("127.0.0.1", 0), Relay)
        self.upstream = urlsplit(server_url).netloc
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.down = False
        # Requests for a path that ends so get the sign-in page; "" is every path.
        self.portal = None
        # What happens to the next batches that carry entries, in turn.
        self.faults = deque()
        # Fixed (status, headers, body) answers by path.
        self.answers = {}
        threading.Thread(target=self.serve_forever, kwargs={"poll_interval": 0.05}).start()

    def close(self):
        self.shutdown()
        self.server_close()


class Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        with suppress(ConnectionError):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            if answer := self.answer(body):
                self.reply(*answer)

    do_POST = do_GET

    def answer(self, body):
        network = self.server
        if network.down:
            return None
        if network.portal is not None and self.path.endswith(network.portal):
            return PORTAL
        if self.path in network.answers:
            return network.answers[self.path]
        fault = network.faults.popleft() if network.faults and b'"kind"' in body else None
        if fault == "drop request":
            return None
        if isinstance(fault, int):
            return fault, [], b"The proxy says no"
        if fault == "duplicate":
            self.forward(body)
        answer = self.forward(body)
        return None if fault == "drop reply" else answer

    def forward(self, body):
        upstream = http.client.HTTPConnection(self.server.upstream)
        upstream.request(self.command, self.path, body or None, dict(self.headers) | {"Connection": "close"})
        with upstream.getresponse() as response:
            answer = response.status, response.getheaders(), response.read()
        upstream.close()
        return answer

    def reply(self, status, headers, body):
        self.send_response_only(status)
        for name, value in headers:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass
