"""The offline tally, its sync, notes and photos."""
