from typing import Any

from django.core.management.base import BaseCommand

from pecanclaims.core.accounts.demo import DEMO_LOGINS, DEMO_PASSWORD
from pecanclaims.core.operations.installation import install_demo

from ...load import fill_demo


class Command(BaseCommand):
    help = "Fill an empty installation with made-up claims at every step. Refuses one that holds real data."

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write("Loaded the demo." if install_demo(fill_demo) else "The demo is already loaded.")
        for login in DEMO_LOGINS:
            self.stdout.write(f"  {login.role:<14} {login.username:<6} password: {DEMO_PASSWORD}")
