"""Filters and tags that every template has without loading."""

import re
from collections.abc import Hashable
from functools import cache

from django import template
from django.conf import settings
from django.templatetags.static import static
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from .. import formats
from ..addresses import address

register = template.Library()
for write in (formats.number, formats.dollars, formats.factor, formats.day):
    register.filter(write)
# In place of Django's tags of these names, which work each address out anew on every page.
register.simple_tag(address, name="url")
register.simple_tag(cache(static), name="static")


@register.filter
def whole_decimals(text: str) -> SafeString:
    """WeasyPrint may end a line after the point of .727, which would then read as 727."""
    return SafeString(re.sub(r"(?<= )\.\d+", r'<span class="unbroken">\g<0></span>', escape(text)))


@register.simple_tag
def is_demo() -> bool:
    return bool(settings.DEMO)


@register.simple_tag(takes_context=True)
def nav_link(
    context: template.Context, label: object, route: str, *args: Hashable, exact: bool = False
) -> str:
    """A link that is marked current on its page and, unless `exact`, on the pages below it."""
    url = address(route, *args)
    path = context["request"].path
    here = path == url if exact else path.startswith(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", label)
