"""Rereading records, using pages, reading PDFs and unlocking tables in tests."""

import io
import re
from html import unescape

from django.db import connection
from django.utils.html import strip_tags
from pypdf import PdfReader

from pecanclaims.core.triggers import triggers


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def guards(response):
    """The hidden fields that a form page was drawn with."""
    found = re.findall(r'<input type="hidden"\s+name="([^"]+)"\s+value="([^"]*)"', response.content.decode())
    return dict(found)


def submit(client, url, **values):
    """Opens a form page and sends it with these values."""
    return client.post(url, guards(client.get(url)) | values)


def pdf_text(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def drop_triggers():
    """Lets a test change or empty the append-only tables."""
    with connection.cursor() as cursor:
        for name, _verb, table in triggers():
            on_table = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {name}{on_table}")


def shown(response):
    """The words of a page, without its markup and with single spaces."""
    return " ".join(unescape(strip_tags(response.text)).split())
