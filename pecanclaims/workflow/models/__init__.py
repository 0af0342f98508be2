from .endings import Letter, Refusal
from .review import Comment, Decision, Judgment, Submission
from .settlement import Finalization, PaperDamage, PaperLoss, ProductionWorksheet

__all__ = [
    "Comment",
    "Decision",
    "Finalization",
    "Judgment",
    "Letter",
    "PaperDamage",
    "PaperLoss",
    "ProductionWorksheet",
    "Refusal",
    "Submission",
]
