"""Searches of our own parsers: what was written is read back, and anything else is refused clearly."""
