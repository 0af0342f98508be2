from .actuarial import Factors, Price, PruneBand, SpecialProvisions
from .paw import Paw, PawBlock, TreeGroup
from .policy import Election, Insured, Policy, StageBlock, Unit

__all__ = [
    "Election",
    "Factors",
    "Insured",
    "Paw",
    "PawBlock",
    "Policy",
    "Price",
    "PruneBand",
    "SpecialProvisions",
    "StageBlock",
    "TreeGroup",
    "Unit",
]
