"""The notice and appraisal pages."""
