"""Database triggers that keep append-only tables so, whoever writes to them."""

from collections.abc import Iterator

from django.apps import apps
from django.db import connection, connections

from .models import AppendOnly

MESSAGE = "this table is append-only"
REFUSE = f" BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END "
# Those that are switched on, have no condition, and still run our function.
WORKING_ON_POSTGRES = """
    SELECT tgname, tgrelid::regclass::text FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE tgenabled IN ('O', 'A') AND tgqual IS NULL AND tgattr = ''::int2vector AND prosrc = %s
"""


def triggers() -> list[tuple[str, str, str]]:
    """Each one's name, verb and table."""
    tables = [model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly)]
    verbs = ["update", "delete", *(["truncate"] if connection.vendor == "postgresql" else [])]
    return [(f"{table}_no_{verb}", verb, table) for table in tables for verb in verbs]


def _on_sqlite(name: str, verb: str, table: str) -> str:
    return f"{name} BEFORE {verb} ON {table} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"


def _on_postgres(name: str, verb: str, table: str) -> str:
    each = "STATEMENT" if verb == "truncate" else "ROW"
    return f"{name} BEFORE {verb} ON {table} FOR EACH {each} EXECUTE FUNCTION append_only()"


def install_triggers(using: str = "default", **_: object) -> None:
    """Runs after every migration, because SQLite drops a table's triggers when it rebuilds the table."""
    database = connections[using]
    existing = set(database.introspection.table_names())
    wanted = [trigger for trigger in triggers() if trigger[2] in existing]
    with database.cursor() as cursor:
        if database.vendor == "postgresql":
            cursor.execute(
                f"CREATE OR REPLACE FUNCTION append_only() RETURNS trigger LANGUAGE plpgsql AS $${REFUSE}$$"
            )
            for trigger in wanted:
                cursor.execute(f"CREATE OR REPLACE TRIGGER {_on_postgres(*trigger)}")
        else:
            working = _working()
            for trigger in (trigger for trigger in wanted if trigger not in working):
                cursor.execute(f"DROP TRIGGER IF EXISTS {trigger[0]}")
                cursor.execute(f"CREATE TRIGGER {_on_sqlite(*trigger)}")


def _working() -> list[tuple[str, str, str]]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(WORKING_ON_POSTGRES, [REFUSE])
            found = set(cursor.fetchall())
            return [(name, verb, table) for name, verb, table in triggers() if (name, table) in found]
        cursor.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
        found = {sql for (sql,) in cursor.fetchall()}
        return [trigger for trigger in triggers() if f"CREATE TRIGGER {_on_sqlite(*trigger)}" in found]


def trigger_faults() -> Iterator[str]:
    working = _working()
    for name, verb, table in triggers():
        if (name, verb, table) not in working:
            yield f"The trigger {name} has been dropped, altered or switched off. `migrate` puts it back."
