from .claim import Answer, Claim, ClaimCause, ClaimCounter, EarlyWork, Status
from .plots import Plot, PlotSheet
from .sample import Condition, Overlap, SampleTree, Stand

__all__ = [
    "Answer",
    "Claim",
    "ClaimCause",
    "ClaimCounter",
    "Condition",
    "EarlyWork",
    "Overlap",
    "Plot",
    "PlotSheet",
    "SampleTree",
    "Stand",
    "Status",
]
