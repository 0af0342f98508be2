"""Home pages, the claims list, deadlines and the 5% review."""
