from .finalizing import approve, prepare_documents
from .paper_losses import PaperLine, remove_paper_loss, save_paper_loss
from .production import save_production
from .review import recall, return_claim, submit

__all__ = [
    "PaperLine",
    "approve",
    "prepare_documents",
    "recall",
    "remove_paper_loss",
    "return_claim",
    "save_paper_loss",
    "save_production",
    "submit",
]
