from typing import Any

from django.core.management.base import BaseCommand, CommandError

from pecanclaims.core.models import StoredFile

from ...models import Finalization
from ...selectors.verification import differences


class Command(BaseCommand):
    help = "Re-hash every stored document and re-settle every finalized claim from its stored inputs."

    def handle(self, *args: Any, **options: Any) -> None:
        found = 0
        for difference in differences():
            self.stderr.write(difference)
            found += 1
        if found:
            raise CommandError(f"Differences found: {found}.")
        claims, files = Finalization.objects.count(), StoredFile.objects.count()
        self.stdout.write(f"No differences. Finalized claims checked: {claims:,}. Files checked: {files:,}.")
