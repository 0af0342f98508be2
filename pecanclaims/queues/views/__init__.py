"""Home pages, the claims list, timelines and the 5% review."""
