"""A claim's row in a list."""

from collections.abc import Hashable
from functools import lru_cache

from django import template
from django.template.loader import render_to_string

from ..selectors.lists import Row

register = template.Library()


@register.simple_tag
def claim_row(row: Row, choosing: object, own: object) -> str:
    return _drawn(tuple(row.items()), bool(choosing), bool(own))


@lru_cache(maxsize=1024)
def _drawn(row: tuple[tuple[str, Hashable], ...], choosing: bool, own: bool) -> str:
    """Kept by all that it shows, so it cannot go stale, and a list draws only the rows that changed."""
    return render_to_string("queues/_claim_row.html", {"row": dict(row), "choosing": choosing, "own": own})
