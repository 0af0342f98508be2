import base64

from django import template

from pecanclaims.core.files import read
from pecanclaims.core.models import StoredFile, User

register = template.Library()


@register.filter
def jpeg_data_url(sha256: str) -> str:
    """A PDF fetches nothing, so its pictures are written into it."""
    return "data:image/jpeg;base64," + base64.b64encode(read(StoredFile(sha256=sha256))).decode()


@register.filter
def owner_key(user: User) -> str:
    """Whose work on a device this is. The id alone would also fit a user of the demo at the same address."""
    return f"{user.pk}-{int(user.date_joined.timestamp())}"
