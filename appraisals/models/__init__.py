from .claim import Answer, Claim, ClaimCause, ClaimCounter, EarlyWork, Status
from .endings import CompanyCorrection, Denial, Ground
from .plots import Plot, PlotSheet
from .sample import Condition, Overlap, SampleTree, Stand

__all__ = [
    "Answer",
    "Claim",
    "ClaimCause",
    "ClaimCounter",
    "CompanyCorrection",
    "Condition",
    "Denial",
    "EarlyWork",
    "Ground",
    "Overlap",
    "Plot",
    "PlotSheet",
    "SampleTree",
    "Stand",
    "Status",
]
