"""Database triggers that keep append-only tables so, whoever writes to them."""

from django.apps import apps
from django.db import connections

from .models import AppendOnly

MESSAGE = "this table is append-only"


def triggers() -> list[tuple[str, str, str]]:
    """Each one's name, verb and table."""
    tables = [model._meta.db_table for model in apps.get_models() if issubclass(model, AppendOnly)]
    return [(f"{table}_no_{verb}", verb, table) for table in tables for verb in ("update", "delete")]


def install_triggers(using: str = "default", **_: object) -> None:
    """Runs after every migration, because SQLite drops a table's triggers when it rebuilds the table."""
    connection = connections[using]
    existing = set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "CREATE OR REPLACE FUNCTION append_only() RETURNS trigger LANGUAGE plpgsql AS "
                f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END $$"
            )
            sql = "CREATE OR REPLACE TRIGGER {} BEFORE {} ON {} FOR EACH ROW EXECUTE FUNCTION append_only()"
        else:
            sql = "CREATE TRIGGER IF NOT EXISTS {} BEFORE {} ON {} "
            sql += f"BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
        for name, verb, table in triggers():
            if table in existing:
                cursor.execute(sql.format(name, verb, table))
