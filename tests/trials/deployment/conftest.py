"""An installation made as docs/deployment.md says, all of it on loopback."""

import os
import secrets
import subprocess
import sys
import venv
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.chromium import DESKTOP, launch_options
from tests.operations.conftest import bucket  # noqa: F401
from tests.operations.processes import CHECKOUT, Installation
from tests.operations.smtp import mail_server
from tests.postgres import running_postgres
from tests.trials.deployment.nginx import Nginx
from tests.trials.ports import free_port


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    """The wheel's command, with the run-time requirements and nothing of the tests'."""
    home = tmp_path_factory.mktemp("opt")
    venv.create(home, with_pip=True, symlinks=True)
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={home}"]
    subprocess.run(build, cwd=CHECKOUT, check=True)
    install = [home / "bin/pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*install, "--require-hashes", "-r", CHECKOUT / "requirements/run.txt"], check=True)
    subprocess.run([*install, f"{next(home.glob('*.whl'))}[s3]"], check=True)
    return home / "bin/pecanclaims"


@pytest.fixture
def site(program, bucket, tmp_path):  # noqa: F811
    """Two nodes that start at the same moment on an empty database, behind nginx."""
    with ExitStack() as stack:
        database = stack.enter_context(running_postgres(durable=True)).new_database("claims")
        mail, nginx = stack.enter_context(mail_server()), Nginx(tmp_path / "nginx")
        shared = {name: value for name, value in os.environ.items() if name.startswith("PECANCLAIMS_S3_")} | {
            "DATABASE_URL": database,
            "PECANCLAIMS_URL": nginx.url,
            "PECANCLAIMS_SECRET_KEY": secrets.token_urlsafe(50),
            "PECANCLAIMS_SMTP_URL": mail.url,
            "PECANCLAIMS_FROM_EMAIL": "Claims <claims@example.com>",
        }
        # A node is known by its port, to PostgreSQL too.
        nodes = {
            port: Installation(tmp_path / port, program=[program], PGAPPNAME=port, **shared)
            for port in (str(free_port()) for _ in range(2))
        }

        def start(port):
            servers[port] = stack.enter_context(nodes[port].serving(f"--port={port}", "--workers=2"))
            return servers[port]

        servers = {}
        for server in [start(port) for port in nodes]:
            setup_url = server.says(r"first administrator at (\S+)\n")
        stack.enter_context(nginx.serving(nodes))
        yield SimpleNamespace(
            nginx=nginx,
            database=database,
            mail=mail,
            nodes=nodes,
            servers=servers,
            start=start,
            setup_url=setup_url,
        )


@pytest.fixture
def new_page(site):
    options, errors = launch_options(), []
    # The context's own option does not reach a service worker.
    options["args"].append("--ignore-certificate-errors")

    def open_page(viewport=DESKTOP):
        page = browser.new_page(base_url=site.nginx.url, viewport=viewport, ignore_https_errors=True)
        page.set_default_timeout(120_000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("response", lambda r: errors.append(f"{r.status} {r.url}") if r.status >= 500 else None)
        return page

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**options)
        yield open_page
    assert not errors
