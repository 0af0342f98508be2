"""Notice of loss, stands, sample trees, sample plots and the Appraisal Worksheet."""
