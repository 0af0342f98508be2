"""Reading a claim: its settled figures, and what its pages show."""
