"""Help in the app: the manual, and our own short explanation of each citation."""
