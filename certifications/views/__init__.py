"""The certification pages of a claim, and emergency bulletins."""
