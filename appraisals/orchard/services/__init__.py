from .decisions import apply_held, prepare_held, set_aside
from .evidence import add_note, add_photo, change_evidence, remove_evidence
from .sync import receive, take_along

__all__ = [
    "add_note",
    "add_photo",
    "apply_held",
    "change_evidence",
    "prepare_held",
    "receive",
    "remove_evidence",
    "set_aside",
    "take_along",
]
