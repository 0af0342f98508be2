"""A browser and a phone, reduced to their requests. Each call returns the seconds that the user waited."""

import json
import time
import uuid
from http.client import HTTPConnection
from urllib.parse import urlsplit

CSRF = "t" * 32
# The server drops a connection that has been idle for 2 seconds.
LONGEST_IDLE = 1


class Failed(Exception):
    pass


class Browser:
    def __init__(self, server, session):
        self.connection = HTTPConnection(urlsplit(server.url).netloc, timeout=60)
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF}", "X-CSRFToken": CSRF}
        self.used, self.reply = float("-inf"), b""

    def open(self, path, sending=None):
        if time.perf_counter() - self.used > LONGEST_IDLE:
            self.connection.close()
            self.connection.connect()
        method, body = ("GET", None) if sending is None else ("POST", json.dumps(sending).encode())
        start = time.perf_counter()
        self.connection.request(method, path, body, self.headers)
        response = self.connection.getresponse()
        self.reply, self.used = response.read(), time.perf_counter()
        if response.status != 200:
            raise Failed(f"{method} {path} gave {response.status}")
        return self.used - start


class Phone(Browser):
    def __init__(self, server, session, *, owner, path, stand):
        super().__init__(server, session)
        self.owner, self.path, self.stand, self.revision = owner, path, stand, None
        self.sync([])

    def tree(self, condition):
        made = {"id": str(uuid.uuid4()), "at": "2025-09-20T15:00:00.000Z"}
        return made | {"kind": "tree", "stand": self.stand, "condition": condition}

    def sync(self, entries):
        seconds = self.open(self.path, {"user": self.owner, "revision": self.revision, "entries": entries})
        reply = json.loads(self.reply)
        if reply["receipts"] != {entry["id"]: "applied" for entry in entries}:
            raise Failed(reply["receipts"])
        self.revision = reply["revision"]
        return seconds
