from typing import Any

from django.core.management.base import BaseCommand

from pecanclaims.core import receipts
from pecanclaims.core.accounts import unsent

from ...api.idempotency import forget_old_answers
from ...imports.services import forget_old_previews

PRUNERS = {
    "Form receipts": receipts.forget_old,
    "API answers": forget_old_answers,
    "Unsent forms": unsent.forget_old,
    "Import previews": forget_old_previews,
}


class Command(BaseCommand):
    help = "Removes working data that is past use, and no record. Safe to run daily."

    def handle(self, *args: Any, **options: Any) -> None:
        for name, prune in PRUNERS.items():
            self.stdout.write(f"{name} removed: {prune():,}.")
