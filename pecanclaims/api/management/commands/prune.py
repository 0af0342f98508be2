from typing import Any

from django.core.management.base import BaseCommand

from pecanclaims.core import receipts
from pecanclaims.core.accounts import unsent
from pecanclaims.core.operations.jobs import recorded
from pecanclaims.core.operations.mail import forget_old_failures
from pecanclaims.imports.services import forget_old_previews

from ...idempotency import forget_old_answers

PRUNERS = {
    "Form receipts": receipts.forget_old,
    "API answers": forget_old_answers,
    "Unsent forms": unsent.forget_old,
    "Import previews": forget_old_previews,
    "Mail failures": forget_old_failures,
}


class Command(BaseCommand):
    help = "Removes working data that is no longer needed, and never a record. Safe to run daily."

    @recorded("prune")
    def handle(self, *args: Any, **options: Any) -> None:
        for name, prune in PRUNERS.items():
            self.stdout.write(f"{name} removed: {prune():,}.")
