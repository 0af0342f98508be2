"""The printed Appraisal Worksheet and Sample Plot Worksheet."""

from .appraisal import appraisal_content
from .plots import PLOTS, plot_sheet_blockers

__all__ = ["PLOTS", "appraisal_content", "plot_sheet_blockers"]
