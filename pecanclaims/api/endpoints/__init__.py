"""One router for each kind of record."""
