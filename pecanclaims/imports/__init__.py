"""The insurer's files, previewed and then loaded."""
