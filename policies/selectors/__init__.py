"""What other apps read about policies."""

from ..links import where_to_enter
from .pair import pair_for, pair_triggers
from .paw import current_paw, original_paw
from .policies import next_policy
from .terms import UnitTerms, drought_from, unit_terms

__all__ = [
    "UnitTerms",
    "current_paw",
    "drought_from",
    "next_policy",
    "original_paw",
    "pair_for",
    "pair_triggers",
    "unit_terms",
    "where_to_enter",
]
