from .endings import Letter, Refusal
from .review import Comment, Decision, Submission
from .settlement import Finalization, Outdated, PaperDamage, PaperLoss, ProductionWorksheet

__all__ = [
    "Comment",
    "Decision",
    "Finalization",
    "Letter",
    "Outdated",
    "PaperDamage",
    "PaperLoss",
    "ProductionWorksheet",
    "Refusal",
    "Submission",
]
