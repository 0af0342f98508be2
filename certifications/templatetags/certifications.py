from typing import Any

from django import template

from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.vocabulary import DESTROYED

from ..plain_words import KINDS

register = template.Library()


@register.filter
def rows(content: Content, when_blank: int = 0) -> list[tuple[Any, Any]]:
    """Each issued line beside its answer. A blank form gets empty rows to write on."""
    return list(zip(content["lines"], content["answers"], strict=True)) or [({}, {})] * when_blank


@register.filter
def is_destroyed(line: Content) -> bool:
    return KINDS.get(line.get("practice", "")) in DESTROYED


@register.filter
def one_line(address: str) -> str:
    return ", ".join(line.strip() for line in address.splitlines() if line.strip())
