"""A throw-away PostgreSQL from the system's binaries, on a private socket.

`python -m tests.postgres COMMAND...` runs the command with DATABASE_URL pointing at one.
"""

import os
import pwd
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

# As on a real server, where "barn" comes before "East". ICU needs no locale installed, but PostgreSQL 15.
COLLATION = ["--locale-provider=icu", "--icu-locale=en-US"]
PLACES = [
    ("/usr/lib/postgresql", "*/bin"),
    ("/opt/homebrew/opt", "postgresql*/bin"),
    ("/usr/local/opt", "postgresql*/bin"),
]


def binaries():
    for root, pattern in PLACES:
        if found := sorted(Path(root).glob(f"{pattern}/initdb")):
            return found[-1].parent
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    raise RuntimeError("PostgreSQL's initdb was not found. scripts/test installs it.")


class Postgres:
    def __init__(self, folder):
        self.folder = folder

    def new_database(self, name):
        with psycopg.connect(host=self.folder, port=5432, user="postgres", autocommit=True) as connection:
            connection.execute(f'CREATE DATABASE "{name}"')
        return f"postgres://postgres@/{name}?host={self.folder}&port=5432"


@contextmanager
def running_postgres(*, durable=False):
    # Under /tmp, because a socket's path must be short and another user must reach it.
    with tempfile.TemporaryDirectory(prefix="pecanclaims-pg-", dir="/tmp") as folder:
        owner = {}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            owner = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

        def run(program, *arguments):
            command = [binaries() / program, "-D", f"{folder}/data", *arguments]
            subprocess.run(
                command, cwd=folder, env={"LC_ALL": "C"}, stdout=subprocess.DEVNULL, check=True, **owner
            )

        run("initdb", "--username=postgres", "--auth=trust", "--encoding=UTF8", "--no-sync", *COLLATION)
        options = f"-k {folder} -p 5432 -c listen_addresses= -c fsync={durable}"
        try:
            run("pg_ctl", "start", "--wait", "--log", f"{folder}/log", "-o", options)
            yield Postgres(folder)
        finally:
            run("pg_ctl", "stop", "--wait", "--mode=immediate")


if __name__ == "__main__":
    for ending in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(ending, lambda number, _: sys.exit(128 + number))
    with running_postgres() as postgres:
        url = postgres.new_database("pecanclaims")
        sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"DATABASE_URL": url}))
