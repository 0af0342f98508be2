"""What the claim's pages show, gathered from its figures, blockers, forms and payments."""
