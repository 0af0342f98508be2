from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from ...accounts import recovery, selectors, services
from ...models import User

ACTOR = "The recover_login command"


class Command(BaseCommand):
    help = "Unlocks a user and prints a link to choose a password: for when no administrator can log in."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--reset-app", action="store_true", help="also remove their authenticator app")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(username__iexact=options["username"], is_active=True).first()
        if not user:
            raise CommandError("No active user has that username.")
        services.unlock(actor=ACTOR, user=user)
        if options["reset_app"] and selectors.has_app(user):
            services.remove_app(actor=ACTOR, user=user)
        services.offer_link(actor=ACTOR, user=user)
        self.stdout.write(recovery.recovery_link(user))
