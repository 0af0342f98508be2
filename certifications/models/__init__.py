from .certification import (
    Bulletin,
    Certification,
    CertificationLine,
    CertifiedWork,
    FollowUp,
    FollowUpLine,
    Practice,
)
from .issued import IssuedForm
from .planting import Planting, Replanting, SetOutCertification, SetOutLine
from .reminders import Reminder
from .reuse import ReusedLine

__all__ = [
    "Bulletin",
    "Certification",
    "CertificationLine",
    "CertifiedWork",
    "FollowUp",
    "FollowUpLine",
    "IssuedForm",
    "Planting",
    "Practice",
    "Reminder",
    "Replanting",
    "ReusedLine",
    "SetOutCertification",
    "SetOutLine",
]
