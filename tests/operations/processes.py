"""Installations used as an administrator uses them: by commands, each in a process of its own."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
MANAGE = (sys.executable, str(CHECKOUT / "manage.py"))
PATIENCE = 120


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.02)
    return result


class Installation:
    def __init__(self, data_dir, *, program=MANAGE, **variables):
        self.data_dir, self.program = data_dir, program
        ours = ("PECANCLAIMS_", "DJANGO_", "DATABASE_URL")
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        self.env = inherited | {"PECANCLAIMS_DATA_DIR": str(data_dir or "")} | variables

    def attempt(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.env, cwd=tempfile.gettempdir(), capture_output=True, text=True, timeout=600
        )

    def run(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    def refusal(self, *arguments):
        result = self.attempt(*arguments)
        assert result.returncode != 0, result.stdout
        assert "Traceback" not in result.stderr, result.stderr
        return result.stderr

    @contextmanager
    def serving(self, *arguments):
        with tempfile.TemporaryDirectory() as folder:
            server = Server(self, Path(folder), arguments)
            try:
                yield server
            finally:
                server.kill()


class Server:
    def __init__(self, installation, folder, arguments):
        self.out, self.log = folder / "out", folder / "log"
        command = [*installation.program, "serve", "--port=0", "--workers=1", *arguments]
        with self.out.open("w") as out, self.log.open("w") as log:
            self.process = subprocess.Popen(
                command, env=installation.env, cwd=folder, stdout=out, stderr=log, start_new_session=True
            )

    def says(self, pattern):
        def found():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(pattern, self.out.read_text())

        return wait_until(found)[1]

    @property
    def url(self):
        return self.says(r"Listening on (\S+),")

    def kill(self):
        """The server and its workers at once, with no chance to tidy up."""
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
