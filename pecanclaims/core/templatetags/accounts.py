"""What other apps' pages show of log-in and set-up."""

from django import template

from ..accounts.setup import Step, setup_steps
from ..accounts.unsent import mark_for
from ..models import User

register = template.Library()


@register.simple_tag
def steps_while_unfinished() -> list[Step]:
    steps = setup_steps()
    return [] if all(step.done for step in steps) else steps


@register.simple_tag
def drawn_for(user: User, title: object = "", claim: object = "") -> str:
    return mark_for(user, " · ".join(str(part) for part in (title, claim) if part))
