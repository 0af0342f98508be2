"""What a unit's pages show of its claims. The policies app cannot import this one."""

from django import template

from ..selectors.last_year import last_year_blockers

register = template.Library()
register.simple_tag(last_year_blockers)
