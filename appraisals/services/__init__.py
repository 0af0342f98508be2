"""Changing a claim's notice and appraisal."""

from .closing import close_without_inspection, reopen
from .corrections import copy_for_correction
from .inspection import (
    answer_checks,
    answer_overlap,
    answer_overlaps,
    delay_appraisal,
    record_extension,
    record_inspection,
)
from .notices import CauseEntry, change_notice, file_notice, file_notices
from .plots import add_plot, change_plot, remove_plot, remove_plot_sheet, save_plot_sheet
from .stands import accept_short_sample, reappraise, remove_reappraisal, remove_stand, save_stand
from .trees import add_plot_tree, add_tree, add_trees, correct_tree, remove_tree

__all__ = [
    "CauseEntry",
    "accept_short_sample",
    "add_plot",
    "add_plot_tree",
    "add_tree",
    "add_trees",
    "answer_checks",
    "answer_overlap",
    "answer_overlaps",
    "change_notice",
    "change_plot",
    "close_without_inspection",
    "copy_for_correction",
    "correct_tree",
    "delay_appraisal",
    "file_notice",
    "file_notices",
    "reappraise",
    "record_extension",
    "record_inspection",
    "remove_plot",
    "remove_plot_sheet",
    "remove_reappraisal",
    "remove_stand",
    "remove_tree",
    "reopen",
    "save_plot_sheet",
    "save_stand",
]
