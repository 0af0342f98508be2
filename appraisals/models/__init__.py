from .claim import Claim, ClaimCause, Status
from .plots import Plot, PlotSheet
from .sample import Condition, Overlap, SampleTree, Stand

__all__ = [
    "Claim",
    "ClaimCause",
    "Condition",
    "Overlap",
    "Plot",
    "PlotSheet",
    "SampleTree",
    "Stand",
    "Status",
]
