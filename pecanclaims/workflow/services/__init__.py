from .closing import close_uncertified, record_refusal, send_last_notice, withdraw
from .company_correction import make_company_correction, send_correction_notice, undo_company_correction
from .denying import approve_denial, drop_denial, propose_denial
from .finalizing import approve, prepare_documents
from .in_error import enter_in_error, restore_policy, void_policy
from .paper_losses import PaperLine, remove_paper_loss, save_paper_loss
from .production import save_production
from .review import answer_doubts, recall, return_claim, submit

__all__ = [
    "PaperLine",
    "answer_doubts",
    "approve",
    "approve_denial",
    "close_uncertified",
    "drop_denial",
    "enter_in_error",
    "make_company_correction",
    "prepare_documents",
    "propose_denial",
    "recall",
    "record_refusal",
    "remove_paper_loss",
    "restore_policy",
    "return_claim",
    "save_paper_loss",
    "save_production",
    "send_correction_notice",
    "send_last_notice",
    "submit",
    "undo_company_correction",
    "void_policy",
    "withdraw",
]
