from .actuarial import ActuarialRow, Factors, Price, PruneBand, SpecialProvisions, StageRow
from .changes import TermChange
from .pair import PAIR_QUESTIONS, Pair
from .paw import PAW_QUESTIONS, Exclusion, Paw, PawBlock, Thinning, TreeGroup
from .policy import Election, Insured, Policy, StageBlock, Unit
from .sales import Sales

__all__ = [
    "PAIR_QUESTIONS",
    "PAW_QUESTIONS",
    "ActuarialRow",
    "Election",
    "Exclusion",
    "Factors",
    "Insured",
    "Pair",
    "Paw",
    "PawBlock",
    "Policy",
    "Price",
    "PruneBand",
    "Sales",
    "SpecialProvisions",
    "StageBlock",
    "StageRow",
    "TermChange",
    "Thinning",
    "TreeGroup",
    "Unit",
]
