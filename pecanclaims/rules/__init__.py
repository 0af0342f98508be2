"""The arithmetic and the editions: pure Python, no Django, no I/O."""
