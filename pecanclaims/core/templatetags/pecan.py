"""Filters and tags that every template has without loading."""

import re

from django import template
from django.conf import settings
from django.urls import reverse
from django.utils.html import conditional_escape, escape, format_html
from django.utils.safestring import SafeString

from .. import formats, holidays
from ..help.citations import CITATION, explain
from ..help.topics import topic
from ..receipts import new_once

register = template.Library()
for write in (formats.number, formats.dollars, formats.factor, formats.day, holidays.last_day):
    register.filter(write)
register.simple_tag(new_once)


@register.filter
def whole_decimals(text: str) -> SafeString:
    """WeasyPrint may end a line after the point of .727, which would then read as 727."""
    return SafeString(re.sub(r"(?<= )\.\d+", r'<span class="unbroken">\g<0></span>', escape(text)))


@register.filter
def cited(text: str) -> SafeString:
    """Links each citation to its explanation."""

    def link(found: re.Match[str]) -> str:
        if not explain(found[0]):
            return found[0]
        return format_html(
            '<a class="cite" href="{}">{}</a>', reverse("help:citation", args=[found[0]]), found[0]
        )

    return SafeString(CITATION.sub(link, conditional_escape(text)))


@register.simple_tag(takes_context=True)
def help_link(context: template.Context, page: str = "") -> str:
    """Opens in a new tab, so that nothing typed is lost. An error page may have no request."""
    route = getattr(getattr(context.get("request"), "resolver_match", None), "view_name", "")
    address = page or topic(route, getattr(context.get("user"), "role", ""))
    return format_html('<a href="{}{}" target="_blank">Help</a>', reverse("help:start"), address)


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
