from .entries import Entry, OfflineClaim
from .evidence import Note, Photo

__all__ = ["Entry", "Note", "OfflineClaim", "Photo"]
