from .certification import (
    CertificationState,
    bulletin_for,
    certification_state,
    earlier_answers,
    open_follow_up,
    open_follow_ups,
    short_follow_ups,
    standing_certification,
)
from .planting import (
    ReplantingState,
    SetOutState,
    earlier_set_out,
    replanting_of,
    replanting_state,
    replanting_to_offer,
    set_out_state,
)

__all__ = [
    "CertificationState",
    "ReplantingState",
    "SetOutState",
    "bulletin_for",
    "certification_state",
    "earlier_answers",
    "earlier_set_out",
    "open_follow_up",
    "open_follow_ups",
    "replanting_of",
    "replanting_state",
    "replanting_to_offer",
    "set_out_state",
    "short_follow_ups",
    "standing_certification",
]
