"""Production Worksheet, blockers, review, finalizing and all that follows."""
