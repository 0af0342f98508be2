from django import template

from appraisals.models import Claim

from ..models import Storm

register = template.Library()


@register.simple_tag
def claim_storm(claim: Claim) -> Storm | None:
    """For pages of the apps that may not import this one."""
    return Storm.objects.filter(standings__claim=claim).first()
