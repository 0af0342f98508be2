from itertools import cycle

import requests
from django.core.files import File
from django.test import Client


class Visitor:
    """A logged-in user of real servers, whose requests go to each in turn. Fits `tests.helpers.submit`."""

    def __init__(self, user, *servers):
        client = Client()
        client.force_login(user)
        self.cookies = {"sessionid": client.session.session_key, "csrftoken": "t" * 32}
        self.servers = cycle([server.url for server in servers])

    def get(self, path):
        return self.send("GET", path)

    def post(self, path, values):
        files = {name: value for name, value in values.items() if isinstance(value, File)}
        return self.send("POST", path, data={n: v for n, v in values.items() if n not in files}, files=files)

    def send(self, method, path, **body):
        url, headers = next(self.servers) + path, {"X-CSRFToken": self.cookies["csrftoken"]}
        return requests.request(
            method, url, cookies=self.cookies, headers=headers, allow_redirects=False, timeout=120, **body
        )
