from .endings import Letter, Refusal
from .review import Comment, Decision, Judgment, Submission
from .settlement import Finalization, Outdated, PaperDamage, PaperLoss, ProductionWorksheet

__all__ = [
    "Comment",
    "Decision",
    "Finalization",
    "Judgment",
    "Letter",
    "Outdated",
    "PaperDamage",
    "PaperLoss",
    "ProductionWorksheet",
    "Refusal",
    "Submission",
]
