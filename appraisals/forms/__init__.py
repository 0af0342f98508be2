"""The forms of the notice and appraisal pages."""
