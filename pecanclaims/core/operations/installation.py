"""Making a database ready for use, and keeping a demo and real records apart."""

from collections.abc import Callable

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import transaction

from . import schema
from .models import DemoMark


def migrate() -> None:
    """The caller holds `schema.schema_lock`."""
    call_command("migrate", interactive=False, verbosity=0)
    _note_demo(DemoMark.objects.exists())


def install_demo(fill: Callable[[], object]) -> bool:
    """Migrates an empty database, marks it and fills it, all or nothing. False if it was a demo already."""
    with schema.schema_lock():
        # Asked before migrating, so that a refusal leaves a real database exactly as it was.
        tables = schema.tables_at(schema.applied_migrations())
        mark = tables.get(DemoMark._meta.label_lower)
        marked = mark is not None and mark._base_manager.exists()
        if not marked and schema.holds_records(tables):
            raise CommandError(
                "This database holds real records, so no demo was added. "
                "Run `demo --demo` to make one in a directory of its own."
            )
        migrate()
        if marked:
            return False
        _note_demo(True)
        try:
            with transaction.atomic():
                DemoMark.objects.create()
                fill()
        except BaseException:
            _note_demo(False)
            raise
    return True


def _note_demo(demo: bool) -> None:
    settings.DEMO = demo
    if not demo:
        settings.DEMO_FILE.unlink(missing_ok=True)
    elif not settings.DEMO_FILE.exists():
        settings.DEMO_FILE.write_text("This installation is a demo. Its data is made up.\n")
