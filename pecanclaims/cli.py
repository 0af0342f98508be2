"""The `pecanclaims` command, and what `manage.py` runs."""

import os
import shlex
import sys
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

from pecanclaims import environment
from pecanclaims.core.operations.disk import is_disk_full, is_read_only

NOT_FOR_THE_DEMO = ("PECANCLAIMS_S3_", "PECANCLAIMS_SMTP_", "PECANCLAIMS_OIDC_", "PECANCLAIMS_BACKUP_")


def main() -> None:
    """Any command takes `--demo`, to work on the demo in its default directory."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pecanclaims.settings")
    program, *given = sys.argv
    arguments = [argument for argument in given if argument != "--demo"]
    command = arguments[0] if arguments else "help"
    if command == "settle":
        # It needs neither settings nor apps, and starts several times faster without them.
        from pecanclaims.workflow.management.commands.settle import Command

        Command().run_from_argv([program, *arguments])
        return
    default_demo = "--demo" in given or (command == "demo" and not environment.variable("DATA_DIR"))
    if default_demo:
        _use_default_demo(command, asked="--demo" in given)
    if command in {"help", "--help", "-h"} or (command == "import_file" and "--check" in arguments):
        os.environ["PECANCLAIMS_STATELESS"] = "1"
    try:
        execute_from_command_line([program, *arguments])
    except Exception as error:
        if "--traceback" in arguments or not (reason := _explain(error)):
            raise
        sys.exit(reason)
    if command == "demo" and "-v0" not in arguments:
        print(f"\nTo open the demo, run:\n\n    {_serve_command(program, default_demo=default_demo)}\n")


def _use_default_demo(command: str, *, asked: bool) -> None:
    """Nothing that is set for a real installation may reach the demo, or be reached by it."""
    folder = environment.default_data_dir(demo=True)
    if os.environ.get("DATABASE_URL") and not asked:
        sys.exit("For a demo in DATABASE_URL, set PECANCLAIMS_DATA_DIR too. For one on SQLite, add --demo.")
    if command != "demo" and not environment.demo_file(folder, "sqlite3").exists():
        sys.exit("There is no demo yet. Make it with the `demo` command.")
    for name in list(os.environ):
        if name == "DATABASE_URL" or name.startswith(NOT_FOR_THE_DEMO):
            del os.environ[name]
    for name in ("PECANCLAIMS_URL", "PECANCLAIMS_SECRET_KEY"):
        os.environ.pop(name, None)
    os.environ["PECANCLAIMS_DATA_DIR"] = str(folder)


def _serve_command(program: str, *, default_demo: bool) -> str:
    start = [sys.executable, program] if Path(program).suffix == ".py" else [program]
    if default_demo:
        return shlex.join([*start, "serve", "--demo"])
    return f"PECANCLAIMS_DATA_DIR={shlex.quote(str(environment.data_dir()))} {shlex.join([*start, 'serve'])}"


def _explain(error: Exception) -> str | None:
    if isinstance(error, ImproperlyConfigured):
        return str(error)
    if is_disk_full(error):
        return "The disk is full, so the command did not finish. Free some space and run it again."
    if is_read_only(error):
        return "The disk or the database is read-only, so the command did not finish. Make it writable."
    if isinstance(error, OSError):
        return str(error)
    if isinstance(error, OperationalError | ProgrammingError):
        return (
            f"The database could not be used: {str(error).splitlines()[0]}\n"
            "A new or upgraded installation needs `migrate` first; for the demo, add --demo."
        )
    return None
