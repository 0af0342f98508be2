"""The database as its applied migrations left it, which may be older than the code's models."""

from contextlib import AbstractContextManager

from django.core.management import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

from .locks import process_lock

Migration = tuple[str, str]
Tables = dict[str, type[Model]]
# Filled by `migrate` or by a visit to the log-in page, even in an installation that nobody has set up.
HOUSEKEEPING = {"auth", "axes", "contenttypes", "core.seal", "sessions"}
ADVISORY_LOCK = int.from_bytes(b"pecan")


def schema_lock() -> AbstractContextManager[None]:
    return process_lock("schema", ADVISORY_LOCK)


def applied_migrations() -> list[Migration]:
    """Leaves out those that a squashed migration stands for."""
    loader = MigrationLoader(connection)
    replaced = {key for squashed in loader.replacements.values() for key in squashed.replaces}
    applied = sorted(key for key in loader.applied_migrations if key in loader.graph or key not in replaced)
    require_known(applied, made="This database")
    return applied


def require_known(migrations: list[Migration], *, made: str) -> None:
    graph = MigrationLoader(None).graph
    if unknown := [".".join(key) for key in migrations if key not in graph]:
        raise CommandError(
            f"{made} was made by a later version of Pecan Claims, or by another program "
            f"(it has the migration {unknown[0]}). Nothing was changed."
        )


def tables_at(migrations: list[Migration]) -> Tables:
    """A model for each table that these migrations make, by its label."""
    models = MigrationLoader(None).project_state(migrations).apps.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in models if m._meta.managed and not m._meta.proxy}


def holds_records(tables: Tables) -> bool:
    kept = (t for label, t in tables.items() if not HOUSEKEEPING & {label, t._meta.app_label})
    return any(table._base_manager.exists() for table in kept)


def rebuild(existing: Tables, migrations: list[Migration]) -> None:
    """Drops these tables, then runs exactly these migrations. No signal fires, so the tables stay empty."""
    executor = MigrationExecutor(connection)
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in existing.values():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(model._meta.db_table)})
        executor.recorder.flush()
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [(step, backwards) for step, backwards in everything if (step.app_label, step.name) in migrations]
    executor.migrate(migrations, plan=plan)
