"""Filters and tags that every template has without loading."""

import datetime
from decimal import Decimal

from django import template
from django.conf import settings
from django.urls import NoReverseMatch, reverse
from django.utils import timezone
from django.utils.html import format_html

register = template.Library()


@register.filter
def number(value: int | Decimal | str | None) -> str:
    """189,750. Blank stays blank."""
    return "" if value is None or value == "" else f"{Decimal(value):,}"


@register.filter
def dollars(value: int | Decimal | str | None) -> str:
    """$189,750, or −$5,739."""
    text = number(value)
    return text and (f"−${text[1:]}" if text.startswith("-") else f"${text}")


@register.filter
def factor(value: Decimal | None) -> str:
    """.400, as the handbook writes it."""
    return "" if value is None or str(value) == "" else f"{value:f}".removeprefix("0")


@register.filter
def day(value: datetime.date | None) -> str:
    """09/26/2026, in the company's time zone."""
    if isinstance(value, datetime.datetime):
        value = timezone.localdate(value)
    return f"{value:%m/%d/%Y}" if value else ""


@register.simple_tag
def is_demo() -> bool:
    return bool(settings.DEMO)


@register.simple_tag(takes_context=True)
def nav_link(context: template.Context, label: object, route: str, *args: object, exact: bool = False) -> str:
    """A link that is marked current on its page and, unless `exact`, on the pages below it."""
    try:
        url = reverse(route, args=args)
    except NoReverseMatch:
        return ""
    path = context["request"].path
    here = path == url if exact else path.startswith(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, "page" if here else "false", label)
