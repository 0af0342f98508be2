from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import timezone

from pecanclaims.core.accounts.links import can_email
from pecanclaims.core.operations.jobs import recorded

from ...reminders import due_reminders, remind


class Command(BaseCommand):
    help = "Emails reminders for outstanding certifications and set out deadlines. Safe to run daily."

    @recorded("remind")
    def handle(self, *args: Any, **options: Any) -> None:
        sent = failed = 0
        if not can_email():
            self.stderr.write("No mail server is set. Reminders stay due until one is.")
        for occasion in due_reminders(timezone.localdate()):
            if not occasion.recipients:
                self.stdout.write(f"{occasion.claim}: nobody has an email address.")
            for email in occasion.recipients:
                try:
                    sent += remind(occasion, email)
                except OSError as error:
                    failed += 1
                    self.stderr.write(f"{occasion.claim}: not sent ({type(error).__name__}).")
        self.stdout.write(f"Reminders sent: {sent}.")
        if failed:
            raise CommandError(f"Reminders not sent: {failed}. The next run tries them again.")
