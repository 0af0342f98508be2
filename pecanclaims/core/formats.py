"""Figures and dates as pages, printed forms and messages write them."""

import datetime
from decimal import Decimal

from django.utils import timezone


def number(value: int | Decimal | str | None) -> str:
    """189,750. Blank stays blank."""
    return "" if value is None or value == "" else f"{Decimal(value):,}"


def dollars(value: int | Decimal | str | None) -> str:
    """$189,750, or −$5,739."""
    text = number(value)
    return text and (f"−${text[1:]}" if text.startswith("-") else f"${text}")


def factor(value: Decimal | None) -> str:
    """.400, as the handbook writes it."""
    return "" if value is None or str(value) == "" else f"{value:f}".removeprefix("0")


def day(value: datetime.date | None) -> str:
    """09/26/2026, in the company's time zone."""
    if isinstance(value, datetime.datetime):
        value = timezone.localdate(value)
    return f"{value:%m/%d/%Y}" if value else ""
