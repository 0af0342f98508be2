from .review import Comment, Decision, Submission
from .settlement import Finalization, Outdated, PaperDamage, PaperLoss, ProductionWorksheet

__all__ = [
    "Comment",
    "Decision",
    "Finalization",
    "Outdated",
    "PaperDamage",
    "PaperLoss",
    "ProductionWorksheet",
    "Submission",
]
