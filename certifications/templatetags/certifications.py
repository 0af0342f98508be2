from typing import Any

from django import template

from pecanclaims.core.signing.paper import Content

register = template.Library()


@register.filter
def rows(content: Content, when_blank: int = 0) -> list[tuple[Any, Any]]:
    """Each issued line beside its answer. A blank form gets empty rows to write on."""
    return list(zip(content["lines"], content["answers"], strict=True)) or [({}, {})] * when_blank


@register.filter
def one_line(address: str) -> str:
    return ", ".join(line.strip() for line in address.splitlines() if line.strip())
