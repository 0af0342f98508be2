from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import connection

from ...accounts.setup import setup_url
from ...models import User


class Command(BaseCommand):
    help = "Prints the address at which a new installation's first administrator is created."

    def handle(self, *args: Any, **options: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names():
            raise CommandError("The database is not ready. Run `serve`, which also prints this address.")
        url = setup_url()
        if not url:
            raise CommandError(
                "This installation already has users. To let one back in, run `recover_login`."
            )
        self.stdout.write(url)
