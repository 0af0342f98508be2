"""The address of a page."""

from collections.abc import Hashable
from functools import lru_cache

from django.urls import reverse


@lru_cache(maxsize=4096, typed=True)
def address(route: str, *args: Hashable) -> str:
    """Django's `reverse`, kept: a claim's page shows the same sixty links every time."""
    return reverse(route, args=args)
