from .certification import Bulletin, Certification, CertificationLine, FollowUp, FollowUpLine, Practice
from .issued import IssuedForm
from .planting import Replanting, SetOutCertification, SetOutLine
from .reminders import Reminder

__all__ = [
    "Bulletin",
    "Certification",
    "CertificationLine",
    "FollowUp",
    "FollowUpLine",
    "IssuedForm",
    "Practice",
    "Reminder",
    "Replanting",
    "SetOutCertification",
    "SetOutLine",
]
