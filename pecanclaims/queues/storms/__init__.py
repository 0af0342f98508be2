"""Storms: the claims that each caused, and what it will cost."""
