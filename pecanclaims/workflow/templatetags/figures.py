"""A figure that opens its working, and the key to a worksheet's codes."""

from django import template
from django.urls import reverse
from django.utils.html import format_html

from pecanclaims.core.formats import dollars
from pecanclaims.core.signing.paper import Content

from ..paper.codes import key_to_codes

register = template.Library()


@register.simple_tag(takes_context=True)
def figure(context: template.Context, cell: dict[str, str] | None) -> str:
    """A worksheet's cell: plain on paper, and a link where the page sets `explain` to the claim's number."""
    if not cell:
        return ""
    if number := context.get("explain"):
        return _link(number, cell["key"], cell["text"])
    return cell["text"]


@register.simple_tag(takes_context=True)
def amount(context: template.Context, key: str, value: int) -> str:
    return _link(context["claim"].number, key, dollars(value))


@register.filter
def codes(sheet: Content) -> list[tuple[str, str]]:
    return list(key_to_codes(sheet).items())


def _link(number: str, key: str, text: str) -> str:
    return format_html('<a class="why" href="{}">{}</a>', reverse("workflow:why", args=[number, key]), text)
