"""Every change to policies, PAWs and the insurer's tables."""

from .actuarial import save_factors, save_price, save_special_provisions, save_table
from .blocks import remove_block, save_block
from .changes import changing_terms, confirm_changes
from .pair import save_pair
from .paw import discard_revision, revise_paw, save_answers, save_thinning
from .policies import remove_policy, save_coverage, save_election, save_insured, save_policy, save_sales
from .reporting import Reported, report_stage_blocks
from .rolling import TreeLosses, roll_over
from .units import remove_unit, save_unit

__all__ = [
    "Reported",
    "TreeLosses",
    "changing_terms",
    "confirm_changes",
    "discard_revision",
    "remove_block",
    "remove_policy",
    "remove_unit",
    "report_stage_blocks",
    "revise_paw",
    "roll_over",
    "save_answers",
    "save_block",
    "save_coverage",
    "save_election",
    "save_factors",
    "save_insured",
    "save_pair",
    "save_policy",
    "save_price",
    "save_sales",
    "save_special_provisions",
    "save_table",
    "save_thinning",
    "save_unit",
]
