import datetime

from django import template
from django.utils import timezone

from ...accounts.links import can_email
from ..jobs import daily_jobs
from ..models import MailFailure

register = template.Library()


@register.inclusion_tag("operations/_status.html")
def installation_status() -> dict[str, object]:
    failures = MailFailure.objects.filter(at__gt=timezone.now() - datetime.timedelta(days=7))
    return {"jobs": daily_jobs(), "can_email": can_email(), "failures": failures.count()}
