"""Reads for the home pages, lists, timelines and the 5% review."""
