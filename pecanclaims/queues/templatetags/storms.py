from django import template

from appraisals.models import Claim
from pecanclaims.core.models import User

from ..models import Step, Storm
from ..standings import standings_for

register = template.Library()


@register.simple_tag
def claim_storm(claim: Claim) -> Storm | None:
    """For pages of the apps that may not import this one."""
    return Storm.objects.filter(standings__claim=claim).first()


@register.simple_tag
def claims_to_correct(user: User) -> int:
    return standings_for(user).filter(step=Step.CORRECTION).count()
