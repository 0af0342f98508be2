import base64

from django import template

from pecanclaims.core.files import read
from pecanclaims.core.models import StoredFile

register = template.Library()


@register.filter
def picture_url(sha256: str) -> str:
    """A PDF fetches nothing, so its picture goes into the page."""
    return f"data:image/jpeg;base64,{base64.b64encode(read(StoredFile(sha256=sha256))).decode()}"
