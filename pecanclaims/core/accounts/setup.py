"""A new installation: the address that makes its first administrator, and what is left to set up."""

from dataclasses import dataclass

from django.conf import settings
from django.urls import reverse
from django.utils.crypto import salted_hmac

from ..models import Company, Role, User
from ..statements import unconfirmed_topics
from .hooks import account_hooks

# As released: another value would change the set-up link.
SALT = "pecanclaims.core.accounts.setup"


def is_unclaimed() -> bool:
    return not User.objects.exists()


def setup_token() -> str:
    """Derived from the secret key, so every node prints the same one and nothing is stored."""
    return salted_hmac(SALT, "first administrator", algorithm="sha256").hexdigest()[:32]


def setup_url() -> str | None:
    """Works until the first user exists."""
    return settings.BASE_URL + reverse("accounts:setup", args=[setup_token()]) if is_unclaimed() else None


@dataclass(frozen=True)
class Step:
    title: str
    why: str
    url: str
    done: bool


def setup_steps() -> list[Step]:
    unconfirmed = len(unconfirmed_topics())
    roles = set(User.objects.filter(is_active=True).order_by().values_list("role", flat=True).distinct())
    return [
        Step(
            "Enter the company’s details",
            "Its name heads every form, and insureds return their forms to its address.",
            reverse("accounts:company"),
            Company.objects.exists(),
        ),
        Step(
            "Paste in the official statements",
            f"Until then, forms print our own short wording for {unconfirmed} of them.",
            reverse("accounts:statements"),
            not unconfirmed,
        ),
        Step(
            "Enter or import prices and factors",
            "No claim can be settled without its crop year’s tree prices.",
            reverse("policies:prices"),
            account_hooks().has_prices(),
        ),
        Step(
            "Add an adjuster and a supervisor",
            "An adjuster works a claim, and a supervisor finalizes it.",
            reverse("accounts:users"),
            roles >= {Role.ADJUSTER, Role.SUPERVISOR},
        ),
    ]
