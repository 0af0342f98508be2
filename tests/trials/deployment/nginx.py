"""The real nginx, serving docs/deploy/nginx.conf with only its addresses and paths changed."""

import getpass
import os
import shutil
import subprocess
from contextlib import contextmanager

from tests.operations.processes import CHECKOUT
from tests.trials.ports import connect, free_port

# As Debian's own, which logs every address unless the site says otherwise.
MAIN = """
user {user};
daemon off;
pid nginx.pid;
error_log logs/error.log;
events {{}}
http {{
    access_log logs/access.log;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path unused; uwsgi_temp_path unused; scgi_temp_path unused;
    include site.conf;
}}
"""


class Nginx:
    def __init__(self, folder):
        self.folder, self.port, self.plain_port = folder, free_port(), free_port()
        self.url, self.plain_url = f"https://127.0.0.1:{self.port}", f"http://127.0.0.1:{self.plain_port}"
        self.certificate = folder / "claims.pem"
        (folder / "logs").mkdir(parents=True)
        make = "openssl req -x509 -newkey rsa:2048 -nodes -keyout claims.key -out claims.pem -subj /CN=trial"
        command = [*make.split(), "-addext", "subjectAltName=IP:127.0.0.1"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    @contextmanager
    def serving(self, node_ports):
        site = (CHECKOUT / "docs/deploy/nginx.conf").read_text()
        for documented, ours in {
            "server 127.0.0.1:8000;": " ".join(f"server 127.0.0.1:{port};" for port in node_ports),
            "listen 443": f"listen 127.0.0.1:{self.port}",
            "listen 80": f"listen 127.0.0.1:{self.plain_port}",
            "claims.example.com": "127.0.0.1",
            "/etc/ssl/": "",
            "/var/log/nginx/": "logs/",
        }.items():
            assert documented in site
            site = site.replace(documented, ours)
        (self.folder / "site.conf").write_text(site)
        (self.folder / "nginx.conf").write_text(MAIN.format(user=getpass.getuser()))
        program = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
        with subprocess.Popen(
            [program, "-p", self.folder, "-c", "nginx.conf", "-e", "logs/error.log"]
        ) as nginx:
            try:
                connect(self.port, nginx).close()
                yield
            finally:
                nginx.terminate()

    def logs(self):
        return "".join(path.read_text() for path in (self.folder / "logs").iterdir())
