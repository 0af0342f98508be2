"""Reading a claim's notice and appraisal."""

from .checks import Check, cause_checks
from .claims import (
    claim_causes,
    corrected_claims,
    earlier_claims,
    is_late_notice,
    later_claims,
    lesser_share,
    open_correction,
    same_day_claims,
)
from .narrative import narrative_notes
from .plots import sheet_stage_blocks, stage_counts
from .samples import (
    AppraisedLine,
    StandSample,
    appraised_lines,
    conditions_allowed,
    intended_counts,
    short_stands,
    stand_sample,
    stand_samples,
)
from .shared import SharedTrees, shared_trees, shared_with_later

__all__ = [
    "AppraisedLine",
    "Check",
    "SharedTrees",
    "StandSample",
    "appraised_lines",
    "cause_checks",
    "claim_causes",
    "conditions_allowed",
    "corrected_claims",
    "earlier_claims",
    "intended_counts",
    "is_late_notice",
    "later_claims",
    "lesser_share",
    "narrative_notes",
    "open_correction",
    "same_day_claims",
    "shared_trees",
    "shared_with_later",
    "sheet_stage_blocks",
    "short_stands",
    "stage_counts",
    "stand_sample",
    "stand_samples",
]
