from .decisions import apply_held, prepare_held, set_aside
from .evidence import add_note, add_photo, change_evidence, remove_evidence
from .keystrokes import apply_entry, hand_over_entry
from .sync import receive, take_along

__all__ = [
    "add_note",
    "add_photo",
    "apply_entry",
    "apply_held",
    "change_evidence",
    "hand_over_entry",
    "prepare_held",
    "receive",
    "remove_evidence",
    "set_aside",
    "take_along",
]
