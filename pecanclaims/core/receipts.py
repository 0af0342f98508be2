"""How long a form can be sent, and so how long its receipt is needed to stop a repeat."""

import datetime
import re
import secrets

from django.utils import timezone

from .errors import Refused
from .models import Receipt

PAGE_LASTS = datetime.timedelta(days=90)
# Longer than a page lasts, with room for clocks that differ between nodes.
KEPT_FOR = PAGE_LASTS + datetime.timedelta(days=10)


def new_once() -> str:
    """The hidden value that tells one drawing of a page from another, and dates it."""
    return f"{timezone.now().timestamp():.0f}.{secrets.token_urlsafe(16)}"


def check_once(once: str) -> None:
    if not once:
        raise Refused("The page was incomplete, so nothing was saved. Check it and save again.")
    drawn = re.match(r"([0-9]{1,12})\.", once)
    if drawn and int(drawn[1]) < (timezone.now() - PAGE_LASTS).timestamp():
        raise Refused(
            f"Nothing was saved, because this page was opened more than {PAGE_LASTS.days} days ago. "
            "Check that it was not saved back then, and save again."
        )


def forget_old() -> int:
    """Only forms' receipts, whose keys are hashes: a browser may resend a tally's keystroke at any age."""
    old = Receipt.objects.filter(at__lt=timezone.now() - KEPT_FOR, key__regex=r"^[0-9a-f]{64}$")
    return old.delete()[0]
