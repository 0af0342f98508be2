"""The printed Appraisal Worksheet and Sample Plot Worksheet."""

from .appraisal import appraisal_content
from .plots import PLOTS

__all__ = ["PLOTS", "appraisal_content"]
