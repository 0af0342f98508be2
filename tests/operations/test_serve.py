import json
import socket

import pytest
import requests
from django.core.management import CommandError, call_command
from django.db import connection

from tests.operations.processes import wait_until


@pytest.mark.slow
@pytest.mark.postgres
def test_two_new_nodes_start_together_and_offer_the_same_set_up_address(new_installation):
    installation = new_installation(connection.vendor)
    with installation.serving() as one, installation.serving() as other:
        address = one.says(r"first administrator at (\S+)\n")
        path = address.removeprefix(one.url)
        assert other.says(r"first administrator at (\S+)\n") == other.url + path
        assert "password" in requests.get(other.url + path).text
        [line] = wait_until(lambda: other.log.read_text().splitlines())
        assert json.loads(line)["status"] == 200
        assert path not in line
        one.process.terminate()
        assert one.process.wait(60) == 0


@pytest.mark.slow
def test_an_https_installation_insists_on_tls_and_secure_cookies(node, adjuster):
    node.env["PECANCLAIMS_URL"] = "https://claims.example.com"
    with node.serving() as server:

        def get(**headers):
            headers["Host"] = "claims.example.com"
            return requests.get(f"{server.url}/login/", headers=headers, allow_redirects=False)

        assert get().headers["Location"] == "https://claims.example.com/login/"
        page = get(**{"X-Forwarded-Proto": "https"})
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert "Secure" in page.headers["Set-Cookie"]


def test_a_port_in_use_gets_a_plain_message():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(CommandError, match="another --port"):
        call_command("serve", port=taken.getsockname()[1])
