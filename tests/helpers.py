"""Using pages and reading PDFs in tests."""

import io
import re

from pypdf import PdfReader


def guards(response):
    """The hidden fields that a form page was drawn with."""
    found = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', response.content.decode())
    return dict(found)


def submit(client, url, **values):
    """Opens a form page and sends it with these values."""
    return client.post(url, guards(client.get(url)) | values)


def pdf_text(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())
