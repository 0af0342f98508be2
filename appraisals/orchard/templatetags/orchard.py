import base64

from django import template

from pecanclaims.core.files import read
from pecanclaims.core.models import StoredFile

from ..access import owner_key

register = template.Library()
register.filter(owner_key)


@register.filter
def jpeg_data_url(sha256: str) -> str:
    """A PDF fetches nothing, so its pictures are written into it."""
    return "data:image/jpeg;base64," + base64.b64encode(read(StoredFile(sha256=sha256))).decode()
