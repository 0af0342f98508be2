"""Sending mail so that every failure is an OSError, and is kept for the administrator to see."""

import datetime
from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends import smtp
from django.utils import timezone

from ..parsing import tidy
from .models import MailFailure

KEPT_FOR = datetime.timedelta(days=30)


class NotSent(OSError):
    """Its message gives the cause."""


class EmailBackend(smtp.EmailBackend):
    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        try:
            return super().send_messages(email_messages)
        except Exception as error:  # An odd address or header raises ValueError or UnicodeError.
            reason = tidy(f"{type(error).__name__}: {error}")[:300]
            for message in email_messages:
                MailFailure.objects.create(
                    recipients=", ".join(message.to), subject=tidy(str(message.subject)), reason=reason
                )
            raise NotSent(reason) from error


def forget_old_failures() -> int:
    return MailFailure.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()[0]
