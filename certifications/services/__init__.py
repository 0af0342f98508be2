from ..answers import Answer
from .certification import check_none_left, issue_certification, record_answers, withdraw_certification
from .emergency import correct_follow_up, save_bulletin, verify_follow_up
from .replanting import save_replanting, verify_replanting
from .set_out import issue_set_out, record_set_out, withdraw_set_out

__all__ = [
    "Answer",
    "check_none_left",
    "correct_follow_up",
    "issue_certification",
    "issue_set_out",
    "record_answers",
    "record_set_out",
    "save_bulletin",
    "save_replanting",
    "verify_follow_up",
    "verify_replanting",
    "withdraw_certification",
    "withdraw_set_out",
]
