"""Spreadsheets, the season summary and a claim's whole file."""
