from .entries import Carrier, Entry
from .evidence import Note, Photo

__all__ = ["Carrier", "Entry", "Note", "Photo"]
