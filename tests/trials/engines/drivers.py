"""Debian's WebKit and Firefox. Both take the WebDriver commands, by different roads."""

import json
import os
import signal
import socket
import subprocess
from contextlib import suppress
from pathlib import Path

import requests

from tests.trials.ports import connect, free_port

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
TIMEOUTS = {"script": 120_000}
# Each browser has a home of its own, and keeps off the desktop's services.
APART = {"DBUS_SESSION_BUS_ADDRESS": "disabled:", "DBUS_SYSTEM_BUS_ADDRESS": "disabled:", "NO_AT_BRIDGE": "1"}


class DriverError(Exception):
    pass


class Driver:
    """A running browser. `send` takes a command by Firefox's name for it."""

    def start(self, home, command):
        self.home = home
        env = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
        with (home / "log").open("w") as log:
            self.process = subprocess.Popen(
                command, env=env | APART | {"HOME": str(home)}, stdout=log, stderr=log, start_new_session=True
            )

    def close(self):
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGTERM)
            self.process.wait()


class WebKit(Driver):
    paths = {
        "Navigate": "url",
        "Back": "back",
        "ExecuteScript": "execute/sync",
        "ElementClick": "element/{id}/click",
        "ElementSendKeys": "element/{id}/value",
        "PerformActions": "actions",
        "SetWindowRect": "window/rect",
        "TakeScreenshot": "screenshot",
    }

    def __init__(self, home):
        # Otherwise the toolbar keeps the window wider than a phone.
        style = home / ".config/gtk-3.0/gtk.css"
        style.parent.mkdir(parents=True, exist_ok=True)
        style.write_text("* { min-width: 0; padding: 0; margin: 0 }")
        port = free_port()
        self.start(home, ["xvfb-run", "-a", "WebKitWebDriver", "--host=127.0.0.1", f"--port={port}"])
        connect(port, self.process).close()
        self.url = f"http://127.0.0.1:{port}/session"
        options = {
            "binary": str(next(Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser"))),
            "args": ["--automation"],
        }
        wanted = {"webkitgtk:browserOptions": options, "timeouts": TIMEOUTS}
        self.url += "/" + self.ask("POST", self.url, {"capabilities": {"alwaysMatch": wanted}})["sessionId"]

    def send(self, command, **values):
        url = f"{self.url}/{self.paths[command].format(**values)}"
        return self.ask("GET", url) if command == "TakeScreenshot" else self.ask("POST", url, values)

    def ask(self, method, url, values=None):
        response = requests.request(method, url, json=values, timeout=180)
        if not response.ok:
            raise DriverError(response.text)
        return response.json()["value"]


class Firefox(Driver):
    """Debian has no geckodriver, so this speaks Marionette: JSON, each message after its length."""

    def __init__(self, home):
        # Firefox calls its maker's servers. A proxy that never listens stops all but loopback.
        self.nowhere = socket.socket()
        self.nowhere.bind(("127.0.0.1", 0))
        port = free_port()
        preferences = {
            "marionette.port": port,
            "network.proxy.type": 1,
            "network.proxy.socks": "127.0.0.1",
            "network.proxy.socks_port": self.nowhere.getsockname()[1],
            "network.proxy.socks5_remote_dns": True,
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            "network.trr.mode": 5,
            "toolkit.legacyUserProfileCustomizations.stylesheets": True,
        }
        lines = (f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences.items())
        (home / "user.js").write_text("".join(lines))
        (home / "chrome").mkdir(exist_ok=True)
        (home / "chrome/userChrome.css").write_text(
            ":root { min-width: 0 !important } #navigator-toolbox { display: none }"
        )
        self.start(home, ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", home])
        self.connection = connect(port, self.process)
        self.connection.settimeout(180)
        self.answers = self.connection.makefile("rb")
        self.receive()
        self.send("NewSession", timeouts=TIMEOUTS)

    def send(self, command, **values):
        message = json.dumps([0, 1, f"WebDriver:{command}", values]).encode()
        self.connection.sendall(b"%d:%s" % (len(message), message))
        _, _, error, result = self.receive()
        if error:
            raise DriverError(error["message"])
        return result.get("value", result) if result else None

    def receive(self):
        length = b""
        while (byte := self.answers.read(1)).isdigit():
            length += byte
        return json.loads(self.answers.read(int(length)))

    def close(self):
        super().close()
        for each in (self.answers, self.connection, self.nowhere):
            each.close()
