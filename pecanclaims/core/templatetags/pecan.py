"""Filters and tags that every template has without loading."""

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import format_html

from .. import formats

register = template.Library()
for write in (formats.number, formats.dollars, formats.factor, formats.day):
    register.filter(write)


@register.simple_tag
def is_demo() -> bool:
    return bool(settings.DEMO)


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, label: object, route: str, *args: object, exact: bool = False) -> str:
    """A link that is marked current on its page and, unless `exact`, on the pages below it."""
    url = reverse(route, args=args)
    path = context["request"].path
    here = path == url if exact else path.startswith(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", label)
