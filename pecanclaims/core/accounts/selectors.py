"""What there is to know of users, their second factor, and the statements."""

from dataclasses import dataclass

from axes.attempts import get_cool_off_threshold
from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import QuerySet, Sum
from django.utils import timezone
from django_otp.plugins.otp_static.models import StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from ..models import Company, Event, Statement, User
from ..statements import SOURCES, STAND_INS, Topic
from .hooks import account_hooks


def has_app(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user).exists())


def with_app() -> set[int]:
    return set(TOTPDevice.objects.values_list("user_id", flat=True))


def lacks_required_app(user: User) -> bool:
    return Company.current().require_totp and not has_app(user)


def recovery_codes(user: User) -> list[str]:
    return list(StaticToken.objects.filter(device__user=user).order_by("pk").values_list("token", flat=True))


def locked_out() -> set[str]:
    """The usernames that are locked out from at least one address."""
    recent = AccessAttempt.objects.filter(attempt_time__gte=get_cool_off_threshold())
    by_address = recent.values("username", "ip_address").annotate(failures=Sum("failures_since_start"))
    return {str(row["username"]) for row in by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT)}


def claims_under_way(user: User) -> int:
    return account_hooks().claims_under_way(user)


def history_of(user: User) -> QuerySet[Event]:
    return Event.objects.filter(model=User._meta.label_lower, record_id=user.pk).order_by("-pk")


@dataclass(frozen=True)
class Wordings:
    """One topic's statements. Without `current`, forms print the stand-in."""

    topic: Topic
    source: str
    stand_in: str
    current: Statement | None
    earlier: list[Statement]
    coming: list[Statement]


def wordings() -> list[Wordings]:
    today, found = timezone.localdate(), []
    statements = list(Statement.objects.order_by("-effective_on", "-pk"))
    for topic in Topic:
        begun = [s for s in statements if s.topic == topic and s.effective_on <= today]
        coming = [s for s in statements if s.topic == topic and s.effective_on > today]
        current = next(iter(begun), None)
        found.append(Wordings(topic, SOURCES[topic], STAND_INS[topic], current, begun[1:], coming))
    return found
