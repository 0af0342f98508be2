"""The inbox of scans: whatever came back on paper, sorted into forms for a person to confirm."""
