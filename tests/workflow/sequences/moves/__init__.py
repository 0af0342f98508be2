"""Every action on a claim. Importing a module here adds its moves to the search."""

from . import appraising, certifying, ending, paying, policy, reviewing
from .base import AFTER_FINALIZING, MOVES, REMEDIES

__all__ = [
    "AFTER_FINALIZING",
    "MOVES",
    "REMEDIES",
    "appraising",
    "certifying",
    "ending",
    "paying",
    "policy",
    "reviewing",
]
