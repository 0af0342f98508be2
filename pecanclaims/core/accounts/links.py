"""The link with which a user chooses a password: an invitation, or a reset. It is stored nowhere."""

import logging

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.urls import reverse

from ..models import Company, User

logger = logging.getLogger(__name__)


def password_link(user: User) -> str:
    """Built on the installation's own address, never on the request's Host header."""
    token = default_token_generator.make_token(user)
    return settings.BASE_URL + reverse("accounts:choose_password", args=[user.pk, token])


def link_is_good(user: User, token: str) -> bool:
    """It ends when the password or email address changes, at the next log-in, or when its days are up."""
    return user.is_active and default_token_generator.check_token(user, token)


def link_days() -> int:
    return int(settings.PASSWORD_RESET_TIMEOUT // (24 * 3600))


def can_email() -> bool:
    """Without a mail server, Django would write the link into the server's log."""
    return ".console." not in settings.EMAIL_BACKEND


def email_link(user: User) -> bool:
    """Whether it went."""
    if not (user.email and can_email()):
        return False
    context = {"person": user, "company": Company.current(), "link": password_link(user), "days": link_days()}
    body = render_to_string("accounts/password_email.txt", context)
    try:
        send_mail("Choose your Pecan Claims password", body, None, [user.email])
    except OSError:
        logger.exception("A password link could not be emailed")
        return False
    return True
